//! Compares an edited tree with the one that its source gives.

use alloc::vec::Vec;

use hashbrown::HashMap;

use super::members::members;
use super::original::Original;
use crate::model::Edge;
use crate::{Document, Node};

pub(super) struct Changes<'a> {
    original: &'a Original<'a>,
    /// For each index, whether that node and all below it are as they were.
    is_untouched: Vec<bool>,
    /// For each node that `replace` has made, the index of the one in the source whose place it has.
    replaced: HashMap<u32, u32>,
}

impl<'a> Changes<'a> {
    pub fn new(document: &'a Document<'a>, original: &'a Original<'a>) -> Self {
        let mut replaced = HashMap::new();
        for (old, new) in document.replacements() {
            let first = replaced.remove(&old).unwrap_or(old);
            replaced.insert(new, first);
        }
        let is_untouched = alloc::vec![false; document.record_count()];
        let mut changes = Self { original, is_untouched, replaced };
        for edge in document.nodes().flat_map(Node::walk) {
            let (Edge::Enter(node) | Edge::Leave(node)) = edge;
            let is_complete = matches!(edge, Edge::Leave(_)) || !node.kind().is_container();
            let Some(old) = changes.original(node).filter(|_| is_complete) else { continue };
            let mut old_members = members(old);
            let is_kept = |member: Node<'_>| {
                old_members.next().is_some_and(|old| changes.is_kept(old, member))
            };
            changes.is_untouched[node.id as usize] = original.is_pruned(old)
                || (node.starts_alike(old)
                    && members(node).all(is_kept)
                    && old_members.next().is_none());
        }
        changes
    }

    /// The index in the edited tree of a node of the source.
    pub fn id_of(&self, old: Node<'_>) -> u32 {
        self.original.id_of(old)
    }

    /// Whether `node` is `old`, as it was.
    pub fn is_kept(&self, old: Node<'_>, node: Node<'_>) -> bool {
        self.id_of(old) == node.id && old.key() == node.key() && self.is_untouched(node)
    }

    /// What `node` was in the source, even if it has been given another value since.
    pub fn first_form(&self, node: Node<'_>) -> Option<Node<'a>> {
        self.original.node(self.replaced.get(&node.id).copied().unwrap_or(node.id))
    }

    /// What `node` was, unless its value is new.
    pub fn original(&self, node: Node<'_>) -> Option<Node<'a>> {
        let old = self.original.node(node.id)?;
        (old.range() == node.range() && old.kind() == node.kind()).then_some(old)
    }

    pub fn is_untouched(&self, node: Node<'_>) -> bool {
        self.is_untouched.get(node.id as usize) == Some(&true)
    }

    /// Whether a node of the source stands in a new container.
    pub fn has_node_in_new(&self, document: &Document<'_>) -> bool {
        let is_new = |node: Node<'_>| self.original(node).is_none();
        document
            .root()
            .subtree()
            .any(|node| self.first_form(node).is_some() && node.parent().is_some_and(is_new))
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
        let is_kept = |&(old, new): &(Node<'_>, Node<'_>)| self.is_kept(old, new);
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
