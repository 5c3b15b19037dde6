//! A lexer's tokens as an input, and the parsers that take one.

use core::fmt;
use core::iter::Enumerate;
use core::ops::Range;
use core::slice;

use nom::{IResult, Input, Needed, Offset};

use super::input::Checked;
use super::symbol::Word;
use super::{Cause, GrammarInput, SymbolInput, TokenError, mismatch};
use crate::error::span::offset_in;

/// A token of the user's type `T`, with its text. [`State::tokens`](super::State::tokens) and
/// [`State::lex`](super::State::lex) make them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme<'a, T> {
    kind: Option<T>,
    text: &'a str,
}

impl<'a, T> Lexeme<'a, T> {
    /// `text` must be a slice of the source, which gives the token its place. It may be empty, as for the end of
    /// an indented block.
    #[inline]
    pub fn new(kind: T, text: &'a str) -> Self {
        Self { kind: Some(kind), text }
    }

    /// No parser takes it, so a grammar fails just where the lexer has.
    pub(super) fn bad(text: &'a str) -> Self {
        Self { kind: None, text }
    }

    /// What the lexer has made of it, or `None` if it is a bad token.
    #[inline]
    pub fn kind(&self) -> Option<&T> {
        self.kind.as_ref()
    }

    /// How it is written.
    #[inline]
    pub fn text(&self) -> &'a str {
        self.text
    }

    #[inline]
    fn range_in(&self, source: &str) -> Range<usize> {
        let in_source = offset_in(source, self.text).map(|start| start..start + self.text.len());
        in_source.unwrap_or(source.len()..source.len())
    }
}

/// The input of a grammar that has a lexer. `'a` is the source's lifetime, so a result may borrow that and
/// outlive the tokens.
///
/// Take a token by its kind with [`token`], by a pattern with [`token_value`], or by its text with
/// [`symbol`](super::symbol) and [`keyword`](super::keyword). Where a combinator wants a padding, give it nom's
/// `success(())`. The [tutorial](crate::tutorial#10-a-lexer-first) has a whole grammar.
///
/// ```
/// use tagnom::combinators::{Fault, Lexeme, Tokens, symbol, token};
/// use tagnom::nom::Parser;
///
/// #[derive(PartialEq)]
/// enum Kind { Name, Sign }
///
/// let source = "a ==";
/// let lexemes = [Lexeme::new(Kind::Name, &source[..1]), Lexeme::new(Kind::Sign, &source[2..])];
/// let name = || token::<_, Fault<_>>("a name", Kind::Name);
/// assert!((name(), symbol("==")).parse(Tokens::new(&lexemes)).is_ok());
/// assert!((name(), symbol("=")).parse(Tokens::new(&lexemes)).is_err());
/// ```
pub struct Tokens<'t, 'a, T> {
    /// Those that have been read too, since the end of the input and of a span is that of an earlier token.
    all: &'t [Lexeme<'a, T>],
    next: usize,
}

impl<'t, 'a, T> Tokens<'t, 'a, T> {
    /// The input at the first of `lexemes`, which are in the order of the text.
    #[inline]
    pub fn new(lexemes: &'t [Lexeme<'a, T>]) -> Self {
        Self { all: lexemes, next: 0 }
    }

    /// Those that have not been read yet. Look at the first to choose a rule.
    #[inline]
    pub fn as_slice(&self) -> &'t [Lexeme<'a, T>] {
        self.all.get(self.next..).unwrap_or_default()
    }

    /// The next token with its text, unless it is bad.
    #[inline(always)]
    fn peek(&self) -> Option<(&'t T, &'a str)> {
        let lexeme = self.all.get(self.next)?;
        Some((lexeme.kind.as_ref()?, lexeme.text))
    }

    #[inline(always)]
    fn after_one(&self) -> Self {
        Self { next: self.next + 1, ..*self }
    }

    /// Where the token before `index` ends.
    #[inline]
    fn end_before(&self, index: usize, source: &str) -> usize {
        self.all.get(index.wrapping_sub(1)).map_or(0, |lexeme| lexeme.range_in(source).end)
    }

    #[inline]
    fn start_in(&self, source: &str) -> usize {
        match self.all.get(self.next) {
            Some(lexeme) => lexeme.range_in(source).start,
            None => self.end_before(self.next, source),
        }
    }
}

/// Reads a token that equals `kind`, and gives its text. Errors call it `what`.
#[inline(always)]
pub fn token<'t, 'a: 't, T: PartialEq + 't, E: TokenError<Tokens<'t, 'a, T>>>(
    what: &'static str,
    kind: T,
) -> impl Fn(Tokens<'t, 'a, T>) -> IResult<Tokens<'t, 'a, T>, &'a str, E> {
    #[inline(always)]
    move |input: Tokens<'t, 'a, T>| match input.peek() {
        Some((found, text)) if *found == kind => Ok((input.after_one(), text)),
        _ => mismatch(input, Cause::Expected(what)),
    }
}

/// Reads a token for which `value` gives something. Errors call it `what`.
///
/// ```
/// use tagnom::combinators::{Fault, Lexeme, Tokens, token_value};
///
/// enum Kind { Number(u32), Plus }
///
/// let lexemes = [Lexeme::new(Kind::Number(16), "0x10")];
/// let number = token_value::<_, _, Fault<_>>("a number", |kind| match kind {
///     Kind::Number(value) => Some(*value),
///     _ => None,
/// });
/// assert_eq!(number(Tokens::new(&lexemes)).unwrap().1, 16);
/// ```
#[inline(always)]
pub fn token_value<'t, 'a: 't, T: 't, O, E: TokenError<Tokens<'t, 'a, T>>>(
    what: &'static str,
    value: impl Fn(&'t T) -> Option<O>,
) -> impl Fn(Tokens<'t, 'a, T>) -> IResult<Tokens<'t, 'a, T>, O, E> {
    #[inline(always)]
    move |input: Tokens<'t, 'a, T>| match input.peek().and_then(|(kind, _)| value(kind)) {
        Some(value) => Ok((input.after_one(), value)),
        None => mismatch(input, Cause::Expected(what)),
    }
}

impl<T> Clone for Tokens<'_, '_, T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Tokens<'_, '_, T> {}

impl<T> fmt::Debug for Tokens<'_, '_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.as_slice().iter().map(Lexeme::text)).finish()
    }
}

impl<'t, 'a, T> Input for Tokens<'t, 'a, T> {
    type Item = &'t Lexeme<'a, T>;
    type Iter = slice::Iter<'t, Lexeme<'a, T>>;
    type IterIndices = Enumerate<Self::Iter>;

    #[inline(always)]
    fn input_len(&self) -> usize {
        self.all.len() - self.next
    }

    #[inline]
    fn take(&self, count: usize) -> Self {
        Self { all: &self.all[..self.take_from(count).next], ..*self }
    }

    #[inline]
    fn take_from(&self, count: usize) -> Self {
        Self { next: self.next + count.min(self.input_len()), ..*self }
    }

    #[inline]
    fn take_split(&self, count: usize) -> (Self, Self) {
        (self.take_from(count), self.take(count))
    }

    fn position<P: Fn(Self::Item) -> bool>(&self, predicate: P) -> Option<usize> {
        self.iter_elements().position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.as_slice().iter()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.iter_elements().enumerate()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        if count <= self.input_len() {
            Ok(count)
        } else {
            Err(Needed::new(count - self.input_len()))
        }
    }
}

impl<T> Offset for Tokens<'_, '_, T> {
    fn offset(&self, later: &Self) -> usize {
        later.next.saturating_sub(self.next)
    }
}

impl<'a, T> SymbolInput<'a> for Tokens<'_, 'a, T> {
    const IS_LEXED: bool = true;

    #[inline(always)]
    fn upcoming_bytes(&self) -> &'a [u8] {
        self.upcoming_text().as_bytes()
    }

    #[inline(always)]
    fn upcoming_byte<E>(&self) -> Checked<Option<u8>, E> {
        Ok(self.upcoming_bytes().first().copied())
    }

    #[inline(always)]
    fn may_grow(&self) -> bool {
        false
    }

    #[inline(always)]
    fn is_at_symbol<E>(&self, text: &str) -> Checked<bool, E> {
        Ok(text.is_empty() || self.upcoming_text() == text)
    }

    #[inline(always)]
    fn after_symbol<E>(&self, text: &str) -> Checked<Option<Self>, E> {
        Ok(self.is_at_symbol(text)?.then(|| self.after_upcoming(text.len())))
    }

    #[inline]
    fn after_whole<E>(&self, word: Word) -> Checked<Option<Self>, E> {
        Ok((self.upcoming_text().len() == word.length).then(|| self.after_upcoming(word.length)))
    }
}

impl<'a, T> GrammarInput<'a> for Tokens<'_, 'a, T> {
    #[inline(always)]
    fn upcoming_text(&self) -> &'a str {
        self.peek().map_or("", |(_, text)| text)
    }

    #[inline(always)]
    fn after_upcoming(&self, length: usize) -> Self {
        self.take_from(usize::from(length > 0))
    }

    #[inline]
    fn range_in(&self, source: &str) -> Range<usize> {
        self.range_before(&self.take_from(self.input_len()), source)
    }

    #[inline]
    fn range_before(&self, rest: &Self, source: &str) -> Range<usize> {
        let start = self.start_in(source);
        start..self.end_before(rest.next, source).max(start)
    }

    fn padding_before<'s>(&self, source: &'s str) -> &'s str {
        source.get(self.end_before(self.next, source)..self.start_in(source)).unwrap_or_default()
    }

    fn moved_to(&self, part: &Self, _: &str) -> Option<Self> {
        let passed = part.next.checked_sub(self.next)?;
        core::ptr::addr_eq(self.all, part.all).then(|| self.take_from(passed))
    }
}
