//! Quoted strings.
//!
//! Read `syntax` first. This file has the usual case, a string without escapes, and `body` all others.

mod body;
mod indented;
mod syntax;
mod values;

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

use body::{Body, Value};
pub use indented::indented;
use nom::{AsBytes, IResult, Parser};
pub use syntax::{Controls, StringSyntax};
use values::{Bytes, Characters, Pieces};

use super::input::{Checked, after, closed_at, has_at, left, run, slice, unclosed};
use super::{Cause, Source, TokenError, Unescaped, json_escape, mismatch, scan};
use crate::combinators::inlining::{Inlined, inlined};
use crate::error::expected::A_STRING;

/// Reads a string of the given `syntax`, calling `escape` at each escape's first character. The
/// result borrows from the input unless an escape forces a copy.
///
/// ```
/// use nom::{IResult, branch::alt};
/// use tagnom::combinators::{StringSyntax, numeric_reference, quoted, xml_entity};
///
/// const SYNTAX: StringSyntax = StringSyntax::between("«", "»").escapes_at('&');
/// let mut string = quoted(SYNTAX, alt((xml_entity, numeric_reference(|_| true))));
/// let result: IResult<&str, _> = string("«a &lt; &#98;»!");
/// assert_eq!(result, Ok(("!", "a < b".into())));
/// ```
#[inline]
pub fn quoted<'a, I: Source<'a>, E: TokenError<I>>(
    syntax: StringSyntax,
    mut escape: impl Parser<I, Output = Unescaped, Error = E>,
) -> impl FnMut(I) -> IResult<I, Cow<'a, str>, E> {
    #[inline(always)]
    move |input: I| string(input, &syntax, &mut escape)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn string<'a, I: Source<'a>, E: TokenError<I>>(
    input: I,
    syntax: &StringSyntax,
    escape: &mut impl Parser<I, Output = Unescaped, Error = E>,
) -> IResult<I, Cow<'a, str>, E> {
    // A `LocatedSpan` counts lines at each move, so it passes the opener, the text and the closer in one.
    if input.counted_offset().is_some()
        && syntax.ends_at_first_closer()
        && has_at(&input, 0, syntax.opener)?
    {
        let start = syntax.opener.len();
        let end = start + syntax.plain_length(&input.unread_bytes()[start..]);
        if has_at(&input, end, syntax.closer)? {
            let text = slice(&input, start, end)?;
            return Ok((input.take_from(end + syntax.closer.len()), Cow::Borrowed(text)));
        }
    }
    let Some(body) = after(&input, syntax.opener)? else {
        return mismatch(input, Cause::Expected(A_STRING));
    };
    let mut plain = 0;
    if syntax.ends_at_first_closer() {
        plain = syntax.plain_length(body.unread_bytes());
        if let Some((rest, text)) = closed_at(&body, plain, syntax.closer)? {
            return Ok((rest, Cow::Borrowed(text)));
        }
    }
    rarely();
    // A copy, or the compiler would not treat the parts of the syntax as constants above.
    irregular(input, plain, &core::hint::black_box(*syntax), escape)
}

/// Marks a branch as rare, without making what it calls slow as `#[cold]` would.
#[cold]
fn rarely() {}

/// The rest of a string whose first `plain` bytes are known to be.
#[inline(always)]
fn irregular<'a, I: Source<'a>, E: TokenError<I>>(
    input: I,
    plain: usize,
    syntax: &StringSyntax,
    escape: &mut impl Parser<I, Output = Unescaped, Error = E>,
) -> IResult<I, Cow<'a, str>, E> {
    /// It gives only a length, since a whole result would be copied on through each caller.
    #[inline(never)]
    fn read<'a, I: Source<'a>, E: TokenError<I>>(
        input: I,
        plain: usize,
        syntax: &StringSyntax,
        value: &mut impl Value<I, E>,
    ) -> Checked<usize, E> {
        let body = input.take_from(syntax.opener.len());
        let rest = Body { syntax, tag: &[] }.read(input.clone(), body, plain, value)?;
        Ok(left(&input) - left(&rest))
    }

    let mut value = Characters { text: Cow::Borrowed(""), escape };
    let length = read(input.clone(), plain, syntax, &mut value)?;
    Ok((input.take_from(length), value.text))
}

/// Reads the opener at `start` and all after it. The token as a whole starts at `input`.
fn whole<'a, I: Source<'a>, E: TokenError<I>>(
    input: I,
    start: I,
    body: &Body<'_>,
    value: &mut impl Value<I, E>,
) -> Checked<I, E> {
    if !has_at(&start, 0, body.syntax.opener)? {
        return mismatch(input, Cause::Expected(A_STRING)).map(|(rest, ())| rest);
    }
    body.read(input, start.take_from(body.syntax.opener.len()), 0, value)
}

/// Reads a string whose closer repeats a part of its opener. `opening` reads the opener and gives that
/// part, the tag. `syntax` is a [`StringSyntax::fence`] or [`StringSyntax::HEREDOC`].
///
/// ```
/// use nom::{IResult, bytes::complete::take_while, sequence::delimited};
/// use tagnom::combinators::{StringSyntax, fenced, no_escape, symbol};
///
/// let opening = delimited(symbol("["), take_while(|c| c == '='), symbol("["));
/// let result: IResult<&str, _> = fenced(opening, StringSyntax::fence("]", "]"), no_escape)("[=[a]]b]=]");
/// assert_eq!(result, Ok(("", "a]]b".into())));
/// ```
pub fn fenced<'a, I: Source<'a>, E: TokenError<I>>(
    mut opening: impl Parser<I, Output: AsBytes, Error = E>,
    syntax: StringSyntax,
    mut escape: impl Parser<I, Output = Unescaped, Error = E>,
) -> impl FnMut(I) -> IResult<I, Cow<'a, str>, E> {
    move |input: I| {
        let (start, tag) = run(&mut opening, input.clone())?;
        let mut value = Characters { text: Cow::Borrowed(""), escape: &mut escape };
        Ok((
            whole(input, start, &Body { syntax: &syntax, tag: tag.as_bytes() }, &mut value)?,
            value.text,
        ))
    }
}

/// Reads a string of bytes. At an escape it tries `byte_escape` and then `escape`, whose characters
/// become UTF-8. In input of bytes, the string need not be UTF-8 if `syntax` allows all beyond ASCII.
///
/// ```
/// use nom::IResult;
/// use tagnom::combinators::{DigitSyntax, StringSyntax, byte_escape, json_escape, quoted_bytes};
///
/// let byte = byte_escape(DigitSyntax::new("\\x", 16, 2..=2));
/// let result: IResult<&str, _> = quoted_bytes(StringSyntax::between("b\"", "\""), byte, json_escape)(r#"b"\xff\n""#);
/// assert_eq!(result, Ok(("", b"\xff\n".into())));
/// ```
pub fn quoted_bytes<'a, I: Source<'a>, E: TokenError<I>>(
    syntax: StringSyntax,
    mut byte_escape: impl Parser<I, Output = u8, Error = E>,
    mut escape: impl Parser<I, Output = Unescaped, Error = E>,
) -> impl FnMut(I) -> IResult<I, Cow<'a, [u8]>, E> {
    move |input: I| {
        let mut value =
            Bytes { bytes: Cow::Borrowed(&[]), byte_escape: &mut byte_escape, escape: &mut escape };
        Ok((
            whole(input.clone(), input, &Body { syntax: &syntax, tag: &[] }, &mut value)?,
            value.bytes,
        ))
    }
}

/// A part of an [`interpolated`] string.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece<'a, T> {
    /// Text, with its escapes resolved. It is never empty, and never follows other text.
    Text(Cow<'a, str>),
    /// What the parser for parts gave.
    Value(T),
}

/// Reads a string in pieces, calling `part` at each `opener`. Where that does not match, the opener
/// is an ordinary character. If `part` reads strings in turn, it must limit its own depth.
///
/// ```
/// use nom::{IResult, character::complete::alpha1, sequence::preceded};
/// use tagnom::combinators::{Piece, StringSyntax, identity_escape, interpolated, symbol};
///
/// let mut string = interpolated(StringSyntax::new("\""), identity_escape, '$', preceded(symbol("$"), alpha1));
/// let result: IResult<&str, _> = string(r#""$x costs \$y or $1""#);
/// assert_eq!(result, Ok(("", vec![Piece::Value("x"), Piece::Text(" costs $y or $1".into())])));
/// ```
///
/// # Panics
/// If `opener` is not ASCII.
pub fn interpolated<'a, I: Source<'a>, E: TokenError<I>, T>(
    syntax: StringSyntax,
    escape: impl Parser<I, Output = Unescaped, Error = E>,
    opener: char,
    part: impl Parser<I, Output = T, Error = E>,
) -> impl FnMut(I) -> IResult<I, Vec<Piece<'a, T>>, E> {
    let mut pieces = fenced_pieces(|input| Ok((input, "")), syntax, escape, opener, part);
    move |input: I| {
        pieces(input).map(|(rest, all)| (rest, all.into_iter().map(|(piece, _)| piece).collect()))
    }
}

/// [`fenced`] and [`interpolated`] in one, as for a shell's heredoc. Each piece comes with its range of bytes,
/// counted from the start of the token. For a string in plain quotes, `opening` is nom's `success("")`.
///
/// ```
/// use nom::{IResult, character::complete::alpha1, sequence::{delimited, preceded}};
/// use tagnom::combinators::{Piece, StringSyntax, fenced_pieces, line_break, no_escape, symbol};
///
/// let opening = delimited(symbol("<<"), alpha1, line_break);
/// let mut heredoc = fenced_pieces(opening, StringSyntax::HEREDOC, no_escape, '$', preceded(symbol("$"), alpha1));
/// let result: IResult<&str, _> = heredoc("<<E\nHi $who\nE");
/// let pieces = vec![(Piece::Text("Hi ".into()), 4..7), (Piece::Value("who"), 7..11), (Piece::Text("\n".into()), 11..12)];
/// assert_eq!(result, Ok(("", pieces)));
/// ```
///
/// # Panics
/// If `opener` is not ASCII.
#[expect(clippy::type_complexity, reason = "a name for it would be one more item to look up")]
pub fn fenced_pieces<'a, I: Source<'a>, E: TokenError<I>, T>(
    mut opening: impl Parser<I, Output: AsBytes, Error = E>,
    syntax: StringSyntax,
    mut escape: impl Parser<I, Output = Unescaped, Error = E>,
    opener: char,
    mut part: impl Parser<I, Output = T, Error = E>,
) -> impl FnMut(I) -> IResult<I, Vec<(Piece<'a, T>, Range<usize>)>, E> {
    assert!(opener.is_ascii(), "a part starts at an ASCII character");
    let syntax = syntax.stopping_at(opener as u8);
    move |input: I| {
        let (start, tag) = run(&mut opening, input.clone())?;
        let mut value = Pieces::new(input.input_len(), &mut escape, opener as u8, &mut part);
        let rest = whole(input, start, &Body { syntax: &syntax, tag: tag.as_bytes() }, &mut value)?;
        Ok((rest, value.finish()))
    }
}

/// Reads a string of JSON (RFC 8259).
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::json_string;
///
/// assert_eq!(json_string::<_, Error<_>>(r#""caf\u00e9": 1"#), Ok((": 1", "café".into())));
/// ```
#[inline]
pub fn json_string<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Cow<'a, str>, E> {
    string(input, &const { StringSyntax::new("\"") }, &mut Inlined(inlined!(json_escape)))
}

/// Reads a string between two `fence`s, such as `"""`, in which nothing is an escape. Further quotes
/// next to the closing fence belong to the string.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::triple_quoted;
///
/// assert_eq!(triple_quoted::<_, Error<_>>("'''")(r"'''a \n 'b''''"), Ok(("", r"a \n 'b'")));
/// ```
pub fn triple_quoted<'a, I: Source<'a>, E: TokenError<I>>(
    fence: &'static str,
) -> impl Fn(I) -> IResult<I, &'a str, E> + Copy {
    move |input: I| {
        if !has_at(&input, 0, fence)? {
            return mismatch(input, Cause::Expected(A_STRING));
        }
        let Some(length) = scan::find(&input.unread_bytes()[fence.len()..], fence) else {
            return unclosed(input, "string", fence);
        };
        let mut end = fence.len() + length;
        let quote = fence.chars().next().map_or(1, char::len_utf8);
        while !fence.is_empty() && has_at(&input, end + quote, fence)? {
            end += quote;
        }
        Ok((input.take_from(end + fence.len()), slice(&input, fence.len(), end)?))
    }
}
