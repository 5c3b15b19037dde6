//! Edits in a format whose syntax is not known.
//!
//! Its writer writes the whole edited tree, and that is read again. The text of any node is then at that node's
//! span, and can be put into the source.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::list::{Slot, Spacing};
use super::source::extent;
use super::{Edit, Editor, Piece};
use crate::model::Kind;
use crate::{Document, Error, Node};

/// The edited tree as the format's own writer has written it.
pub(crate) struct Rewritten<'a> {
    document: &'a Document<'a>,
    /// For each index of the edited tree, that of the same node here.
    indices: Vec<u32>,
}

impl<'a> Rewritten<'a> {
    /// `None` if the two trees differ in shape.
    pub fn new(edited: &Document<'_>, document: &'a Document<'a>) -> Option<Self> {
        let mut indices = alloc::vec![0; edited.record_count()];
        let mut again = document.nodes().flat_map(Node::subtree);
        for node in edited.nodes().flat_map(Node::subtree) {
            indices[node.id as usize] = again.next().filter(|same| same.key() == node.key())?.id;
        }
        again.next().is_none().then_some(Self { document, indices })
    }

    fn same(&self, node: Node<'_>) -> Node<'a> {
        self.document.at(self.indices[node.id as usize])
    }

    /// The text at `range`, with its later lines moved from their indentation to `margin`.
    fn text(&self, range: Range<usize>, margin: Option<&str>) -> String {
        let source = self.document.source();
        let text = source.get(range.clone()).unwrap_or_default();
        let (Some(margin), true) = (margin, text.contains('\n')) else { return text.into() };
        let own = indentation_at(source, range.start);
        let mut lines = text.split_inclusive('\n');
        let mut moved = String::from(lines.next().unwrap_or_default());
        lines.for_each(|line| moved.extend([margin, line.strip_prefix(own).unwrap_or(line)]));
        moved
    }

    pub(super) fn value(&self, node: Node<'_>, margin: Option<&str>) -> String {
        self.text(self.same(node).range(), margin)
    }

    pub(super) fn member(&self, node: Node<'_>, margin: Option<&str>) -> String {
        self.text(extent(self.same(node)), margin)
    }

    pub(super) fn key(&self, node: Node<'_>) -> String {
        self.text(self.same(node).key_range().unwrap_or_default(), None)
    }
}

/// The indentation of the line that holds the offset `at`.
fn indentation_at(text: &str, at: usize) -> &str {
    let line = text[..at].rsplit(['\n', '\r']).next().unwrap_or_default();
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// How an outside format's containers are edited.
#[derive(Clone, Copy)]
pub(crate) struct Outside<'a> {
    pub rewritten: &'a Rewritten<'a>,
    /// What stands between two members where the source shows none. Without it, a container whose members have
    /// come or gone is written anew.
    pub separator: Option<&'static str>,
}

/// An element's members make three lists, which may be spaced differently: `node key=1 2 { child }`.
#[derive(Clone, Copy, PartialEq)]
enum List {
    Attributes,
    Values,
    Elements,
}

impl List {
    fn of(member: Node<'_>) -> Self {
        let is_in_element = member.parent().is_some_and(|parent| parent.kind() == Kind::Element);
        match member.kind() {
            _ if member.is_attribute() => Self::Attributes,
            Kind::Element if is_in_element => Self::Elements,
            _ => Self::Values,
        }
    }
}

fn members(node: Node<'_>, list: List) -> Vec<Node<'_>> {
    node.attributes().chain(node.children()).filter(|&member| List::of(member) == list).collect()
}

impl<'a> Editor<'a> {
    pub(super) fn edit_outside(
        &mut self,
        node: Node<'a>,
        old: Node<'a>,
        outside: Outside<'a>,
    ) -> Result<(), Error> {
        let written = self.source.text.get(old.range()).unwrap_or_default();
        let is_in_brackets =
            node.kind() != Kind::Element && written.len() > 1 && written.ends_with([']', '}', ')']);
        let lists = [List::Attributes, List::Values, List::Elements]
            .map(|list| (list, members(old, list), members(node, list)));
        let is_in_place = lists.iter().all(|(list, before, after)| {
            if outside.separator.is_none() {
                return before.iter().map(|old| old.key()).eq(after.iter().map(|new| new.key()));
            }
            // A list's first member needs a place to go: between brackets, or after the element's name.
            let has_place = is_in_brackets || (*list != List::Elements && node.name().is_some());
            !before.is_empty() || after.is_empty() || has_place
        });
        let name = outside.rewritten.same(node).name_range().filter(|_| node.name() != old.name());
        if !is_in_place {
            let margin = indentation_at(self.source.text, old.range().start);
            self.replace(old.range(), outside.rewritten.value(node, Some(margin)));
            return Ok(());
        }
        if let (Some(new), Some(range)) = (name, old.name_range()) {
            self.replace(range, outside.rewritten.text(new, None));
        }
        let spacing =
            Spacing { separator: outside.separator.unwrap_or_default(), gap: " ", is_text: false };
        for (_, before, after) in lists {
            if !before.is_empty() {
                self.edit_list(before.into_iter().map(Slot::new).collect(), &after, spacing)?;
            } else if is_in_brackets && !after.is_empty() {
                self.fill(node, old, &after, spacing)?;
            } else if let Some(name) = old.name_range() {
                let texts = after
                    .iter()
                    .map(|&member| [" ", &outside.rewritten.member(member, None)].concat());
                self.edits.push(Edit {
                    range: name.end..name.end,
                    pieces: texts.map(Piece::Text).collect(),
                });
            }
        }
        Ok(())
    }
}
