//! Hands an element's members to a map visitor one by one, where a key comes more than once.

use alloc::vec::Vec;
use core::any::TypeId;
use core::cell::Cell;
use core::marker::PhantomData;

use serde::de::{Deserialize, DeserializeSeed, MapAccess, Visitor};

use super::access::{about_key, next_entry};
use super::key::Key;
use super::view::Member;
use super::view::{De, Recipient, Retrying, Seeded, View};
use crate::{Error, ErrorKind};

struct InOrder<'a, 'de> {
    de: De<'a, 'de>,
    /// The number of each member's key, in the order of the text.
    order: &'a [usize],
    /// For each key, the members that no value has taken yet.
    left: Vec<&'a [Member<'a>]>,
    /// The key that waits for its value, and how many members stand in a row under it.
    latest: Option<(usize, usize)>,
    /// The visitor, until its first key has shown whether it is a struct's.
    visitor: Option<TypeId>,
}

/// `members` are numbered by their keys, as those first come.
pub(super) fn repeats_a_key(members: &[Member<'_>]) -> bool {
    members.iter().enumerate().any(|(index, member)| member.slot != index)
}

impl<'de> De<'_, 'de> {
    pub fn visit_in_order<V: Visitor<'de>>(
        self,
        mut members: Vec<Member<'_>>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let order: Vec<usize> = members.iter().map(|member| member.slot).collect();
        members.sort_by_key(|member| member.slot);
        visitor.visit_map(InOrder {
            de: self.deeper()?,
            order: &order,
            left: members.chunk_by(|one, other| one.slot == other.slot).collect(),
            latest: None,
            visitor: Some(typeid::of::<V>()),
        })
    }
}

impl<'de> InOrder<'_, 'de> {
    fn give<R: Recipient<'de>>(&mut self, recipient: R) -> Result<R::Value, Error> {
        let Some((key, count)) = self.latest.take() else {
            return Err(Error::plain(ErrorKind::Data, "a value was asked for before its key"));
        };
        let left = self.left[key];
        let first = left[0];
        let in_order = &self.de.context.in_order;
        let result = if first.is_text() {
            self.left[key] = &left[count..];
            self.de.at(first.node, View::Group(&left[..count])).give_member(first.key(), recipient)
        } else {
            in_order.borrow_mut().insert(first.node.id);
            let result = self.de.at(first.node, View::Group(left)).give(recipient);
            let has_taken_one = in_order.borrow_mut().remove(&first.node.id);
            self.left[key] = if has_taken_one { &left[1..] } else { &[] };
            result
        };
        result.map_err(|error| error.under_key(first.key()))
    }
}

impl<'de> MapAccess<'de> for InOrder<'_, 'de> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        if let Some((key, count)) = self.latest.take() {
            self.left[key] = &self.left[key][count..];
        }
        let Some(at) = self.order.iter().position(|&key| !self.left[key].is_empty()) else {
            return Ok(None);
        };
        let key = self.order[at];
        let first = self.left[key][0];
        // Text that only a comment interrupts is one value.
        let count = if first.is_text() {
            self.order[at..].iter().take_while(|&&next| next == key).count()
        } else {
            1
        };
        self.order = &self.order[at + count..];
        self.latest = Some((key, count));

        let text = first.marked_key();
        let is_field = Cell::new(false);
        let result = seed.deserialize(Key { is_field: Some(&is_field), ..self.de.key(&text) });
        if let Some(visitor) = self.visitor.take().filter(|_| is_field.get()) {
            self.de.note_struct(visitor);
        }
        result.map(Some).map_err(|error| about_key(error, first.node))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Error> {
        self.give(Seeded(seed))
    }

    fn next_value<T: Deserialize<'de>>(&mut self) -> Result<T, Error> {
        self.give(Retrying(PhantomData))
    }

    next_entry!();
}
