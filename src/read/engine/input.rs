//! The input of a format's parsers, which notices when one of them looks at its end.

use alloc::string::String;
use core::fmt;
use core::panic::Location;
use core::str::CharIndices;

use nom::{
    AsBytes, Compare, CompareResult, ExtendInto, FindSubstring, FindToken, Needed, Offset, ParseTo,
};

use super::end::EndSeen;
use super::length_calls::LengthCall;
use crate::combinators::{Source, Tail};

/// The text that a [`Format`](super::format::Format)'s parsers read.
///
/// It works with the combinators and with nom's `complete` parsers. In a stream it notices when one of
/// them reaches the end of what has come, and the step is then taken again with more. nom's `rest` and
/// `rest_len` wait for all of the input. A parser of your own must not make its result depend on `input_len`,
/// other than on whether that is 0.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub(super) text: &'a str,
    /// Present if more text may follow.
    pub(super) end_seen: Option<&'a EndSeen>,
}

impl<'a> Input<'a> {
    /// The text of a piece that a parser such as `take_while` has given.
    #[inline]
    pub fn as_str(&self) -> &'a str {
        self.note_end(true);
        self.text
    }

    #[inline(always)]
    fn note_end(&self, is_seen: bool) {
        if let (true, Some(flag)) = (is_seen, self.end_seen) {
            flag.set();
        }
    }
}

#[inline(never)]
fn note_length(text: &str, end_seen: &EndSeen, caller: &'static Location<'static>) {
    match LengthCall::at(caller, text) {
        LengthCall::LengthValue => end_seen.note_measured(),
        LengthCall::Other if !text.is_empty() => {}
        _ => end_seen.set(),
    }
}

/// A whole text, to try a parser on.
impl<'a> From<&'a str> for Input<'a> {
    #[inline]
    fn from(text: &'a str) -> Self {
        Self { text, end_seen: None }
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(formatter)
    }
}

impl<'a> Source<'a> for Input<'a> {
    #[inline]
    fn unread_bytes(&self) -> &'a [u8] {
        self.text.as_bytes()
    }

    #[inline]
    fn unread_text(&self) -> Option<&'a str> {
        Some(self.text)
    }

    #[inline]
    fn may_go_on(&self) -> bool {
        self.end_seen.is_some()
    }

    #[inline]
    fn at_tail(&self, tail: Tail<'a>) -> Self {
        Self { text: tail.0, ..*self }
    }

    #[inline]
    fn note_starved(&self, awaited: Tail<'a>) {
        self.end_seen.inspect(|flag| flag.set_awaiting(awaited.0));
    }
}

#[derive(Clone)]
pub struct Characters<'a>(CharIndices<'a>, Input<'a>);

impl Iterator for Characters<'_> {
    type Item = (usize, char);

    #[inline]
    fn next(&mut self) -> Option<(usize, char)> {
        let next = self.0.next();
        self.1.note_end(next.is_none());
        next
    }
}

impl<'a> nom::Input for Input<'a> {
    type Item = char;
    type Iter = core::iter::Map<Characters<'a>, fn((usize, char)) -> char>;
    type IterIndices = Characters<'a>;

    #[inline]
    #[track_caller]
    fn input_len(&self) -> usize {
        if let Some(flag) = self.end_seen {
            note_length(self.text, flag, Location::caller());
        }
        self.text.len()
    }

    #[inline]
    fn take(&self, index: usize) -> Self {
        self.text[..index].into()
    }

    #[inline]
    fn take_from(&self, index: usize) -> Self {
        Self { text: &self.text[index..], ..*self }
    }

    #[inline(always)]
    fn take_split(&self, index: usize) -> (Self, Self) {
        self.end_seen.inspect(|flag| flag.note_split());
        // nom's `rest` gives no other sign.
        self.note_end(index == self.text.len());
        (self.take_from(index), self.take(index))
    }

    #[inline]
    fn position<P: Fn(char) -> bool>(&self, predicate: P) -> Option<usize> {
        self.iter_indices().find_map(|(at, character)| predicate(character).then_some(at))
    }

    #[inline]
    fn iter_elements(&self) -> Self::Iter {
        self.iter_indices().map(|(_, character)| character)
    }

    #[inline]
    fn iter_indices(&self) -> Characters<'a> {
        Characters(self.text.char_indices(), *self)
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        self.text.slice_index(count).inspect_err(|_| self.note_end(true))
    }
}

impl<'a, T> Compare<T> for Input<'a>
where
    &'a str: Compare<T>,
{
    #[inline]
    fn compare(&self, other: T) -> CompareResult {
        let result = self.text.compare(other);
        self.note_end(result == CompareResult::Incomplete);
        result
    }

    fn compare_no_case(&self, other: T) -> CompareResult {
        let result = self.text.compare_no_case(other);
        self.note_end(result == CompareResult::Incomplete);
        result
    }
}

impl FindSubstring<&str> for Input<'_> {
    fn find_substring(&self, needle: &str) -> Option<usize> {
        let found = self.text.find(needle);
        self.note_end(found.is_none());
        found
    }
}

impl<'a, T> FindToken<T> for Input<'a>
where
    &'a str: FindToken<T>,
{
    fn find_token(&self, token: T) -> bool {
        self.as_str().find_token(token)
    }
}

impl ExtendInto for Input<'_> {
    type Item = char;
    type Extender = String;

    fn new_builder(&self) -> String {
        String::new()
    }

    fn extend_into(&self, text: &mut String) {
        text.push_str(self.text);
    }
}

impl PartialEq<&str> for Input<'_> {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl Offset for Input<'_> {
    fn offset(&self, later: &Self) -> usize {
        self.text.offset(later.text)
    }
}

impl AsBytes for Input<'_> {
    fn as_bytes(&self) -> &[u8] {
        self.as_str().as_bytes()
    }
}

impl<R: core::str::FromStr> ParseTo<R> for Input<'_> {
    fn parse_to(&self) -> Option<R> {
        self.as_str().parse().ok()
    }
}
