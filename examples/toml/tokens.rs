//! The tokens of TOML 1.1.

use std::borrow::Cow;

use tagnom::Number;
use tagnom::combinators::*;
use tagnom::nom::branch::alt;
use tagnom::nom::character::complete::{line_ending, space0};
use tagnom::nom::combinator::{cond, eof, value};
use tagnom::nom::multi::many0_count;
use tagnom::nom::{IResult, Parser};

pub type Parsed<'a, T> = IResult<&'a str, T, Fault<&'a str>>;

const TEXT: CharSet = CharSet::NO_CONTROLS.with("\t");
const BASIC: StringSyntax = StringSyntax::new("\"").allowing(TEXT);
const LITERAL: StringSyntax = StringSyntax::new("'").allowing(TEXT).no_escapes();

const fn multi_line(quotes: &'static str) -> StringSyntax {
    let syntax = StringSyntax::new(quotes).allowing(TEXT).multi_line();
    syntax.normalize_line_breaks().skip_first_line_break().extra_quotes(2)
}

const NUMBER: NumberSyntax = NumberSyntax::JSON
    .plus_sign()
    .non_finite_words("inf", "nan")
    .hexadecimal()
    .octal()
    .binary()
    .lower_case_prefixes()
    .unsigned_prefixes()
    .separator('_', Separators::BetweenDigits)
    .boundary();

const DATE_TIME: DateTimeSyntax = DateTimeSyntax::RFC_3339.local_forms().space().optional_seconds();

fn escape(input: &str) -> Parsed<'_, Unescaped> {
    const CONTROLS: &[(char, char)] =
        &[('b', '\x08'), ('t', '\t'), ('n', '\n'), ('f', '\x0C'), ('r', '\r'), ('e', '\x1B')];
    let code = |opener: &'static str, length: usize| {
        digit_escape(DigitSyntax::new(opener, 16, length..=length))
    };
    let quotes = backslash_escape(&[('"', '"'), ('\\', '\\')]);
    alt((quotes, backslash_escape(CONTROLS), code("\\x", 2), code("\\u", 4), code("\\U", 8)))
        .parse(input)
}

pub fn string(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let long_basic = quoted(const { multi_line("\"\"\"") }, alt((escape, trimming_continuation)));
    let long_literal = quoted(const { multi_line("'''").no_escapes() }, no_escape);
    // Each branch of an `alt` that fails makes an error, so the usual string goes first.
    if input.starts_with('"') && !input.starts_with("\"\"\"") {
        return quoted(BASIC, escape)(input);
    }
    alt((long_basic, long_literal, quoted(LITERAL, no_escape))).parse(input)
}

pub fn simple_key(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let bare = run_of(const { CharSet::ALPHANUMERIC.with("_-") }).map(Cow::Borrowed);
    expect("a key", alt((bare, quoted(BASIC, escape), quoted(LITERAL, no_escape))))(input)
}

pub fn boolean(input: &str) -> Parsed<'_, bool> {
    alt((value(true, keyword("true")), value(false, keyword("false")))).parse(input)
}

pub fn numeral(input: &str) -> Parsed<'_, Number<'_>> {
    number(NUMBER)(input)
}

pub fn moment(input: &str) -> Parsed<'_, DateTime<'_>> {
    date_time(DATE_TIME)(input)
}

/// Spaces, and then any comment.
fn remark(input: &str) -> Parsed<'_, ()> {
    let (input, _) = space0(input)?;
    value((), cond(input.starts_with('#'), only(TEXT, line_comment("#")))).parse(input)
}

pub fn end_of_line(input: &str) -> Parsed<'_, ()> {
    value((), (remark, expect("the end of the line", alt((line_ending, eof))))).parse(input)
}

/// Any mix of spaces, comments and line breaks.
pub fn gap(input: &str) -> Parsed<'_, ()> {
    value((), (remark, many0_count((line_ending, remark)))).parse(input)
}
