//! Turns a value into a tree: first as serde_json would, and from there into elements if need be.

mod elements;
mod prefixes;
mod recorder;

pub(super) use recorder::Recorder;
use serde::Serialize;

use crate::convert::Target;
use crate::options::Settings;
use crate::{Document, Error};

pub(crate) fn to_document<T: Serialize + ?Sized>(
    value: &T,
    target: Target,
    settings: &Settings,
) -> Result<Document<'static>, Error> {
    let is_markup = matches!(target, Target::Markup(_));
    let mut recorder = Recorder::new(settings.max_serde_depth, is_markup);
    value.serialize(&mut recorder)?;
    let (document, origins) = recorder.finish()?;
    if let Target::Markup(profile) = target {
        elements::from_values(
            document.root(),
            &origins,
            settings.root_name.as_deref(),
            profile.namespaces,
        )
    } else {
        Ok(document)
    }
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
