use std::borrow::Cow;

use tagnom::combinators::*;
use tagnom::nom::{IResult, Parser, branch::alt, combinator::verify};

type Parsed<'a, T> = IResult<&'a str, T, Fault<&'a str>>;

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
    let hex = |opener, length| digit_escape(DigitSyntax::new(opener, 16, length..=length));
    let digits = alt((
        digit_escape(DigitSyntax::new("\\", 8, 1..=3)),
        hex("\\x", 2),
        hex("\\u", 4),
        hex("\\U", 8),
    ));
    let quotes = backslash_escape(&[('\\', '\\'), ('\'', '\''), ('"', '"')]);
    alt((backslash_escape(CONTROLS), quotes, digits, line_continuation, kept_escape)).parse(input)
}

pub fn string(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let long = |quotes| {
        quoted(StringSyntax::new(quotes).controls(Controls::All).normalize_line_breaks(), escape)
    };
    let short = |quote| quoted(StringSyntax::new(quote).controls(Controls::SingleLine), escape);
    alt((long("\"\"\""), long("'''"), short("\""), short("'"))).parse(input)
}

pub fn numeral(input: &str) -> Parsed<'_, tagnom::Number<'_>> {
    let syntax =
        NumberSyntax::JSON.unsigned().bare_point().leading_zeros().hexadecimal().octal().binary();
    // `007` is an error, but `00` and `007.5` are not.
    let is_old_octal = |text: &str| {
        text.starts_with('0')
            && text.trim_start_matches(['0', '_']).starts_with(|c: char| c.is_ascii_digit())
    };
    let read = number(syntax.separator('_', Separators::BeforeDigits));
    verify(read, |number| number.is_float() || !is_old_octal(number.as_str())).parse(input)
}

pub fn comment(input: &str) -> Parsed<'_, &str> {
    line_comment("#")(input)
}
