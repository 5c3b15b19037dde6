//! Gives the members of an element to a struct that does not list its fields.
//!
//! Each name that a field could have is probed. The names that are taken then match as listed fields
//! do, so that `@x`, prefixes and paths mean the same with and without `flatten`.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::marker::PhantomData;

use serde::de::{Deserialize, DeserializeSeed, IgnoredAny, MapAccess, Visitor};

use super::keys::Scalar;
use super::probe::Hollow;
use super::schema::{Field, OTHER_KEYS, Slot, TypePart, UNKNOWN_KEY, VARIANT};
use crate::model::Kind;
use crate::serde::de::access::about_key;
use crate::serde::de::members::{self, content};
use crate::serde::de::view::Member;
use crate::serde::de::view::{De, Recipient, Retrying, Seeded, View};
use crate::serde::internals::{
    Want, is_buffer, is_derived, is_tagged, is_wrapped_buffer, takes_any,
};
use crate::serde::names::{TEXT, VALUE, escaped_key, split_prefix};
use crate::serde::refusal::Probe;
use crate::{Error, ErrorKind, Node};

/// The most steps in a path that is found by probing.
const MAX_STEPS: usize = 3;

struct Entry<'a> {
    key: Cow<'a, str>,
    slot: Slot,
    value: Value<'a>,
}

#[derive(Clone, Copy)]
enum Value<'a> {
    Input(Node<'a>, View<'a>),
    Probe(Hollow),
}

struct Entries<'a, 'de> {
    de: De<'a, 'de>,
    rest: vec::IntoIter<Entry<'a>>,
    latest: Option<Entry<'a>>,
    /// Whether the visitor is that of an internally tagged enum, whose only own field is the tag.
    is_tagged: bool,
    /// The fewest variants that have one of the fields, among those that the first variant has.
    fewest_variants: usize,
    /// The slot of the entries whose keys are given as the scalars that they spell.
    scalar_keys: Option<Slot>,
}

/// Calls `each` with every name by which a field could match a member of `parent`.
fn possible_names(parent: Node<'_>, name: &mut String, steps: usize, each: &mut dyn FnMut(&str)) {
    let start = name.len();
    if steps == 1 && parent.kind() == Kind::Element && content(parent).any(|child| !child.has_key())
    {
        each(VALUE);
    }
    for node in parent.attributes().chain(content(parent)) {
        let Some(written) = node.key().or(node.element_name()) else {
            name.push_str(TEXT);
            each(name);
            name.truncate(start);
            continue;
        };
        if parent.kind() != Kind::Element {
            each(written);
            continue;
        }
        escaped_key(node).filter(|_| steps == 1).inspect(|key| each(key));
        let local = split_prefix(written).1;
        let expanded =
            node.namespace().filter(|uri| uri.len() < 256).map(|uri| ["{", uri, "}", local]);
        let spellings = [
            Some([written, "", "", ""]),
            (local != written).then_some([local, "", "", ""]),
            expanded,
        ];
        for spelling in spellings.into_iter().flatten() {
            let marks = if node.is_attribute() { ("@", "") } else { ("<", ">") };
            for (before, after) in [("", ""), marks] {
                name.push_str(before);
                name.extend(spelling);
                name.push_str(after);
                each(name);
                if steps < MAX_STEPS
                    && before.is_empty()
                    && node.kind() == Kind::Element
                    && name.len() < 1024
                {
                    name.push('/');
                    possible_names(node, name, steps + 1, each);
                }
                name.truncate(start);
            }
        }
    }
}

impl<'a, 'de> De<'a, 'de> {
    /// The slot of a visitor that wants a map, if it is a struct's with flattened fields.
    pub fn flattening<V>(&self) -> Option<Slot> {
        let mut schema = self.context.prober.schema.borrow_mut();
        let slot = schema.top(typeid::of::<V>());
        match schema[slot].field {
            Field::Unknown if is_derived::<V>() => Some(slot),
            Field::Unknown | Field::No => None,
            Field::Buffered | Field::Direct => Some(slot),
        }
    }

    /// Notes that a hand-written visitor takes its keys for the names of fields.
    pub fn note_struct(&self, visitor: core::any::TypeId) {
        let slot = self.context.prober.schema.borrow_mut().top(visitor);
        if self.context.prober.schema.borrow()[slot].field == Field::Unknown
            && self.context.prober.frame.borrow().can_retry
        {
            self.context.prober.schema.borrow_mut()[slot].field = Field::Direct;
            self.context.prober.retry();
        }
    }

    /// The slot for the variant that the tags pick, and the slots of those tags.
    fn follow_tags(&self, slot: Slot) -> Result<(Slot, Vec<Slot>), Error> {
        let mut slot = self.context.prober.schema.borrow().shared(slot);
        let mut tags = Vec::new();
        loop {
            let Some(tag) = self.context.prober.schema.borrow()[slot].tag else {
                return Ok((slot, tags));
            };
            let name = self.context.prober.schema.borrow()[tag].name.clone();
            let members = members::by_field(self, &[&name])?;
            let text = members
                .first()
                .filter(|first| first.slot == 0 && !first.node.is_element_only())
                .map(|first| first.node.text());
            let variant = format!("{VARIANT}{name}={}", text.unwrap_or_default().trim());
            slot = self.context.prober.schema.borrow_mut().inner(slot, &variant);
            tags.push(tag);
        }
    }

    /// The slots of the names that are neither `fields` nor known to be none.
    fn unknown_names(&self, slot: Slot, fields: &[Arc<str>], required: &[Arc<str>]) -> Vec<Slot> {
        let mut unknown = Vec::new();
        self.context.prober.search(|search| {
            let mut schema = self.context.prober.schema.borrow_mut();
            let mut seen = hashbrown::HashSet::new();
            let mut each = |name: &str| {
                let inner = schema.inner(slot, name);
                match schema[inner].field {
                    Field::No => _ = search.ignored.insert(inner),
                    Field::Unknown
                        if !fields.iter().any(|field| **field == *name)
                            && !name.starts_with('\0')
                            && seen.insert(inner) =>
                    {
                        unknown.push(inner)
                    }
                    _ => {}
                }
            };
            possible_names(self.node, &mut String::new(), 1, &mut each);
            required.iter().for_each(|name| each(name));
            if search.needs_empty_texts {
                each(TEXT);
            }
            search.containers += 1;
        });
        unknown
    }

    pub fn fields<V: Visitor<'de>>(self, slot: Slot, visitor: V) -> Result<V::Value, Error> {
        if !self.context.prober.frame.borrow().can_retry {
            return self.guess_fields(slot, visitor);
        }
        let (slot, mut fields) = self.follow_tags(slot)?;
        let mut schema = self.context.prober.schema.borrow_mut();
        fields.extend(&schema[slot].fields);
        let names: Vec<Arc<str>> = fields.iter().map(|&field| schema[field].name.clone()).collect();
        let required = schema.required(typeid::of::<V>());
        let other_keys = schema.inner(slot, OTHER_KEYS);
        let unknown_key = schema.inner(slot, UNKNOWN_KEY);
        let takes_a_tree = schema[other_keys]
            .wants
            .iter()
            .flatten()
            .any(|(text, _)| text == crate::serde::packed::EXPECTED_INSIDE);
        drop(schema);

        let unknown = self.unknown_names(slot, &names, &required);
        let mut entries = Vec::new();
        if !unknown.is_empty() {
            // It goes first so that a map, which would take any of the others, stops at it.
            entries.extend(self.unknown_key(unknown_key, Probe::Key));
            self.context.prober.search(|search| {
                let schema = self.context.prober.schema.borrow();
                for &slot in &unknown {
                    if let Some(probe) = search.probes.give(slot, Probe::Value) {
                        let key = String::from(&*schema[slot].name).into();
                        entries.push(Entry { key, slot, value: Value::Probe(probe) });
                    }
                }
            });
        }
        let members = members::by_field(&self, &Vec::from_iter(names.iter().map(|name| &**name)))?;
        let (matched, others) =
            members.split_at(members.partition_point(|member| member.slot < names.len()));
        let others = members::by_key(
            others.iter().map(|member| member.node).filter(|_| unknown.is_empty()),
        )?;
        if takes_a_tree
            && others.len() > 1
            && others.iter().any(Member::is_text)
            && self.node.has_mixed_content()
            && !self.holds_a_scalar()
        {
            let message = "a flattened `Subtree` can't keep the order of text and elements";
            return Err(Error::plain(ErrorKind::Unsupported, message)
                .with_hint("give it a field of its own"));
        }

        let is_list = self.node.kind() == Kind::Element || self.node.document.conventions.multimaps;
        let view = |group| if is_list { View::Group(group) } else { View::Value };
        let is_same = |one: &Member<'_>, other: &Member<'_>| is_list && one.slot == other.slot;
        // In the order of the text, and not in that in which earlier records have shown the fields.
        let mut groups = Vec::from_iter(matched.chunk_by(is_same));
        groups.sort_by_key(|group| (!group[0].node.is_attribute(), group[0].node.id));
        for group in groups {
            let index = group[0].slot;
            let value = Value::Input(group[0].node, view(group));
            entries.push(Entry { key: (*names[index]).into(), slot: fields[index], value });
        }
        for group in others.chunk_by(is_same) {
            entries.push(Entry {
                key: group[0].marked_key(),
                slot: other_keys,
                value: Value::Input(group[0].node, view(group)),
            });
        }
        if let Some(index) = names.iter().position(|name| **name == *TEXT)
            && self.context.prober.search(|search| search.needs_empty_texts)
            && !self.context.prober.schema.borrow()[fields[index]].is_optional
            && self.context.prober.schema.borrow()[fields[index]].field == Field::Buffered
            && matched.iter().all(|member| member.slot != index)
        {
            let value = Value::Input(self.node, View::Text(&self.node.raw_name()[..0]));
            entries.push(Entry { key: TEXT.into(), slot: fields[index], value });
        }
        for (index, name) in names.iter().enumerate().filter(|(_, name)| required.contains(name)) {
            if self.context.prober.schema.borrow()[fields[index]].field == Field::Direct
                && matched.iter().all(|member| member.slot != index)
            {
                entries.push(Entry {
                    key: (**name).into(),
                    slot: fields[index],
                    value: Value::Input(self.node, View::Absent(name)),
                });
            }
        }
        let result = self.visit_entries(entries, visitor);
        if is_buffer::<V>() || is_wrapped_buffer::<V>() {
            result
        } else {
            result.map_err(|error| {
                self.context.prober.learn_required::<V>(self.node, error, &required)
            })
        }
    }

    /// Gives the members under the keys that a map type has for them, whatever the fields of a struct are.
    pub(super) fn entries<V: Visitor<'de>>(
        self,
        slot: Slot,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let slot = self.context.prober.schema.borrow_mut().inner(slot, OTHER_KEYS);
        let members = members::by_key(members::of_map(&self))?;
        let entry = |group: &'_ [Member<'a>]| (group[0].marked_key(), group[0].node);
        let entries = members.chunk_by(|one, other| one.slot == other.slot).map(|group| {
            let (key, node) = entry(group);
            Entry { key, slot, value: Value::Input(node, View::Group(group)) }
        });
        self.visit_entries(entries.collect(), visitor)
    }

    /// Whether [`fields`](Self::fields) would give other keys than [`entries`](Self::entries).
    pub(super) fn has_renamed_keys(&self, slot: Slot) -> bool {
        let schema = self.context.prober.schema.borrow();
        let is_blank_text = self.is_blank() && members::of_map(self).any(Node::is_text);
        let wants = schema[slot].wants.as_deref().unwrap_or_default();
        if let [(_, only)] = wants {
            return *only == Want::Entries && is_blank_text;
        }
        let fields = schema[schema.shared(slot)].fields.iter();
        let names = Vec::from_iter(fields.map(|&field| &*schema[field].name));
        let is_renamed = |member: &Member<'_>| {
            names.get(member.slot).is_some_and(|name| member.marked_key() != *name)
        };
        wants.iter().any(|(wording, want)| *want == Want::Entries || takes_any(wording))
            && (is_blank_text
                || members::by_field(self, &names).is_ok_and(|all| all.iter().any(is_renamed)))
    }

    /// An entry that only a map takes: no field has an empty name.
    fn unknown_key(&self, slot: Slot, kind: Probe) -> Option<Entry<'static>> {
        let probe = self.context.prober.search(|search| search.probes.give(slot, kind))?;
        Some(Entry { key: "".into(), slot, value: Value::Probe(probe) })
    }

    /// With one attempt only, an attribute is given both as `@x` and as `x`. A map would take the two
    /// for different entries, so a probe follows that it refuses.
    fn guess_fields<V: Visitor<'de>>(self, slot: Slot, visitor: V) -> Result<V::Value, Error> {
        let members = members::by_key(members::all(self.node, self.is_escaped()))?;
        let children = members.iter().filter(|member| !member.node.is_attribute());
        let taken: hashbrown::HashSet<&str> = children.map(Member::key).collect();
        let mut entries = Vec::new();
        let mut has_twins = false;
        for group in members.chunk_by(|one, other| one.slot == other.slot) {
            let first = &group[0];
            let value = Value::Input(first.node, View::Group(group));
            let twin = match first.key() {
                _ if first.is_text() => Some(VALUE),
                key if first.node.is_attribute() => Some(split_prefix(key).1),
                key => Some(split_prefix(key).1).filter(|_| !first.node.has_key()),
            };
            let twin = twin.filter(|twin| !taken.contains(twin)).map(Cow::from);
            has_twins |= twin.is_some();
            entries.extend([first.marked_key()].into_iter().chain(twin).map(|key| Entry {
                key,
                slot,
                value,
            }));
        }
        entries.extend(has_twins.then(|| self.unknown_key(slot, Probe::Value)).flatten());
        self.visit_entries(entries, visitor)
            .map_err(|error| self.context.prober.note_one_attempt(self.node, error))
    }

    /// An enum in the buffer is a map with one key.
    pub(super) fn variant_entry<V: Visitor<'de>>(
        self,
        slot: Slot,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let this = self.wrapped(Kind::Object).unwrap_or(self);
        let entry = |node: Node<'a>, view: View<'a>| {
            let key = node
                .key()
                .filter(|_| node.id != this.node.id)
                .or(escaped_key(node))
                .or(node.element_name())
                .unwrap_or(TEXT);
            let slot =
                self.context.prober.schema.borrow_mut().inner(slot, &format!("{VARIANT}{key}"));
            Entry { key: key.into(), slot, value: Value::Input(node, view) }
        };
        let body = |node: Node<'a>| {
            if node.has_key() {
                View::Value
            } else {
                View::Body { is_escaped: escaped_key(node).is_some() }
            }
        };
        let entries = match this.view {
            View::Text(_) => vec![entry(this.node, this.view)],
            View::Child if this.is_element() => vec![entry(this.node, body(this.node))],
            _ => content(this.node).map(|node| entry(node, body(node))).collect(),
        };
        self.visit_entries(entries, visitor)
    }

    /// The slot of the entries that no field takes, if their map has refused the keys as text.
    fn scalar_keys(&self, entries: &[Entry<'_>]) -> Option<Slot> {
        let schema = self.context.prober.schema.borrow();
        let mut others = entries.iter().filter(|entry| *schema[entry.slot].name == *OTHER_KEYS);
        let first = others.clone().next()?;
        let is_scalar = others.all(|entry| Scalar::of(&entry.key).is_some())
            && self.context.prober.search(|search| search.keys.offer(first.slot, &first.key));
        is_scalar.then_some(first.slot)
    }

    fn visit_entries<'e, V: Visitor<'de>>(
        self,
        entries: Vec<Entry<'e>>,
        visitor: V,
    ) -> Result<V::Value, Error>
    where
        'a: 'e,
    {
        let de = self.deeper()?;
        let fewest_variants = {
            let schema = self.context.prober.schema.borrow();
            let in_first = entries
                .iter()
                .map(|entry| &schema[entry.slot])
                .filter(|facts| facts.is_in_first_variant);
            in_first.map(|facts| facts.variants).min().unwrap_or(usize::MAX)
        };
        let scalar_keys = self.scalar_keys(&entries);
        visitor.visit_map(Entries {
            scalar_keys,
            de: de.at(de.node, de.view),
            rest: entries.into_iter(),
            latest: None,
            is_tagged: is_tagged::<V>(),
            fewest_variants,
        })
    }
}

impl<'de> Entries<'_, 'de> {
    fn give<R: Recipient<'de>>(&mut self, recipient: R) -> Result<R::Value, Error> {
        let Some(Entry { key, slot, value }) = self.latest.take() else {
            return Err(Error::plain(ErrorKind::Data, "a value was asked for before its key"));
        };
        let is_ignored = typeid::of::<R::Value>() == typeid::of::<IgnoredAny>();
        let can_retry = self.de.context.prober.frame.borrow().can_retry;
        match value {
            Value::Input(node, view) => {
                let is_in_more = {
                    let schema = self.de.context.prober.schema.borrow();
                    schema.is_in_untagged_variant(slot)
                        && schema[slot].variants > self.fewest_variants
                };
                let target =
                    if is_in_more { TypePart::FirstVariant(slot) } else { TypePart::Slot(slot) };
                let give = || self.de.at(node, view).give_member(&key, recipient);
                self.de.with_target(target, give).map_err(|error| error.under_key(&key))
            }
            Value::Probe(probe) if R::is_buffer() || is_ignored || !can_retry => {
                recipient.once(probe)
            }
            Value::Probe(_) => {
                let mut schema = self.de.context.prober.schema.borrow_mut();
                if let Some(container) =
                    schema[slot].parent.filter(|_| *schema[slot].name == *UNKNOWN_KEY)
                {
                    // It reads any key at once, so it is a map after all.
                    schema[container].field = Field::No;
                }
                schema.add_field(slot, Field::Direct);
                if self.is_tagged {
                    schema.set_tag(slot);
                }
                drop(schema);
                self.de.context.prober.retry();
                Err(Error::plain(ErrorKind::Data, "a field was given a probe"))
            }
        }
    }
}

impl<'de> MapAccess<'de> for Entries<'_, 'de> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Error> {
        self.latest = self.rest.next();
        let Some(entry) = &self.latest else { return Ok(None) };
        let node = if let Value::Input(node, _) = entry.value { node } else { self.de.node };
        let scalar = self.scalar_keys.filter(|&slot| slot == entry.slot);
        let key = match scalar.and_then(|_| Scalar::of(&entry.key)) {
            Some(scalar) => scalar.give(seed),
            None => seed.deserialize(self.de.key(&entry.key)),
        };
        key.map(Some).map_err(|error| about_key(error, node))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Error> {
        self.give(Seeded(seed))
    }

    fn next_value<T: Deserialize<'de>>(&mut self) -> Result<T, Error> {
        self.give(Retrying(PhantomData))
    }
}
