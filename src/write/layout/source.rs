//! The text between the tokens, and the habits that it shows.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::combinators::{is_blank, is_space};
use crate::model::Kind;
use crate::settings::{EmptyElements, Layout};
use crate::{Document, Node};

pub(super) struct Source<'a> {
    pub text: &'a str,
    comments: Vec<Range<usize>>,
    /// The layout of the file as a whole. It is pretty if the root has several lines.
    pub layout: Layout,
    /// Whether a space follows a colon or a comma.
    pub is_spaced: bool,
    /// The first attribute and the first entry, as models for a new one that has no neighbour.
    pub attribute: Option<Node<'a>>,
    pub entry: Option<Node<'a>>,
}

/// A member with its key.
pub(super) fn extent(node: Node<'_>) -> Range<usize> {
    node.key_range().map_or(node.range().start, |key| key.start.min(node.range().start))
        ..node.range().end
}

impl<'a> Source<'a> {
    pub fn new(original: &'a Document<'a>, comments: Vec<Range<usize>>) -> Self {
        let text = original.source();
        let nodes = || original.root().subtree();
        let is_written =
            |node: &Node<'_>| node.key_range().is_some_and(|key| key.end < node.range().start);
        let attribute = nodes().filter(is_written).find(|node| node.is_attribute());
        let entry = nodes().filter(is_written).find(|node| !node.is_attribute());
        let is_spaced = entry
            .or(original.root().child(1))
            .is_none_or(|node| text[..node.range().start].ends_with(is_space));
        let mut source =
            Self { text, comments, layout: Layout::DEFAULT, is_spaced, attribute, entry };
        let unit = nodes().skip(1).filter(|node| !node.is_attribute()).find_map(|node| {
            let inner = source.margin(extent(node).start)?;
            inner
                .strip_prefix(source.margin(extent(node.parent()?).start)?)
                .filter(|unit| !unit.is_empty())
        });
        let is_empty = |node: &Node<'_>| node.kind() == Kind::Element && node.children().is_empty();
        let empty = nodes().find(is_empty).map_or("/>", |node| &text[node.range()]);
        let line_break = &text[text.find(['\r', '\n']).unwrap_or(text.len())..];
        source.layout = Layout {
            pretty: text[original.root().range()].contains(['\n', '\r']),
            indent: unit.map_or(Layout::DEFAULT.indent, |unit| String::from(unit).into()),
            line_end: ["\r\n", "\r"]
                .into_iter()
                .find(|end| line_break.starts_with(end))
                .unwrap_or("\n"),
            empty_elements: if empty.ends_with(" />") {
                EmptyElements::Spaced
            } else {
                EmptyElements::Short
            },
            ..Layout::DEFAULT
        };
        source
    }

    /// The indentation before `at`, if nothing else stands there on its line.
    pub fn margin(&self, at: usize) -> Option<&'a str> {
        let before = self.text[..at].trim_end_matches([' ', '\t']);
        (matches!(before, "" | "\u{FEFF}") || before.ends_with(['\n', '\r']))
            .then(|| &self.text[before.len()..at])
    }

    fn comment_at(&self, at: usize) -> Option<&Range<usize>> {
        self.comments
            .binary_search_by_key(&at, |comment| comment.start)
            .ok()
            .map(|index| &self.comments[index])
    }

    /// Whether the last thing before `at` is a comment that needs its line break.
    pub fn has_line_comment_before(&self, at: usize) -> bool {
        let latest = self
            .comments_in(0..at)
            .last()
            .filter(|comment| comment.end >= self.before_whitespace(at));
        latest.is_some_and(|comment| {
            let text = &self.text[comment.clone()];
            text.starts_with("//") || !(text.ends_with("*/") || text.starts_with('<'))
        })
    }

    pub fn comments_in(&self, range: Range<usize>) -> &[Range<usize>] {
        let from = |at: usize| self.comments.partition_point(|comment| comment.start < at);
        &self.comments[from(range.start)..from(range.end)]
    }

    pub fn after_spaces(&self, at: usize) -> usize {
        self.text.len() - self.text[at..].trim_start_matches([' ', '\t']).len()
    }

    pub fn before_spaces(&self, at: usize) -> usize {
        self.text[..at].trim_end_matches([' ', '\t']).len()
    }

    pub fn before_whitespace(&self, at: usize) -> usize {
        self.text[..at].trim_end_matches(is_space).len()
    }

    /// The offset of the next token.
    pub fn after_trivia(&self, mut at: usize) -> usize {
        loop {
            at = self.text.len() - self.text[at..].trim_start_matches(is_space).len();
            let Some(comment) = self.comment_at(at) else { return at };
            at = comment.end;
        }
    }

    /// The line break after `at`, if only spaces and comments come before it.
    pub fn line_break_after(&self, mut at: usize) -> Option<Range<usize>> {
        at = self.after_spaces(at);
        while let Some(comment) = self.comment_at(at) {
            at = self.after_spaces(comment.end);
        }
        let end = ["\r\n", "\n", "\r"].into_iter().find(|end| self.text[at..].starts_with(end))?;
        Some(at..at + end.len())
    }

    /// The text in `range`, if it is only spaces.
    pub fn spaces(&self, range: Range<usize>) -> Option<&'a str> {
        self.text.get(range).filter(|gap| is_blank(gap) && !gap.contains(['\n', '\r']))
    }
}
