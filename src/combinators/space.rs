//! Whitespace, alone or mixed with comments.

use nom::{IResult, Parser};

use super::input::{Checked, byte_at, char_at, left, line_break_at, run, split};
use super::{Cause, CharSet, Source, TokenError, mismatch, scan};

#[inline]
pub(crate) fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r')
}

/// Whether `text` holds nothing but whitespace.
pub(crate) fn is_blank(text: &str) -> bool {
    space_length(text.as_bytes()) == text.len()
}

#[inline(always)]
fn space_length(bytes: &[u8]) -> usize {
    scan::until(bytes, |b| !(b.is(b' ') | b.is(b'\n') | b.is(b'\t') | b.is(b'\r')))
}

/// Reads any number of spaces, tabs, CRs and LFs: the whitespace of JSON and XML.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::whitespace;
///
/// assert_eq!(whitespace::<_, Error<_>>(" \n x"), Ok(("x", " \n ")));
/// assert_eq!(whitespace::<_, Error<_>>("x"), Ok(("x", "")));
/// ```
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn whitespace<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    // With the two usual lengths as constants, slicing needs no further checks.
    match input.unread_bytes() {
        [b'!'..=0xFF, ..] => Ok((input, "")),
        [b' ', b'!'..=0x7F, ..] => split(&input, 1),
        bytes => {
            let length = space_length(bytes);
            byte_at(&input, length)?;
            split(&input, length)
        }
    }
}

/// Reads [`whitespace`], of at least one character.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::whitespace1;
///
/// assert_eq!(whitespace1::<_, Error<_>>("\tx"), Ok(("x", "\t")));
/// assert!(whitespace1::<_, Error<_>>("x").is_err());
/// ```
#[inline(always)]
pub fn whitespace1<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    match whitespace(input)? {
        (input, "") => mismatch(input, Cause::Expected("whitespace")),
        found => Ok(found),
    }
}

/// Reads LF, CRLF or CR.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::line_break;
///
/// assert_eq!(line_break::<_, Error<_>>("\r\n\n"), Ok(("\n", "\r\n")));
/// ```
#[inline]
pub fn line_break<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    match line_break_at(&input, 0)? {
        0 => mismatch(input, Cause::Expected("a line break")),
        length => split(&input, length),
    }
}

/// Reads CRLF, or one of [`CharSet::LINE_BREAKS`].
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::unicode_line_break;
///
/// assert_eq!(unicode_line_break::<_, Error<_>>("\u{2028}\n"), Ok(("\n", "\u{2028}")));
/// ```
#[inline]
pub fn unicode_line_break<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    match unicode_line_break_length(&input)? {
        0 => mismatch(input, Cause::Expected("a line break")),
        length => split(&input, length),
    }
}

#[inline]
pub(super) fn unicode_line_break_length<'a, I: Source<'a>, E: TokenError<I>>(
    input: &I,
) -> Checked<usize, E> {
    match char_at(input, 0)?.filter(|&next| CharSet::LINE_BREAKS.contains(next)) {
        Some('\r') => line_break_at(input, 0),
        next => Ok(next.map_or(0, char::len_utf8)),
    }
}

/// Skips any mix of [`whitespace`] and what `comment` reads. An unclosed comment is a `Failure`.
///
/// ```
/// use nom::{IResult, branch::alt};
/// use tagnom::combinators::{block_comment, line_comment, trivia};
///
/// let mut skip = trivia(alt((line_comment("//"), block_comment("/*", "*/"))));
/// let result: IResult<&str, ()> = skip(" // a\n /* b */ 1");
/// assert_eq!(result, Ok(("1", ())));
/// ```
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn trivia<'a, I: Source<'a>, E: TokenError<I>>(
    mut comment: impl Parser<I, Error = E>,
) -> impl FnMut(I) -> IResult<I, (), E> {
    #[inline(always)]
    move |mut input: I| loop {
        (input, _) = whitespace(input)?;
        match run(&mut comment, input.clone()) {
            Ok((rest, _)) if left(&rest) < left(&input) => input = rest,
            Ok(_) | Err(nom::Err::Error(_)) => return Ok((input, ())),
            Err(failure) => return Err(failure),
        }
    }
}
