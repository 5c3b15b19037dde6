//! Choosing between branches, and what the error then says of them.

use rstest::rstest;
use tagnom::Error;
use tagnom::combinators::{
    Cause, Fault, Partial, choice, expect, json_string, keywords, symbol, when, when_byte,
};
use tagnom::nom::character::complete::{char, digit1};
use tagnom::nom::combinator::{eof, value};
use tagnom::nom::sequence::delimited;
use tagnom::nom::{self, IResult, Parser, branch::alt};

type Parsed<'a, T> = IResult<&'a str, T, Fault<&'a str>>;

/// How deep the brackets go.
fn depth(input: &str) -> Parsed<'_, usize> {
    choice((
        when("[[", delimited(symbol("[["), depth, symbol("]]")).map(|depth| depth + 10)),
        when("[", delimited(symbol("["), depth, symbol("]")).map(|depth| depth + 1)),
        when("\"", value(0, json_string)),
        when_byte("a number", |byte| byte.is_ascii_digit(), value(0, digit1)),
    ))(input)
}

fn message<T>(text: &str, result: Parsed<'_, T>) -> String {
    result.map_or_else(|fault| Error::from_nom(text, fault).message().into(), |_| "ok".into())
}

#[rstest]
#[case::first_that_fits("[[[1]]]", Ok(11))]
#[case::string(r#"["a"]"#, Ok(1))]
#[case::all_are_named("[x]", Err("expected `[[`, `[`, `\"` or a number, found `x`"))]
#[case::no_other_is_tried("[[1] ]", Err("expected `]]`, found `]`"))]
fn a_choice_runs_one_branch(#[case] text: &str, #[case] expected: Result<usize, &str>) {
    let outcome = depth(text).map(|(_, depth)| depth).map_err(|_| message(text, depth(text)));
    assert_eq!(outcome, expected.map_err(String::from));
}

#[test]
fn a_choice_waits_for_the_byte_that_decides() {
    let mut arrow = choice((when("=>", value(2, symbol("=>"))), when("=", value(1, symbol("=")))));
    let outcome: IResult<_, _, Fault<_>> = arrow(Partial::new("="));
    assert!(matches!(outcome, Err(nom::Err::Incomplete(_))));
    assert_eq!(arrow(Partial::new("=1")).map(|(_, length)| length), Ok(1));
}

fn label<'a>(what: &'static str) -> impl FnMut(&'a str) -> Parsed<'a, ()> {
    expect(what, symbol("\0"))
}

#[rstest]
#[case::long_labels(
    |text| alt((label("a function's definition"), label("a class's definition"), label("an import of a module"), label("an expression statement"))).parse(text),
    "a function's definition, a class's definition, an import of a module or an expression statement",
)]
#[case::many_signs(
    |text| alt((symbol("<"), symbol("<="), symbol("="), symbol(">"), symbol(">="), symbol("!="), symbol("~"))).parse(text),
    "`<`, `<=`, `=`, `>`, `>=`, `!=` or `~`",
)]
#[case::those_of_nom(
    |text| alt((char('é').map(drop), digit1.map(drop), eof.map(drop), symbol("x"), char('y').map(drop))).parse(text),
    "`é`, a digit, the end of the input, `x` or `y`",
)]
#[case::repeats(
    |text| {
        let pair = || alt((label("a quoted string"), label("a whole number")));
        alt((pair(), pair(), pair(), pair(), symbol("x"))).parse(text)
    },
    "a quoted string, a whole number or `x`",
)]
#[case::tables(
    |text| alt((keywords(&["if", "for"]).map(drop), symbol("{"), keywords(&["do"]).map(drop))).parse(text),
    "`if`, `for`, `{` or `do`",
)]
fn an_alt_names_its_branches(
    #[case] rule: fn(&'static str) -> Parsed<'static, ()>,
    #[case] expected: &str,
) {
    assert_eq!(message("?", rule("?")), format!("expected {expected}, found `?`"));
}

#[test]
fn an_alt_has_the_cause_of_its_last_branch() {
    let outcome: Parsed<'_, ()> = alt((label("a name"), symbol("x"), symbol("y"))).parse("?");
    assert!(
        matches!(outcome, Err(nom::Err::Error(fault)) if fault.cause() == Cause::ExpectedSymbol("y"))
    );
}
