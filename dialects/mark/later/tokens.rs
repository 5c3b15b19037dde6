//! The tokens that 0.11 and 1.0 add or change.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base64::prelude::{BASE64_STANDARD, Engine};
use nom::branch::alt;
use nom::bytes::complete::take_while_m_n;
use nom::character::complete::one_of;
use nom::combinator::{all_consuming, cut, opt, value, verify};
use nom::multi::fold_many0;
use nom::sequence::{preceded, terminated};
use nom::{Input as _, Parser};

use crate::Number;
use crate::combinators::{
    Cause, CharSet, DateTimeSyntax, Fault, NumberSyntax, Source, ascii85_data, base64_data,
    block_comment, choice, date_time, hex_data, nested_comment, number, refuse, run_of, symbol,
    when, whitespace1,
};
use crate::format::{Input, Padding, Parsed};
use crate::mark::{Edition, tokens};

pub(super) const TRIVIA: Padding =
    Padding::WHITESPACE.comments(&["//", "/*"], |input| tokens::comment(Edition::V0_11)(input));

/// `Decimal`: a finite number with `n` or `N` after it.
pub(super) fn decimal(input: Input<'_>) -> Parsed<'_, Option<Number<'_>>> {
    const DECIMAL: NumberSyntax =
        NumberSyntax::JSON.plus_sign().bare_point().suffixes(&["n", "N"]).boundary();
    Ok(number::<_, ()>(DECIMAL)(input).map_or((input, None), |(rest, found)| (rest, Some(found))))
}

/// `Pragma ::= '(?' ( [^?] | '??' )* '?)' | '(' balanced ')'`
pub(super) fn pragma(input: Input<'_>) -> Parsed<'_, Cow<'_, str>> {
    choice((when("(?", general_pragma), when("(", balanced_pragma)))(input)
}

fn general_pragma(input: Input<'_>) -> Parsed<'_, Cow<'_, str>> {
    let piece = alt((run_of(const { CharSet::ALL.without("?") }), value("?", symbol("??"))));
    let pieces = fold_many0(piece, Cow::default, |text, piece| text + piece);
    let (rest, text) = preceded(symbol("(?"), pieces).parse_complete(input)?;
    match rest.unread_bytes() {
        [] | [_] => refuse(input, Cause::Unclosed { what: "pragma", closer: "?)" }),
        [_, b')', ..] => Ok((rest.take_from(2), text)),
        _ => refuse(rest, Cause::Invalid("in this pragma a `?` is written `??`")),
    }
}

fn balanced_pragma(input: Input<'_>) -> Parsed<'_, Cow<'_, str>> {
    match nested_comment::<_, ()>("(", ")")(input) {
        Ok((rest, text)) => Ok((rest, text.into())),
        Err(_) => refuse(input, Cause::Unclosed { what: "pragma", closer: ")" }),
    }
}

/// Reads from `opener` through the first `closer`, and gives the text between them.
fn enclosed<'a>(
    input: Input<'a>,
    what: &'static str,
    (opener, closer): (&'static str, &'static str),
) -> Parsed<'a, &'a str> {
    block_comment::<_, ()>(opener, closer)(input)
        .or_else(|_| refuse(input, Cause::Unclosed { what, closer }))
}

/// The data between `opener` and `closer`, as padded base64.
fn binary<'a>(
    input: Input<'a>,
    (opener, closer): (&'static str, &'static str),
    data: impl Parser<Input<'a>, Output = Vec<u8>, Error = Fault<Input<'a>>>,
) -> Parsed<'a, String> {
    // The length of data that is cut off can't be judged.
    enclosed(input, "binary", (opener, closer))?;
    preceded(symbol(opener), cut(terminated(data, symbol(closer))))
        .map(|bytes| BASE64_STANDARD.encode(bytes))
        .parse_complete(input)
}

/// `Binary ::= '[#~' ascii85 '~]' | '[#' base64 ']'`
pub(super) fn binary_0_11(input: Input<'_>) -> Parsed<'_, String> {
    choice((
        when("[#~", |input| binary(input, ("[#~", "~]"), ascii85_data)),
        when("[#", |input| binary(input, ("[#", "]"), base64_data)),
    ))(input)
}

/// `Binary ::= "b'\x" hex "'" | "b'\64" base64 "'"`
pub(super) fn binary_1_0(input: Input<'_>) -> Parsed<'_, String> {
    let data = alt((preceded(symbol("\\x"), hex_data), preceded(symbol("\\64"), base64_data)));
    binary(input, ("b'", "'"), data)
}

/// `Datetime ::= "t'" ( Date | Time | Date ( 'T' | 't' | S ) Time ) "'"`
pub(super) fn datetime(input: Input<'_>) -> Parsed<'_, &str> {
    const INVALID: &str =
        "this is no date or time of the calendar, such as `2025-03-04 05:06:07.890Z`";
    match enclosed(input, "datetime", ("t'", "'"))? {
        (rest, text) if is_datetime(text) => Ok((rest, text)),
        _ => refuse(input.take_from(2), Cause::Invalid(INVALID)),
    }
}

/// A number of exactly `count` digits, up to `max`.
fn digits<'a>(
    count: usize,
    max: u32,
) -> impl Parser<&'a str, Output = &'a str, Error = Fault<&'a str>> {
    verify(
        take_while_m_n(count, count, |digit: char| digit.is_ascii_digit()),
        move |digits: &str| digits.parse().is_ok_and(|value: u32| value <= max),
    )
}

/// ```text
/// Date ::= YYYY ( '-' MM ( '-' DD )? )?
/// Time ::= hh ( ':' mm ( ':' ss ( '.' fff )? )? )? ( 'Z' | 'z' | [+-] hh ':'? mm )?
/// ```
pub(super) fn is_datetime(text: &str) -> bool {
    let part =
        |opener: &'static str, count: usize, max: u32| preceded(symbol(opener), digits(count, max));
    let date = verify(
        (digits(4, 9999), opt((part("-", 2, 12), opt(part("-", 2, 31))))),
        |&(year, later): &(&str, Option<(&str, Option<&str>)>)| {
            let (month, day) = later.unwrap_or(("01", None));
            date_time::<&str, Fault<_>>(DateTimeSyntax::RFC_3339)(&format!(
                "{year}-{month}-{}T00:00:00Z",
                day.unwrap_or("01")
            ))
            .is_ok()
        },
    );
    let time = || {
        let zone = alt((
            one_of("Zz").map(drop),
            (one_of("+-"), digits(2, 23), opt(symbol(":")), digits(2, 59)).map(drop),
        ));
        (
            digits(2, 23),
            opt((part(":", 2, 59), opt((part(":", 2, 59), opt(part(".", 3, 999)))))),
            opt(zone),
        )
    };
    let joint = alt((one_of("Tt").map(drop), whitespace1.map(drop)));
    all_consuming((date, opt((joint, time())))).parse_complete(text).is_ok()
        || all_consuming(time()).parse_complete(text).is_ok()
}
