//! Answers each of serde's requests from a view.

use alloc::string::String;

use serde::de::value::{BorrowedStrDeserializer, MapDeserializer};
use serde::de::{Deserializer, Error as _, Unexpected, Visitor};

use super::calls::Calls;
use super::scalar::{boolean, double, integer, is_optional_number, signed, single};
use super::view::{De, View};
use crate::Error;
use crate::combinators::is_space;
use crate::model::Kind;
use crate::serde::internals::{RAW_VALUE, is_buffer, is_wrapped_buffer};
use crate::serde::names::TEXT;
use crate::serde::{packed, raw_json, spanned};

macro_rules! numbers {
    ($($read:ident, $read_text:ident: $($method:ident)+;)+) => {$($(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            self.number(Calls::$read, $read_text, visitor)
        }
    )+)+};
}

macro_rules! same_as {
    ($($target:ident: $($method:ident($($unused:ty)?))+;)+) => {$($(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $(_: $unused,)? visitor: V) -> Result<V::Value, Error> {
            self.$target(visitor)
        }
    )+)+};
}

impl<'de> Deserializer<'de> for De<'_, 'de> {
    type Error = Error;

    numbers! {
        integer, signed: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64;
        integer, integer: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64;
        wide_signed, signed: deserialize_i128;
        wide_unsigned, integer: deserialize_u128;
        single, single: deserialize_f32;
        double, double: deserialize_f64;
    }

    same_as! {
        deserialize_str: deserialize_char() deserialize_string();
        deserialize_bytes: deserialize_byte_buf();
        deserialize_unit: deserialize_unit_struct(&'static str);
    }

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.context.is_ambiguous && is_buffer::<V>() {
            self.buffer(visitor)
        } else if self.context.is_ambiguous && is_wrapped_buffer::<V>() {
            self.wrapped_buffer(visitor)
        } else {
            self.as_it_is(visitor)
        }
    }

    #[inline]
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    #[inline]
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if let (View::Value, Some(value)) = (self.view, self.node.as_bool()) {
            return visitor.visit_bool(value);
        }
        let mut joined = String::new();
        let leaf = self.leaf(&mut joined)?;
        let text =
            if let View::Text(text) | View::Word(text) = leaf.view { boolean(text) } else { None };
        match text {
            Some(value) => visitor.visit_bool(value),
            None => leaf.through_leaf(visitor),
        }
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match (self.view, self.node.as_str()) {
            (View::Value, Some(text)) => self.context.visit_str(text, visitor),
            _ => match self.only_text() {
                Some(text) => self.context.visit_str(self.trimmed(text), visitor),
                None => self.through_leaf(visitor),
            },
        }
    }

    /// A derived visitor would take a number for the index of a variant.
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let mut joined = String::new();
        let leaf = self.leaf(&mut joined)?;
        match (leaf.text(), leaf.node.as_number()) {
            (Some(text), _) => self.context.visit_str(text.trim_matches(is_space), visitor),
            (_, Some(_)) => Err(Error::invalid_type(Unexpected::Other("a number"), &visitor)),
            _ => leaf.plain(visitor),
        }
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let mut joined = String::new();
        let leaf = self.leaf(&mut joined)?;
        match leaf
            .node
            .as_str()
            .filter(|_| leaf.is_plain())
            .map(|text| (text, self.context.borrow(text)))
        {
            Some((_, Some(text))) => visitor.visit_borrowed_bytes(text.as_bytes()),
            Some((text, None)) => visitor.visit_bytes(text.as_bytes()),
            None if leaf.node.kind() == Kind::Binary => leaf.plain(visitor),
            None => leaf.words(visitor),
        }
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let is_null = if self.is_plain() {
            self.node.is_null()
        } else {
            self.is_null() || (is_optional_number::<V::Value>() && self.is_blank())
        };
        if is_null { visitor.visit_none() } else { visitor.visit_some(self.unwrapped()?) }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let mut joined = String::new();
        let de = self.single(&mut joined)?;
        if de.is_element() || matches!(de.view, View::Text(_) | View::Absent(TEXT)) {
            visitor.visit_unit()
        } else {
            de.through_leaf(visitor)
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        match (name, self.view) {
            (spanned::TOKEN, _) => {
                visitor.visit_seq(spanned::Parts::new(self.span(), self.unwrapped()?))
            }
            (RAW_VALUE, _) => {
                let mut joined = String::new();
                let text = raw_json::text_of(self.single(&mut joined)?.node)?;
                match self.context.borrow(text) {
                    Some(text) => visitor.visit_map(MapDeserializer::new(
                        [(RAW_VALUE, BorrowedStrDeserializer::new(text))].into_iter(),
                    )),
                    None => {
                        visitor.visit_map(MapDeserializer::new([(RAW_VALUE, text)].into_iter()))
                    }
                }
            }
            (packed::TOKEN, View::Absent(field)) => Err(Error::lacks_field(field)),
            (packed::TOKEN, _) => {
                let mut joined = String::new();
                visitor.visit_bytes(&self.single(&mut joined)?.packed())
            }
            _ => visitor.visit_newtype_struct(self.unwrapped()?),
        }
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.is_plain() && self.node.kind() == Kind::Array {
            self.array(visitor)
        } else {
            self.sequence(None, visitor)
        }
    }

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Error> {
        if self.is_plain() && self.node.kind() == Kind::Array {
            self.array(visitor)
        } else {
            self.sequence(Some(length), visitor)
        }
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.deserialize_tuple(length, visitor)
    }

    #[inline]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.is_plain() && self.node.kind() == Kind::Object {
            self.map(visitor)
        } else {
            self.keyed(None, visitor)
        }
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        if self.is_plain() && self.node.kind() == Kind::Object {
            self.object(visitor)
        } else {
            self.keyed(Some(fields), visitor)
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.variant(variants, visitor)
    }
}
