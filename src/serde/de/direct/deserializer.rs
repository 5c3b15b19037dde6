//! Answers each of serde's requests from the value that the text starts with.

use alloc::borrow::Cow;

use serde::de::{Deserializer, Visitor};

use super::access::{Members, Variant};
use super::{ARRAY, Direct, MAX_SKIPPED_DEPTH, OBJECT};
use crate::Error;
use crate::serde::de::scalar::any_number;
use crate::serde::{internals, packed, spanned};

impl<'de> Direct<'de> {
    #[inline]
    fn text<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, Error> {
        match self.string()? {
            Cow::Borrowed(text) => visitor.visit_borrowed_str(text),
            Cow::Owned(text) => visitor.visit_str(&text),
        }
    }

    #[inline]
    fn array<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, Error> {
        self.container(ARRAY, |direct| visitor.visit_seq(Members::new(direct)))
    }

    #[inline]
    fn object<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, Error> {
        self.container(OBJECT, |direct| visitor.visit_map(Members::new(direct)))
    }

    /// A type such as `struct R(Option<Box<R>>)` would enter options and newtypes for ever.
    #[inline]
    fn unwrapped(&mut self) -> Result<&mut Self, Error> {
        if self.wrappers == 16 {
            return Err(self.give_up());
        }
        self.wrappers += 1;
        Ok(self)
    }

    /// For a request that the value does not fit. Most visitors refuse it.
    #[cold]
    #[inline(never)]
    fn other<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_any(visitor)
    }
}

macro_rules! numbers {
    ($($read:ident: $($method:ident)+;)+) => {$($(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            if !matches!(self.peek(), b'-' | b'0'..=b'9') {
                return self.other(visitor);
            }
            let text = self.number()?;
            self.calls.$read(text, visitor)
        }
    )+)+};
}

macro_rules! expecting {
    ($($first:literal, $read:ident: $($method:ident($($unused:ty),*))+;)+) => {$($(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $(_: $unused,)* visitor: V) -> Result<V::Value, Error> {
            if self.peek() == $first { self.$read(visitor) } else { self.other(visitor) }
        }
    )+)+};
}

impl<'de> Deserializer<'de> for &mut Direct<'de> {
    type Error = Error;

    numbers! {
        integer: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64
            deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64;
        wide_signed: deserialize_i128;
        wide_unsigned: deserialize_u128;
        single: deserialize_f32;
        double: deserialize_f64;
    }

    expecting! {
        b'"', text: deserialize_str() deserialize_string() deserialize_char();
        b'[', array: deserialize_seq() deserialize_tuple(usize) deserialize_tuple_struct(&'static str, usize);
        b'{', object: deserialize_map() deserialize_struct(&'static str, &'static [&'static str]);
    }

    serde::forward_to_deserialize_any! { bool unit unit_struct }

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.peek() {
            b'n' => self.expect("null").and_then(|()| visitor.visit_unit()),
            b'f' => self.expect("false").and_then(|()| visitor.visit_bool(false)),
            b't' => self.expect("true").and_then(|()| visitor.visit_bool(true)),
            b'"' => self.text(visitor),
            b'[' => self.array(visitor),
            b'{' => self.object(visitor),
            _ => any_number(self.number()?, visitor),
        }
    }

    #[inline]
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.skip(MAX_SKIPPED_DEPTH)?;
        visitor.visit_unit()
    }

    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.text(visitor)
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.peek() != b'"' {
            return self.deserialize_any(visitor);
        }
        match self.string()? {
            Cow::Borrowed(text) => visitor.visit_borrowed_bytes(text.as_bytes()),
            Cow::Owned(text) => visitor.visit_bytes(text.as_bytes()),
        }
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_bytes(visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.accept("null") {
            visitor.visit_none()
        } else {
            visitor.visit_some(self.unwrapped()?)
        }
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        match name {
            spanned::TOKEN | packed::TOKEN | internals::RAW_VALUE => Err(self.give_up()),
            _ => visitor.visit_newtype_struct(self.unwrapped()?),
        }
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let result = match self.peek() {
            b'"' => {
                let text = self.string()?;
                self.as_key(&text).deserialize_enum(name, variants, visitor)
            }
            b'{' => self.container(OBJECT, |direct| visitor.visit_enum(Variant(direct))),
            _ => self.other(visitor),
        };
        result.inspect_err(|_| self.abandon())
    }
}
