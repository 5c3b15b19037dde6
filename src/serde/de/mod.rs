//! Reads a tree into a type.

mod access;
mod deserializer;
mod lessons;
mod members;
mod scalar;
mod shapes;
mod view;

use serde::de::{Deserialize, Deserializer, Visitor};

use self::lessons::Lessons;
use self::view::De;
use crate::options::Settings;
use crate::span::offset_in;
use crate::{Error, Node};

/// What all of one reading shares.
struct Context<'de> {
    /// The texts that outlive the result, so that it may borrow from them.
    lasting: [&'de str; 2],
    max_depth: usize,
    lessons: Lessons,
}

impl<'de> Context<'de> {
    fn new(lasting: [&'de str; 2], settings: &Settings) -> Self {
        Self { lasting, max_depth: settings.max_serde_depth, lessons: Lessons::default() }
    }

    #[inline(always)]
    fn borrow(&self, text: &str) -> Option<&'de str> {
        let within =
            |whole: &'de str| offset_in(whole, text).and_then(|at| whole.get(at..at + text.len()));
        within(self.lasting[0]).or_else(|| within(self.lasting[1]))
    }

    #[inline(always)]
    fn visit_str<V: Visitor<'de>>(&self, text: &str, visitor: V) -> Result<V::Value, Error> {
        match self.borrow(text) {
            Some(text) => visitor.visit_borrowed_str(text),
            None => visitor.visit_str(text),
        }
    }

    /// Tries again for as long as an attempt shows something new about the type.
    fn read<T: Deserialize<'de>>(&self, node: Node<'_>) -> Result<T, Error> {
        loop {
            let result = De::top(node, self).give_as_owner(core::marker::PhantomData);
            if !self.lessons.call_for_retry() {
                return result.map_err(|error| node.document.locate(error));
            }
        }
    }
}

/// Reads `node` into a `T` that may borrow from `source`.
pub(crate) fn read<'de, T: Deserialize<'de>>(
    node: Node<'_>,
    source: &'de str,
    settings: &Settings,
) -> Result<T, Error> {
    Context::new([source, ""], settings).read(node)
}

/// Reads a node into a `T`, which may borrow any of the document's strings.
///
/// A [`Node`] is a [`Deserializer`] too, but that gets a single attempt: on elements it needs
/// `#[serde(default)]` for a `Vec` without members, and [`from_text`](super::from_text) more often.
///
/// ```
/// use tagnom::{Array, Document};
///
/// let document = Document::new(Array::new().item("port").item(80));
/// assert_eq!(tagnom::serde::from_node::<(&str, u16)>(document.root())?, ("port", 80));
/// # Ok::<(), tagnom::Error>(())
/// ```
pub fn from_node<'de, T: Deserialize<'de>>(node: Node<'de>) -> Result<T, Error> {
    Context::new(node.document.texts(), &Settings::DEFAULT).read(node)
}

macro_rules! with_a_context {
    ($($method:ident($($name:ident: $kind:ty),*))+) => {$(
        fn $method<V: Visitor<'de>>(self, $($name: $kind,)* visitor: V) -> Result<V::Value, Error> {
            let context = Context::new(self.document.texts(), &Settings::DEFAULT);
            De::top(self, &context).$method($($name,)* visitor).map_err(|error| {
                let hint = "`tagnom::serde::from_node` tries more ways to fit elements to a type";
                let hint = context.lessons.call_for_retry().then_some(hint);
                self.document.locate(error.about(self).or_hint(hint))
            })
        }
    )+};
}

/// See [`from_node`], which fits more types.
impl<'de> Deserializer<'de> for Node<'de> {
    type Error = Error;

    with_a_context! {
        deserialize_any() deserialize_ignored_any() deserialize_identifier()
        deserialize_bool() deserialize_f32() deserialize_f64()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_char() deserialize_str() deserialize_string()
        deserialize_bytes() deserialize_byte_buf()
        deserialize_option() deserialize_unit() deserialize_seq() deserialize_map()
        deserialize_unit_struct(name: &'static str)
        deserialize_newtype_struct(name: &'static str)
        deserialize_tuple(length: usize)
        deserialize_tuple_struct(name: &'static str, length: usize)
        deserialize_struct(name: &'static str, fields: &'static [&'static str])
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
    }
}
