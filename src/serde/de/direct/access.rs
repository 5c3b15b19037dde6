//! Hands the members of arrays, objects and enums to a visitor.

use serde::de::value::StrDeserializer;
use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess,
    Visitor,
};

use super::Direct;
use crate::Error;
use crate::serde::de::scalar::Key;

pub(super) struct Items<'d, 't, 'de> {
    pub direct: &'d mut Direct<'t, 'de>,
    pub depth: usize,
}

impl<'de> SeqAccess<'de> for Items<'_, '_, 'de> {
    type Error = Error;

    #[inline]
    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Error> {
        if !self.direct.next_member(self.depth)? {
            return Ok(None);
        }
        let result = seed.deserialize(&mut *self.direct);
        self.direct.watched(result).map(Some)
    }
}

pub(super) struct Entries<'d, 't, 'de> {
    pub direct: &'d mut Direct<'t, 'de>,
    pub depth: usize,
    /// Whether the value of the latest key has yet to be read.
    pub has_value: bool,
}

impl<'de> MapAccess<'de> for Entries<'_, '_, 'de> {
    type Error = Error;

    #[inline]
    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        self.has_value = self.direct.next_member(self.depth)?;
        if !self.has_value {
            return Ok(None);
        }
        let (text, lasting) = self.direct.tokens.key();
        seed.deserialize(Key { text, lasting, is_field: None }).map(Some)
    }

    #[inline]
    fn next_value_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<T::Value, Error> {
        if !core::mem::take(&mut self.has_value) {
            return Err(self.direct.give_up());
        }
        let result = seed.deserialize(&mut *self.direct);
        self.direct.watched(result)
    }
}

/// The one entry of an object.
pub(super) struct Variant<'d, 't, 'de>(pub &'d mut Direct<'t, 'de>);

impl<'de> EnumAccess<'de> for Variant<'_, '_, 'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<(T::Value, Self), Error> {
        Ok((seed.deserialize(StrDeserializer::<Error>::new(self.0.tokens.key().0))?, self))
    }
}

impl<'de> VariantAccess<'de> for Variant<'_, '_, 'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        Deserialize::deserialize(self.0)
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value, Error> {
        seed.deserialize(self.0)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        self.0.deserialize_seq(visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], visitor: V) -> Result<V::Value, Error> {
        self.0.deserialize_map(visitor)
    }
}
