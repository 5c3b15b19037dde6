//! The comments that go with a member that is moved or written anew.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Editor, Piece};
use crate::Node;

impl<'a> Editor<'a> {
    /// Those that must follow `member` and its separator, and then need a line break. If it `is_in_place`, the
    /// comments at the end of its line are there already.
    pub(super) fn comments_after(&self, member: Node<'a>, is_in_place: bool) -> Vec<Piece<'a>> {
        let Some(old) = self.changes.first_form(member).filter(|_| self.carries_comments) else {
            return Vec::new();
        };
        let mut pieces = Vec::new();
        if self.header_end(member).is_none() {
            pieces = self.own_comments(member, is_in_place);
        }
        // A container that is only written anew keeps those on lines of their own.
        if self.changes.original(member).is_some() && self.kept_value(member).is_none() {
            for comment in self.source.comments_between(old) {
                let margin = self.source.margin(comment.start).unwrap_or_default();
                pieces.push(Piece::Text([self.source.layout.line_end, margin].concat()));
                pieces.push(Piece::Source(comment));
            }
        }
        pieces
    }

    /// Those that end a line of `member`, and are not in any text that is kept of it. Each has its spaces before it.
    pub(super) fn own_comments(&self, member: Node<'a>, is_in_place: bool) -> Vec<Piece<'a>> {
        let Some(old) = self.changes.first_form(member).filter(|_| self.carries_comments) else {
            return Vec::new();
        };
        let source = self.source;
        let mut comments: Vec<&Range<usize>> = Vec::new();
        if self.kept_value(member).is_none() {
            let has_new_label = self.spelling.outside().is_some() && !is_in_place;
            let start = if has_new_label { source.start(old) } else { old.range().start };
            comments.extend(source.first_line_comments(old, start));
        }
        let line_end = source.line_end_of(old).filter(|_| !is_in_place);
        comments.extend(line_end.iter().flat_map(|line_end| line_end.comments));
        let with_spaces = |comment: &Range<usize>| {
            let start = source.before_spaces(comment.start);
            let space = String::from(if start == comment.start { " " } else { "" });
            [Piece::Text(space), Piece::Source(start..comment.end)]
        };
        comments.into_iter().flat_map(with_spaces).collect()
    }
}
