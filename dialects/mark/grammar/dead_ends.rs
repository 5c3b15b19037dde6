//! Keeps the fallback from object to pragma linear.
//!
//! In `{/*} {/*} {/*}` every attempt at an object runs far past its own `}` before it fails. So the
//! places that a failed attempt passed are remembered, and a later one gives up on reaching them.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use nom::combinator::opt;
use nom::{Offset, Parser};

use super::EDITION;
use crate::combinators::{Cause, Source, refuse, whitespace};
use crate::format::{Input, Parsed};
use crate::mark::tokens::comment;

/// What an attempt has read when it comes to a gap.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum After {
    Brace,
    Name,
    Identifier,
    String,
    Text,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Start {
    Token,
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

    pub fn start_attempt(&mut self) {
        self.trail.clear();
    }

    /// Passes the whitespace and comments of `gap`, which is at `offset`. It gives up at a known dead end.
    pub fn pass_gap<'a>(&mut self, gap: Input<'a>, offset: u64, after: After) -> Parsed<'a, ()> {
        let offset_of = |input: Input<'a>| offset + gap.offset(&input) as u64;
        let mut input = gap;
        loop {
            (input, _) = whitespace(input)?;
            let at = offset_of(input);
            let (start, delimiters) = match input.unread_bytes() {
                [b'/', b'/', ..] => (Start::LineComment, 2),
                [b'/', b'*', ..] => (Start::BlockComment, 4),
                _ => (Start::Token, 0),
            };
            let mut later = self.known.range((start, after, at)..=(start, after, u64::MAX));
            if later.next().is_some_and(|(_, &first)| first <= at) {
                return refuse(input, Cause::Unexpected);
            }
            let piece = opt(comment(EDITION)).parse_complete(input);
            let last = piece.as_ref().map_or(u64::MAX, |&(rest, _)| offset_of(rest) - delimiters);
            self.trail.push(((start, after, last), at));
            match piece? {
                (rest, Some(_)) => input = rest,
                (rest, None) => return Ok((rest, ())),
            }
        }
    }

    pub fn passed_comments(&self) -> bool {
        self.trail.iter().any(|&((start, ..), _)| start != Start::Token)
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
