//! Equality that ignores spans and spelling.

use alloc::string::String;
use core::iter::Peekable;

use super::walk::Walk;
use super::{Document, Edge, Kind, Node, Nodes};
use crate::Event;

impl<'a> Node<'a> {
    fn has_same_key(self, other: Node<'_>) -> bool {
        self.key() == other.key() && self.is_attribute() == other.is_attribute()
    }

    /// Compares the two nodes themselves, not their members.
    pub(crate) fn starts_alike(self, other: Node<'_>) -> bool {
        self.starts_with(other.event())
    }

    /// Whether its value starts with `event`, wherever that stands.
    pub(crate) fn starts_with(self, event: Event<'_>) -> bool {
        match event {
            Event::StartElement(name) => self.element_name() == Some(name.text),
            _ => self.event() == event,
        }
    }

    /// The first node in this subtree that `other` does not match.
    pub(crate) fn first_difference(self, other: Node<'_>) -> Option<Node<'a>> {
        let joins_text =
            self.document.conventions.joins_text || other.document.conventions.joins_text;
        let mut our_walk = self.walk().peekable();
        let mut their_walk = other.walk().peekable();
        loop {
            let edges = (our_walk.next()?, their_walk.next()?);
            match edges {
                (Edge::Leave(_), Edge::Leave(_)) => {}
                (Edge::Enter(ours), Edge::Enter(theirs))
                    if ours.starts_alike(theirs)
                        && (ours.id == self.id || ours.has_same_key(theirs)) => {}
                (Edge::Enter(ours) | Edge::Leave(ours), _) => return Some(ours),
            }
            if joins_text
                && let Some(&(Edge::Enter(ours) | Edge::Leave(ours))) = our_walk.peek()
                && take_text(&mut our_walk) != take_text(&mut their_walk)
            {
                return Some(ours);
            }
        }
    }
}

/// Passes the strings that come next among an element's children, and gives them as one.
fn take_text(walk: &mut Peekable<Walk<'_>>) -> String {
    let mut text = String::new();
    while let Some(&Edge::Enter(node)) = walk.peek()
        && node.is_text()
        && node.parent().is_some_and(|parent| parent.kind() == Kind::Element)
    {
        text.push_str(node.raw_text());
        walk.next();
    }
    text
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
