use std::borrow::Cow;

use tagnom::combinators::*;
use tagnom::nom::{IResult, Parser, branch::alt, bytes::complete::take_while, sequence::delimited};

type Parsed<'a, T> = IResult<&'a str, T, Fault<&'a str>>;

const SIMPLE: &[(char, char)] =
    &[('n', '\n'), ('r', '\r'), ('t', '\t'), ('0', '\0'), ('\\', '\\'), ('\'', '\''), ('"', '"')];
const HEX: DigitSyntax = DigitSyntax::new("\\x", 16, 2..=2);

const fn lines(syntax: StringSyntax, characters: CharSet) -> StringSyntax {
    syntax.allowing(characters.without("\r")).multi_line().normalize_line_breaks()
}

fn simple(input: &str) -> Parsed<'_, Unescaped> {
    let continuation = (line_continuation, whitespace).map(|(nothing, _)| nothing);
    alt((backslash_escape(SIMPLE), continuation)).parse(input)
}

pub fn string(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let unicode = digit_escape(DigitSyntax::new("\\u{", 16, 1..=6).separator('_').closer("}"));
    let escape = alt((simple, digit_escape(HEX.at_most(0x7F)), unicode));
    let hashes = delimited(symbol("r"), take_while(|c| c == '#'), symbol("\""));
    let raw = fenced(hashes, lines(StringSyntax::fence("\"", ""), CharSet::ALL), no_escape);
    alt((quoted(lines(StringSyntax::new("\""), CharSet::ALL), escape), raw)).parse(input)
}

pub fn bytes(input: &str) -> Parsed<'_, Cow<'_, [u8]>> {
    quoted_bytes(
        lines(StringSyntax::between("b\"", "\""), CharSet::ASCII),
        byte_escape(HEX),
        simple,
    )(input)
}

pub fn numeral(input: &str) -> Parsed<'_, tagnom::Number<'_>> {
    let prefixes = NumberSyntax::JSON.hexadecimal().octal().binary().lower_case_prefixes();
    let syntax =
        prefixes.unsigned().leading_zeros().final_point().separator('_', Separators::Anywhere);
    number(syntax.suffixes(&["u8", "u32", "u64", "usize", "i32", "i64", "f32", "f64"]))(input)
}

pub fn comment(input: &str) -> Parsed<'_, &str> {
    alt((line_comment("//"), nested_comment("/*", "*/"))).parse(input)
}
