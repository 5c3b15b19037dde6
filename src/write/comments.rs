//! Finds the comments that are no nodes, and puts them back into pretty output.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::combinators::normalize_line_ends;
use crate::model::Kind;
use crate::settings::Layout;
use crate::{Document, Node};

/// A Mark pragma that leaves a quote or a comment open, such as `{it's}`, could form an object with the
/// text after it. One of these comments closes what it left open, and then fails the object.
pub(crate) const GUARDS: [&str; 7] =
    ["", "/*\"!*/", "/*'!*/", "/*\"\"\"!*/", "/*'''!*/", "/*\n!*/", "//*/!\n"];

/// Whether the writer would make this comment itself.
pub(crate) fn is_guard(source: &str, comment: &Range<usize>) -> bool {
    source[..comment.start].ends_with('}')
        && GUARDS.iter().any(|guard| guard.trim_end() == &source[comment.clone()])
}

/// A token that a search for comments must know, with its length.
pub(crate) enum Token {
    Comment(usize),
    Quoted(usize),
}

/// Where the comments of a freshly parsed document are.
pub(crate) fn find(
    document: &Document<'_>,
    token: impl Fn(&str) -> Option<Token>,
) -> Vec<Range<usize>> {
    let is_opaque = |node: &Node<'_>| !node.kind().is_container() && node.kind() != Kind::String;
    let mut opaque = document.root().subtree().filter(is_opaque).map(Node::range).peekable();
    let source = document.source();
    let mut at = 0;
    let mut comments = Vec::new();
    while at < source.len() {
        if let Some(range) = opaque.next_if(|range| range.start <= at) {
            at = at.max(range.end);
            continue;
        }
        at += match source.get(at..).and_then(&token) {
            Some(Token::Comment(length)) => {
                comments.push(at..at + length);
                length
            }
            Some(Token::Quoted(length)) => length,
            None => 1,
        };
    }
    comments
}

/// The comments that have not been written yet.
#[derive(Default)]
pub(crate) struct Comments {
    ranges: Vec<Range<usize>>,
    written: usize,
    /// The start of the next member, if a comment right before that on its line is to get a line of its own.
    pub leads: Option<usize>,
}

impl Comments {
    pub fn new(ranges: Vec<Range<usize>>) -> Self {
        Self { ranges, written: 0, leads: None }
    }

    pub fn any_in(&self, range: Range<usize>) -> bool {
        let first = self.ranges.partition_point(|comment| comment.start < range.start);
        self.ranges.get(first).is_some_and(|comment| comment.start < range.end)
    }

    #[inline]
    pub fn is_any_due(&self, offset: usize) -> bool {
        self.ranges.get(self.written).is_some_and(|range| range.start < offset)
    }

    /// Writes those before `offset`, and says whether there were any. A line break must follow them.
    pub fn write_before(
        &mut self,
        offset: usize,
        source: &str,
        layout: &Layout,
        level: usize,
        out: &mut String,
    ) -> bool {
        let start = self.written;
        let mut ends_line = out.ends_with('\n');
        while let Some(range) = self.ranges.get(self.written).filter(|range| range.start < offset) {
            let starts_line =
                source[..range.start].trim_end_matches([' ', '\t']).ends_with(['\n', '\r']);
            let gap = self.leads.and_then(|member| source.get(range.end..member));
            let is_leading =
                gap.is_some_and(|gap| gap.bytes().all(|byte| matches!(byte, b' ' | b'\t')));
            if out.is_empty() {
                // Nothing stands before the first comment of a document.
            } else if starts_line || ends_line || is_leading {
                layout.new_line(level, out);
            } else {
                out.push(' ');
            }
            let text = &source[range.clone()];
            layout.push_lines(&normalize_line_ends(text), out);
            ends_line = text.starts_with("//") || text.starts_with("#!");
            self.written += 1;
        }
        self.written > start
    }
}
