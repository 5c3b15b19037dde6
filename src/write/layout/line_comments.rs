//! Finds the comments of a grammar of which only `parse` is known.
//!
//! A mark between two tokens starts a comment if junk can be put right after it without changing the tree.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{Document, Node};

/// No grammar takes it for anything but a comment's text.
const JUNK: &str = " ]})>\"' junk ";

/// How many marks are tried, since each takes a parse.
const MAX_MARKS: usize = 16;

/// `reads_alike` says whether a text gives `original`.
pub(crate) fn line_comments(
    original: &Document<'_>,
    reads_alike: &dyn Fn(&str) -> bool,
) -> Vec<Range<usize>> {
    let text = original.source();
    let own_tokens = |node: Node<'_>| {
        [node.key_range(), node.name_range(), (!node.kind().is_container()).then(|| node.range())]
    };
    let mut tokens =
        Vec::from_iter(original.nodes().flat_map(Node::subtree).flat_map(own_tokens).flatten());
    tokens.sort_by_key(|token| token.start);
    let mut tokens = tokens.into_iter().peekable();
    let mut marks: Vec<(&str, bool)> = Vec::new();
    let mut comments = Vec::new();
    let mut at = 0;
    while let Some(&byte) = text.as_bytes().get(at) {
        if let Some(token) = tokens.next_if(|token| token.start <= at) {
            at = at.max(token.end);
            continue;
        }
        if !byte.is_ascii_punctuation() {
            at += 1;
            continue;
        }
        // Such as `#`, or a doubled one such as `//`.
        let end = at + 1 + usize::from(text.as_bytes().get(at + 1) == Some(&byte));
        let mark = &text[at..end];
        if marks.len() < MAX_MARKS && marks.iter().all(|(known, _)| *known != mark) {
            marks.push((mark, reads_alike(&[&text[..end], JUNK, &text[end..]].concat())));
        }
        if marks.contains(&(mark, true)) {
            let line_end = text[at..].find(['\n', '\r']).map_or(text.len(), |length| at + length);
            comments.push(at..line_end);
            at = line_end;
        } else {
            at = end;
        }
    }
    comments
}
