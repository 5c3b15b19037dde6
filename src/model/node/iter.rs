//! Iterators over nodes.

use core::fmt;
use core::iter::FusedIterator;

use crate::model::store::NONE;
use crate::model::{Document, Node};

/// A run of sibling nodes, such as an element's children or attributes.
#[derive(Clone)]
pub struct Nodes<'a> {
    document: &'a Document<'a>,
    front: u32,
    back: u32,
}

impl<'a> Nodes<'a> {
    #[inline(always)]
    pub(super) fn new(document: &'a Document<'a>, front: u32, back: u32) -> Self {
        Self { document, front, back }
    }

    pub(crate) fn single(node: Node<'a>) -> Self {
        Self::new(node.document, node.id, node.id)
    }

    /// Of these members of `parent`, a run that has all those under `key`.
    #[inline]
    pub(super) fn narrowed(self, parent: u32, is_attribute: bool, key: &str) -> Self {
        if self.is_empty() || self.back.abs_diff(self.front) <= 16 {
            return self;
        }
        let only =
            self.document.store.only_member((parent, is_attribute, key), || self.clone().count());
        only.map_or(self.clone(), |id| Self::new(self.document, id, id))
    }

    /// Whether no node is left.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.front == NONE
    }
}

impl<'a> Iterator for Nodes<'a> {
    type Item = Node<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Node<'a>> {
        let node = (!self.is_empty()).then(|| Node::new(self.document, self.front))?;
        self.front = if self.front == self.back { NONE } else { node.record.next };
        Some(node)
    }
}

impl<'a> DoubleEndedIterator for Nodes<'a> {
    #[inline]
    fn next_back(&mut self) -> Option<Node<'a>> {
        let node = (!self.is_empty()).then(|| Node::new(self.document, self.back))?;
        if self.front == self.back {
            self.front = NONE;
        }
        self.back = node.record.previous;
        Some(node)
    }
}

impl FusedIterator for Nodes<'_> {}

impl fmt::Debug for Nodes<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.clone()).finish()
    }
}

/// A node and all below it, in document order. See [`Node::descendants`].
#[derive(Clone, Debug)]
pub struct Descendants<'a> {
    top: u32,
    upcoming: Option<Node<'a>>,
}

impl<'a> Descendants<'a> {
    #[inline]
    pub(super) fn new(top: Node<'a>) -> Self {
        Self { top: top.id, upcoming: Some(top) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after(&self, mut node: Node<'a>) -> Option<Node<'a>> {
        if node.kind().is_container()
            && let Some(child) = node.children().next()
        {
            return Some(child);
        }
        while node.id != self.top {
            match node.linked(node.record.next) {
                Some(sibling) => return Some(sibling),
                None => node = node.parent()?,
            }
        }
        None
    }
}

impl<'a> Iterator for Descendants<'a> {
    type Item = Node<'a>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Node<'a>> {
        let node = self.upcoming?;
        self.upcoming = self.after(node);
        Some(node)
    }
}

impl FusedIterator for Descendants<'_> {}
