use std::borrow::Cow;

use tagnom::combinators::*;
use tagnom::nom::sequence::{delimited, preceded};
use tagnom::nom::{IResult, Parser, branch::alt, combinator::cut};

type Parsed<'a, T> = IResult<&'a str, T, Fault<&'a str>>;

pub fn string(input: &str) -> Parsed<'_, Vec<Piece<'_, &str>>> {
    let name = identifier(
        |c| c.is_ascii_alphabetic() || c == '_',
        |c| c.is_ascii_alphanumeric() || c == '_',
    );
    let braced = delimited(symbol("${"), cut(name), cut(symbol("}")));
    let variable = alt((braced, preceded(symbol("$"), name)));
    let special = backslash_escape(&[('$', '$'), ('`', '`'), ('"', '"'), ('\\', '\\')]);
    let escape = alt((special, line_continuation, kept_escape));
    let double =
        interpolated(StringSyntax::new("\"").controls(Controls::All), escape, '$', variable);
    let single = quoted(StringSyntax::new("'").controls(Controls::All).no_escapes(), no_escape);
    alt((double, single.map(|text| vec![Piece::Text(text)]))).parse(input)
}

pub fn heredoc(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let tag = delimited(symbol("<<'"), run_of(CharSet::ALPHANUMERIC), (symbol("'"), line_break));
    fenced(tag, StringSyntax::HEREDOC, no_escape)(input)
}

pub fn numeral(input: &str) -> Parsed<'_, tagnom::Number<'_>> {
    number(NumberSyntax::JSON.unsigned().integers_only().zero_octal().hexadecimal())(input)
}

pub fn comment(input: &str) -> Parsed<'_, &str> {
    line_comment("#")(input)
}
