//! Hands the members of sequences, maps and enums to a visitor.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;
use core::marker::PhantomData;

use serde::de::value::U64Deserializer;
use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, Error as _, IgnoredAny, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};

use super::lessons::{Doubts, Spelling, is_buffer};
use super::members::Member;
use super::scalar::Key;
use super::view::{De, View};
use crate::serde::error::PROBE;
use crate::serde::names::{TEXT, VALUE};
use crate::{Error, Node, Nodes};

struct Items<'a, 'de, I> {
    de: De<'a, 'de>,
    items: I,
    index: usize,
}

impl<'a, 'de> De<'a, 'de> {
    #[inline]
    pub fn visit_items<V: Visitor<'de>>(
        self,
        items: impl Iterator<Item = (Node<'a>, View<'a>)>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let mut access = Items { de: self, items, index: 0 };
        let value = visitor.visit_seq(&mut access)?;
        match access.items.next() {
            None => Ok(value),
            Some((extra, _)) => Err(too_many(access.index, extra)),
        }
    }

    #[inline(always)]
    fn key<'k>(&self, text: &'k str) -> Key<'k, 'de>
    where
        'a: 'k,
    {
        Key { text, context: self.context, is_field: None }
    }
}

#[cold]
fn too_many(count: usize, extra: Node<'_>) -> Error {
    let plural = if count == 1 { "" } else { "s" };
    Error::custom(format_args!("expected {count} item{plural}, found more")).about(extra)
}

impl<'a, 'de, I: Iterator<Item = (Node<'a>, View<'a>)>> SeqAccess<'de> for Items<'a, 'de, I> {
    type Error = Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        let Some((node, view)) = self.items.next() else { return Ok(None) };
        self.index += 1;
        self.de
            .at(node, view)
            .give(seed)
            .map(Some)
            .map_err(|error| error.under_index(self.index - 1))
    }
}

/// The entries of an object, one by one.
pub(super) struct Entries<'a, 'de> {
    /// At the latest entry.
    pub de: De<'a, 'de>,
    pub rest: Nodes<'a>,
}

#[cold]
fn about_key(error: Error, entry: Node<'_>) -> Error {
    match entry.key_span().or(entry.name_span()).filter(|_| entry.written_at().is_some()) {
        Some(span) => error.placed(span),
        None => error.about(entry),
    }
}

impl<'de> MapAccess<'de> for Entries<'_, 'de> {
    type Error = Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        let Some(entry) = self.rest.next() else { return Ok(None) };
        self.de.node = entry;
        seed.deserialize(self.de.key(entry.key().unwrap_or_default()))
            .map(Some)
            .map_err(|error| about_key(error, entry))
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Error> {
        let entry = self.de.node;
        self.de
            .at(entry, View::Value)
            .give(seed)
            .map_err(|error| error.under_key(entry.key().unwrap_or_default()))
    }
}

/// What the latest key stood for.
#[derive(Clone, Copy)]
enum Offer<'a> {
    Nothing,
    Group { key: &'a str, members: &'a [Member<'a>], is_twin: bool },
    Absent(&'static str),
    Probe,
}

/// The members of an element or a multimap, key by key.
pub(super) struct Groups<'a, 'de> {
    de: De<'a, 'de>,
    all: &'a [Member<'a>],
    rest: &'a [Member<'a>],
    /// Empty for a visitor that lists none.
    fields: &'static [&'static str],
    required: Vec<&'static str>,
    latest: Offer<'a>,
    is_twin_due: bool,
    is_probe_due: bool,
    /// The keys that are not attributes', once a twin has needed them.
    taken: Option<hashbrown::HashSet<&'a str>>,
}

impl<'a, 'de> De<'a, 'de> {
    pub fn visit_groups<V: Visitor<'de>>(
        self,
        members: &'a [Member<'a>],
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let (lessons, id) = (&self.context.lessons, typeid::of::<V>());
        let result = visitor.visit_map(Groups {
            de: self.deeper()?,
            all: members,
            rest: members,
            fields,
            required: lessons.required(id),
            latest: Offer::Nothing,
            is_twin_due: false,
            is_probe_due: false,
            taken: None,
        });
        let may_lack_lists = self.node.name().is_some() && !is_buffer::<V>();
        result.map_err(|error| {
            if may_lack_lists { lessons.learn_required(error, id, self.node) } else { error }
        })
    }
}

impl<'a, 'de> Groups<'a, 'de> {
    fn has(&self, field: &str) -> bool {
        self.all.iter().any(|member| match self.fields.get(member.slot) {
            Some(&name) => name == field,
            None => {
                member.key() == field
                    || (member.node.is_attribute() && field.strip_prefix('@') == Some(member.key()))
            }
        })
    }

    fn next_group<S: DeserializeSeed<'de>>(
        &mut self,
        first: &Member<'a>,
        seed: S,
    ) -> Result<S::Value, Error> {
        let members;
        (members, self.rest) = self
            .rest
            .split_at(self.rest.iter().take_while(|member| member.slot == first.slot).count());
        let field = self.fields.get(first.slot).copied();
        let key = field.unwrap_or_else(|| first.key());
        self.latest = Offer::Group { key, members, is_twin: false };
        let (is_attribute, lessons) = (first.node.is_attribute(), &self.de.context.lessons);
        if field.is_some() || !(is_attribute || first.is_text()) {
            return seed
                .deserialize(self.de.key(key))
                .map_err(|error| self.refused(error, first.node));
        }
        let twin = if is_attribute { key } else { VALUE };
        let (spelling, is_plain) =
            lessons.habits(|habits| (habits.spelling, habits.is_plain(twin)));
        let marked = if is_attribute { format!("@{key}") } else { TEXT.into() };
        let (text, is_field) = (
            if spelling == Spelling::Single && is_plain { twin } else { &marked },
            Cell::new(false),
        );
        let result = seed.deserialize(Key { is_field: Some(&is_field), ..self.de.key(text) });
        if is_field.get() && self.fields.is_empty() && spelling != Spelling::Single {
            let others = self.all.iter().filter(|member| !member.node.is_attribute());
            self.is_twin_due =
                !self.taken.get_or_insert_with(|| others.map(Member::key).collect()).contains(twin);
            self.is_probe_due |= self.is_twin_due && spelling == Spelling::Probing;
            lessons.doubts.update(|doubts| Doubts { has_twins: true, ..doubts });
        }
        result.map_err(|error| self.refused(error, first.node))
    }

    /// A refused key has no place yet if another spelling of it may be tried.
    fn refused(&self, error: Error, node: Node<'_>) -> Error {
        if self.fields.is_empty() && node.is_attribute() { error } else { about_key(error, node) }
    }
}

impl<'de> MapAccess<'de> for Groups<'_, 'de> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        if let (true, Offer::Group { key, members, is_twin }) =
            (core::mem::take(&mut self.is_twin_due), &mut self.latest)
        {
            *is_twin = true;
            let twin = if members[0].is_text() { VALUE } else { *key };
            return seed.deserialize(self.de.key(twin)).map(Some);
        }
        if let Some(first) = self.rest.first() {
            return self.next_group(first, seed).map(Some);
        }
        while let Some(field) = self.required.pop() {
            if !self.has(field) {
                self.latest = Offer::Absent(field);
                return seed.deserialize(self.de.key(field)).map(Some);
            }
        }
        self.latest = Offer::Probe;
        core::mem::take(&mut self.is_probe_due)
            .then(|| seed.deserialize(U64Deserializer::new(PROBE)))
            .transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Error> {
        let (key, members, is_twin) = match self.latest {
            Offer::Group { key, members, is_twin } => (key, members, is_twin),
            Offer::Absent(field) => {
                return seed.deserialize(self.de.at(self.de.node, View::Absent(field)));
            }
            Offer::Nothing | Offer::Probe => return seed.deserialize(U64Deserializer::new(PROBE)),
        };
        if is_twin
            && !is_buffer::<S>()
            && typeid::of::<S>() != typeid::of::<PhantomData<IgnoredAny>>()
        {
            self.de
                .context
                .lessons
                .habits(|habits| habits.add_plain(if key == TEXT { VALUE } else { key }));
        }
        let (group, mut joined) =
            (self.de.at(members[0].node, View::Group(members)), String::new());
        let result = if key == TEXT && members.iter().all(Member::is_text) {
            group.single(&mut joined).and_then(|text| text.give(seed))
        } else {
            group.give(seed)
        };
        result.map_err(|error| error.under_key(key))
    }
}

/// A variant's name, and what holds its content, if anything does.
pub(super) struct Variant<'a, 'de> {
    pub name: &'a str,
    pub content: Option<De<'a, 'de>>,
}

impl<'a, 'de> Variant<'a, 'de> {
    fn read<T>(self, read: impl FnOnce(De<'a, 'de>) -> Result<T, Error>) -> Result<T, Error> {
        let content = self.content.ok_or_else(|| {
            Error::custom(format_args!(
                "the variant {} needs content",
                crate::error::quote(self.name)
            ))
        })?;
        read(content).map_err(|error| error.about(content.node).under_key(self.name))
    }
}

impl<'de> EnumAccess<'de> for Variant<'_, 'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Error> {
        Ok((seed.deserialize(serde::de::value::StrDeserializer::<Error>::new(self.name))?, self))
    }
}

impl<'de> VariantAccess<'de> for Variant<'_, 'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        if self.content.is_none() { Ok(()) } else { self.read(|content| content.give(PhantomData)) }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        self.read(|content| content.give(seed))
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, Error> {
        self.read(|content| content.deserialize_tuple(length, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.read(|content| content.deserialize_struct("", fields, visitor))
    }
}
