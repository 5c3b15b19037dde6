//! Sorts an element's attributes and children under the fields or keys that they match.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::view::{De, Member, Rank, data, name, untyped};
use crate::combinators::{is_blank, scan};
use crate::model::Kind;
use crate::model::scopes::declared_prefix;
use crate::serde::names::{
    TEXT, VALUE, child_name, escaped_key, expanded, first_step, is_bookkeeping, split_prefix,
};
use crate::serde::refusal::fingerprint;
use crate::{Error, Node};

/// The children that hold data. Whitespace between elements is left out.
#[inline]
pub(super) fn content(parent: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let mut is_indented = None;
    data(parent).filter(move |child| {
        !(child.is_text()
            && *is_indented
                .get_or_insert_with(|| parent.kind() == Kind::Element && parent.is_element_only()))
    })
}

pub(super) fn ordered(element: Node<'_>) -> Vec<Member<'_>> {
    content(element).map(Member::new).collect()
}

#[inline]
pub(super) fn all<'a>(parent: Node<'a>, is_escaped: bool) -> impl Iterator<Item = Node<'a>> {
    parent
        .attributes()
        .filter(move |node| !is_escaped || node.key() != Some("key"))
        .chain(content(parent))
}

/// Those that a map gets. Indentation alone is no text.
pub(super) fn of_map<'a>(de: &De<'a, '_>) -> impl Iterator<Item = Node<'a>> + use<'a> {
    let is_empty = data(de.node).all(Node::is_text) && de.node.has_only_indentation();
    all(de.node, de.is_escaped()).filter(move |node| !is_empty || node.has_key())
}

/// The members of an element or a multimap, with those of one key side by side.
pub(super) fn by_key<'a>(nodes: impl Iterator<Item = Node<'a>>) -> Result<Vec<Member<'a>>, Error> {
    let mut members = keyed(nodes)?;
    members.sort_by_key(|member| member.slot);
    Ok(members)
}

/// The same in the order of the text. Keys are numbered as they first come.
pub(super) fn keyed<'a>(nodes: impl Iterator<Item = Node<'a>>) -> Result<Vec<Member<'a>>, Error> {
    let mut members = Vec::new();
    let mut slots = HashMap::new();
    for node in nodes.filter(|&node| !is_bookkeeping(node)) {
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
    Ok(members)
}

/// The members of an element, in the order of the fields that they match, and then the others.
pub(super) fn by_field<'a>(de: &De<'a, '_>, fields: &[&str]) -> Result<Vec<Member<'a>>, Error> {
    let element = de.node;
    let slot_of = |name: &str| fields.iter().position(|&field| field == name);
    let is_element = element.kind() == Kind::Element;
    let is_marked = |field: &&str| {
        scan::has(field.as_bytes(), |block| {
            block.is(b'/') | block.is(b'{') | block.is(b':') | block.is(b'<')
        })
    };
    // Most structs have only plain names, and no `xs/x`, `{uri}x`, `p:x` or `<x>`.
    let is_elaborate = is_element && fields.iter().any(is_marked);
    // `{uri}x` and `<x>` go before a plain `x`.
    let has_closer_names = is_elaborate && fields.iter().any(|field| field.contains(['{', '<']));
    let mut members = Vec::with_capacity(fields.len() + 4);
    let mut on_paths = Vec::new();
    for (slot, path) in
        fields.iter().enumerate().filter(|(_, field)| is_elaborate && first_step(field).is_some())
    {
        let nodes = follow(de, path, &mut on_paths).into_iter();
        members.extend(nodes.map(|node| Member { slot, ..Member::new(node).named(false) }));
    }
    on_paths.sort_unstable();
    // Whether its only text is indentation, once that matters.
    let mut is_empty = None;
    for (index, node) in all(element, de.is_escaped()).enumerate() {
        let name = name(node);
        // The usual case: a field has the name just as it is written.
        let written = |name: &str| {
            let marked = || fields.iter().position(|field| field.strip_prefix('@') == Some(name));
            if node.is_attribute() { marked().or_else(|| slot_of(name)) } else { slot_of(name) }
        };
        if let Some(slot) = name.filter(|_| !has_closer_names).and_then(written) {
            members.push(Member { slot, ..Member::new(node).named(false) });
            continue;
        }
        let member = Member::new(node);
        let other = Member { slot: fields.len() + index, ..member };
        let named = member.named(false);
        let Some(name) = name else {
            if node.kind() == Kind::Entity {
                return Err(untyped(node));
            }
            let is_space = node.as_str().is_some_and(is_blank);
            let mut value = || {
                let is_indentation = || de.context.indentation.borrow_mut().is_all_text_in(element);
                slot_of(VALUE)
                    .filter(|_| !is_space || !*is_empty.get_or_insert_with(is_indentation))
            };
            let slot = if member.is_text() {
                slot_of(TEXT).or_else(value)
            } else {
                value().or(slot_of(TEXT))
            };
            if slot.is_some() || !is_space {
                members.push(slot.map_or(other, |slot| Member { slot, ..member }));
            }
            continue;
        };
        let closest = || {
            let local = split_prefix(name).1;
            let ranks = fields
                .iter()
                .enumerate()
                .filter(|(_, field)| field.trim_end_matches('>').ends_with(local))
                .filter_map(|(slot, field)| {
                    Some((rank(de, field, node)?, !field.starts_with(['@', '<']), slot))
                });
            ranks.min().map(|(rank, _, slot)| (rank, slot))
        };
        let has_prefix = || is_element && scan::position(name, b':').is_some();
        let found = (is_elaborate || has_prefix()).then(closest).flatten();
        let is_on_a_path = || on_paths.binary_search(&node.id).is_ok();
        match (found, escaped_key(node).and_then(slot_of)) {
            (Some((rank @ (Rank::Uri | Rank::Written), slot)), _) => {
                members.push(Member { slot, rank, ..named })
            }
            (_, Some(slot)) => members.push(Member { slot, ..member.named(true) }),
            _ if is_bookkeeping(node) || is_on_a_path() => {}
            (Some((rank, slot)), _) => members.push(Member { slot, rank, ..named }),
            _ => members.push(
                slot_of(VALUE)
                    .filter(|_| !node.has_key())
                    .map_or(other, |slot| Member { slot, ..member }),
            ),
        }
    }
    if members.iter().any(|member| member.rank == Rank::Local) {
        unmatch_local_names(&mut members, fields);
    }
    if !members.is_sorted_by_key(|member| member.slot) {
        members.sort_by_key(|member| member.slot);
    }
    Ok(members)
}

/// `<atom:link>` stands in for the field `link` only where there is no `<link>`. Elsewhere it goes to `$value`,
/// or gets a slot that no other member has.
fn unmatch_local_names(members: &mut [Member<'_>], fields: &[&str]) {
    let mut is_matched = alloc::vec![false; fields.len()];
    for member in members.iter().filter(|member| member.slot < fields.len()) {
        is_matched[member.slot] |= member.rank != Rank::Local;
    }
    let value = fields.iter().position(|&field| field == VALUE);
    for (index, member) in members.iter_mut().enumerate() {
        if member.rank == Rank::Local && is_matched[member.slot] {
            let slot = value.filter(|_| !member.node.has_key()).unwrap_or(usize::MAX / 2 + index);
            *member = Member { slot, ..Member::new(member.node) };
        }
    }
}

/// How closely `node` matches one step of a field's name, if it does.
pub(super) fn rank(de: &De<'_, '_>, step: &str, node: Node<'_>) -> Option<Rank> {
    let step =
        if node.is_attribute() { step.strip_prefix('@').unwrap_or(step) } else { child_name(step) };
    let Some(written) = name(node) else {
        return (step == TEXT && node.is_text()).then_some(Rank::Written);
    };
    if let Some((uri, local)) = expanded(step) {
        let is_same =
            node.local_name() == Some(local) && node.namespace().unwrap_or_default() == uri;
        return is_same.then_some(Rank::Uri);
    }
    let (prefix, local) = split_prefix(step);
    if written == step || split_prefix(written).1 != local {
        return (written == step).then_some(Rank::Written);
    }
    // An attribute without a prefix is in no namespace, whatever the default.
    let scope = node.parent().filter(|_| !prefix.is_empty() || !node.is_attribute());
    if node.namespace().is_some()
        && scope.and_then(|scope| uri_of(de, scope, prefix)) == node.namespace()
    {
        return Some(Rank::Namespace);
    }
    prefix.is_empty().then_some(Rank::Local)
}

/// Whether an element is the one that a field of this name would match.
pub(super) fn is_named(element: Node<'_>, name: &str) -> bool {
    let Some(written) = element.element_name() else { return false };
    match expanded(name) {
        Some((uri, local)) => {
            element.local_name() == Some(local) && element.namespace().unwrap_or_default() == uri
        }
        None => written == name || split_prefix(written).1 == name,
    }
}

/// [`Node::lookup_namespace`], which looks through each element's attributes only once.
fn uri_of<'a>(de: &De<'_, '_>, element: Node<'a>, prefix: &str) -> Option<&'a str> {
    let mut declarations = de.context.declarations.borrow_mut();
    let prefix_id = fingerprint(prefix);
    let mut passed = Vec::new();
    let mut found = None;
    for node in [element].into_iter().chain(element.ancestors()) {
        if let Some(&known) = declarations.get(&(node.id, prefix_id)) {
            found = known;
            break;
        }
        passed.push(node.id);
        found = node
            .attributes()
            .find(|key| key.key().and_then(declared_prefix) == Some(prefix))
            .map(Node::id);
        if found.is_some() {
            break;
        }
    }
    declarations.extend(passed.into_iter().map(|id| ((id, prefix_id), found)));
    element.document.node(found?)?.as_str()
}

/// The nodes at the end of a path. Those of its first step are added to `passed`.
fn follow<'a>(de: &De<'a, '_>, path: &str, passed: &mut Vec<u32>) -> Vec<Node<'a>> {
    let mut nodes = alloc::vec![de.node];
    let mut rest = Some(path);
    while let Some(steps) = rest {
        let step;
        (step, rest) = first_step(steps).map_or((steps, None), |(step, later)| (step, Some(later)));
        let matching = |parent: Node<'a>| {
            let ranked = all(parent, false).filter_map(|node| Some((rank(de, step, node)?, node)));
            let mut ranked: Vec<(Rank, Node<'a>)> = ranked.collect();
            if ranked.iter().any(|&(rank, _)| rank != Rank::Local) {
                ranked.retain(|&(rank, _)| rank != Rank::Local);
            }
            ranked.into_iter().map(|(_, node)| node)
        };
        nodes = nodes.into_iter().flat_map(matching).collect();
        passed.extend(nodes.iter().map(|node| node.id).filter(|_| steps.len() == path.len()));
    }
    nodes
}
