//! Compares an edited tree with the one that its source gives.

use alloc::vec::Vec;

use crate::combinators::is_blank;
use crate::model::{Edge, Kind};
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
}

/// Whether two documents are equal, but for the indentation of XML.
pub(crate) fn reads_back(document: &Document<'_>, again: &Document<'_>, is_markup: bool) -> bool {
    document == again || (is_markup && without_indentation(document) == without_indentation(again))
}

fn without_indentation(document: &Document<'_>) -> Document<'static> {
    let mut copy = document.compacted();
    let elements = copy
        .root()
        .descendants()
        .filter(|node| node.kind() == Kind::Element && node.has_only_indentation());
    let spaces: Vec<_> = elements
        .flat_map(Node::children)
        .filter(|child| child.as_str().is_some_and(is_blank))
        .map(Node::id)
        .collect();
    spaces.into_iter().for_each(|id| _ = copy.remove(id));
    copy
}
