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
    /// The span of what a parser read from `source`, given its input and what it left. The input may be
    /// any part of the source, such as one line. A copy is taken for the source's end.
    ///
    /// ```
    /// let source = "a=1 b=2";
    /// assert_eq!(tagnom::Span::between(source, &source[..3], &source[1..3]).range(), 0..1);
    /// ```
    #[inline]
    pub fn between(source: &str, input: &str, rest: &str) -> Self {
        let start = start_of_rest(source, input);
        let end = match offset_in(source, rest) {
            Some(end) if !rest.is_empty() => end,
            _ => (start + input.len()).saturating_sub(rest.len()),
        };
        Self::from(start..end.min(source.len()))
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

/// The longest start of `text` that has at most `length` bytes.
pub(crate) fn truncated(text: &str, length: usize) -> &str {
    let end = (0..=length.min(text.len())).rfind(|&at| text.is_char_boundary(at));
    &text[..end.unwrap_or(0)]
}

/// Where `part` starts in `whole`, if it is a slice of that very memory.
#[inline]
pub(crate) fn offset_in(whole: &str, part: &str) -> Option<usize> {
    offset_in_bytes(whole.as_bytes(), part.as_bytes())
}

#[inline]
pub(crate) fn offset_in_bytes(whole: &[u8], part: &[u8]) -> Option<usize> {
    let offset = part.as_ptr().addr().wrapping_sub(whole.as_ptr().addr());
    (offset <= whole.len() && part.len() <= whole.len() - offset).then_some(offset)
}

/// Where the text that a parser has left starts in `source`.
#[inline]
pub(crate) fn start_of_rest(source: &str, rest: &str) -> usize {
    match offset_in(source, rest) {
        Some(at) if !rest.is_empty() || !may_be_misplaced(&source[at..]) => at,
        _ => source.len().saturating_sub(rest.len()),
    }
}

/// Whether an empty rest that points just before `tail` may really be the end of the source.
///
/// In nom 8.0.0, `digit0("12")` and its kin leave an empty rest that points at the `1`. They read only
/// letters and digits, or only whitespace. Before a lone line break, the end of a last line is likelier.
fn may_be_misplaced(tail: &str) -> bool {
    /// Looking further at every empty field would take quadratic time.
    const REACH: usize = 4096;

    let mut bytes = tail.bytes().take(REACH);
    !matches!(tail, "\n" | "\r\n")
        && (bytes.clone().all(|byte| byte.is_ascii_alphanumeric())
            || bytes.all(|byte| byte.is_ascii_whitespace()))
}
