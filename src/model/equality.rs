//! Equality that ignores spans and spelling.

use super::{Document, Edge, Kind, Node, Nodes};

impl<'a> Node<'a> {
    fn has_same_key(self, other: Node<'_>) -> bool {
        self.key() == other.key() && self.is_attribute() == other.is_attribute()
    }

    /// Compares the two nodes themselves, not their members.
    fn starts_alike(self, other: Node<'_>) -> bool {
        self.kind() == other.kind()
            && match self.kind() {
                Kind::Element => self.name() == other.name(),
                _ => self.event() == other.event(),
            }
    }

    /// The first node in this subtree that `other` does not match.
    pub(crate) fn first_difference(self, other: Node<'_>) -> Option<Node<'a>> {
        self.walk().zip(other.walk()).find_map(|edges| match edges {
            (Edge::Leave(_), Edge::Leave(_)) => None,
            (Edge::Enter(ours), Edge::Enter(theirs))
                if ours.starts_alike(theirs)
                    && (ours.id == self.id || ours.has_same_key(theirs)) =>
            {
                None
            }
            (Edge::Enter(ours) | Edge::Leave(ours), _) => Some(ours),
        })
    }
}

impl PartialEq<Node<'_>> for Node<'_> {
    fn eq(&self, other: &Node<'_>) -> bool {
        self.first_difference(*other).is_none()
    }
}

impl Eq for Node<'_> {}

/// Compares the nodes that are left, with their keys.
impl PartialEq<Nodes<'_>> for Nodes<'_> {
    fn eq(&self, other: &Nodes<'_>) -> bool {
        let mut theirs = other.clone();
        self.clone()
            .all(|ours| theirs.next().is_some_and(|node| ours.has_same_key(node) && ours == node))
            && theirs.is_empty()
    }
}

impl Eq for Nodes<'_> {}

impl PartialEq<Document<'_>> for Document<'_> {
    fn eq(&self, other: &Document<'_>) -> bool {
        self.nodes() == other.nodes() && self.doctype() == other.doctype()
    }
}

impl Eq for Document<'_> {}
