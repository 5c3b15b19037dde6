//! The tokens of February 2018, in the order of its syntax page, and what later editions change in them.

use alloc::borrow::Cow;

use nom::branch::alt;
use nom::combinator::value;
use nom::multi::fold_many0;
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::Edition;
use crate::combinators::inlining::{Inlined, inlined, rebuilt};
use crate::combinators::{
    self, Cause, CharSet, Controls, Fault, NumberSyntax, Source, StringSyntax, TokenError,
    Unescaped, backslash_escape, block_comment, choice, json_escape, line_comment,
    line_continuation, matches_whole, mismatch, nested_comment, quoted, refuse, run_of, symbol,
    triple_quoted, when,
};
use crate::error::expected::A_VALUE;
use crate::format::{Input, Parsed, SyncPoints};
use crate::read::literal::reserved;
use crate::{Event, Number};

/// Reads a name without quotes, as a key or an element has.
///
/// ```text
/// identifier          ::= begin_identifier continue_identifier*
/// begin_identifier    ::= [a-zA-Z] | '_' | '$'
/// continue_identifier ::= begin_identifier | digit | '-' | '.'
/// ```
#[inline(always)]
pub fn name<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    combinators::identifier(
        |first| matches!(first, 'a'..='z' | 'A'..='Z' | '_' | '$'),
        |later| later.is_ascii() && CONTINUE_IDENTIFIER[later as usize],
    )(input)
}

/// A look-up is quicker than comparing with each range.
const CONTINUE_IDENTIFIER: [bool; 128] = {
    let mut table = [false; 128];
    let mut byte = 0_u8;
    while byte < 128 {
        table[byte as usize] =
            byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | b'-' | b'.');
        byte += 1;
    }
    table
};

/// "Property keys must not be a number."
#[inline(always)]
pub(super) fn is_numeric(key: &str) -> bool {
    const DECIMAL: NumberSyntax = NumberSyntax::JSON.plus_sign().bare_point().leading_zeros();
    matches!(key.as_bytes(), [b'+'..=b'9', ..]) && matches_whole(key, combinators::number(DECIMAL))
}

/// `mark_pragma ::= '{' ( pragma_escape | [^{}:;] )+ '}'`
pub(super) fn mark_pragma(input: Input<'_>) -> Parsed<'_, Cow<'_, str>> {
    let plain = run_of(const { CharSet::ALL.without("{}:;\\") });
    let piece = alt((plain, pragma_escape, value("\\", symbol("\\"))));
    let pieces = fold_many0(piece, Cow::default, |text, piece| text + piece);
    let (rest, text) = preceded(symbol("{"), pieces).parse_complete(input)?;
    if rest.unread_bytes().is_empty() {
        return refuse(input, Cause::Unclosed { what: "object or pragma", closer: "}" });
    }
    symbol("}")(rest).map(|(rest, ())| (rest, text))
}

/// `pragma_escape ::= '\' ( '{' | '}' | ':' | ';' )`
fn pragma_escape(input: Input<'_>) -> Parsed<'_, &str> {
    let sign = |sign: &'static str| value(sign, symbol(sign));
    preceded(symbol("\\"), alt((sign("{"), sign("}"), sign(":"), sign(";")))).parse_complete(input)
}

/// Reads a string in single, double or triple quotes. The first two may span lines; the last has no escapes.
/// Mark 1.0 has no triple quotes, and what it has in single ones is a symbol.
///
/// ```
/// use tagnom::mark::{Edition, string};
/// use tagnom::nom::IResult;
///
/// let result: IResult<&str, _> = string(Edition::February2018)(r"'''it's \n''',");
/// assert_eq!(result, Ok((",", r"it's \n".into())));
/// ```
#[inline(always)]
pub fn string<'a, I: Source<'a>, E: TokenError<I>>(
    edition: Edition,
) -> impl Fn(I) -> IResult<I, Cow<'a, str>, E> + Copy {
    #[inline(always)]
    move |input: I| match (edition, input.unread_bytes()) {
        (Edition::V1_0, [b'\'', ..]) => rebuilt(quoted_symbol(input)),
        (Edition::V1_0, _) => quoted(
            const { StringSyntax::new("\"").controls(Controls::All) },
            Inlined(inlined!(escape)),
        )(input),
        (_, [b'\'', ..] | [b'"', b'"', ..]) => rebuilt(rare_string(input)),
        _ => quoted(DOUBLE_QUOTES, Inlined(inlined!(escape)))(input),
    }
}

const DOUBLE_QUOTES: StringSyntax = StringSyntax::new("\"").controls(Controls::Whitespace);

#[inline(never)]
fn rare_string<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Cow<'a, str>, E> {
    const SINGLE_QUOTES: StringSyntax = StringSyntax::new("'").controls(Controls::Whitespace);
    choice((
        when("\"\"\"", triple_quoted("\"\"\"").map(Cow::Borrowed)),
        when("'''", triple_quoted("'''").map(Cow::Borrowed)),
        when("\"", quoted(DOUBLE_QUOTES, escape)),
        when("'", quoted(SINGLE_QUOTES, escape)),
    ))(input)
}

#[inline(never)]
fn quoted_symbol<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Cow<'a, str>, E> {
    quoted(const { StringSyntax::new("'").controls(Controls::All) }, escape)(input)
}

/// JSON's escapes, `\'`, and a backslash before a line break.
#[inline(always)]
fn escape<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    match input.unread_bytes().get(1) {
        Some(b'\'') => backslash_escape(&[('\'', '\'')])(input),
        Some(b'\r' | b'\n') => line_continuation(input),
        _ => json_escape(input),
    }
}

pub(super) const NUMBER: NumberSyntax =
    NumberSyntax::JSON.plus_sign().bare_point().non_finite().boundary();
pub(super) const NUMBER_1_0: NumberSyntax = NUMBER.non_finite_words("inf", "nan");

/// Reads one of JSON's numbers, or `.5`, `5.`, `+1`, `Infinity` or `NaN`. Mark 1.0 spells the last two `inf`
/// and `nan`.
#[inline(always)]
pub fn number<'a, I: Source<'a>, E: TokenError<I>>(
    edition: Edition,
) -> impl Fn(I) -> IResult<I, Number<'a>, E> + Copy {
    combinators::number(if edition == Edition::V1_0 { NUMBER_1_0 } else { NUMBER })
}

/// `null | boolean`
#[inline(always)]
pub(super) fn literal(input: Input<'_>) -> Parsed<'_, Event<'static>> {
    match name::<_, ()>(input).map(|(rest, word)| (rest, reserved(word))) {
        Ok((rest, Some(value))) if !rest.unread_bytes().starts_with(b"+") => Ok((rest, value)),
        _ => mismatch(input, Cause::Expected(A_VALUE)),
    }
}

/// Reads a `//` or a `/* */` comment, and gives what is inside. From Mark 0.11 on, the second sort nests.
pub fn comment<'a, I: Source<'a>, E: TokenError<I>>(
    edition: Edition,
) -> impl Fn(I) -> IResult<I, &'a str, E> + Copy {
    move |input: I| {
        let block = |input: I| match edition {
            Edition::February2018 => block_comment("/*", "*/")(input),
            _ => nested_comment("/*", "*/")(input),
        };
        choice((when("//", line_comment("//")), when("/*", block)))(input)
    }
}

pub(super) fn sync_points(edition: Edition) -> SyncPoints {
    fn literal(edition: Edition, input: &str) -> IResult<&str, (), Fault<&str>> {
        alt((string(edition).map(drop), comment(edition).map(drop))).parse_complete(input)
    }

    const QUOTES: &[(&str, &str)] = &[("\"", "\""), ("'", "'")];
    const BRACKETS: &[(&str, &str)] = &[("[", "]"), ("{", "}"), ("(", ")"), ("<", ">")];
    let points = |separators, brackets| {
        SyncPoints::new(separators, QUOTES).brackets(brackets).marks(&[":", "\\\\"])
    };
    match edition {
        Edition::V1_0 => {
            points(&[",", ";"], BRACKETS).literals(|input| literal(Edition::V1_0, input))
        }
        Edition::V0_11 => {
            points(&[","], &BRACKETS[..3]).literals(|input| literal(Edition::V0_11, input))
        }
        _ => points(&[","], &BRACKETS[..2]).literals(|input| literal(Edition::February2018, input)),
    }
}
