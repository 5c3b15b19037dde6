//! Sorts an element's attributes and children under the fields or keys that they match.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::view::{View, data, untyped};
use crate::combinators::{is_blank, scan};
use crate::model::Kind;
use crate::model::scopes::declared_prefix;
use crate::serde::names::{TEXT, VALUE, escaped_key, expanded, first_step, is_nil_marker};
use crate::{Error, Node};

#[derive(Clone, Copy)]
pub(super) struct Member<'a> {
    /// The index of its field. Other keys have numbers after those.
    pub slot: usize,
    /// Whether only its local name matches.
    is_loose: bool,
    pub node: Node<'a>,
    pub view: View<'a>,
}

impl<'a> Member<'a> {
    fn new(node: Node<'a>) -> Self {
        Self { slot: 0, is_loose: false, node, view: View::of_member(node) }
    }

    /// The same, with an element's name used up.
    fn named(self, is_escaped: bool) -> Self {
        let is_named = self.node.kind() == Kind::Element && !self.node.has_key();
        Self { view: if is_named { View::Body { is_escaped } } else { self.view }, ..self }
    }

    pub fn is_text(&self) -> bool {
        !self.node.has_key() && self.node.kind() == Kind::String
    }

    /// Its key in a map, without any `@`.
    pub fn key(&self) -> &'a str {
        let escaped =
            escaped_key(self.node).filter(|_| matches!(self.view, View::Body { is_escaped: true }));
        escaped.or(name(self.node)).unwrap_or(if self.is_text() { TEXT } else { VALUE })
    }
}

#[inline]
fn name(node: Node<'_>) -> Option<&str> {
    node.key().or_else(|| node.element_name())
}

/// The children that hold data. Indentation holds none.
pub(super) fn content(parent: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let is_indented = parent.kind() == Kind::Element && parent.is_element_only();
    data(parent)
        .filter(move |child| !is_indented || child.has_key() || child.kind() != Kind::String)
}

pub(super) fn ordered(element: Node<'_>) -> Vec<Member<'_>> {
    content(element).map(Member::new).collect()
}

/// Whether an attribute is about the markup, and so is no data unless a field asks for it.
pub(super) fn is_bookkeeping(node: Node<'_>) -> bool {
    node.is_attribute() && (node.key().and_then(declared_prefix).is_some() || is_nil_marker(node))
}

fn all<'a>(parent: Node<'a>, is_escaped: bool) -> impl Iterator<Item = Node<'a>> {
    parent
        .attributes()
        .filter(move |node| !is_escaped || node.key() != Some("key"))
        .chain(content(parent))
}

/// The members of an element or a multimap, with those of one key side by side.
pub(super) fn by_key(parent: Node<'_>, is_escaped: bool) -> Result<Vec<Member<'_>>, Error> {
    let (mut members, mut slots) = (Vec::new(), HashMap::new());
    for node in all(parent, is_escaped).filter(|&node| !is_bookkeeping(node)) {
        if node.kind() == Kind::Entity {
            return Err(untyped(node));
        }
        let member = Member::new(node).named(escaped_key(node).is_some());
        let fresh = slots.len();
        members.push(Member {
            slot: *slots.entry((node.is_attribute(), member.key())).or_insert(fresh),
            ..member
        });
    }
    members.sort_by_key(|member| member.slot);
    Ok(members)
}

/// The members of an element, in the order of the fields that they match, and then the others.
pub(super) fn by_field<'a>(
    element: Node<'a>,
    is_escaped: bool,
    fields: &[&str],
) -> Result<Vec<Member<'a>>, Error> {
    let slot_of = |name: &str| fields.iter().position(|&field| field == name);
    let is_elaborate = fields
        .iter()
        .any(|field| scan::position(field, b'/').or_else(|| scan::position(field, b'{')).is_some());
    let mut members = Vec::with_capacity(fields.len().max(16));
    for (index, node) in all(element, is_escaped).enumerate() {
        let member = Member::new(node);
        let (other, named) = (Member { slot: fields.len() + index, ..member }, member.named(false));
        let Some(name) = name(node) else {
            if node.kind() == Kind::Entity {
                return Err(untyped(node));
            }
            let slot = if member.is_text() {
                slot_of(TEXT).or(slot_of(VALUE))
            } else {
                slot_of(VALUE).or(slot_of(TEXT))
            };
            if slot.is_some() || !node.as_str().is_some_and(is_blank) {
                members.push(slot.map_or(other, |slot| Member { slot, ..member }));
            }
            continue;
        };
        let slot_by_name = |name: &str| {
            let marked = || fields.iter().position(|field| field.strip_prefix('@') == Some(name));
            node.is_attribute().then(marked).flatten().or_else(|| slot_of(name))
        };
        let by_namespace =
            || fields.iter().position(|field| field.contains('{') && is_step(field, node));
        let is_on_a_path = || {
            fields
                .iter()
                .any(|field| first_step(field).is_some_and(|(step, _)| is_step(step, node)))
        };
        if let Some(slot) = is_elaborate.then(by_namespace).flatten().or_else(|| slot_by_name(name))
        {
            members.push(Member { slot, ..named });
        } else if let Some(slot) = escaped_key(node).and_then(slot_of) {
            members.push(Member { slot, ..member.named(true) });
        } else if is_bookkeeping(node) || (is_elaborate && is_on_a_path()) {
            continue;
        } else if let Some(slot) = name.split_once(':').and_then(|(_, local)| slot_by_name(local)) {
            members.push(Member { slot, is_loose: true, ..named });
        } else {
            members.push(
                slot_of(VALUE)
                    .filter(|_| !node.has_key())
                    .map_or(other, |slot| Member { slot, ..member }),
            );
        }
    }
    for (slot, path) in
        fields.iter().enumerate().filter(|(_, field)| is_elaborate && first_step(field).is_some())
    {
        members.extend(
            follow(element, path)
                .into_iter()
                .map(|node| Member { slot, ..Member::new(node).named(false) }),
        );
    }
    members.sort_by_key(|member| (member.slot, member.is_loose));
    // `<atom:link>` stands in for `link` only where there is no `<link>`.
    members.dedup_by(|later, earlier| {
        later.slot == earlier.slot && later.is_loose && !earlier.is_loose
    });
    Ok(members)
}

/// Whether one step of a field's name matches `node`.
fn is_step(step: &str, node: Node<'_>) -> bool {
    let step = if node.is_attribute() { step.strip_prefix('@').unwrap_or(step) } else { step };
    match expanded(step) {
        Some((uri, local)) => {
            node.local_name() == Some(local) && node.namespace().unwrap_or_default() == uri
        }
        None if step == TEXT => Member::new(node).is_text(),
        None => name(node) == Some(step),
    }
}

fn follow<'a>(element: Node<'a>, path: &str) -> Vec<Node<'a>> {
    let (mut nodes, mut path) = (alloc::vec![element], Some(path));
    while let Some(rest) = path {
        let step;
        (step, path) = first_step(rest).map_or((rest, None), |(step, later)| (step, Some(later)));
        nodes = nodes
            .into_iter()
            .flat_map(|node| all(node, false))
            .filter(|&node| is_step(step, node))
            .collect();
    }
    nodes
}
