//! Turns a value into events: first as serde_json would, and from there into elements if need be.

mod elements;
mod members;
mod output;
mod prefixes;
mod recorder;

use alloc::string::String;

use output::{DynPrinter, JsonText, Output, Recording};
pub(super) use recorder::Recorder;
use serde::Serialize;

use crate::convert::Target;
use crate::options::Settings;
use crate::writer::Drain;
use crate::{Document, DocumentBuilder, Error, Event, Span};

/// The tree that JSON would give for a value, such as a `serde_json::Value`. [`from_node`](super::from_node)
/// is the way back.
///
/// ```
/// let value = serde_json::json!({"port": 80});
/// let document = tagnom::serde::to_document(&value)?;
/// assert_eq!(tagnom::serde::from_node::<serde_json::Value>(document.root())?, value);
/// # Ok::<(), tagnom::Error>(())
/// ```
pub fn to_document<T: Serialize + ?Sized>(value: &T) -> Result<Document<'static>, Error> {
    let mut builder = DocumentBuilder::new("");
    let mut give = |event: Event<'_>| builder.push(event, Span::default());
    Recorder::new(Output::Events(&mut give), Settings::DEFAULT.max_serde_depth).run(value)?;
    builder.finish_with_any_root()
}

/// Gives the text that `drain` has not taken.
pub(crate) fn print_json<T: Serialize + ?Sized>(
    value: &T,
    max_depth: usize,
    drain: &mut dyn Drain,
) -> Result<String, Error> {
    let json = JsonText { text: String::with_capacity(128), needs_comma: false, drain };
    match Recorder::new(Output::Json(json), max_depth).run(value)? {
        Output::Json(json) => Ok(json.text),
        _ => Ok(String::new()),
    }
}

pub(crate) fn print<T: Serialize + ?Sized>(
    value: &T,
    printer: &mut DynPrinter<'_>,
) -> Result<(), Error> {
    let max_depth = printer.settings.max_serde_depth;
    let result = if let Target::Markup(profile) = printer.target {
        let mut recording = Recording::new(printer, profile.namespaces);
        let recorded =
            Recorder::new(Output::Elements(&mut recording), max_depth).run(value).map(drop);
        recorded
            .and_then(|()| recording.print(None).map(drop))
            .and_then(|()| printer.write_part_if_due())
    } else {
        Recorder::new(Output::Events(&mut |event| printer.event(event)), max_depth)
            .run(value)
            .map(drop)
    };
    result.map_err(|mut error| {
        // The printer refuses a value some time after it was given, so the path would be another's.
        if core::mem::replace(&mut printer.has_failed, true) {
            error.0.path.clear();
        }
        error
    })
}

/// What a node was in serde's data model, where JSON's shapes don't tell.
#[derive(Clone, Copy, Default, PartialEq)]
enum Shape {
    #[default]
    Plain,
    None,
    Bytes,
    /// Or a map of unknown length, which is how a struct with a flattened field comes.
    Struct,
    /// A string for a unit variant, or an object with one key.
    Variant,
}

#[derive(Clone, Copy, Default)]
struct Origin {
    shape: Shape,
    is_some: bool,
    /// Whether its key is data from a map, and not the name of a field.
    is_map_entry: bool,
    /// That of the outermost struct or enum.
    type_name: Option<&'static str>,
}
