//! Input whose end may not have come yet.

use nom::{AsBytes, Compare, CompareResult, FindSubstring, Input, Needed, Offset, ParseTo};

use super::Source;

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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Partial<I> {
    input: I,
    has_ended: bool,
}

impl<I> Partial<I> {
    /// What has come so far.
    pub const fn new(input: I) -> Self {
        Self { input, has_ended: false }
    }

    /// Says that nothing more will come, so that the same parser can read the last token.
    #[must_use]
    pub fn ended(self) -> Self {
        Self { has_ended: true, ..self }
    }

    /// What is left of the input.
    pub fn into_inner(self) -> I {
        self.input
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
        !self.has_ended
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
        Self { input: self.input.take(index), has_ended: true }
    }

    fn take_from(&self, index: usize) -> Self {
        Self { input: self.input.take_from(index), has_ended: self.has_ended }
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
}

impl<I: Compare<T>, T> Compare<T> for Partial<I> {
    fn compare(&self, other: T) -> CompareResult {
        self.input.compare(other)
    }

    fn compare_no_case(&self, other: T) -> CompareResult {
        self.input.compare_no_case(other)
    }
}

impl<I: FindSubstring<T>, T> FindSubstring<T> for Partial<I> {
    fn find_substring(&self, needle: T) -> Option<usize> {
        self.input.find_substring(needle)
    }
}

impl<I: Input> Offset for Partial<I> {
    fn offset(&self, later: &Self) -> usize {
        self.input_len() - later.input_len()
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
