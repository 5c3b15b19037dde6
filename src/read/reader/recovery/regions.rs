//! The stretches of a text in which the slip behind an error may be.

use alloc::vec::Vec;
use core::ops::Range;

use super::trial::{MAX_OVERRUN, Stuck};
use crate::ErrorKind;
use crate::combinators::is_space;
use crate::error::span::truncated;

/// A slip is looked for this far before its error.
const LINES_BEFORE: usize = 3;
pub(super) const BYTES_BEFORE: usize = 400;

/// It may also lie this far inside the token that the error is at.
const BYTES_OF_A_TOKEN: usize = 64;

pub(super) struct Region {
    pub range: Range<usize>,
    /// The likeliest place.
    pub focus: usize,
    /// Where a mark may be missing even inside a word, as in `<aText`.
    pub token: Range<usize>,
    /// If the indentation has proposed it, the offset by which a repair must have mended that.
    pub mended_by: Option<usize>,
}

impl Region {
    fn new(range: Range<usize>, focus: usize) -> Self {
        Self { range, focus, token: 0..0, mended_by: None }
    }
}

pub(super) fn is_between_tokens(character: char) -> bool {
    is_space(character) || matches!(character, ',' | ';')
}

/// The offset of the start of the line that is `count` lines before that of `offset`, if that is near.
fn lines_before(text: &str, offset: usize, count: usize) -> usize {
    let start = truncated(text, offset.saturating_sub(BYTES_BEFORE)).len();
    start + text[start..offset].rmatch_indices('\n').nth(count).map_or(0, |(at, _)| at + 1)
}

/// The offset of the end of the line that is `count` lines after that of `offset`, or `limit` bytes further.
pub(super) fn lines_after(text: &str, offset: usize, count: usize, limit: usize) -> usize {
    let rest = truncated(&text[offset..], limit);
    offset + rest.match_indices('\n').nth(count).map_or(rest.len(), |(at, _)| at)
}

/// In the order in which to try them.
pub(super) fn regions(text: &str, stuck: &Stuck) -> Vec<Region> {
    let Stuck { ref machine, ref error, noticed } = *stuck;
    let mut regions = Vec::new();

    // A closer is missing far back.
    if let Some(suspect) = machine.recovery.outline.suspect().map(|suspect| suspect.span.range()) {
        let focus = truncated(text, suspect.start).trim_end_matches(is_between_tokens).len();
        let end = truncated(text, suspect.end.min(focus + BYTES_BEFORE)).len();
        let region = Region::new(lines_before(text, focus, 0)..end, focus);
        regions.push(Region { mended_by: Some(suspect.end), ..region });
    }

    // A string is left open far back.
    let long_steps =
        machine.recovery.outline.long_steps.map(|start| truncated(text, start as usize).len());
    regions.extend(
        long_steps
            .filter(|start| start + MAX_OVERRUN > noticed)
            .map(|start| first_line(text, start)),
    );

    // An edit of the mark at which an earlier error's skipping has stopped would only make that skip more.
    let after_mark =
        |at: u64| at as usize + text[at as usize..].chars().next().map_or(0, char::len_utf8);
    let after_skip = machine.recovery.skipper.resumed_at.map_or(0, after_mark);
    let start = lines_before(text, noticed, LINES_BEFORE).max(after_skip.min(noticed));

    // What starts a line is seldom junk, so something is first taken to be missing before it.
    let token_end = start + text[start..noticed].trim_end_matches(is_between_tokens).len();
    if text[token_end..noticed].contains('\n') {
        regions.push(Region::new(token_end..token_end, token_end));
    }

    let end = lines_after(text, noticed, 0, BYTES_OF_A_TOKEN);
    let end = truncated(text, end.min(error.span().range().end.max(noticed) + 1)).len();
    regions.push(Region { token: machine.offset..end, ..Region::new(start..end, noticed) });

    // The step that has failed is a long one.
    if machine.offset < start {
        regions.push(first_line(text, machine.offset));
    }

    // It is the start tag that is misspelt.
    if let (ErrorKind::MismatchedTag, Some(name)) = (error.kind(), error.related_span()) {
        regions
            .push(Region { token: name.range(), ..Region::new(name.range(), name.range().start) });
    }
    regions
}

/// The line of the first token from `offset` on.
fn first_line(text: &str, offset: usize) -> Region {
    let start = text.len() - text[offset..].trim_start_matches(is_between_tokens).len();
    let end = lines_after(text, start, 0, BYTES_BEFORE);
    Region::new(lines_before(text, start, 0)..end, end)
}
