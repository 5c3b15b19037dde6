use std::borrow::Cow;

use tagnom::combinators::*;
use tagnom::nom::{IResult, Parser, branch::alt};

type Parsed<'a, T> = IResult<&'a str, T, Fault<&'a str>>;

pub fn string(input: &str) -> Parsed<'_, Cow<'_, [u8]>> {
    const CONTROLS: &[(char, char)] = &[
        ('a', '\x07'),
        ('b', '\x08'),
        ('f', '\x0C'),
        ('n', '\n'),
        ('r', '\r'),
        ('t', '\t'),
        ('v', '\x0B'),
    ];
    let byte = alt((
        byte_escape(DigitSyntax::new("\\", 8, 1..=3)),
        byte_escape(DigitSyntax::new("\\x", 16, 1..=usize::MAX)),
    ));
    let hex = |opener, length| digit_escape(DigitSyntax::new(opener, 16, length..=length));
    let quotes = backslash_escape(&[('\\', '\\'), ('\'', '\''), ('"', '"'), ('?', '?')]);
    let escape =
        alt((backslash_escape(CONTROLS), quotes, hex("\\u", 4), hex("\\U", 8), line_continuation));
    quoted_bytes(StringSyntax::new("\"").controls(Controls::SingleLine), byte, escape)(input)
}

pub fn numeral(input: &str) -> Parsed<'_, tagnom::Number<'_>> {
    let syntax =
        NumberSyntax::JSON.unsigned().bare_point().zero_octal().hexadecimal_floats().binary();
    let syntax = syntax.separator('\'', Separators::BetweenDigits);
    number(syntax.suffixes(&["u", "l", "ul", "ll", "ull", "f", "U", "L", "UL", "LL", "ULL", "F"]))(
        input,
    )
}

pub fn comment(input: &str) -> Parsed<'_, &str> {
    alt((line_comment("//"), block_comment("/*", "*/"))).parse(input)
}
