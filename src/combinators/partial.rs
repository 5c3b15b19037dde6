//! Input whose end may not have come yet.

use core::any::type_name;
use core::fmt;

use nom::{
    AsBytes, Compare, CompareResult, FindSubstring, IResult, Input, Needed, Offset, OutputMode,
    PResult, ParseTo, Parser, error::ErrorKind, error::ParseError,
};
use nom::{IsStreaming, Mode};

use super::Source;
use super::input::Counted;

/// Input that may go on, for nom's streaming mode. A token that reaches its end, and that more input
/// could change, gives `Incomplete`. Mix the combinators with nom's `streaming` parsers.
///
/// ```
/// use tagnom::combinators::{Fault, NumberSyntax, Partial, number};
///
/// let read = number::<_, Fault<_>>(NumberSyntax::JSON);
/// assert!(read(Partial::new("12")).unwrap_err().is_incomplete());
/// assert_eq!(read(Partial::new("123,")).unwrap().1.as_u64(), Some(123));
/// assert_eq!(read(Partial::new("12").ended()).unwrap().1.as_u64(), Some(12));
/// ```
#[derive(Clone, Copy)]
pub struct Partial<I> {
    input: I,
    /// `OPEN` if more may come. Otherwise, how many bytes of the whole input follow this piece.
    following: usize,
}

/// An `Option` would make `Fault<Partial<&str>>` larger than clippy likes an error to be.
const OPEN: usize = usize::MAX;

impl<I> Partial<I> {
    /// What has come so far.
    pub const fn new(input: I) -> Self {
        Self { input, following: OPEN }
    }

    /// Says that nothing more will come, so that the same parser can read the last token.
    ///
    /// This does not reach all of nom's own `streaming` parsers, since they don't ask the input. If one
    /// of them can stand last, wrap it in nom's `complete`, or give it a delimiter to stop at.
    ///
    /// ```
    /// use nom::{Parser, character::streaming::char, combinator::{complete, opt}};
    /// use tagnom::combinators::{Fault, Partial};
    ///
    /// let end = Partial::new("").ended();
    /// assert!(opt(char::<_, Fault<_>>(';')).parse(end).unwrap_err().is_incomplete());
    /// assert_eq!(opt(complete(char::<_, Fault<_>>(';'))).parse(end), Ok((end, None)));
    /// ```
    #[must_use]
    pub fn ended(self) -> Self {
        Self { following: self.following_bytes(), ..self }
    }

    fn is_open(&self) -> bool {
        self.following == OPEN
    }

    fn following_bytes(&self) -> usize {
        if self.is_open() { 0 } else { self.following }
    }

    /// What is left of the input.
    pub fn into_inner(self) -> I {
        self.input
    }
}

/// Runs `parser` in streaming mode on a [`Partial`], and in complete mode on any other input.
///
/// It is for the wrappers that take inputs of any type, and so can't ask [`Source::may_go_on`].
#[inline(always)]
pub(super) fn run_on_any<I, P: Parser<I>>(
    parser: &mut P,
    input: I,
) -> IResult<I, P::Output, P::Error> {
    let partial = type_name::<Partial<()>>();
    let is_partial = type_name::<I>().starts_with(&partial[..partial.len() - "()>".len()]);
    if is_partial { parser.parse(input) } else { parser.parse_complete(input) }
}

impl<I: PartialEq> PartialEq for Partial<I> {
    fn eq(&self, other: &Self) -> bool {
        self.input == other.input && self.is_open() == other.is_open()
    }
}

impl<I: Eq> Eq for Partial<I> {}

impl<I: fmt::Debug> fmt::Debug for Partial<I> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Partial");
        fields.field("input", &self.input).field("has_ended", &!self.is_open()).finish()
    }
}

impl<'a, I: Source<'a>> Source<'a> for Partial<I> {
    #[inline]
    fn unread_bytes(&self) -> &'a [u8] {
        self.input.unread_bytes()
    }

    #[inline]
    fn unread_text(&self) -> Option<&'a str> {
        self.input.unread_text()
    }

    #[inline]
    fn may_go_on(&self) -> bool {
        self.is_open()
    }

    #[inline]
    fn counted_offset(&self) -> Option<Counted> {
        self.input.counted_offset()
    }
}

impl<I: Input> Input for Partial<I> {
    type Item = I::Item;
    type Iter = I::Iter;
    type IterIndices = I::IterIndices;

    fn input_len(&self) -> usize {
        self.input.input_len()
    }

    fn take(&self, index: usize) -> Self {
        // A piece that has been cut off can't grow.
        let following = self.following_bytes() + self.input_len() - index;
        Self { input: self.input.take(index), following }
    }

    fn take_from(&self, index: usize) -> Self {
        Self { input: self.input.take_from(index), following: self.following }
    }

    fn take_split(&self, index: usize) -> (Self, Self) {
        (self.take_from(index), self.take(index))
    }

    fn position<P: Fn(Self::Item) -> bool>(&self, predicate: P) -> Option<usize> {
        self.input.position(predicate)
    }

    fn iter_elements(&self) -> Self::Iter {
        self.input.iter_elements()
    }

    fn iter_indices(&self) -> Self::IterIndices {
        self.input.iter_indices()
    }

    fn slice_index(&self, count: usize) -> Result<usize, Needed> {
        self.input.slice_index(count)
    }

    /// nom's own version asks for more even when the input has ended.
    fn split_at_position_mode<OM: OutputMode, P: Fn(Self::Item) -> bool, E: ParseError<Self>>(
        &self,
        predicate: P,
    ) -> PResult<OM, Self, Self, E> {
        let end = self.run_end::<OM, E>(predicate)?;
        Ok((self.take_from(end), OM::Output::bind(|| self.take(end))))
    }

    fn split_at_position_mode1<OM: OutputMode, P: Fn(Self::Item) -> bool, E: ParseError<Self>>(
        &self,
        predicate: P,
        kind: ErrorKind,
    ) -> PResult<OM, Self, Self, E> {
        match self.run_end::<OM, E>(predicate)? {
            0 => Err(nom::Err::Error(OM::Error::bind(|| E::from_error_kind(self.clone(), kind)))),
            end => Ok((self.take_from(end), OM::Output::bind(|| self.take(end)))),
        }
    }
}

impl<I: Input> Partial<I> {
    fn run_end<OM: OutputMode, E>(
        &self,
        ends_run: impl Fn(I::Item) -> bool,
    ) -> Result<usize, nom::Err<E, <OM::Error as Mode>::Output<E>>> {
        match self.position(ends_run) {
            Some(end) => Ok(end),
            None if self.is_open() && OM::Incomplete::is_streaming() => {
                Err(nom::Err::Incomplete(Needed::new(1)))
            }
            None => Ok(self.input_len()),
        }
    }
}

impl<I> Partial<I> {
    fn settled(&self, result: CompareResult) -> CompareResult {
        match result {
            CompareResult::Incomplete if !self.is_open() => CompareResult::Error,
            other => other,
        }
    }
}

impl<I: Compare<T>, T> Compare<T> for Partial<I> {
    fn compare(&self, other: T) -> CompareResult {
        self.settled(self.input.compare(other))
    }

    fn compare_no_case(&self, other: T) -> CompareResult {
        self.settled(self.input.compare_no_case(other))
    }
}

impl<I: FindSubstring<T>, T> FindSubstring<T> for Partial<I> {
    fn find_substring(&self, needle: T) -> Option<usize> {
        self.input.find_substring(needle)
    }
}

impl<I: Input> Offset for Partial<I> {
    fn offset(&self, later: &Self) -> usize {
        let from_end = |piece: &Self| piece.input_len() + piece.following_bytes();
        from_end(self).saturating_sub(from_end(later))
    }
}

impl<I: AsBytes> AsBytes for Partial<I> {
    fn as_bytes(&self) -> &[u8] {
        self.input.as_bytes()
    }
}

impl<I: ParseTo<R>, R> ParseTo<R> for Partial<I> {
    fn parse_to(&self) -> Option<R> {
        self.input.parse_to()
    }
}
