//! Byte ranges in the input.

use core::fmt;
use core::ops::{Index, Range};

/// A range of bytes in the input. For input in another encoding, the bytes are those of its text as
/// UTF-8. A byte-order mark counts. A node that was made in code has the span `0..0`.
///
/// ```
/// let span = tagnom::Span::from(1..3);
/// assert_eq!(&"[42]"[span], "42");
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: u64,
    /// The offset after the last byte.
    pub end: u64,
}

impl Span {
    /// The span of what a parser read from `source`, given its input and what it left.
    #[inline]
    pub fn between(source: &str, input: &str, rest: &str) -> Self {
        let offset = |tail: &str| source.len().saturating_sub(tail.len());
        Self::from(offset(input)..offset(rest))
    }

    /// The same range, for indexing.
    #[inline]
    pub fn range(self) -> Range<usize> {
        let index = |offset: u64| usize::try_from(offset).unwrap_or(usize::MAX);
        index(self.start)..index(self.end)
    }

    #[inline]
    pub(crate) fn at(start: u64, length: usize) -> Self {
        Self { start, end: start + length as u64 }
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start as u64, end: range.end as u64 }
    }
}

impl Index<Span> for str {
    type Output = str;

    fn index(&self, span: Span) -> &str {
        &self[span.range()]
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}..{}", self.start, self.end)
    }
}

/// Where `part` starts in `whole`, if it is a slice of that very memory.
#[inline]
pub(crate) fn offset_in(whole: &str, part: &str) -> Option<usize> {
    let offset = part.as_ptr().addr().wrapping_sub(whole.as_ptr().addr());
    (offset <= whole.len() && part.len() <= whole.len() - offset).then_some(offset)
}
