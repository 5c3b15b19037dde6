//! The string and number combinators, and the same from nom's stock parsers.

use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while_m_n};
use nom::character::complete::{char, one_of};
use nom::combinator::map_opt;
use nom::sequence::{preceded, separated_pair};
use nom::{IResult, Parser};
use tagnom::combinators::{NumberSyntax, json_string, number};
use tagnom::{Event, Span};

/// The strings and keys of a JSON text, and its numbers, each as written and followed by a comma.
pub fn extract(text: &str) -> (String, String) {
    let (mut strings, mut numbers) = (String::new(), String::new());
    let mut sink = |event: Event<'_>, span: Span| match event {
        Event::Key(_) | Event::String(_) => strings.extend([&text[span], ","]),
        Event::Number(_) => numbers.extend([&text[span], ","]),
        _ => {}
    };
    tagnom::json::Options::new().parse_into(text, &mut sink).unwrap();
    (strings, numbers)
}

/// The total length of the tokens' values.
fn total<'a>(
    mut text: &'a str,
    mut token: impl FnMut(&'a str) -> IResult<&'a str, usize>,
) -> usize {
    let mut total = 0;
    while !text.is_empty() {
        let (rest, length) = token(text).unwrap();
        (text, total) = (&rest[1..], total + length);
    }
    total
}

pub fn strings(text: &str) -> usize {
    total(text, |input| json_string(input).map(|(rest, value)| (rest, value.len())))
}

pub fn numbers(text: &str) -> usize {
    total(text, |input| {
        number(NumberSyntax::JSON)(input).map(|(rest, value)| (rest, value.as_str().len()))
    })
}

pub fn stock_strings(text: &str) -> usize {
    total(text, |input| stock_string(input).map(|(rest, value)| (rest, value.len())))
}

pub fn stock_numbers(text: &str) -> usize {
    total(text, |input| {
        nom::number::complete::recognize_float(input).map(|(rest, value)| (rest, value.len()))
    })
}

fn stock_escape(input: &str) -> IResult<&str, char> {
    let unit = || {
        map_opt(
            preceded(char('u'), take_while_m_n(4, 4, |digit: char| digit.is_ascii_hexdigit())),
            |digits| u16::from_str_radix(digits, 16).ok(),
        )
    };
    let single = map_opt(unit(), |unit| char::from_u32(unit.into()));
    let pair = map_opt(separated_pair(unit(), tag("\\"), unit()), |(high, low)| {
        char::decode_utf16([high, low]).next()?.ok()
    });
    let short = one_of("\"\\/bfnrt").map(|letter| match letter {
        'b' => '\x08',
        'f' => '\x0C',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        same => same,
    });
    preceded(char('\\'), alt((short, single, pair))).parse(input)
}

/// It borrows where it can, as tagnom's does.
fn stock_string(input: &str) -> IResult<&str, Cow<'_, str>> {
    let plain =
        || take_till(|character: char| character == '"' || character == '\\' || character < ' ');
    let (mut input, mut value) = preceded(char('"'), plain()).map(Cow::Borrowed).parse(input)?;
    while input.starts_with('\\') {
        let (rest, (escaped, more)) = (stock_escape, plain()).parse(input)?;
        value.to_mut().push(escaped);
        value.to_mut().push_str(more);
        input = rest;
    }
    char('"')(input).map(|(rest, _)| (rest, value))
}
