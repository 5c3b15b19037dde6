//! Answers each of serde's requests from a key.

use core::cell::Cell;

use serde::de::value::{BorrowedStrDeserializer, StrDeserializer};
use serde::de::{Deserializer, Error as _, Unexpected, Visitor};

use super::calls::Calls;
use super::scalar::visit_text;
use crate::Error;
use crate::combinators::{self, NumberSyntax, matches_whole};

/// A key, which may spell a number, a boolean or a unit variant.
#[derive(Clone, Copy)]
pub(super) struct Key<'a, 'de> {
    pub text: &'a str,
    /// The same text, if the result may borrow it.
    pub lasting: Option<&'de str>,
    pub calls: &'a Calls,
    /// Is set if it is taken for the name of a field.
    pub is_field: Option<&'a Cell<bool>>,
}

macro_rules! numeric_keys {
    ($($read:ident: $($method:ident)+;)+) => {$($(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            if matches_whole(self.text, combinators::number(NumberSyntax::JSON)) {
                return self.calls.$read(self.text, visitor);
            }
            Err(Error::invalid_value(Unexpected::Str(self.text), &visitor))
        }
    )+)+};
}

impl<'de> Deserializer<'de> for Key<'_, 'de> {
    type Error = Error;

    #[inline(always)]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visit_text((self.text, self.lasting), visitor)
    }

    #[inline(always)]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.is_field.inspect(|is_field| is_field.set(true));
        self.deserialize_any(visitor)
    }

    numeric_keys! {
        integer: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64
            deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64;
        wide_signed: deserialize_i128;
        wide_unsigned: deserialize_u128;
        single: deserialize_f32;
        double: deserialize_f64;
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.text.parse() {
            Ok(value) => visitor.visit_bool(value),
            Err(_) => self.deserialize_any(visitor),
        }
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.calls.key_bytes((self.text, self.lasting), visitor)
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_bytes(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self.lasting {
            Some(name) => visitor.visit_enum(BorrowedStrDeserializer::new(name)),
            None => visitor.visit_enum(StrDeserializer::new(self.text)),
        }
    }

    serde::forward_to_deserialize_any! {
        char str string unit unit_struct seq tuple tuple_struct map struct ignored_any
    }
}
