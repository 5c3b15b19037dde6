//! A format that is no tree: logfmt, on `LocatedSpan` and with nom's own error type.

use std::borrow::Cow;

use tagnom::Number;
use tagnom::combinators::{
    NumberSyntax, identifier, json_string, line_comment, number, symbol, trivia,
};
use tagnom::nom::branch::alt;
use tagnom::nom::bytes::complete::take_till;
use tagnom::nom::character::complete::space1;
use tagnom::nom::combinator::{eof, opt};
use tagnom::nom::multi::{many0, separated_list1};
use tagnom::nom::sequence::{delimited, preceded, terminated};
use tagnom::nom::{Finish, IResult, Parser};

type Input<'a> = tagnom::nom_locate::LocatedSpan<&'a str>;

#[derive(Debug, PartialEq)]
enum Value<'a> {
    Flag,
    Number(Number<'a>),
    Text(Cow<'a, str>),
}

type Pair<'a> = (&'a str, Value<'a>);

fn bare_value(input: Input<'_>) -> IResult<Input<'_>, Value<'_>> {
    let (rest, word) = take_till(char::is_whitespace)(input)?;
    let as_number: IResult<Input<'_>, _> = terminated(number(NumberSyntax::JSON), eof).parse(word);
    Ok((
        rest,
        as_number
            .map_or(Value::Text(word.into_fragment().into()), |(_, number)| Value::Number(number)),
    ))
}

fn pair(input: Input<'_>) -> IResult<Input<'_>, Pair<'_>> {
    let key =
        identifier(char::is_alphabetic, |later| later.is_alphanumeric() || "_.-".contains(later));
    let value = preceded(symbol("="), alt((json_string.map(Value::Text), bare_value)));
    (key, opt(value).map(|value| value.unwrap_or(Value::Flag))).parse(input)
}

/// A line's number, and its pairs.
fn record(input: Input<'_>) -> IResult<Input<'_>, (u32, Vec<Pair<'_>>)> {
    separated_list1(space1, pair).map(|pairs| (input.location_line(), pairs)).parse(input)
}

fn parse(text: &str) -> Result<Vec<(u32, Vec<Pair<'_>>)>, String> {
    let gap = || trivia(line_comment("#"));
    match delimited(gap(), many0(terminated(record, gap())), eof).parse(Input::new(text)).finish() {
        Ok((_, records)) => Ok(records),
        Err(error) => Err(format!(
            "bad input at {}:{}",
            error.input.location_line(),
            error.input.get_utf8_column()
        )),
    }
}

fn main() -> Result<(), String> {
    let log =
        "# Started\nlevel=info msg=\"caf\\u00e9 open\" took=1.5\nlevel=warn after=10s retry\n";
    for (line, pairs) in parse(log)? {
        println!("{line}: {pairs:?}");
    }
    Ok(())
}

#[test]
fn reads_pairs_with_their_lines() {
    let records = parse("# a\n\nn=1 s=\"x y\" w=1s on").unwrap();
    assert_eq!(
        format!("{records:?}"),
        r#"[(3, [("n", Number(1)), ("s", Text("x y")), ("w", Text("1s")), ("on", Flag)])]"#
    );
}

#[test]
fn places_an_unclosed_string() {
    assert_eq!(parse("a=1\nb=\"x").unwrap_err(), "bad input at 2:3");
}
