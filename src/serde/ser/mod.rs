//! Turns a value into events: first as serde_json would, and from there into elements if need be.
//!
//! Read `recorder` first. `json` and `simple` are the fast paths for compact output.

mod elements;
mod json;
mod output;
mod prefixes;
mod recorder;
mod recording;
mod rules;
mod simple;

use alloc::string::String;

use json::JsonText;
use output::EventCallback;
use recorder::Recorder;
use recording::{DynPrinter, Recording};
use serde::Serialize;

use crate::settings::Settings;
use crate::write::convert::Target;
use crate::write::writer::printer::Drain;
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
    Recorder::new(EventCallback(&mut give), Settings::DEFAULT.max_serde_depth).run(value)?;
    builder.finish_with_any_root()
}

/// Gives the text that `drain` has not taken.
pub(crate) fn print_json<T: Serialize + ?Sized>(
    value: &T,
    max_depth: usize,
    drain: &mut dyn Drain,
) -> Result<String, Error> {
    let drain = drain.is_active().then_some(drain);
    let json = JsonText { text: String::with_capacity(128), needs_comma: false, drain };
    Ok(Recorder::new(json, max_depth).run(value)?.text)
}

/// Whether `S` is one of the serializers here.
pub(super) fn is_own<S>() -> bool {
    let own = [
        typeid::of::<&mut Recorder<JsonText<'_>>>(),
        typeid::of::<&mut Recorder<EventCallback<'_>>>(),
        typeid::of::<&mut Recorder<Recording<'_, '_>>>(),
    ];
    own.contains(&typeid::of::<S>())
}

/// `is_alone` says that the printer is given nothing but this value.
pub(crate) fn print<T: Serialize + ?Sized>(
    value: &T,
    printer: &mut DynPrinter<'_>,
    is_alone: bool,
) -> Result<(), Error> {
    let max_depth = printer.settings.max_serde_depth;
    let result = if let Target::Markup(profile) = printer.target {
        let recorder = Recorder::new(Recording::new(printer, profile), max_depth);
        recorder.run(value).and_then(|recording| recording.finish(is_alone))
    } else {
        Recorder::new(EventCallback(&mut |event| printer.event(event)), max_depth)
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
