//! Reads a tree into a type.
//!
//! Read `view` first, and then `deserializer`. `direct` and `buffer` are special cases.

mod access;
mod buffer;
mod calls;
mod context;
mod deserializer;
mod direct;
mod entry;
mod in_order;
mod key;
mod members;
mod scalar;
mod shapes;
mod view;

use alloc::format;
use core::marker::PhantomData;

use serde::de::Deserialize;

pub(crate) use self::buffer::Schema;
use self::context::Context;
#[cfg(feature = "json")]
pub(crate) use self::direct::read_text;
pub(crate) use self::direct::read_value;
pub use self::entry::Deserializer;
use self::view::{De, Retrying};
use crate::error::quote;
use crate::settings::Settings;
use crate::{Error, ErrorKind, Node};

/// Reads a document's root into a `T` that may borrow from `source`.
pub(crate) fn read<'de, T: Deserialize<'de>>(
    root: Node<'_>,
    source: &'de str,
    settings: &Settings,
) -> Result<T, Error> {
    check_root(root, settings)?;
    Context::new(root, [source, ""], settings).read(root)
}

fn check_root(root: Node<'_>, settings: &Settings) -> Result<(), Error> {
    if let Some(name) =
        settings.expected_root.as_deref().filter(|name| !members::is_named(root, name))
    {
        let message =
            format!("expected the root element {}, found {}", quote(name), root.describe());
        return Err(root.error(ErrorKind::Data, message));
    }
    Ok(())
}

/// Reads one of a reader's records, with what the earlier ones have shown about the types.
pub(crate) fn read_record<T: serde::de::DeserializeOwned>(
    record: Node<'_>,
    settings: &Settings,
    schema: &mut Schema,
) -> Result<T, Error> {
    let can_start_afresh = !schema.is_empty() && !settings.is_single_pass;
    let read = |schema: &mut Schema| {
        let context = Context::new(record, ["", ""], settings);
        context.prober.with_schema(schema, || context.read(record))
    };
    match read(schema) {
        // An answer that held for the earlier records must not fail this one.
        Err(_) if can_start_afresh => read(&mut Schema::default()),
        result => result,
    }
}

impl<'de> Context<'de> {
    fn read<T: Deserialize<'de>>(&self, node: Node<'_>) -> Result<T, Error> {
        loop {
            let refusals = self.calls.refusals();
            let result = self.watch(node, || De::top(node, self).give(Retrying(PhantomData)));
            if self.calls.refusals() == refusals {
                return result;
            }
        }
    }
}

/// Reads a node into a `T`, which may borrow any of the document's strings.
///
/// A [`Node`] is a `Deserializer` too, but that can't ask the outermost type what it wants. On an
/// element, that type needs `#[serde(default)]` for a `Vec` without members, and its flattened or
/// tagged content is given a number wherever a text looks like one.
///
/// ```
/// use tagnom::{Array, Document};
///
/// let document = Document::new(Array::new().item("port").item(80));
/// assert_eq!(tagnom::serde::from_node::<(&str, u16)>(document.root())?, ("port", 80));
/// # Ok::<(), tagnom::Error>(())
/// ```
pub fn from_node<'de, T: Deserialize<'de>>(node: Node<'de>) -> Result<T, Error> {
    Context::new(node, node.document.texts(), &Settings::DEFAULT).read(node)
}
