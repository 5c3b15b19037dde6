//! The tokens that 0.11 and 1.0 add or change.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base64::prelude::{BASE64_STANDARD, Engine};
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_while_m_n;
use nom::character::complete::one_of;
use nom::combinator::{all_consuming, cut, opt, value, verify};
use nom::multi::fold_many0;
use nom::sequence::{preceded, terminated};

use super::super::grammar::{self as first, escape};
use crate::combinators::{
    Cause, CharSet, Controls, DateTimeSyntax, Fault, NumberSyntax, Parsed, StringSyntax,
    ascii85_data, base64_data, date_time, hex_data, line_comment, nested_comment, quoted, refuse,
    run_of, symbol, whitespace1,
};

/// A line comment, or a block comment, which nests.
#[inline(never)]
pub(in crate::dialects::mark) fn comment(input: &str) -> Parsed<'_, &str> {
    alt((line_comment("//"), nested_comment("/*", "*/"))).parse_complete(input)
}

/// `Number`, and in 1.0 `Decimal`, which is a finite one with `n` or `N` after it.
pub(super) const NUMBER_1_0: NumberSyntax = first::NUMBER.non_finite_words("inf", "nan");
pub(super) const DECIMAL: NumberSyntax =
    NumberSyntax::JSON.plus_sign().bare_point().suffixes(&["n", "N"]).boundary();

/// In 1.0, a `String` or a quoted `Symbol`. There are no triple quotes.
#[inline(always)]
pub(in crate::dialects::mark) fn quoted_1_0(input: &str) -> Parsed<'_, Cow<'_, str>> {
    if input.starts_with('"') {
        quoted(const { StringSyntax::new("\"").controls(Controls::All) }, escape)(input)
    } else {
        quoted_symbol(input)
    }
}

#[inline(never)]
fn quoted_symbol(input: &str) -> Parsed<'_, Cow<'_, str>> {
    quoted(const { StringSyntax::new("'").controls(Controls::All) }, escape)(input)
}

/// `'(' balanced ')' | '(?' ( [^?] | '??' )* '?)'`
pub(super) fn pragma(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let unclosed = |closer: &'static str| refuse(input, Cause::Unclosed { what: "pragma", closer });
    let Some(body) = input.strip_prefix("(?") else {
        return nested_comment::<_, Fault<_>>("(", ")")(input)
            .map_or_else(|_| unclosed(")"), |(rest, text)| Ok((rest, text.into())));
    };
    let piece = alt((value("?", symbol("??")), run_of(const { CharSet::ALL.without("?") })));
    let (rest, text) =
        fold_many0(piece, String::new, |text, piece| text + piece).parse_complete(body)?;
    match rest.strip_prefix("?)") {
        Some(rest) => Ok((rest, text.into())),
        None if rest.len() < 2 => unclosed("?)"),
        None => refuse(rest, Cause::Invalid("in this pragma a `?` is written `??`")),
    }
}

/// The data between `opener` and `closer`, as padded base64.
fn binary<'a>(
    input: &'a str,
    (opener, closer): (&'static str, &'static str),
    data: impl Parser<&'a str, Output = Vec<u8>, Error = Fault<&'a str>>,
) -> Parsed<'a, String> {
    // Its length can't be judged before all of it is here.
    if !input[opener.len()..].contains(closer) {
        return refuse(input, Cause::Unclosed { what: "binary", closer });
    }
    preceded(symbol(opener), cut(terminated(data, symbol(closer))))
        .map(|bytes| BASE64_STANDARD.encode(bytes))
        .parse_complete(input)
}

/// `'[#' base64 ']' | '[#~' ascii85 '~]'`
pub(super) fn binary_0_11(input: &str) -> Parsed<'_, String> {
    if input.starts_with("[#~") {
        binary(input, ("[#~", "~]"), ascii85_data)
    } else {
        binary(input, ("[#", "]"), base64_data)
    }
}

/// `"b'\x" hex "'" | "b'\64" base64 "'"`
pub(super) fn binary_1_0(input: &str) -> Parsed<'_, String> {
    let data = alt((preceded(symbol("\\x"), hex_data), preceded(symbol("\\64"), base64_data)));
    binary(input, ("b'", "'"), data)
}

/// `"t'" ( Date | Time | Date ( 'T' | 't' | S ) Time ) "'"`
pub(super) fn datetime(input: &str) -> Parsed<'_, &str> {
    match input[2..].split_once('\'') {
        Some((text, rest)) if is_datetime(text) => Ok((rest, text)),
        Some(_) => refuse(
            &input[2..],
            Cause::Invalid(
                "this is no date or time of the calendar, such as `2025-03-04 05:06:07.890Z`",
            ),
        ),
        None => refuse(input, Cause::Unclosed { what: "datetime", closer: "'" }),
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
