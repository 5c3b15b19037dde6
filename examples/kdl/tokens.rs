//! The tokens of KDL 2, by the names of its grammar.

use std::borrow::Cow;

use tagnom::combinators::*;
use tagnom::format::{Input, Parsed};
use tagnom::nom::branch::alt;
use tagnom::nom::character::complete::one_of;
use tagnom::nom::combinator::{cut, eof, not, opt, peek, recognize, success, value};
use tagnom::nom::multi::{many0_count, many1_count};
use tagnom::nom::sequence::{delimited, preceded, terminated};
use tagnom::nom::{self, Parser};
use tagnom::{Event, Number};

/// Joins the lists of characters, since a `CharSet` takes those beyond ASCII in one call.
macro_rules! not_disallowed_nor_newline {
    ($($more:literal)?) => {
        CharSet::NO_CONTROLS.with("\t").without(concat!(
            "\u{200E}\u{200F}\u{202A}\u{202B}\u{202C}\u{202D}\u{202E}\u{2066}\u{2067}\u{2068}\u{2069}\u{FEFF}",
            "\u{85}\u{2028}\u{2029}",
            $($more)?
        ))
    };
}

/// What may stand in a line: all but `newline` and `disallowed-literal-code-points`.
pub const IN_LINE: CharSet = not_disallowed_nor_newline!();

const IDENTIFIER_CHAR: CharSet = not_disallowed_nor_newline!(
    "\\/(){};[]\"#= \t\u{A0}\u{1680}\u{2000}\u{2001}\u{2002}\u{2003}\u{2004}\u{2005}\u{2006}\u{2007}\u{2008}\u{2009}\u{200A}\u{202F}\u{205F}\u{3000}"
);

const NUMBER: NumberSyntax = NumberSyntax::JSON
    .plus_sign()
    .leading_zeros()
    .hexadecimal()
    .octal()
    .binary()
    .lower_case_prefixes()
    .separator('_', Separators::AfterDigits);

fn unicode_space(input: Input<'_>) -> Parsed<'_, &str> {
    run_of(CharSet::SPACES)(input)
}

/// `single-line-comment`, without its line break.
pub fn single_line_comment(input: Input<'_>) -> Parsed<'_, ()> {
    let end =
        expect("the end of the line", peek(alt((unicode_line_break.map(drop), eof.map(drop)))));
    (symbol("//"), opt(run_of(IN_LINE)), cut(end)).map(drop).parse_complete(input)
}

pub fn multi_line_comment(input: Input<'_>) -> Parsed<'_, ()> {
    const ALLOWED: CharSet = CharSet::NO_CONTROLS
        .with("\t\n\r\x0B\x0C")
        .without("\u{200E}\u{200F}\u{202A}\u{202B}\u{202C}\u{202D}\u{202E}\u{2066}\u{2067}\u{2068}\u{2069}\u{FEFF}");
    only(ALLOWED, nested_comment("/*", "*/")).map(drop).parse_complete(input)
}

/// `ws := unicode-space | multi-line-comment`
fn ws(input: Input<'_>) -> Parsed<'_, ()> {
    alt((unicode_space.map(drop), multi_line_comment)).parse_complete(input)
}

/// `escline := '\\' ws* (single-line-comment | newline | eof)`
pub fn escline(input: Input<'_>) -> Parsed<'_, ()> {
    let end = expect("the end of the line", alt((unicode_line_break.map(drop), eof.map(drop))));
    (symbol("\\"), many0_count(ws), opt(single_line_comment), cut(end))
        .map(drop)
        .parse_complete(input)
}

/// `node-space*`
pub fn node_space(input: Input<'_>) -> Parsed<'_, ()> {
    many0_count(alt((ws, escline))).map(drop).parse_complete(input)
}

/// `slashdash := '/-' line-space*`
pub fn slashdash(input: Input<'_>) -> Parsed<'_, ()> {
    let line_space = alt((ws, escline, unicode_line_break.map(drop), single_line_comment));
    (symbol("/-"), many0_count(line_space)).map(drop).parse_complete(input)
}

fn escape(input: Input<'_>) -> Parsed<'_, Unescaped> {
    const SIMPLE: &[(char, char)] = &[
        ('"', '"'),
        ('\\', '\\'),
        ('b', '\x08'),
        ('f', '\x0C'),
        ('n', '\n'),
        ('r', '\r'),
        ('t', '\t'),
        ('s', ' '),
    ];
    let ws_escape = (symbol("\\"), many1_count(alt((unicode_space, unicode_line_break))));
    let code = digit_escape(DigitSyntax::new("\\u{", 16, 1..=6).closer("}"));
    alt((backslash_escape(SIMPLE), code, value("".into(), ws_escape))).parse_complete(input)
}

fn quoted_string(input: Input<'_>) -> Parsed<'_, Cow<'_, str>> {
    let long =
        indented(success(""), const { StringSyntax::new("\"\"\"").allowing(IN_LINE) }, escape);
    let short = quoted(const { StringSyntax::new("\"").allowing(IN_LINE) }, escape);
    alt((long.map(Cow::Owned), short)).parse_complete(input)
}

fn raw_string(input: Input<'_>) -> Parsed<'_, Cow<'_, str>> {
    let opening = |quotes| terminated(run_of(const { CharSet::NONE.with("#") }), symbol(quotes));
    let long = indented(
        opening("\"\"\""),
        const { StringSyntax::fence("\"\"\"", "").allowing(IN_LINE) },
        no_escape,
    );
    let short =
        fenced(opening("\""), const { StringSyntax::fence("\"", "").allowing(IN_LINE) }, no_escape);
    alt((long.map(Cow::Owned), short)).parse_complete(input)
}

/// `identifier-string`, which does not start like a number.
pub fn identifier_string(input: Input<'_>) -> Parsed<'_, &str> {
    let like_a_number = (opt(one_of("+-")), opt(symbol(".")), one_of("0123456789"));
    let (rest, word) =
        preceded(not(like_a_number), run_of(IDENTIFIER_CHAR)).parse_complete(input)?;
    if matches!(word, "true" | "false" | "null" | "inf" | "-inf" | "nan") {
        let fault = Fault::new(input, Cause::Invalid("this word is reserved"));
        return Err(nom::Err::Failure(fault.with_hint("put a `#` before it, or quotes around it")));
    }
    Ok((rest, word))
}

/// `string := identifier-string | quoted-string | raw-string`
pub fn string(input: Input<'_>) -> Parsed<'_, Cow<'_, str>> {
    expect("a string", alt((identifier_string.map(Cow::Borrowed), quoted_string, raw_string)))(
        input,
    )
}

/// `number | keyword`
pub fn literal(input: Input<'_>) -> Parsed<'_, Event<'_>> {
    let word =
        keywords(&["#true", "#false", "#null", "#inf", "#-inf", "#nan"]).map(|word| match word {
            "#true" | "#false" => Some(Event::Bool(word == "#true")),
            "#null" => Some(Event::Null),
            "#inf" => Number::new("Infinity").map(Event::Number),
            "#-inf" => Number::new("-Infinity").map(Event::Number),
            _ => Number::new("NaN").map(Event::Number),
        });
    let (rest, event) = alt((number(NUMBER).map(Event::Number), word.map_opt(|event| event)))
        .parse_complete(input)?;
    match opt(recognize(run_of(IDENTIFIER_CHAR))).parse_complete(rest)? {
        (_, Some(_)) => Err(nom::Err::Failure(Fault::new(input, Cause::MalformedNumber))),
        (_, None) => Ok((rest, event)),
    }
}

/// `type := '(' node-space* string node-space* ')'`, and the space after it.
pub fn annotation(input: Input<'_>) -> Parsed<'_, Cow<'_, str>> {
    delimited((symbol("("), node_space), cut(string), cut((node_space, symbol(")"), node_space)))
        .parse_complete(input)
}
