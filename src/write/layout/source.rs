//! The text between the tokens, and the habits that it shows.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::combinators::{is_blank, is_space};
use crate::error::span::truncated;
use crate::model::Kind;
use crate::settings::{EmptyElements, Layout};
use crate::{Document, Node};

/// What can be taken for granted of a syntax.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Family {
    Markup,
    Brackets,
    /// It may nest by indentation.
    Outside,
}

pub(super) struct Source<'a> {
    pub text: &'a str,
    pub family: Family,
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
    pub const MAX_LINE: usize = 1024;

    pub fn new(
        original: &'a Document<'a>,
        family: Family,
        mut comments: Vec<Range<usize>>,
    ) -> Self {
        let text = original.source();
        for comment in &mut comments {
            comment.end =
                comment.start + text[comment.clone()].trim_end_matches(['\n', '\r']).len();
        }
        comments.retain(|comment| !comment.is_empty());
        let nodes = || original.root().subtree();
        let is_written =
            |node: &Node<'_>| node.key_range().is_some_and(|key| key.end < node.range().start);
        let attribute = nodes().filter(is_written).find(|node| node.is_attribute());
        let entry = nodes().filter(is_written).find(|node| !node.is_attribute());
        let is_spaced = entry
            .or(original.root().child(1))
            .is_none_or(|node| text[..node.range().start].ends_with(is_space));
        let mut source =
            Self { text, family, comments, layout: Layout::DEFAULT, is_spaced, attribute, entry };
        let unit = nodes().skip(1).filter(|node| !node.is_attribute()).find_map(|node| {
            let inner = source.margin(extent(node).start)?;
            inner
                .strip_prefix(source.margin(extent(node.parent()?).start)?)
                .filter(|unit| !unit.is_empty())
        });
        let is_empty = |node: &Node<'_>| {
            node.kind() == Kind::Element
                && text.get(node.range()).is_some_and(|tag| tag.ends_with("/>"))
        };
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

    /// The indentation of the line that holds `at`. A line is searched only so far, to keep time linear.
    pub fn indentation(&self, at: usize) -> &'a str {
        let start = truncated(self.text, at.saturating_sub(Self::MAX_LINE)).len();
        let start =
            self.text[start..at].rfind(['\n', '\r']).map_or(start, |found| start + found + 1);
        &self.text[start..self.after_spaces(start).min(at)]
    }

    pub fn has_comments(&self) -> bool {
        !self.comments.is_empty()
    }

    pub fn comment_at(&self, at: usize) -> Option<&Range<usize>> {
        self.comments_in(at..at + 1).first()
    }

    /// The comment that is the last thing before `at`.
    pub fn comment_before(&self, at: usize) -> Option<&Range<usize>> {
        self.comments_in(0..at).last().filter(|comment| comment.end >= self.before_whitespace(at))
    }

    /// Whether that is one that needs its line break.
    pub fn has_line_comment_before(&self, at: usize) -> bool {
        self.comment_before(at).is_some_and(|comment| {
            let text = &self.text[comment.clone()];
            text.starts_with("//") || !(text.ends_with("*/") || text.starts_with('<'))
        })
    }

    pub fn comments_in(&self, range: Range<usize>) -> &[Range<usize>] {
        let from = |at: usize| self.comments.partition_point(|comment| comment.start < at);
        self.comments.get(from(range.start)..from(range.end)).unwrap_or_default()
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

    pub fn after_whitespace(&self, at: usize) -> usize {
        self.text.len() - self.text[at..].trim_start_matches(is_space).len()
    }

    /// The offset of the next token or line break.
    pub fn after_comments(&self, mut at: usize) -> usize {
        loop {
            at = self.after_spaces(at);
            let Some(comment) = self.comment_at(at) else { return at };
            at = comment.end;
        }
    }

    /// The offset of the next token.
    pub fn after_trivia(&self, mut at: usize) -> usize {
        loop {
            at = self.after_whitespace(at);
            let Some(comment) = self.comment_at(at) else { return at };
            at = comment.end;
        }
    }

    pub fn is_at_line_end(&self, at: usize) -> bool {
        at == self.text.len() || self.text[at..].starts_with(['\n', '\r'])
    }

    /// The offset of the first line break in `range`.
    pub fn line_break_in(&self, range: Range<usize>) -> Option<usize> {
        self.text.get(range.clone())?.find(['\n', '\r']).map(|at| range.start + at)
    }

    /// Whether `range` is whitespace with one line break at most.
    pub fn is_one_step(&self, range: Range<usize>) -> bool {
        let gap = self.text.get(range).map(|gap| gap.trim_matches([' ', '\t']));
        matches!(gap, Some("" | "\n" | "\r\n" | "\r"))
    }

    /// The text in `range`, if it is only spaces.
    pub fn spaces(&self, range: Range<usize>) -> Option<&'a str> {
        self.text.get(range).filter(|gap| is_blank(gap) && !gap.contains(['\n', '\r']))
    }
}
