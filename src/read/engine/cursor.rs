//! A machine's place in the text that it can see.

use nom::IResult;

use super::EndSeen;
use crate::Expected::End;
use crate::combinators::inlining::rarely;
use crate::combinators::{Fault, whitespace};
use crate::error::span::offset_in;
use crate::{Error, ErrorKind, Name, Span};

/// Offsets follow from the length of what is left, so the productions can work on plain `&str`.
#[derive(Clone, Copy)]
pub(crate) struct TextCursor<'a> {
    /// The text that has not been committed.
    pub rest: &'a str,
    pub window: &'a str,
    /// The offset at which the window ends.
    pub end: u64,
    /// Whether more text may follow the window.
    pub is_partial: bool,
    /// Set when a format's parser has looked at the end of a partial window.
    pub end_seen: Option<&'a EndSeen>,
}

impl<'a> TextCursor<'a> {
    /// No production looks further than this past an error's span.
    const LOOKAHEAD: usize = 128;

    #[inline]
    pub fn new(window: &'a str, start: u64, is_partial: bool) -> Self {
        Self { rest: window, window, end: start + window.len() as u64, is_partial, end_seen: None }
    }

    /// Steps over a byte-order mark at the very start of the input.
    #[inline(always)]
    pub fn after_bom(mut self) -> Self {
        if self.offset(self.rest) == 0 {
            self.rest = self.rest.strip_prefix('\u{FEFF}').unwrap_or(self.rest);
        }
        self
    }

    #[inline]
    pub fn offset(&self, rest: &str) -> u64 {
        self.end - rest.len() as u64
    }

    #[inline]
    pub fn span(&self, from: &str, to: &str) -> Span {
        Span { start: self.offset(from), end: self.offset(to) }
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.rest.as_bytes().first().copied()
    }

    /// Commits the text before `rest`, and gives its span.
    #[inline(always)]
    pub fn advance(&mut self, rest: &'a str) -> Span {
        let span = self.span(self.rest, rest);
        self.rest = rest;
        span
    }

    #[inline(always)]
    pub fn skip_whitespace(&mut self) {
        if let Ok((rest, _)) = whitespace::<_, Fault<_>>(self.rest) {
            self.rest = rest;
        }
    }

    /// Lends a copy to code that is not inlined, so that this cursor can stay in registers.
    #[inline(always)]
    pub fn out_of_line<T>(&mut self, rare: impl FnOnce(&mut Self) -> T) -> T {
        rarely();
        let mut copy = *self;
        let result = rare(&mut copy);
        self.rest = copy.rest;
        result
    }

    /// Turns a production's error into the crate's.
    #[inline(always)]
    pub fn check<T>(
        &self,
        result: IResult<&'a str, T, Fault<&'a str>>,
    ) -> Result<(&'a str, T), Error> {
        match result {
            Ok(parsed) => Ok(parsed),
            Err(error) => Err(Error::from_fault(error, self.end)),
        }
    }

    /// Asks for more input if a token that has no closer ends just where the window does.
    #[inline]
    pub fn need(&self, rest: &str, awaited: &'static str) -> Result<(), Error> {
        if self.is_partial && rest.is_empty() { Err(starved(awaited)) } else { Ok(()) }
    }

    /// Asks for more input if `rest` could still grow into `text`.
    #[inline]
    pub fn need_all_of(&self, rest: &str, text: &str) -> Result<(), Error> {
        let is_undecided = self.is_partial && rest.len() < text.len() && text.starts_with(rest);
        if is_undecided { Err(starved("")) } else { Ok(()) }
    }

    #[inline]
    pub fn expected(&self, items: &[crate::Expected<'_>]) -> Error {
        Error::unexpected(items, self.rest, self.offset(self.rest))
    }

    /// Ends the run if the input has ended, and otherwise says that it should have.
    #[inline(always)]
    pub fn finish(&self) -> super::Step {
        self.need(self.rest, "")?;
        if self.rest.is_empty() { super::FINISHED } else { Err(self.expected(&[End])) }
    }

    /// The byte at `offset`, or 0 if the window does not hold it.
    #[inline(always)]
    pub fn byte_at(&self, offset: u64) -> u8 {
        let at = (self.window.len() as u64).wrapping_sub(self.end.wrapping_sub(offset));
        usize::try_from(at)
            .ok()
            .and_then(|at| self.window.as_bytes().get(at))
            .map_or(0, |&byte| byte)
    }

    /// Whether `name` is the very text of the window at its span.
    #[inline(always)]
    pub fn holds(&self, name: Name<'_>) -> bool {
        let start =
            offset_in(self.window, name.text).map(|at| self.offset(self.window) + at as u64);
        start.is_some_and(|start| name.span == Span::at(start, name.text.len()))
    }

    pub fn text_from(&self, offset: u64) -> &'a str {
        let left = usize::try_from(self.end.saturating_sub(offset)).unwrap_or(usize::MAX);
        self.window.len().checked_sub(left).and_then(|at| self.window.get(at..)).unwrap_or("")
    }

    /// The text at `span`, or none if the window does not hold it.
    #[cfg(feature = "recovery")]
    pub fn text_in(&self, span: Span) -> &'a str {
        let length = usize::try_from(span.end.saturating_sub(span.start)).unwrap_or(usize::MAX);
        self.text_from(span.start).get(..length).unwrap_or_default()
    }

    /// Whether more input could change the token at `span`. No keyword, number or escape goes on after
    /// whitespace or one of the other characters here.
    pub fn may_go_on(&self, span: Span) -> bool {
        let ends_token = |next: char| next.is_ascii_whitespace() || ">})],;({@^|~".contains(next);
        self.is_partial
            && self.text_from(span.end).len() < Self::LOOKAHEAD
            && !self.text_from(span.start).contains(ends_token)
    }
}

/// The error that makes a reader wait for more input, most likely up to the text `awaited`.
#[cold]
pub(super) fn starved(awaited: &'static str) -> Error {
    Error::plain(ErrorKind::UnexpectedEnd, "").lacking(awaited)
}
