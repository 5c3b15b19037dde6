//! The public deserializers.

use serde::de::{self, Visitor};

use super::calls::Calls;
use super::check_root;
use super::context::Context;
use super::view::De;
use crate::settings::Settings;
use crate::{Document, Error, Node};

/// A parsed text as a serde `Deserializer`, for a `DeserializeSeed` or an adapter such as
/// serde_ignored. Get one from a dialect's `deserializer`, and use it by value or by reference.
///
/// It has the limits of a [`Node`] as a deserializer; see [`from_node`](super::from_node).
///
/// ```
/// # #[cfg(feature = "json")] {
/// use serde::de::DeserializeSeed;
///
/// let deserializer = tagnom::json::deserializer("[1, 2]")?;
/// assert_eq!(std::marker::PhantomData::<Vec<u8>>.deserialize(deserializer)?, [1, 2]);
/// # }
/// # Ok::<(), tagnom::Error>(())
/// ```
#[derive(Debug)]
pub struct Deserializer<'de> {
    document: Document<'de>,
    source: &'de str,
    settings: Settings,
}

impl<'de> Deserializer<'de> {
    pub(crate) fn new(
        document: Document<'de>,
        source: &'de str,
        settings: &Settings,
    ) -> Result<Self, Error> {
        check_root(document.root(), settings)?;
        Ok(Self { document, source, settings: settings.clone() })
    }

    fn start(&self) -> (Node<'_>, Context<'de>) {
        (
            self.document.root(),
            Context::new(self.document.root(), [self.source, ""], &self.settings),
        )
    }
}

impl<'de> Node<'de> {
    fn start(self) -> (Self, Context<'de>) {
        (self, Context::new(self, self.document.texts(), &Settings::DEFAULT))
    }
}

macro_rules! methods {
    ($($method:ident($($name:ident: $kind:ty),*))+) => {$(
        fn $method<V: Visitor<'de>>(self, $($name: $kind,)* visitor: V) -> Result<V::Value, Error> {
            let (node, mut context) = self.start();
            context.calls = Calls::as_asked();
            let read = || De::top(node, &context).$method($($name,)* visitor);
            context.watch(node, || context.prober.once(node, read))
        }
    )+};
}

macro_rules! deserializers {
    ($($deserializer:ty),+) => {$(
        impl<'de> de::Deserializer<'de> for $deserializer {
            type Error = Error;

            methods! {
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
    )+};
}

deserializers!(Node<'de>, Deserializer<'de>, &Deserializer<'de>, &mut Deserializer<'de>);
