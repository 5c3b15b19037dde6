//! Finds the maps that want their keys as numbers or booleans. serde's buffer does not parse a key.

use hashbrown::{HashMap, HashSet};
use serde::de::{DeserializeSeed, IntoDeserializer};

use super::attempt::Offer;
use super::schema::{Schema, Slot};
use crate::Error;
use crate::serde::internals::Want;
use crate::serde::refusal::{Found, Reason, Refusal};

/// What a key spells.
#[derive(Clone, Copy)]
pub(super) enum Scalar {
    Bool(bool),
    /// Where it fits, since a struct would take an unsigned key for the index of a field.
    Signed(i64),
    Unsigned(u64),
}

impl Scalar {
    /// Only as it would be written, so that no two keys become one.
    pub fn of(key: &str) -> Option<Self> {
        let Some(number) = key.parse::<i128>().ok() else {
            return key.parse().ok().map(Self::Bool);
        };
        let scalar = number.try_into().map(Self::Signed).or(number.try_into().map(Self::Unsigned));
        scalar.ok().filter(|_| itoa::Buffer::new().format(number) == key)
    }

    pub fn give<'de, S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        match self {
            Self::Bool(value) => seed.deserialize(value.into_deserializer()),
            Self::Signed(value) => seed.deserialize(value.into_deserializer()),
            Self::Unsigned(value) => seed.deserialize(value.into_deserializer()),
        }
    }
}

#[derive(Default)]
pub(super) struct Keys {
    /// The first key of each map in this attempt whose keys all spell scalars, with the slot of its values.
    offered: HashMap<Found, Slot>,
    scalar: HashSet<Slot>,
}

impl Keys {
    /// Notes a map whose keys all spell scalars, and says whether to give it those.
    pub fn offer(&mut self, slot: Slot, first_key: &str) -> bool {
        let is_scalar = self.scalar.contains(&slot);
        if !is_scalar {
            self.offered.entry(Found::text(first_key)).or_insert(slot);
        }
        is_scalar
    }

    /// Takes in an attempt, and says whether it has failed on a key that can be given otherwise.
    pub fn learn(
        &mut self,
        refusals: &[Refusal],
        offers: &[Offer],
        has_failed: bool,
        schema: &Schema,
    ) -> bool {
        let offered = core::mem::take(&mut self.offered);
        let Some(Refusal { reason: Reason::Type(found), wording, .. }) = refusals.last() else {
            return false;
        };
        let is_about_a_value =
            |offer: &Offer| offer.found == *found && schema.expects(offer.place.slot, wording);
        has_failed
            && matches!(Want::of(wording), Want::Bool | Want::Integer { .. })
            && !offers.iter().any(is_about_a_value)
            && offered.get(found).is_some_and(|&slot| self.scalar.insert(slot))
    }
}
