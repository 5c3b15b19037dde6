//! Hands the members of sequences, maps and enums to a visitor.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::TypeId;
use core::cell::Cell;
use core::marker::PhantomData;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, EnumAccess, Error as _, MapAccess, SeqAccess,
    VariantAccess, Visitor,
};

use super::key::Key;
use super::view::Member;
use super::view::{De, Recipient, Retrying, Seeded, View};
use crate::serde::internals::is_buffer;
use crate::serde::names::TEXT;
use crate::{Error, Node, Nodes};

/// serde's own `next_entry` goes by way of seeds, which can't be read again.
macro_rules! next_entry {
    () => {
        #[inline]
        fn next_entry<K: Deserialize<'de>, T: Deserialize<'de>>(
            &mut self,
        ) -> Result<Option<(K, T)>, Error> {
            self.next_key()?.map(|key| Ok((key, self.next_value()?))).transpose()
        }
    };
}
pub(super) use next_entry;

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
        match access.items.find(|(_, view)| !matches!(view, View::Space(_))) {
            None => Ok(value),
            Some((extra, _)) => Err(too_many(access.index, extra)),
        }
    }

    #[inline(always)]
    pub fn key<'k>(&self, text: &'k str) -> Key<'k, 'de>
    where
        'a: 'k,
    {
        Key { text, lasting: self.context.borrow(text), calls: &self.context.calls, is_field: None }
    }
}

#[cold]
fn too_many(count: usize, extra: Node<'_>) -> Error {
    let plural = if count == 1 { "" } else { "s" };
    Error::custom(format_args!("expected {count} item{plural}, found more")).about(extra)
}

impl<'a, 'de, I> Items<'a, 'de, I> {
    #[inline]
    fn give<R: Recipient<'de>>(
        &mut self,
        (node, view): (Node<'a>, View<'a>),
        recipient: R,
    ) -> Result<Option<R::Value>, Error> {
        self.index += 1;
        self.de
            .at(node, view)
            .give(recipient)
            .map(Some)
            .map_err(|error| error.under_index(self.index - 1))
    }
}

impl<'a, 'de, I: Iterator<Item = (Node<'a>, View<'a>)>> SeqAccess<'de> for Items<'a, 'de, I> {
    type Error = Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        let item = self.items.find_map(|(node, view)| match view {
            View::Space(text) => self.de.buffers_enums().then_some((node, View::Text(text))),
            _ => Some((node, view)),
        });
        item.map_or(Ok(None), |item| self.give(item, Seeded(seed)))
    }

    #[inline]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>, Error> {
        if is_buffer::<T>() {
            return self.next_element_seed(PhantomData);
        }
        while let Some((node, view)) = self.items.next() {
            let View::Space(text) = view else {
                return self.give((node, view), Retrying(PhantomData));
            };
            if let Ok(item) = T::deserialize(Space(self.de.at(node, View::Text(text)))) {
                self.index += 1;
                return Ok(Some(item));
            }
        }
        Ok(None)
    }
}

/// Whitespace between elements, which is an item only for an enum that has a variant for text.
struct Space<'a, 'de>(De<'a, 'de>);

impl<'de> Deserializer<'de> for Space<'_, 'de> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        Err(Error::plain(crate::ErrorKind::Data, ""))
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
        variants: &[&str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        if variants.contains(&TEXT) {
            self.0.variant(variants, visitor)
        } else {
            self.deserialize_any(visitor)
        }
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit
        unit_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}

/// The entries of an object, one by one.
pub(super) struct Entries<'a, 'de> {
    /// At the latest entry.
    pub de: De<'a, 'de>,
    pub rest: Nodes<'a>,
}

#[cold]
pub(super) fn about_key(error: Error, entry: Node<'_>) -> Error {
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
        self.give(Seeded(seed))
    }

    #[inline]
    fn next_value<T: Deserialize<'de>>(&mut self) -> Result<T, Error> {
        self.give(Retrying(PhantomData))
    }

    next_entry!();
}

impl<'de> Entries<'_, 'de> {
    #[inline]
    fn give<R: Recipient<'de>>(&self, recipient: R) -> Result<R::Value, Error> {
        let entry = self.de.node;
        self.de
            .at(entry, View::Value)
            .give(recipient)
            .map_err(|error| error.under_key(entry.key().unwrap_or_default()))
    }
}

/// The members of an element or a multimap, key by key.
struct Groups<'a, 'de> {
    de: De<'a, 'de>,
    all: &'a [Member<'a>],
    rest: &'a [Member<'a>],
    /// Empty for a visitor that lists none.
    fields: &'static [&'static str],
    required: core::slice::Iter<'a, Arc<str>>,
    latest: (&'a str, Node<'a>, View<'a>),
    /// A visitor that wanted a map, and may turn out to be a struct's.
    unlisted: Option<TypeId>,
}

impl<'a, 'de> De<'a, 'de> {
    /// `fields` is `None` for a visitor that wants a map.
    pub fn visit_groups<V: Visitor<'de>>(
        self,
        members: &'a [Member<'a>],
        fields: Option<&'static [&'static str]>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let required: Vec<Arc<str>> = self.context.prober.required::<V>();
        let result = visitor.visit_map(Groups {
            de: self.deeper()?,
            all: members,
            rest: members,
            fields: fields.unwrap_or_default(),
            required: required.iter(),
            latest: ("", self.node, View::Absent("")),
            unlisted: (fields.is_none() && !is_buffer::<V>() && self.is_element())
                .then(typeid::of::<V>),
        });
        if fields.is_some() {
            result.map_err(|error| {
                self.context.prober.learn_required::<V>(self.node, error, &required)
            })
        } else {
            result.map_err(|error| self.context.prober.note_one_attempt(self.node, error))
        }
    }
}

impl<'de> Groups<'_, 'de> {
    fn give<R: Recipient<'de>>(&self, recipient: R) -> Result<R::Value, Error> {
        let (key, node, view) = self.latest;
        let result = self.de.at(node, view).give_member(key, recipient);
        if let View::Absent(_) = view {
            result
        } else {
            result.map_err(|error| error.under_key(key))
        }
    }
}

impl<'de> MapAccess<'de> for Groups<'_, 'de> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        let Some(first) = self.rest.first() else {
            let has = |field: &str| {
                self.all.iter().any(|member| self.fields.get(member.slot) == Some(&field))
            };
            let Some(field) = self.required.find(|field| !has(field)) else { return Ok(None) };
            self.latest = (field, self.de.node, View::Absent(field));
            return seed.deserialize(self.de.key(field)).map(Some);
        };
        let members;
        (members, self.rest) = self
            .rest
            .split_at(self.rest.iter().take_while(|member| member.slot == first.slot).count());
        let field = self.fields.get(first.slot).copied();
        self.latest = (field.unwrap_or_else(|| first.key()), first.node, View::Group(members));
        if let Some(text) = field {
            let result = seed.deserialize(Key {
                text,
                lasting: None,
                calls: &self.de.context.calls,
                is_field: None,
            });
            return result.map(Some).map_err(|error| about_key(error, first.node));
        }
        let key = first.marked_key();
        let is_field = Cell::new(false);
        let result = seed.deserialize(Key { is_field: Some(&is_field), ..self.de.key(&key) });
        if let Some(visitor) = self.unlisted.take().filter(|_| is_field.get()) {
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

/// A variant's name, and what holds its content, if anything does.
pub(super) struct Variant<'a, 'de> {
    pub name: Key<'a, 'de>,
    pub content: Option<De<'a, 'de>>,
}

impl<'a, 'de> Variant<'a, 'de> {
    fn read<T>(self, read: impl FnOnce(De<'a, 'de>) -> Result<T, Error>) -> Result<T, Error> {
        let content = self.content.ok_or_else(|| {
            Error::custom(format_args!(
                "the variant {} needs content",
                crate::error::quote(self.name.text)
            ))
        })?;
        read(content).map_err(|error| error.about(content.node).under_key(self.name.text))
    }
}

impl<'de> EnumAccess<'de> for Variant<'_, 'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Error> {
        Ok((seed.deserialize(self.name)?, self))
    }
}

impl<'de> VariantAccess<'de> for Variant<'_, 'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<(), Error> {
        if self.content.is_none() {
            Ok(())
        } else {
            self.read(|content| content.give(Retrying(PhantomData)))
        }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Error> {
        self.read(|content| content.give(Seeded(seed)))
    }

    fn newtype_variant<T: Deserialize<'de>>(self) -> Result<T, Error> {
        self.read(|content| content.give(Retrying(PhantomData)))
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
