//! Comments. Each parser gives the text between the delimiters.

use alloc::borrow::Cow;

use nom::IResult;

use super::input::split;
use super::markup::section;
use super::{Cause, MarkupSyntax, Text, TokenError, refuse, scan, symbol};

/// Reads from `opener` to the next LF or CR, or to the end of the input. The line break stays.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::line_comment;
///
/// assert_eq!(line_comment::<_, Error<_>>("#")("# note\nx"), Ok(("\nx", " note")));
/// ```
#[inline]
pub fn line_comment<'a, I: Text<'a>, E: TokenError<I>>(
    opener: &'static str,
) -> impl Fn(I) -> IResult<I, &'a str, E> + Copy {
    move |input: I| {
        let (body, ()) = symbol(opener)(input)?;
        Ok(split(&body, scan::until(body.text().as_bytes(), |b| b.is(b'\n') | b.is(b'\r'))))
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
pub fn block_comment<'a, I: Text<'a>, E: TokenError<I>>(
    opener: &'static str,
    closer: &'static str,
) -> impl Fn(I) -> IResult<I, &'a str, E> + Copy {
    move |input: I| {
        let (body, ()) = symbol(opener)(input.clone())?;
        match scan::find(body.text(), closer) {
            Some(length) => Ok((body.take_from(length + closer.len()), &body.text()[..length])),
            None => refuse(input, Cause::Unclosed { what: "comment", closer }),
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
pub fn nested_comment<'a, I: Text<'a>, E: TokenError<I>>(
    opener: &'static str,
    closer: &'static str,
) -> impl Fn(I) -> IResult<I, &'a str, E> + Copy {
    move |input: I| {
        let (body, ()) = symbol(opener)(input.clone())?;
        let bytes = body.text().as_bytes();
        let (mut at, mut depth) = (0, 1_usize);
        while at < bytes.len() {
            if bytes[at..].starts_with(closer.as_bytes()) {
                depth -= 1;
                if depth == 0 {
                    return Ok((body.take_from(at + closer.len()), &body.text()[..at]));
                }
                at += closer.len();
            } else if !opener.is_empty() && bytes[at..].starts_with(opener.as_bytes()) {
                depth += 1;
                at += opener.len();
            } else {
                at += 1;
            }
        }
        refuse(input, Cause::Unclosed { what: "comment", closer })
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
pub fn xml_comment<'a, I: Text<'a>, E: TokenError<I>>(
    syntax: MarkupSyntax,
) -> impl Fn(I) -> IResult<I, Cow<'a, str>, E> + Copy {
    move |input: I| {
        const UNCLOSED: Cause = Cause::Unclosed { what: "comment", closer: "-->" };
        let (body, ()) = symbol("<!--")(input.clone())?;
        let (rest, text) = section(body, "--", syntax)?;
        match rest.text().as_bytes() {
            [b'-', b'-', b'>', ..] => Ok((rest.take_from(3), text)),
            [_, _, _, ..] => {
                refuse(rest, Cause::ForbiddenSequence { text: "--", place: "a comment" })
            }
            _ => refuse(input, UNCLOSED),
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
pub fn shebang<'a, I: Text<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    let (rest, line) = line_comment("#!")(input)?;
    let line_break = if rest.text().starts_with("\r\n") { 2 } else { rest.input_len().min(1) };
    Ok((rest.take_from(line_break), line))
}
