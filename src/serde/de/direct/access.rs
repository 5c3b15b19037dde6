//! Hands the members of arrays, objects and enums to a visitor.

use alloc::borrow::Cow;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess,
    Visitor,
};

use super::{ARRAY, Direct, OBJECT};
use crate::Error;
use crate::serde::de::key::Key;

impl<'de> Direct<'de> {
    #[inline(always)]
    pub(super) fn as_key<'k>(&'k self, text: &'k Cow<'de, str>) -> Key<'k, 'de> {
        let lasting = match text {
            Cow::Borrowed(text) => Some(*text),
            Cow::Owned(_) => None,
        };
        Key { text, lasting, calls: &self.calls, is_field: None }
    }

    #[inline(always)]
    fn give_key<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<K::Value, Error> {
        let key = self.key()?;
        seed.deserialize(self.as_key(&key)).inspect_err(|_| self.abandon())
    }
}

pub(super) struct Members<'d, 'de> {
    direct: &'d mut Direct<'de>,
    is_first: bool,
}

impl<'d, 'de> Members<'d, 'de> {
    #[inline(always)]
    pub fn new(direct: &'d mut Direct<'de>) -> Self {
        Self { direct, is_first: true }
    }
}

impl<'de> SeqAccess<'de> for Members<'_, 'de> {
    type Error = Error;

    #[inline]
    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Error> {
        if !self.direct.has_member(ARRAY, &mut self.is_first)? {
            return Ok(None);
        }
        self.direct.value(|direct| seed.deserialize(direct)).map(Some)
    }
}

impl<'de> MapAccess<'de> for Members<'_, 'de> {
    type Error = Error;

    #[inline]
    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        if !self.direct.has_member(OBJECT, &mut self.is_first)? {
            return Ok(None);
        }
        self.direct.give_key(seed).map(Some)
    }

    #[inline]
    fn next_value_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<T::Value, Error> {
        self.direct.value(|direct| seed.deserialize(direct))
    }
}

/// The one entry of an object.
pub(super) struct Variant<'d, 'de>(pub &'d mut Direct<'de>);

impl<'de> EnumAccess<'de> for Variant<'_, 'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<(T::Value, Self), Error> {
        self.0.skip_space();
        Ok((self.0.give_key(seed)?, self))
    }
}

impl<'de> VariantAccess<'de> for Variant<'_, 'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        self.0.value(|direct| Deserialize::deserialize(direct))
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value, Error> {
        self.0.value(|direct| seed.deserialize(direct))
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        self.0.value(|direct| direct.deserialize_seq(visitor))
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], visitor: V) -> Result<V::Value, Error> {
        self.0.value(|direct| direct.deserialize_map(visitor))
    }
}
