//! Edits in a format whose syntax is not known. Its new text comes from `rewritten`.

use alloc::vec::Vec;

use super::fresh::Place;
use super::list::Spacing;
use super::members::members;
use super::rewritten::{Rewritten, shifted};
use super::slots::Slot;
use super::{Edit, Editor, Piece};
use crate::model::Kind;
use crate::{Error, Node};

/// One way to edit an outside format. They are tried in turn, until the result reads back.
#[derive(Clone, Copy)]
pub(crate) struct Outside {
    /// What stands between two members where the source shows none. Without it, a container whose members have
    /// come or gone is written anew.
    pub separator: Option<&'static str>,
    /// Whether a moved member, and one in a container that is written anew, keeps its text and comments.
    pub carries_comments: bool,
}

impl Outside {
    pub const ALL: [Self; 5] = [
        Self { separator: Some(","), carries_comments: true },
        Self { separator: Some(""), carries_comments: true },
        Self { separator: Some(";"), carries_comments: true },
        Self { separator: None, carries_comments: true },
        Self { separator: None, carries_comments: false },
    ];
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

/// Each list, with its members in `old` and in `node`.
fn lists<'a>(old: Node<'a>, node: Node<'a>) -> [(List, Vec<Node<'a>>, Vec<Node<'a>>); 3] {
    let of = |node: Node<'a>, list: List| {
        members(node).filter(|&member| List::of(member) == list).collect()
    };
    [List::Attributes, List::Values, List::Elements]
        .map(|list| (list, of(old, list), of(node, list)))
}

impl<'a> Editor<'a> {
    fn is_in_brackets(&self, old: Node<'_>) -> bool {
        let written = self.source.text.get(old.range()).unwrap_or_default();
        old.kind() != Kind::Element
            && written.len() > 1
            && written.ends_with([']', '}', ')'])
            && !self.source.is_block(old)
    }

    /// Whether the members of a container can come and go where it stands.
    pub(super) fn can_edit_in_place(&self, node: Node<'a>, old: Node<'a>) -> bool {
        let Some((outside, rewritten)) = self.spelling.outside().zip(self.rewritten) else {
            return true;
        };
        let is_empty = |node: Node<'_>| members(node).next().is_none();
        // A block can't be empty, but for the whole text.
        let is_emptied =
            is_empty(node) && self.source.is_block(old) && !rewritten.same(node).range().is_empty();
        if node.kind() != Kind::Element
            && (is_emptied || (is_empty(old) && rewritten.is_block(node)))
        {
            return false;
        }
        lists(old, node).iter().all(|(list, before, after)| {
            if outside.separator.is_none() {
                return before.iter().map(|old| old.key()).eq(after.iter().map(|new| new.key()));
            }
            // A list's first member needs a place to go: between brackets, or after the element's name.
            let has_place =
                self.is_in_brackets(old) || (*list != List::Elements && node.name().is_some());
            !before.is_empty() || after.is_empty() || has_place
        })
    }

    /// Whether `member` needs a new key or marker in the place of `old`, as `a: 1` does to become a block.
    pub(super) fn is_reshaped(&self, member: Node<'a>, old: Node<'_>) -> bool {
        let Some(rewritten) = self.spelling.outside().and(self.rewritten) else { return false };
        (self.source.is_block(old) || rewritten.is_block(member))
            && self.kept_value(member).is_none()
    }

    pub(super) fn outside_member(
        &self,
        node: Node<'a>,
        place: Place<'a, '_>,
        rewritten: &Rewritten<'_>,
    ) -> Vec<Piece<'a>> {
        let old = self
            .changes
            .original(node)
            .filter(|old| self.carries_comments && old.has_key() == node.has_key());
        let kept = old.zip(self.kept_value(node));
        let (text, same) = match &kept {
            Some((old, _)) => (self.source, *old),
            None => (&rewritten.source, rewritten.same(node)),
        };
        // An item has a marker if its new list has them: its own, or else that of the list.
        let has_label =
            node.has_key() || !(place.marker.is_empty() || text.marker(same).is_empty());
        let (marker, start) =
            if has_label { ("", text.start(same)) } else { (place.marker, text.value_start(same)) };
        let margin = place.margin.map(|margin| [margin, &" ".repeat(marker.len())].concat());
        let mut pieces = Vec::from([Piece::Text(marker.into())]);
        let Some((old, value)) = kept else {
            pieces.extend(self.spliced(node, start, margin.as_deref(), rewritten));
            return pieces;
        };
        let mut own = Vec::new();
        let mut done = start;
        if let Some(key) = old.key_range().filter(|_| old.key() != node.key()) {
            own.push(Piece::Text(rewritten.key(node).into()));
            done = key.end;
        }
        own.extend([Piece::Source(done..text.value_range(old).start.max(done)), value]);
        // The lines of any other value may be those of a string.
        let margin = margin.filter(|_| text.is_block(old));
        pieces.extend(shifted(own, text.column(start), margin.as_deref()));
        pieces
    }

    pub(super) fn edit_outside(
        &mut self,
        node: Node<'a>,
        old: Node<'a>,
        outside: Outside,
        rewritten: &Rewritten<'_>,
    ) -> Result<(), Error> {
        let name = rewritten.same(node).name_range().filter(|_| node.name() != old.name());
        if let (Some(new), Some(range)) = (name, old.name_range()) {
            self.replace(range, rewritten.text(new.start, new.end));
        }
        let spacing =
            Spacing { separator: outside.separator.unwrap_or_default(), gap: " ", is_text: false };
        for (_, before, after) in lists(old, node) {
            if !before.is_empty() {
                let slots = before.into_iter().map(|old| Slot::new(old, self.source)).collect();
                self.edit_list(slots, &after, spacing)?;
            } else if self.is_in_brackets(old) && !after.is_empty() {
                self.fill(node, old, &after, spacing)?;
            } else if let Some(name) = old.name_range() {
                let mut pieces = Vec::new();
                for member in after {
                    pieces.push(Piece::Text(" ".into()));
                    pieces.extend(self.member(member, Place::default())?);
                }
                self.edits.push(Edit { range: name.end..name.end, pieces });
            }
        }
        Ok(())
    }
}
