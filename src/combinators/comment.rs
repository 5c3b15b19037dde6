//! Comments. Each parser gives the text between the delimiters. See `only` for a set of characters.

use alloc::borrow::Cow;

use nom::IResult;

use super::input::{line_break_at, slice, split, unclosed, wait_at};
use super::markup::section;
use super::{Cause, MarkupSyntax, Source, TokenError, refuse, scan, symbol};

/// Reads from `opener` to the next LF or CR, or to the end of the input. The line break stays.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::line_comment;
///
/// assert_eq!(line_comment::<_, Error<_>>("#")("# note\nx"), Ok(("\nx", " note")));
/// ```
#[inline]
pub fn line_comment<'a, I: Source<'a>, E: TokenError<I>>(
    opener: &'static str,
) -> impl Fn(I) -> IResult<I, &'a str, E> + Copy {
    move |input: I| {
        let (body, ()) = symbol(opener)(input)?;
        let length = scan::until(body.unread_bytes(), |b| b.is(b'\n') | b.is(b'\r'));
        wait_at(&body, length, "\n")?;
        split(&body, length)
    }
}

/// Reads from `opener` to the first `closer`.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::block_comment;
///
/// assert_eq!(block_comment::<_, Error<_>>("/*", "*/")("/* a /* b */x"), Ok(("x", " a /* b ")));
/// ```
#[inline]
pub fn block_comment<'a, I: Source<'a>, E: TokenError<I>>(
    opener: &'static str,
    closer: &'static str,
) -> impl Fn(I) -> IResult<I, &'a str, E> + Copy {
    move |input: I| {
        let (body, ()) = symbol(opener)(input.clone())?;
        match scan::find(body.unread_bytes(), closer) {
            Some(length) => Ok((body.take_from(length + closer.len()), slice(&body, 0, length)?)),
            None => unclosed(input, "comment", closer),
        }
    }
}

/// Reads from `opener` to the `closer` that balances it, at any depth and without recursion.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::nested_comment;
///
/// assert_eq!(nested_comment::<_, Error<_>>("(*", "*)")("(*a(*b*)*)x"), Ok(("x", "a(*b*)")));
/// ```
pub fn nested_comment<'a, I: Source<'a>, E: TokenError<I>>(
    opener: &'static str,
    closer: &'static str,
) -> impl Fn(I) -> IResult<I, &'a str, E> + Copy {
    move |input: I| {
        let (body, ()) = symbol(opener)(input.clone())?;
        let bytes = body.unread_bytes();
        let mut at = 0;
        let mut depth = 1_usize;
        while at < bytes.len() {
            if bytes[at..].starts_with(closer.as_bytes()) {
                depth -= 1;
                if depth == 0 {
                    return Ok((body.take_from(at + closer.len()), slice(&body, 0, at)?));
                }
                at += closer.len();
            } else if !opener.is_empty() && bytes[at..].starts_with(opener.as_bytes()) {
                depth += 1;
                at += opener.len();
            } else {
                at += 1;
            }
        }
        unclosed(input, "comment", closer)
    }
}

/// Reads an XML comment, which may hold neither `--` nor a character that `syntax` forbids.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::{MarkupSyntax, xml_comment};
///
/// let comment = xml_comment::<_, Error<_>>(MarkupSyntax::XML);
/// assert_eq!(comment("<!-- a-b -->x"), Ok(("x", " a-b ".into())));
/// assert!(matches!(comment("<!-- a--b -->"), Err(nom::Err::Failure(_))));
/// ```
#[inline]
pub fn xml_comment<'a, I: Source<'a>, E: TokenError<I>>(
    syntax: MarkupSyntax,
) -> impl Fn(I) -> IResult<I, Cow<'a, str>, E> + Copy {
    move |input: I| {
        let (body, ()) = symbol("<!--")(input.clone())?;
        let (rest, text) = section(body, "--", syntax)?;
        match rest.unread_bytes() {
            [b'-', b'-', b'>', ..] => Ok((rest.take_from(3), text)),
            [_, _, _, ..] => {
                refuse(rest, Cause::ForbiddenSequence { text: "--", place: "a comment" })
            }
            _ => unclosed(input, "comment", "-->"),
        }
    }
}

/// Reads a `#!` line together with its line break.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::shebang;
///
/// assert_eq!(shebang::<_, Error<_>>("#!/bin/sh\r\nx"), Ok(("x", "/bin/sh")));
/// ```
pub fn shebang<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    let (rest, line) = line_comment("#!")(input)?;
    Ok((rest.take_from(line_break_at(&rest, 0)?), line))
}
