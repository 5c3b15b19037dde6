//! Where a member's text starts and ends, and which comments are its own.
//!
//! A comment that ends a line belongs to the last member on that line. A *block* is a container without a closer, as
//! in a format that nests by indentation. Its text goes on to the end of its last member's line, and its items may
//! start with a *marker* such as `-`.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::source::{Family, Source, extent};
use crate::Node;
use crate::model::Kind;

/// What follows the last member on a line.
#[derive(Clone, Copy)]
pub(super) struct LineEnd<'s> {
    pub comments: &'s [Range<usize>],
    /// The offset of the line break.
    pub at: usize,
}

pub(super) fn members<'a>(node: Node<'a>) -> impl DoubleEndedIterator<Item = Node<'a>> {
    node.attributes().chain(node.children())
}

fn is_margin(character: char) -> bool {
    matches!(character, ' ' | '\t') || character.is_ascii_punctuation()
}

impl<'a> Source<'a> {
    /// The text before `at` on its line, if that is only indentation and punctuation.
    pub fn lead(&self, at: usize) -> Option<&'a str> {
        let length = self.text[..at]
            .chars()
            .rev()
            .take(Self::MAX_LINE)
            .take_while(|&next| is_margin(next))
            .count();
        self.margin(at - length).map(|_| &self.text[at - length..at])
    }

    /// The indentation of a line that starts right under `at`.
    pub fn column(&self, at: usize) -> String {
        let aligned = |lead: &str| lead.replace(|next| next != '\t', " ");
        self.lead(at).map_or_else(|| self.indentation(at).into(), aligned)
    }

    pub fn is_block(&self, node: Node<'_>) -> bool {
        self.family == Family::Outside
            && members(node).next_back().is_some_and(|last| {
                self.after_trivia(last.range().end) >= node.range().end
                    && self.lead(self.after_trivia(extent(last).start)).is_some()
            })
    }

    /// The offset of a value's first token.
    pub fn value_start<'n>(&self, node: Node<'n>) -> usize {
        let first_member = |node: Node<'n>| {
            node.children().next().filter(|_| node.kind() != Kind::Element && self.is_block(node))
        };
        let Some(first) = first_member(node) else { return node.range().start };
        // In `- - 1` the markers are found from the inside out.
        let firsts = core::iter::successors(Some(first), |&item| {
            first_member(item).filter(|_| !item.has_key())
        });
        let firsts = Vec::from_iter(firsts);
        let innermost = firsts.last().map_or(0, |&member| extent(member).start);
        firsts
            .into_iter()
            .rfold(innermost, |start, member| self.marker_before(member, start).unwrap_or(start))
    }

    /// The offset of a member's key or marker, or else of its value.
    pub fn start(&self, member: Node<'_>) -> usize {
        if member.has_key() {
            return extent(member).start;
        }
        let start = self.value_start(member);
        self.marker_before(member, start).unwrap_or(start)
    }

    /// Where the marker of `item` is, whose value has this `start`.
    fn marker_before(&self, item: Node<'_>, start: usize) -> Option<usize> {
        item.parent().filter(|&parent| parent.kind() == Kind::Array && self.is_block(parent))?;
        let mut end = self.before_whitespace(start);
        while let Some(comment) = self.comment_before(end) {
            end = self.before_whitespace(comment.start);
        }
        let lead = self.lead(end).filter(|_| end < start)?;
        let marker = end - lead.rsplit([' ', '\t']).next()?.len();
        let is_own = match item.previous_sibling() {
            Some(previous) => self.line_break_in(self.value_end(previous)..marker).is_some(),
            None => self.is_block(item) || self.line_break_in(end..start).is_none(),
        };
        (is_own && marker < end).then_some(marker)
    }

    /// The marker of an item with a space after it, or nothing.
    pub fn marker(&self, item: Node<'_>) -> String {
        let label =
            self.text.get(self.start(item)..self.value_start(item)).filter(|_| !item.has_key());
        label
            .and_then(|label| label.split_whitespace().next())
            .map_or(String::new(), |marker| [marker, " "].concat())
    }

    pub fn value_end(&self, node: Node<'_>) -> usize {
        let mut last = node;
        while let Some(member) = members(last).next_back().filter(|_| self.is_block(last)) {
            last = member;
        }
        let end = last.range().end;
        self.line_end(end).filter(|_| last.id != node.id).map_or(end, |line_end| line_end.at)
    }

    /// All that edits inside `node` may touch. For a block, that has the comments above its first member.
    pub fn value_range(&self, node: Node<'_>) -> Range<usize> {
        if !self.is_block(node) {
            return node.range();
        }
        let first = self.value_start(node);
        let start = match node.parent() {
            None => self.text.len() - self.text.trim_start_matches('\u{FEFF}').len(),
            Some(_) => self.line_break_in(self.start(node)..first).unwrap_or(first),
        };
        start..self.value_end(node).max(start)
    }

    /// The end of the line, if only comments and a separator come after `at`.
    fn line_end(&self, at: usize) -> Option<LineEnd<'_>> {
        let mut end = self.after_comments(at);
        if self.family != Family::Markup && self.text[end..].starts_with([',', ';']) {
            end = self.after_comments(end + 1);
        }
        self.is_at_line_end(end).then(|| LineEnd { comments: self.comments_in(at..end), at: end })
    }

    /// The end of the line on which `member` is the last. In `{p a:1` and in `node 1 2` that is the element.
    pub fn line_end_of(&self, member: Node<'_>) -> Option<LineEnd<'_>> {
        let line_end = self.line_end(self.value_end(member))?;
        let Some(parent) = member.parent() else { return Some(line_end) };
        let is_beside_name = member.is_attribute()
            && self.line_break_in(parent.range().start..line_end.at).is_none();
        let is_inside = line_end.at < parent.range().end || self.is_block(parent);
        (is_inside && !is_beside_name).then_some(line_end)
    }

    /// The comments that end the first line of `member`, from `start` on, if no member of its own is on that line.
    pub fn first_line_comments(&self, member: Node<'_>, start: usize) -> &[Range<usize>] {
        let first = members(member).next().map_or(member.range().end, |first| self.start(first));
        self.line_break_in(start..first).map_or(&[], |end| self.comments_in(start..end))
    }

    /// The comments on lines of their own between the members of `container`.
    pub fn comments_between(&self, container: Node<'_>) -> Vec<Range<usize>> {
        let mut found = Vec::new();
        let mut done = self.start(container);
        for member in members(container) {
            found.extend_from_slice(self.comments_in(done..self.start(member)));
            done = done.max(self.value_end(member));
        }
        found.extend_from_slice(self.comments_in(done..self.value_end(container)));
        found.retain(|comment| self.margin(comment.start).is_some());
        found
    }

    /// The start of the comments that stand right before `at`, on its line and on lines of their own.
    pub fn before_comments(&self, at: usize) -> usize {
        let mut start = at;
        // A separator that leads the line is passed.
        let separator = self.text[..self.before_spaces(at)].strip_suffix([',', ';']).map(str::len);
        let mut passed =
            separator.filter(|&separator| self.margin(separator).is_some()).unwrap_or(at);
        let mut is_on_its_line = true;
        while let Some(comment) =
            self.comment_before(passed).filter(|comment| self.is_one_step(comment.end..passed))
        {
            is_on_its_line &= self.spaces(comment.end..passed).is_some();
            passed = comment.start;
            if is_on_its_line || self.margin(passed).is_some() {
                start = passed;
            }
        }
        start
    }
}
