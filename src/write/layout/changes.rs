//! Compares an edited tree with the one that its source gives.

use alloc::vec::Vec;

use crate::model::Edge;
use crate::{Document, Node};

pub(super) struct Changes<'a> {
    original: &'a Document<'a>,
    /// For each index, whether that node and all below it are as they were.
    is_untouched: Vec<bool>,
}

impl<'a> Changes<'a> {
    pub fn new(document: &'a Document<'a>, original: &'a Document<'a>) -> Self {
        let mut changes =
            Self { original, is_untouched: alloc::vec![false; original.record_count()] };
        for edge in document.nodes().flat_map(Node::walk) {
            let (Edge::Enter(node) | Edge::Leave(node)) = edge;
            let is_complete = matches!(edge, Edge::Leave(_)) || !node.kind().is_container();
            let Some(old) = changes.original(node).filter(|_| is_complete) else { continue };
            let mut old_members = old.attributes().chain(old.children());
            let is_kept = |member: Node<'_>| {
                old_members
                    .next()
                    .is_some_and(|old| old.id == member.id && old.key() == member.key())
                    && changes.is_untouched(member)
            };
            changes.is_untouched[node.id as usize] = node.starts_alike(old)
                && node.attributes().chain(node.children()).all(is_kept)
                && old_members.next().is_none();
        }
        changes
    }

    /// What `node` was in the source, even if it has been given another value since.
    pub fn first_form(&self, node: Node<'_>) -> Option<Node<'a>> {
        ((node.id as usize) < self.is_untouched.len()).then(|| self.original.at(node.id))
    }

    /// What `node` was, unless its value is new.
    pub fn original(&self, node: Node<'_>) -> Option<Node<'a>> {
        let old = self.first_form(node)?;
        (old.range() == node.range() && old.kind() == node.kind()).then_some(old)
    }

    pub fn is_untouched(&self, node: Node<'_>) -> bool {
        self.is_untouched.get(node.id as usize) == Some(&true)
    }

    /// The children of `old` and of `node` less most of those at either end that are as they were. A long list
    /// then costs little for one edit.
    pub fn changed_children(
        &self,
        node: Node<'a>,
        old: Node<'a>,
    ) -> (Vec<Node<'a>>, Vec<Node<'a>>) {
        /// Enough to show the neighbours' spacing, where every other child is indentation.
        const NEIGHBOURS: usize = 8;
        let is_kept = |&(old, new): &(Node<'_>, Node<'_>)| {
            old.id == new.id && old.key() == new.key() && self.is_untouched(new)
        };
        let head = old.children().zip(node.children()).take_while(is_kept).count();
        let tail = old.children().rev().zip(node.children().rev()).take_while(is_kept).count();
        let counts = [old, node].map(|parent| parent.children().count());
        let tail = tail.min(counts[0].min(counts[1]) - head);
        // The nodes of one entity share a span and must stay together. JinXML must know of all repeated keys.
        let has_entities = old
            .children()
            .zip(old.children().skip(1))
            .any(|(one, next)| next.range().start < one.range().end);
        let is_whole = has_entities
            || (old.document.conventions.multimaps && old.children().any(Node::has_key));
        let [head, tail] =
            [head, tail].map(|count| if is_whole { 0 } else { count.saturating_sub(NEIGHBOURS) });
        let middle = |parent: Node<'a>, count: usize| {
            parent.children().take(count - tail).skip(head).collect()
        };
        (middle(old, counts[0]), middle(node, counts[1]))
    }
}

/// Whether two documents are equal, but for the indentation of XML.
pub(crate) fn reads_back(document: &Document<'_>, again: &Document<'_>, is_markup: bool) -> bool {
    document == again || (is_markup && document.equals_but_for_indentation(again))
}
