//! XPath's nodes and values.

use core::fmt;
use std::borrow::Cow;
use std::collections::HashSet;
use std::string::ToString;
use std::vec::Vec;

use super::number::number_text;
use crate::model::outline::{Class, Entry, Outline, wrapper_name};
use crate::model::scopes::{XML, declared_prefix};
use crate::model::{Kind, NamespaceMode};
use crate::{Document, Node};

/// An entry's index in the high half, so that ids are in document order. The low half is 0, or for one of
/// that element's namespace nodes, the index of the attribute that declares it.
pub(super) type Id = u64;

/// The low half for the namespace `xml`.
const IMPLICIT: u32 = u32::MAX;

#[inline]
pub(super) fn id_of(index: u32) -> Id {
    u64::from(index) << 32
}

#[inline]
pub(super) fn index_of(id: Id) -> u32 {
    (id >> 32) as u32
}

#[inline]
pub(super) fn is_namespace(id: Id) -> bool {
    id as u32 != 0
}

#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub document: &'a Document<'a>,
    pub outline: &'a Outline,
}

impl<'a> View<'a> {
    #[inline]
    pub fn entry(self, index: u32) -> &'a Entry {
        &self.outline.entries[index as usize]
    }

    #[inline]
    pub fn item(self, id: Id) -> Item<'a> {
        Item { view: self, id }
    }

    /// The nodes of the tree for these, unless one has none.
    pub fn nodes(self, ids: &[Id]) -> Option<Vec<Node<'a>>> {
        let mut nodes = Vec::with_capacity(ids.len());
        for &id in ids {
            let entry = self.entry(index_of(id));
            if is_namespace(id) {
                nodes.push(self.item(id).node()?);
            } else if entry.class == Class::Text && entry.piece_count() > 1 {
                nodes.extend(self.item(id).nodes());
            } else {
                nodes.push(self.document.at(entry.node));
            }
        }
        Some(nodes)
    }

    /// The namespace nodes of an element, in order, and how many attributes were looked at.
    pub fn namespaces(self, index: u32) -> (Vec<Id>, usize) {
        let element = self.document.at(self.entry(index).node);
        let mut seen = HashSet::from(["xml"]);
        let mut steps = 0;
        let scope = core::iter::once(element)
            .chain(element.ancestors())
            .take_while(|_| self.document.conventions.namespaces != NamespaceMode::Off);
        let is_in_force = |attribute: &Node<'a>| {
            attribute.key().and_then(declared_prefix).is_some_and(|prefix| seen.insert(prefix))
                && attribute.as_str() != Some("")
        };
        let declarations = scope
            .flat_map(Node::attributes)
            .inspect(|_| steps += 1)
            .filter(is_in_force)
            .map(|attribute| attribute.id);
        let mut ids: Vec<Id> = declarations
            .chain([IMPLICIT])
            .map(|declaration| id_of(index) | u64::from(declaration))
            .collect();
        ids.sort_unstable();
        (ids, steps)
    }
}

/// A node as XPath sees it. That includes the root above the root element, and namespace nodes.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub(super) view: View<'a>,
    pub(super) id: Id,
}

/// The seven types of node in XPath.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    /// What `/` selects.
    Root,
    /// An element, an entry, or an item of an array.
    Element,
    /// An attribute that declares no namespace.
    Attribute,
    /// A prefix that is in scope at an element.
    Namespace,
    /// Text, or a scalar.
    Text,
    /// A comment or a pragma.
    Comment,
    /// A processing instruction.
    Instruction,
}

impl<'a> From<&'a Document<'_>> for Item<'a> {
    fn from(document: &'a Document<'_>) -> Self {
        View { document, outline: document.outline() }.item(0)
    }
}

impl<'a> From<Node<'a>> for Item<'a> {
    fn from(node: Node<'a>) -> Self {
        let root = Item::from(node.document);
        Self { id: id_of(root.view.outline.places[node.id as usize]), ..root }
    }
}

fn scalar_text(node: Node<'_>) -> Cow<'_, str> {
    match node.kind() {
        Kind::True => "true".into(),
        Kind::False => "false".into(),
        Kind::Entity => ["&", node.raw_text(), ";"].concat().into(),
        kind if kind == Kind::Null || kind.is_container() => "".into(),
        _ => node.raw_text().into(),
    }
}

fn joined<'a>(nodes: impl Iterator<Item = Node<'a>>) -> Cow<'a, str> {
    nodes.fold(Cow::Borrowed(""), |text, node| text + scalar_text(node))
}

impl<'a> Item<'a> {
    #[inline]
    fn entry(self) -> &'a Entry {
        self.view.entry(index_of(self.id))
    }

    /// Its type.
    pub fn kind(self) -> ItemKind {
        match self.entry().class {
            _ if is_namespace(self.id) => ItemKind::Namespace,
            Class::Root => ItemKind::Root,
            Class::Element => ItemKind::Element,
            Class::Attribute => ItemKind::Attribute,
            Class::Text => ItemKind::Text,
            Class::Comment => ItemKind::Comment,
            Class::Instruction => ItemKind::Instruction,
        }
    }

    /// Its node in the tree. For the root that is the document's root, and for a namespace the attribute
    /// that declares it. Only the namespace `xml` has none.
    #[inline]
    pub fn node(self) -> Option<Node<'a>> {
        match self.id as u32 {
            0 => Some(self.view.document.at(self.entry().node)),
            IMPLICIT => None,
            declaration => Some(self.view.document.at(declaration)),
        }
    }

    /// Its [`node`](Self::node), or all the pieces of a text such as `a&unread;b`. To set such a text, set
    /// the first and remove the others.
    pub fn nodes(self) -> impl Iterator<Item = Node<'a>> {
        let count = if self.kind() == ItemKind::Text { self.entry().piece_count() } else { 1 };
        let siblings = core::iter::successors(self.node(), |node| node.next_sibling());
        siblings.filter(move |node| count == 1 || node.as_str() != Some("")).take(count)
    }

    /// Its string value.
    pub fn text(self) -> Cow<'a, str> {
        let (Some(node), entry) = (self.node(), self.entry()) else { return XML.into() };
        let pieces = |entry: &Entry| {
            let siblings =
                core::iter::successors(Some(self.view.document.at(entry.node)), |node| {
                    node.next_sibling()
                });
            siblings.filter(|node| node.as_str() != Some("")).take(entry.piece_count())
        };
        match entry.class {
            Class::Attribute if node.kind().is_container() => {
                joined(node.descendants().filter(|node| !node.kind().is_remark()))
            }
            Class::Text if entry.piece_count() > 1 => joined(pieces(entry)),
            Class::Root | Class::Element if !is_namespace(self.id) => {
                let below =
                    &self.view.outline.entries[index_of(self.id) as usize + 1..entry.end as usize];
                joined(below.iter().filter(|entry| entry.class == Class::Text).flat_map(pieces))
            }
            _ => scalar_text(node),
        }
    }

    /// Its name as written, or for a namespace its prefix. It is empty if there is none.
    pub fn name(self) -> &'a str {
        let Some(node) = self.node() else { return "xml" };
        let name = match self.kind() {
            ItemKind::Namespace => node.key().and_then(declared_prefix),
            ItemKind::Attribute => node.key(),
            ItemKind::Element if self.entry().is_wrapper => wrapper_name(node),
            ItemKind::Element | ItemKind::Instruction => node.name(),
            _ => None,
        };
        name.unwrap_or_default()
    }

    /// Its URI and its local name.
    pub(super) fn expanded_name(self) -> (&'a str, &'a str) {
        match self.kind() {
            ItemKind::Element | ItemKind::Attribute => {
                let (uri, local) = &self.view.outline.names[self.entry().name as usize];
                (uri.as_deref().unwrap_or_default(), local)
            }
            _ => ("", self.name()),
        }
    }
}

/// Two items are equal if they are the same one.
impl PartialEq for Item<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && core::ptr::eq(self.view.outline, other.view.outline)
    }
}

impl fmt::Debug for Item<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.node().fmt(formatter)
    }
}

/// The value of an expression or of a variable.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    /// In document order.
    Nodes(Vec<Item<'a>>),
    /// `true()` or `false()`.
    Boolean(bool),
    /// A number.
    Number(f64),
    /// A string.
    String(Cow<'a, str>),
}

impl<'a> Value<'a> {
    /// What XPath's `string` gives for it.
    pub fn text(&self) -> Cow<'a, str> {
        match self {
            Self::Nodes(items) => items.first().map_or("".into(), |item| item.text()),
            Self::Boolean(value) => value.to_string().into(),
            Self::Number(value) => number_text(*value).into(),
            Self::String(text) => text.clone(),
        }
    }
}

impl<'a> From<&'a str> for Value<'a> {
    fn from(text: &'a str) -> Self {
        Self::String(text.into())
    }
}

impl From<f64> for Value<'_> {
    fn from(value: f64) -> Self {
        Self::Number(value)
    }
}

pub(super) fn in_order(mut ids: Vec<Id>) -> Vec<Id> {
    if !ids.is_sorted_by(|one, other| one < other) {
        ids.sort();
        ids.dedup();
    }
    ids
}
