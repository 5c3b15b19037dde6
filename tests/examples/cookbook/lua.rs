use std::borrow::Cow;

use tagnom::combinators::*;
use tagnom::nom::sequence::{delimited, preceded};
use tagnom::nom::{IResult, Parser, branch::alt, bytes::complete::take_while};

type Parsed<'a, T> = IResult<&'a str, T, Fault<&'a str>>;

fn long(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let level = delimited(symbol("["), take_while(|c| c == '='), symbol("["));
    fenced(
        level,
        StringSyntax::fence("]", "]").skip_first_line_break().normalize_line_breaks(),
        no_escape,
    )(input)
}

fn escape(input: &str) -> Parsed<'_, Unescaped> {
    const CONTROLS: &[(char, char)] = &[
        ('a', '\x07'),
        ('b', '\x08'),
        ('f', '\x0C'),
        ('n', '\n'),
        ('r', '\r'),
        ('t', '\t'),
        ('v', '\x0B'),
    ];
    let same = backslash_escape(&[('\\', '\\'), ('\'', '\''), ('"', '"'), ('\n', '\n')]);
    let unicode = digit_escape(DigitSyntax::new("\\u{", 16, 1..=8).closer("}"));
    let gap = (symbol("\\z"), whitespace).map(|_| "".into());
    alt((backslash_escape(CONTROLS), same, unicode, gap)).parse(input)
}

pub fn string(input: &str) -> Parsed<'_, Cow<'_, [u8]>> {
    let short = |quote| {
        let byte = alt((
            byte_escape(DigitSyntax::new("\\", 10, 1..=3)),
            byte_escape(DigitSyntax::new("\\x", 16, 2..=2)),
        ));
        quoted_bytes(StringSyntax::new(quote).controls(Controls::SingleLine), byte, escape)
    };
    alt((short("\""), short("'"), long.map(|text| text.into_owned().into_bytes().into())))
        .parse(input)
}

pub fn numeral(input: &str) -> Parsed<'_, tagnom::Number<'_>> {
    number(NumberSyntax::JSON.unsigned().bare_point().leading_zeros().hexadecimal_fractions())(
        input,
    )
}

pub fn comment(input: &str) -> Parsed<'_, Cow<'_, str>> {
    alt((preceded(symbol("--"), long), line_comment("--").map(Cow::Borrowed))).parse(input)
}
