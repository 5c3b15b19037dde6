//! The inputs that the combinators accept, and the steps that all of them take on one.

use nom::{IResult, Needed};
use nom_locate::LocatedSpan;

use super::{Cause, TokenError, failure};
use crate::error::span::{offset_in_bytes, start_of_rest};

/// A nom input that is a view of a string: `&str`, or a [`LocatedSpan`] of one.
pub trait Text<'a>: nom::Input<Item = char> {
    /// The text that has not been read yet.
    fn text(&self) -> &'a str;

    #[doc(hidden)]
    #[inline]
    fn at_text(&self, tail: Tail<'a>) -> Self {
        self.take_from(self.input_len() - tail.0.len())
    }

    #[doc(hidden)]
    #[inline]
    fn counted_text_offset(&self) -> Option<Counted> {
        None
    }
}

/// The offset that a `LocatedSpan` has counted. As with [`Tail`], other crates can't name the type.
pub struct Counted(usize);

/// The end of an input's text. An input that is a plain string can become it without checking for a
/// character boundary. Other crates can't name the type, so the methods that take it are private.
pub struct Tail<'a>(pub(crate) &'a str);

impl<'a> Text<'a> for &'a str {
    #[inline]
    fn text(&self) -> &'a str {
        self
    }

    #[inline]
    fn at_text(&self, tail: Tail<'a>) -> Self {
        tail.0
    }
}

impl<'a, X: Clone> Text<'a> for LocatedSpan<&'a str, X> {
    #[inline]
    fn text(&self) -> &'a str {
        self.fragment()
    }

    #[inline]
    fn counted_text_offset(&self) -> Option<Counted> {
        Some(Counted(self.location_offset()))
    }
}

/// An input for the combinators: any [`Text`], `&[u8]`, a [`LocatedSpan`] of bytes, or a
/// [`Partial`](super::Partial) of one of those.
///
/// Bytes are read as UTF-8. Where a token has others, that is a `Failure` at the first of them.
///
/// ```
/// use tagnom::combinators::{Cause, Fault, json_string};
///
/// assert_eq!(json_string::<_, Fault<_>>(&b"\"a\"\xFF"[..]), Ok((&b"\xFF"[..], "a".into())));
/// let Err(nom::Err::Failure(fault)) = json_string::<_, Fault<_>>(&b"\"a\xFF\""[..]) else { panic!() };
/// assert_eq!((fault.cause(), *fault.input()), (Cause::InvalidUtf8, &b"\xFF\""[..]));
/// ```
pub trait Source<'a>: nom::Input {
    /// All that has not been read yet.
    fn unread_bytes(&self) -> &'a [u8];

    /// The same as a string, if it is one already.
    #[inline]
    fn unread_text(&self) -> Option<&'a str> {
        None
    }

    /// Whether more input may follow its end.
    #[inline]
    fn may_go_on(&self) -> bool {
        false
    }

    #[doc(hidden)]
    #[inline]
    fn at_tail(&self, tail: Tail<'a>) -> Self {
        self.take_from(self.input_len() - tail.0.len())
    }

    #[doc(hidden)]
    #[inline]
    fn counted_offset(&self) -> Option<Counted> {
        None
    }

    /// Called before `Incomplete` is returned, which nom's `complete` may turn into a plain mismatch. It is
    /// given the text that would most likely end the token.
    #[doc(hidden)]
    #[inline]
    fn note_starved(&self, _: Tail<'a>) {}
}

/// Where `input` starts in `source`, of which it may be any part or a copy.
#[inline]
pub(crate) fn start_in<'a>(source: &[u8], input: &impl Source<'a>) -> usize {
    let by_address = offset_in_bytes(source, input.unread_bytes());
    let counted = input.counted_offset().map(|Counted(offset)| offset.min(source.len()));
    by_address.or(counted).unwrap_or(source.len().saturating_sub(input.input_len()))
}

/// The same in a string, where nom may have misplaced an empty rest.
#[inline]
pub(crate) fn start_in_text<'a>(source: &str, input: &impl Source<'a>) -> usize {
    match (input.unread_text(), input.counted_offset()) {
        (Some(rest), None) => start_of_rest(source, rest),
        _ => start_in(source.as_bytes(), input),
    }
}

impl<'a, I: Text<'a>> Source<'a> for I {
    #[inline]
    fn unread_bytes(&self) -> &'a [u8] {
        self.text().as_bytes()
    }

    #[inline]
    fn unread_text(&self) -> Option<&'a str> {
        Some(self.text())
    }

    #[inline]
    fn at_tail(&self, tail: Tail<'a>) -> Self {
        self.at_text(tail)
    }

    #[inline]
    fn counted_offset(&self) -> Option<Counted> {
        self.counted_text_offset()
    }
}

impl<'a> Source<'a> for &'a [u8] {
    #[inline]
    fn unread_bytes(&self) -> &'a [u8] {
        self
    }
}

impl<'a, X: Clone> Source<'a> for LocatedSpan<&'a [u8], X> {
    #[inline]
    fn unread_bytes(&self) -> &'a [u8] {
        self.fragment()
    }

    #[inline]
    fn counted_offset(&self) -> Option<Counted> {
        Some(Counted(self.location_offset()))
    }
}

/// How many bytes are left. Unlike `input_len`, this does not tell a format's input that its end was looked at.
#[inline(always)]
pub(super) fn left<'a>(input: &impl Source<'a>) -> usize {
    input.unread_bytes().len()
}

/// The outcome of a step inside a token.
pub(super) type Checked<T, E> = Result<T, nom::Err<E>>;

#[inline]
pub(super) fn incomplete<'a, T, E>(input: &impl Source<'a>) -> Checked<T, E> {
    incomplete_before(input, "")
}

/// The same, for a token that most likely goes on up to `closer`.
#[inline]
pub(super) fn incomplete_before<'a, T, E>(
    input: &impl Source<'a>,
    closer: &'static str,
) -> Checked<T, E> {
    input.note_starved(Tail(closer));
    Err(nom::Err::Incomplete(Needed::Unknown))
}

/// Fails as [`incomplete_before`] does, if partial input ends at `at`.
#[inline(always)]
pub(super) fn wait_at<'a, E>(
    input: &impl Source<'a>,
    at: usize,
    closer: &'static str,
) -> Checked<(), E> {
    if input.may_go_on() && at >= input.unread_bytes().len() {
        incomplete_before(input, closer)
    } else {
        Ok(())
    }
}

/// The bytes from `start` to `end`, as a string.
#[inline(always)]
pub(super) fn slice<'a, I: Source<'a>, E: TokenError<I>>(
    input: &I,
    start: usize,
    end: usize,
) -> Checked<&'a str, E> {
    match input.unread_text() {
        Some(text) => Ok(&text[start..end]),
        None => core::str::from_utf8(&input.unread_bytes()[start..end]).map_err(|error| {
            failure(input.take_from(start + error.valid_up_to()), Cause::InvalidUtf8)
        }),
    }
}

/// The input after its first `length` bytes, and those bytes.
#[inline(always)]
pub(super) fn split<'a, I: Source<'a>, E: TokenError<I>>(
    input: &I,
    length: usize,
) -> IResult<I, &'a str, E> {
    match input.unread_text() {
        Some(text) => {
            let (head, tail) =
                text.split_at_checked(length).expect("a token ends with a character");
            Ok((input.at_tail(Tail(tail)), head))
        }
        None => Ok((input.take_from(length), slice(input, 0, length)?)),
    }
}

/// The input after `prefix`, if it starts with that.
#[inline(always)]
pub(super) fn after<'a, I: Source<'a>, E>(input: &I, prefix: &str) -> Checked<Option<I>, E> {
    let rest = match (input.unread_text(), prefix.as_bytes()) {
        // With the length known to be 1, this compiles to one comparison.
        (Some(text), [_]) => text.strip_prefix(prefix),
        _ => return Ok(has_at(input, 0, prefix)?.then(|| input.take_from(prefix.len()))),
    };
    match rest {
        Some(rest) => Ok(Some(input.at_tail(Tail(rest)))),
        None => byte_at(input, 0).map(|_| None),
    }
}

/// If `closer` stands at `at`, the input after it and the text before it.
#[inline(always)]
pub(super) fn closed_at<'a, I: Source<'a>, E: TokenError<I>>(
    input: &I,
    at: usize,
    closer: &str,
) -> Checked<Option<(I, &'a str)>, E> {
    if !has_at(input, at, closer)? {
        return Ok(None);
    }
    let (rest, text) = split(input, at)?;
    Ok(after(&rest, closer)?.map(|rest| (rest, text)))
}

/// The byte at `at`. The end of partial input is `Incomplete`.
#[inline(always)]
pub(super) fn byte_at<'a, I: Source<'a>, E>(input: &I, at: usize) -> Checked<Option<u8>, E> {
    match input.unread_bytes().get(at) {
        None if input.may_go_on() => incomplete(input),
        byte => Ok(byte.copied()),
    }
}

/// The character at `at`, in the same way.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn char_at<'a, I: Source<'a>, E: TokenError<I>>(
    input: &I,
    at: usize,
) -> Checked<Option<char>, E> {
    match (byte_at(input, at)?, input.unread_text()) {
        (Some(0x80..), Some(text)) => Ok(text[at..].chars().next()),
        (Some(0x80..), None) => {
            let bytes = &input.unread_bytes()[at..];
            let bytes = &bytes[..bytes.len().min(4)];
            let is_cut =
                || core::str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none());
            match bytes.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) {
                None if input.may_go_on() && is_cut() => incomplete(input),
                None => Err(failure(input.take_from(at), Cause::InvalidUtf8)),
                character => Ok(character),
            }
        }
        (byte, _) => Ok(byte.map(char::from)),
    }
}

/// Whether `text` stands at `at`. Partial input that could still grow into it is `Incomplete`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn has_at<'a, I: Source<'a>, E>(
    input: &I,
    at: usize,
    text: impl AsRef<[u8]>,
) -> Checked<bool, E> {
    let bytes = &input.unread_bytes()[at..];
    let text = text.as_ref();
    // For one byte this spares a `memcmp` call.
    let is_there =
        if let [only] = text { bytes.first() == Some(only) } else { bytes.starts_with(text) };
    if !is_there && input.may_go_on() && text.starts_with(bytes) {
        incomplete(input)
    } else {
        Ok(is_there)
    }
}

/// The end of the bytes from `at` on that `belong`.
#[inline]
pub(super) fn run_end<'a, I: Source<'a>, E>(
    input: &I,
    mut at: usize,
    belong: impl Fn(u8) -> bool,
) -> Checked<usize, E> {
    while byte_at(input, at)?.is_some_and(&belong) {
        at += 1;
    }
    Ok(at)
}

/// The length of the LF, CRLF or CR at `at`, or 0.
pub(super) fn line_break_at<'a, I: Source<'a>, E>(input: &I, at: usize) -> Checked<usize, E> {
    Ok(match byte_at(input, at)? {
        Some(b'\r') if byte_at(input, at + 1)? == Some(b'\n') => 2,
        Some(b'\r' | b'\n') => 1,
        _ => 0,
    })
}

/// The input has ended inside the token that starts at `opener`.
pub(super) fn unclosed<'a, I: Source<'a>, T, E: TokenError<I>>(
    opener: I,
    what: &'static str,
    closer: &'static str,
) -> Checked<T, E> {
    if opener.may_go_on() {
        incomplete_before(&opener, closer)
    } else {
        Err(failure(opener, Cause::Unclosed { what, closer }))
    }
}

/// Runs a parser that a combinator was given, in the mode that suits the input.
#[inline(always)]
pub(super) fn run<'a, I: Source<'a>, P: nom::Parser<I>>(
    parser: &mut P,
    input: I,
) -> IResult<I, P::Output, P::Error> {
    if input.may_go_on() { parser.parse(input) } else { parser.parse_complete(input) }
}
