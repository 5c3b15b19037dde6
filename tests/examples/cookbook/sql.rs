use std::borrow::Cow;

use tagnom::combinators::*;
use tagnom::nom::{IResult, Parser, branch::alt, combinator::opt, sequence::delimited};

type Parsed<'a, T> = IResult<&'a str, T, Fault<&'a str>>;

const STANDARD: StringSyntax =
    StringSyntax::new("'").controls(Controls::All).no_escapes().doubled_quotes();

pub fn string(input: &str) -> Parsed<'_, Cow<'_, str>> {
    quoted(STANDARD, no_escape)(input)
}

pub fn mysql_string(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let controls = backslash_escape(&[
        ('0', '\0'),
        ('b', '\x08'),
        ('n', '\n'),
        ('r', '\r'),
        ('t', '\t'),
        ('Z', '\x1A'),
    ]);
    let wildcard = |escape| symbol(escape).map(move |()| escape.into());
    quoted(
        STANDARD.escapes_at('\\'),
        alt((controls, wildcard("\\%"), wildcard("\\_"), identity_escape)),
    )(input)
}

pub fn postgres_string(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let name = identifier(|c| c.is_alphabetic() || c == '_', |c| c.is_alphanumeric() || c == '_');
    let tag = delimited(symbol("$"), opt(name).map(Option::unwrap_or_default), symbol("$"));
    fenced(tag, StringSyntax::fence("$", "$"), no_escape)(input)
}

pub fn numeral(input: &str) -> Parsed<'_, tagnom::Number<'_>> {
    number(NumberSyntax::JSON.unsigned().bare_point().leading_zeros())(input)
}

pub fn comment(input: &str) -> Parsed<'_, &str> {
    alt((line_comment("--"), block_comment("/*", "*/"))).parse(input)
}
