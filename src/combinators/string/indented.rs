//! Long strings whose indentation is that of their closer.

use alloc::string::String;
use alloc::vec::Vec;

use nom::{AsBytes, IResult, Parser};

use super::StringSyntax;
use super::body::Body;
use crate::combinators::input::{Checked, char_at, has_at, run, slice, split, unclosed};
use crate::combinators::space::unicode_line_break_length;
use crate::combinators::{
    Cause, CharSet, Source, TokenError, Unescaped, failure, mismatch, refuse,
};
use crate::error::expected::A_STRING;

/// One line of the string, with its escapes resolved.
struct Line<'a, I> {
    start: I,
    indentation: &'a str,
    /// What follows the indentation. It is empty in a blank line.
    text: String,
}

/// Reads a string of several lines, as KDL, Swift and C# have. A line break follows its opener, and its closer has
/// a line of its own. What stands before the closer is taken off every line, and a line that lacks it is a
/// `Failure`. Line breaks and spaces are Unicode's, and each line break becomes LF.
///
/// `opening` and `syntax` are as for [`fenced`](super::fenced). Without a fence, give it nom's `success("")`.
///
/// ```
/// use nom::{IResult, combinator::success};
/// use tagnom::combinators::{StringSyntax, indented, json_escape};
///
/// let mut string = indented(success(""), StringSyntax::new("'''"), json_escape);
/// let result: IResult<&str, _> = string("'''\n  a\n\n   b\\t\n  ''';");
/// assert_eq!(result, Ok((";", "a\n\n b\t".into())));
/// assert!(matches!(string("'''\n a\n  '''"), Err(nom::Err::Failure(_))));
/// ```
pub fn indented<'a, I: Source<'a>, E: TokenError<I>>(
    mut opening: impl Parser<I, Output: AsBytes, Error = E>,
    syntax: StringSyntax,
    mut escape: impl Parser<I, Output = Unescaped, Error = E>,
) -> impl FnMut(I) -> IResult<I, String, E> {
    move |input: I| {
        let (start, tag) = run(&mut opening, input.clone())?;
        if !has_at(&start, 0, syntax.opener)? {
            return mismatch(input, Cause::Expected(A_STRING));
        }
        let body = Body { syntax: &syntax, tag: tag.as_bytes() };
        let mut rest = start.take_from(syntax.opener.len());
        let mut lines = Vec::new();
        loop {
            let length = unicode_line_break_length(&rest)?;
            if length == 0 {
                return refuse(rest, Cause::Expected("a line break after the opening quotes"));
            }
            let line;
            (rest, line) = read_line(&input, rest.take_from(length), &body, &mut escape)?;
            match body.closer_end(&rest, 0)? {
                None => lines.push(line),
                Some(end) if line.text.is_empty() => {
                    return Ok((rest.take_from(end), joined(lines, line.indentation)?));
                }
                Some(_) => {
                    return refuse(
                        rest,
                        Cause::Invalid("the closing quotes need a line of their own"),
                    );
                }
            }
        }
    }
}

/// Reads up to a line break or the closer of the string that starts at `opener`.
fn read_line<'a, I: Source<'a>, E: TokenError<I>>(
    opener: &I,
    start: I,
    body: &Body<'_>,
    escape: &mut impl Parser<I, Output = Unescaped, Error = E>,
) -> IResult<I, Line<'a, I>, E> {
    let (mut rest, indentation) = split(&start, CharSet::SPACES.run_end(&start, 0)?)?;
    let mut text = String::new();
    loop {
        let Some(next) = char_at(&rest, 0)? else { return unclosed(opener.clone(), "string", "") };
        if CharSet::LINE_BREAKS.contains(next) || body.closer_end(&rest, 0)?.is_some() {
            return Ok((rest, Line { start, indentation, text }));
        }
        if next.is_ascii() && body.syntax.is_introducer(next as u8) {
            match run(escape, rest.clone()) {
                Ok((after, unescaped)) if after.input_len() < rest.input_len() => {
                    unescaped.push_to(&mut text);
                    rest = after;
                }
                Ok(_) | Err(nom::Err::Error(_)) => return refuse(rest, Cause::UnknownEscape),
                Err(other) => return Err(other),
            }
        } else if body.syntax.allowed.contains(next) {
            text.push_str(slice(&rest, 0, next.len_utf8())?);
            rest = rest.take_from(next.len_utf8());
        } else {
            return refuse(rest, Cause::ForbiddenCharacter);
        }
    }
}

fn joined<'a, I: Source<'a>, E: TokenError<I>>(
    lines: Vec<Line<'a, I>>,
    margin: &str,
) -> Checked<String, E> {
    let mut whole = String::new();
    for (index, Line { start, indentation, text }) in lines.into_iter().enumerate() {
        whole.push_str(if index > 0 { "\n" } else { "" });
        match indentation.strip_prefix(margin) {
            _ if text.is_empty() => {}
            Some(deeper) => whole.extend([deeper, &text]),
            None => {
                return Err(failure(
                    start,
                    Cause::Invalid("this line is not indented like the closing quotes"),
                ));
            }
        }
    }
    Ok(whole)
}
