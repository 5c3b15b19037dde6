//! Keeps the fallback from object to pragma linear.
//!
//! In `{/*} {/*} {/*}` every attempt at an object runs far past its own `}` before it fails. So the
//! places that a failed attempt passed are remembered, and a later one gives up on reaching them.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::grammar::{self, After, Head};
use crate::combinators::{Cause, Parsed, refuse, whitespace};
use crate::read::engine::TextCursor;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Start {
    Located,
    LineComment,
    BlockComment,
}

/// The key holds the last offset, and the value the first, from which a start leads to failure. All
/// comments that open within that range close at the same place.
type Ranges = BTreeMap<(Start, After, u64), u64>;

#[derive(Default)]
pub(super) struct DeadEnds {
    known: Ranges,
    /// What the latest attempt passed.
    trail: Vec<((Start, After, u64), u64)>,
    /// No range reaches past this offset.
    horizon: u64,
    prune_at: usize,
}

impl DeadEnds {
    #[inline]
    pub fn lie_ahead(&self, offset: u64) -> bool {
        offset < self.horizon
    }

    /// [`grammar::head`], giving up with [`Cause::Unexpected`] at a known dead end.
    pub fn attempt<'a>(&mut self, cursor: &TextCursor<'a>) -> Parsed<'a, Head<'a>> {
        self.trail.clear();
        grammar::head(cursor.rest, |mut input, after| {
            loop {
                (input, _) = whitespace(input)?;
                let at = cursor.offset(input);
                let (start, delimiters) = match input.as_bytes() {
                    [b'/', b'/', ..] => (Start::LineComment, 2),
                    [b'/', b'*', ..] => (Start::BlockComment, 4),
                    _ => (Start::Located, 0),
                };
                let mut later = self.known.range((start, after, at)..=(start, after, u64::MAX));
                if later.next().is_some_and(|(_, &first)| first <= at) {
                    return refuse(input, Cause::Unexpected);
                }
                if start == Start::Located {
                    self.trail.push(((start, after, at), at));
                    return Ok((input, ()));
                }
                let comment = grammar::comment(input);
                let last =
                    comment.as_ref().map_or(u64::MAX, |(rest, _)| cursor.offset(rest) - delimiters);
                self.trail.push(((start, after, last), at));
                (input, _) = comment?;
            }
        })
    }

    pub fn passed_comments(&self) -> bool {
        self.trail.iter().any(|&((start, ..), _)| start != Start::Located)
    }

    /// Remembers the latest attempt as failed. Reading goes on at `offset`.
    pub fn remember(&mut self, offset: u64) {
        if self.known.len() > self.prune_at {
            self.known.retain(|&(.., last), _| last >= offset);
            self.prune_at = 2 * self.known.len() + 64;
        }
        for (range, first) in self.trail.drain(..).filter(|&((.., last), _)| last >= offset) {
            self.horizon = self.horizon.max(range.2);
            self.known.insert(range, first);
        }
    }
}
