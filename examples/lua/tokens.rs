//! Names, numerals, strings and comments, as in section 3.1 of the manual.

use tagnom::combinators::*;
use tagnom::nom::branch::alt;
use tagnom::nom::bytes::complete::{take_while, take_while1};
use tagnom::nom::character::complete::one_of;
use tagnom::nom::combinator::{cut, opt, recognize, verify};
use tagnom::nom::multi::many0_count;
use tagnom::nom::sequence::{delimited, preceded};
use tagnom::nom::{self, IResult, Parser};

type Parsed<'a, T> = IResult<&'a str, T, Fault<&'a str>>;

const RESERVED: &[&str] = &[
    "and", "break", "do", "else", "elseif", "end", "false", "for", "function", "goto", "if", "in",
    "local", "nil", "not", "or", "repeat", "return", "then", "true", "until", "while",
];

const SPACES: CharSet = CharSet::NONE.with(" \t\n\r\x0B\x0C");

pub fn space(input: &str) -> Parsed<'_, ()> {
    many0_count(alt((run_of(SPACES).map(drop), comment))).map(drop).parse(input)
}

pub fn comment(input: &str) -> Parsed<'_, ()> {
    alt((preceded(symbol("--"), long_bracket), line_comment("--").map(drop))).parse(input)
}

pub fn name(input: &str) -> Parsed<'_, &str> {
    let word = identifier(
        |first| first.is_ascii_alphabetic() || first == '_',
        |later| later.is_ascii_alphanumeric() || later == '_',
    );
    expect("a name", verify(word, |word: &str| !RESERVED.contains(&word)))(input)
}

pub fn numeral(input: &str) -> Parsed<'_, ()> {
    const SYNTAX: NumberSyntax =
        NumberSyntax::JSON.unsigned().bare_point().leading_zeros().hexadecimal_fractions();
    let (rest, _) = number(SYNTAX)(input)?;
    // Lua takes all that touches a numeral for a part of it, as in `1..2` and `3x`.
    match rest.starts_with(|next: char| next.is_ascii_alphanumeric() || matches!(next, '.' | '_')) {
        true => Err(nom::Err::Failure(Fault::new(input, Cause::MalformedNumber))),
        false => Ok((rest, ())),
    }
}

pub fn string(input: &str) -> Parsed<'_, ()> {
    let short =
        |quote| quoted(StringSyntax::new(quote).controls(Controls::SingleLine), escape).map(drop);
    choice((when("\"", short("\"")), when("'", short("'")), when("[", long_bracket)))(input)
}

/// `[[…]]`, `[=[…]=]` and so on.
fn long_bracket(input: &str) -> Parsed<'_, ()> {
    let level = delimited(symbol("["), take_while(|next| next == '='), symbol("["));
    match fenced(level, StringSyntax::fence("]", "]"), no_escape)(input) {
        Err(nom::Err::Error(_)) => {
            Err(nom::Err::Error(Fault::new(input, Cause::Expected("a string"))))
        }
        result => result.map(|(rest, _)| (rest, ())),
    }
}

/// Only its form counts here, and not what it stands for.
fn escape(input: &str) -> Parsed<'_, Unescaped> {
    let byte = |syntax| byte_escape(syntax).map(drop);
    let digits = take_while1(|next: char| next.is_ascii_hexdigit());
    let code = verify(digits, |digits: &str| i32::from_str_radix(digits, 16).is_ok());
    let code =
        cut(expect("a code below 2³¹ in braces", recognize((symbol("{"), code, symbol("}")))));
    alt((
        (symbol("\\"), one_of("abfnrtv\\\"'")).map(drop),
        (symbol("\\"), alt((symbol("\n\r"), line_break.map(drop)))).map(drop),
        (symbol("\\z"), opt(run_of(SPACES))).map(drop),
        byte(DigitSyntax::new("\\x", 16, 2..=2)),
        (symbol("\\u"), code).map(drop),
        byte(DigitSyntax::new("\\", 10, 1..=3)),
    ))
    .map(|()| "".into())
    .parse(input)
}
