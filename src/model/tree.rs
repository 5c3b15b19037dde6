//! The ways from a document to its nodes.

use super::store::{DETACHED, NONE};
use super::{Document, Node, NodeId, Nodes};

impl Document<'_> {
    /// The root value or element.
    #[inline]
    pub fn root(&self) -> Node<'_> {
        Node::new(self, self.root)
    }

    /// The top-level nodes: the root, and the comments and instructions around it.
    pub fn nodes(&self) -> Nodes<'_> {
        Node::new(self, NONE).children()
    }

    /// The node with this id. Gives `None` for an id from another document, and for a node that was
    /// removed. The nodes below that one stay readable.
    pub fn node(&self, id: NodeId) -> Option<Node<'_>> {
        let record = self.store.records.get(id.index as usize)?;
        (record.parent != DETACHED && self.owners.id(id.index) == id)
            .then(|| Node::new(self, id.index))
    }

    pub(crate) fn at(&self, index: u32) -> Node<'_> {
        Node::new(self, index)
    }
}

/// What a writer takes: a `&Document`, or one [`Node`] with all that is below it.
#[derive(Clone, Copy, Debug)]
pub struct Tree<'a> {
    pub(crate) root: Node<'a>,
    /// Present if the nodes around the root, and the prolog, belong to the tree too.
    pub(crate) whole: Option<&'a Document<'a>>,
}

impl<'a> Tree<'a> {
    /// The node to write.
    pub fn root(self) -> Node<'a> {
        self.root
    }

    /// How long it was as text, or 0. The spans of a stored tree could claim any length.
    #[cfg(any(
        feature = "jinxml",
        feature = "mark",
        feature = "json",
        feature = "minixml",
        feature = "xml"
    ))]
    pub(crate) fn source_length(self) -> usize {
        self.root.span().range().len().min(self.root.document.source().len())
    }

    pub(crate) fn nodes(self) -> Nodes<'a> {
        self.whole.map_or_else(|| Nodes::single(self.root), Document::nodes)
    }
}

impl<'a> From<&'a Document<'_>> for Tree<'a> {
    fn from(document: &'a Document<'_>) -> Self {
        Self { root: document.root(), whole: Some(document) }
    }
}

impl<'a> From<Node<'a>> for Tree<'a> {
    fn from(root: Node<'a>) -> Self {
        Self { root, whole: None }
    }
}
