//! Answers each of serde's requests from the token at hand.

use serde::de::value::StrDeserializer;
use serde::de::{Deserializer, Visitor};

use super::Direct;
use super::access::{Entries, Items, Variant};
use crate::Error;
use crate::read::engine::tokens::TokenKind;
use crate::serde::de::scalar::{any_number, double, integer, single, visit_text};
use crate::serde::{internals, packed, spanned};

impl<'de> Direct<'_, 'de> {
    #[inline]
    fn string<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, Error> {
        visit_text(self.tokens.text(), visitor)
    }

    /// The depth of the container that has just opened.
    #[inline]
    fn enter(&mut self) -> Result<usize, Error> {
        if self.tokens.depth > self.max_depth { Err(self.give_up()) } else { Ok(self.tokens.depth) }
    }

    /// Fails unless the container at `depth` has no more members.
    #[inline]
    fn leave(&mut self, depth: usize) -> Result<(), Error> {
        if self.next_member(depth)? { Err(self.give_up()) } else { Ok(()) }
    }

    #[inline]
    fn array<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, Error> {
        let depth = self.enter()?;
        let value = visitor.visit_seq(Items { direct: self, depth })?;
        if self.tokens.depth >= depth {
            self.leave(depth)?;
        }
        Ok(value)
    }

    #[inline]
    fn object<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, Error> {
        let depth = self.enter()?;
        visitor.visit_map(Entries { direct: self, depth, has_value: false })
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

    /// For a request that the token does not fit. Most visitors refuse it.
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
            if self.tokens.latest == TokenKind::Number { $read(self.tokens.text().0, visitor) } else { self.other(visitor) }
        }
    )+)+};
}

macro_rules! expecting {
    ($($token:ident, $read:ident: $($method:ident($($unused:ty),*))+;)+) => {$($(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $(_: $unused,)* visitor: V) -> Result<V::Value, Error> {
            if self.tokens.latest == TokenKind::$token { self.$read(visitor) } else { self.other(visitor) }
        }
    )+)+};
}

impl<'de> Deserializer<'de> for &mut Direct<'_, 'de> {
    type Error = Error;

    numbers! {
        integer: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
            deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128;
        single: deserialize_f32;
        double: deserialize_f64;
    }

    expecting! {
        String, string: deserialize_str() deserialize_string() deserialize_char();
        Array, array: deserialize_seq() deserialize_tuple(usize) deserialize_tuple_struct(&'static str, usize);
        Object, object: deserialize_map() deserialize_struct(&'static str, &'static [&'static str]);
    }

    serde::forward_to_deserialize_any! { bool unit unit_struct }

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.tokens.latest {
            TokenKind::Null => visitor.visit_unit(),
            TokenKind::False => visitor.visit_bool(false),
            TokenKind::True => visitor.visit_bool(true),
            TokenKind::Number => any_number(self.tokens.text().0, visitor),
            TokenKind::String => self.string(visitor),
            TokenKind::Array => self.array(visitor),
            TokenKind::Object => self.object(visitor),
            TokenKind::Due | TokenKind::End | TokenKind::Finished | TokenKind::Invalid => {
                Err(self.give_up())
            }
        }
    }

    #[inline]
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.tokens.latest == TokenKind::String {
            self.string(visitor)
        } else {
            Err(self.give_up())
        }
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match (self.tokens.latest, self.tokens.text()) {
            (TokenKind::String, (_, Some(text))) => visitor.visit_borrowed_bytes(text.as_bytes()),
            (TokenKind::String, (text, None)) => visitor.visit_bytes(text.as_bytes()),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_bytes(visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.tokens.latest == TokenKind::Null {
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
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let result = match self.tokens.latest {
            TokenKind::String => visitor.visit_enum(StrDeserializer::new(self.tokens.text().0)),
            TokenKind::Object => {
                let depth = self.enter()?;
                if !self.next_member(depth)? {
                    return Err(self.give_up());
                }
                visitor
                    .visit_enum(Variant(self))
                    .and_then(|value| self.leave(depth).map(|()| value))
            }
            _ => self.other(visitor),
        };
        self.watched(result)
    }
}
