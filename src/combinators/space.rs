//! Whitespace, alone or mixed with comments.

use nom::{IResult, Parser};

use super::input::split;
use super::{Cause, Text, TokenError, mismatch, scan};

#[inline(always)]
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
#[inline(always)]
pub fn whitespace<'a, I: Text<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    // With the two usual lengths as constants, slicing needs no further checks.
    Ok(match input.text().as_bytes() {
        [b'!'..=0xFF, ..] => (input, ""),
        [b' ', b'!'..=0x7F, ..] => split(&input, 1),
        bytes => split(&input, space_length(bytes)),
    })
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
pub fn whitespace1<'a, I: Text<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    match space_length(input.text().as_bytes()) {
        0 => mismatch(input, Cause::Expected("whitespace")),
        length => Ok(split(&input, length)),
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
#[inline(always)]
pub fn trivia<'a, I: Text<'a>, E: TokenError<I>>(
    mut comment: impl Parser<I, Error = E>,
) -> impl FnMut(I) -> IResult<I, (), E> {
    #[inline(always)]
    move |mut input: I| loop {
        (input, _) = whitespace(input)?;
        match comment.parse_complete(input.clone()) {
            Ok((rest, _)) if rest.input_len() < input.input_len() => input = rest,
            Ok(_) | Err(nom::Err::Error(_)) => return Ok((input, ())),
            Err(failure) => return Err(failure),
        }
    }
}
