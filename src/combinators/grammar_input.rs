//! The inputs of a whole grammar, and their places in its source.

use core::ops::Range;

use super::{SymbolInput, Text, start_in_text};

/// An input for the combinators of [`State`](super::State): any [`Text`], or [`Tokens`](super::Tokens). A rule that is
/// generic over it runs with a lexer and without one.
pub trait GrammarInput<'a>: SymbolInput<'a> {
    /// All that is unread, or the text of the next token.
    #[doc(hidden)]
    fn upcoming_text(&self) -> &'a str;

    /// The input after `length` bytes of that. A token is passed whole.
    #[doc(hidden)]
    fn after_upcoming(&self, length: usize) -> Self;

    /// The bytes of `source` that are unread.
    #[doc(hidden)]
    fn range_in(&self, source: &str) -> Range<usize>;

    /// Those that lie between this input and `rest`.
    #[doc(hidden)]
    fn range_before(&self, rest: &Self, source: &str) -> Range<usize>;

    /// What a lexer has skipped before the next token.
    #[doc(hidden)]
    fn padding_before<'s>(&self, source: &'s str) -> &'s str;

    /// This input, moved on to where `part` starts.
    #[doc(hidden)]
    fn moved_to(&self, part: &Self, source: &str) -> Option<Self>;
}

impl<'a, I: Text<'a>> GrammarInput<'a> for I {
    #[inline(always)]
    fn upcoming_text(&self) -> &'a str {
        self.text()
    }

    #[inline(always)]
    fn after_upcoming(&self, length: usize) -> Self {
        self.take_from(length)
    }

    #[inline]
    fn range_in(&self, source: &str) -> Range<usize> {
        let start = start_in_text(source, self);
        start..start + self.input_len()
    }

    #[inline]
    fn range_before(&self, rest: &Self, source: &str) -> Range<usize> {
        let start = start_in_text(source, self);
        start..start + self.input_len().saturating_sub(rest.input_len())
    }

    #[inline(always)]
    fn padding_before<'s>(&self, _: &'s str) -> &'s str {
        ""
    }

    fn moved_to(&self, part: &Self, source: &str) -> Option<Self> {
        let passed = start_in_text(source, part).checked_sub(start_in_text(source, self))?;
        self.text().is_char_boundary(passed).then(|| self.take_from(passed))
    }
}
