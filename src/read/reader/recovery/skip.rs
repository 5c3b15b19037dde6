//! Finds the place to go on in a dialect of brackets and separators.

use super::closer::Closer;
use crate::combinators::opaque_token;
use crate::read::engine::{SyncPoints, Tags};

/// Where skipping has stopped.
pub(super) enum Skipped<'a> {
    /// At a separator, a closer, a line break or the end.
    Member(&'a str),
    /// At an opener. What it holds is read, since it may be long and have errors of its own.
    UpToValue(&'a str),
}

/// Skips `text` to a sync point that is at least `least` bytes in. An opener before that is passed with all that
/// it holds.
pub(super) fn to_sync_point<'a>(
    text: &'a str,
    least: usize,
    points: SyncPoints,
    tags: Tags,
) -> Skipped<'a> {
    // A comment, where there may be none, is a slip of its own.
    if let Some(comment) = opaque_token(points.opaque, text).filter(|_| text.starts_with('/')) {
        return Skipped::Member(&text[comment.length..]);
    }
    let mut rest = text;
    let mut depth = 0_usize;
    while let Some(next) = rest.chars().next() {
        let opaque = opaque_token(points.opaque, rest);
        if text.len() - rest.len() >= least && depth == 0 && opaque.is_none() {
            let is_separator =
                points.separators.iter().any(|separator| rest.starts_with(separator));
            let is_closer = next != ')' && Closer::at(rest, tags).is_some();
            if is_separator || is_closer || matches!(next, '\n' | '\r') {
                return Skipped::Member(rest);
            }
            if matches!(next, '[' | '{') || (next == '<' && tags != Tags::None) {
                return Skipped::UpToValue(rest);
            }
        }
        match next {
            '[' | '{' => depth += 1,
            ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        rest = &rest[opaque.map_or(next.len_utf8(), |token| token.length)..];
    }
    Skipped::Member(rest)
}

/// The index of the first quote in `text` that has no partner on its line.
pub(super) fn open_string(text: &str, points: SyncPoints) -> Option<usize> {
    let mut at = 0;
    while let Some(next) = text[at..].chars().next() {
        match opaque_token(points.opaque, &text[at..]) {
            Some(token) if token.is_left_open => return Some(at),
            token => at += token.map_or(next.len_utf8(), |token| token.length),
        }
    }
    None
}

/// How many closers `line` has for brackets that opened before it.
pub(super) fn surplus_closers(mut line: &str, points: SyncPoints, tags: Tags) -> usize {
    let mut surplus = 0_isize;
    while let Some(next) = line.chars().next() {
        surplus += match next {
            '<' | '>' if tags != Tags::Brackets => 0,
            '[' | '{' | '(' | '<' => -1,
            ']' | '}' | ')' | '>' => 1,
            _ => 0,
        };
        line = &line
            [opaque_token(points.opaque, line).map_or(next.len_utf8(), |token| token.length)..];
    }
    surplus.try_into().unwrap_or(0)
}

pub(super) fn line_length(text: &str) -> Option<usize> {
    memchr::memchr2(b'\n', b'\r', text.as_bytes())
}
