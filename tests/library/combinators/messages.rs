//! What errors say where nom's parsers and ours meet, and at the limits of depth.

use rstest::rstest;
use tagnom::combinators::*;
use tagnom::nom::bytes::complete::{is_not, take};
use tagnom::nom::character::complete::{digit1, i8, u8};
use tagnom::nom::combinator::{complete, eof, map_res};
use tagnom::nom::error::context;
use tagnom::nom::sequence::{delimited, preceded, terminated};
use tagnom::nom::{self, Parser, branch::alt};
use tagnom::{Error, ErrorKind};

use super::{Parsed, name, shown};

const ARRAY: ListSyntax = ListSyntax::new("[", "]");

fn message<'a>(text: &'a str, mut parser: impl Parser<&'a str, Error = Fault<&'a str>>) -> String {
    let error = Error::from_nom(text, parser.parse(text).map(drop).unwrap_err());
    format!("{}: {}", error.column(), error.message())
}

#[test]
fn a_count_is_not_the_end() {
    assert_eq!(message("ab", take(4_usize)), "1: the rest of the input is too short");
    assert_eq!(message("ab", eof), "1: expected the end of the input, found `ab`");
    let bytes = &b"a"[..];
    let fault = nom::number::complete::le_u32::<_, Fault<_>>(bytes).unwrap_err();
    assert_eq!(Error::from_nom_bytes(bytes, fault).message(), "the rest of the input is too short");
}

#[test]
fn an_integer_may_be_out_of_range() {
    assert_eq!(message("300", u8), "1: the number is out of range");
    assert_eq!(message("-300", i8), "1: the number is out of range");
    assert_eq!(message("300", alt((u8.map(drop), symbol("x")))), "1: the number is out of range");
    assert_eq!(message("300", expect("a byte", u8)), "1: expected a byte, found `300`");
    assert_eq!(message("x", expect("a byte", u8)), "1: expected a byte, found `x`");
    assert_eq!(message("-3", u8), "1: expected a digit, found `-`");
    assert_eq!(message("-3", digit1), "1: expected a digit, found `-`");
    assert_eq!(message("-x", i8), "1: expected a digit, found `-`");
}

#[test]
fn a_reason_outlasts_other_branches_and_labels() {
    let byte = || map_res(digit1, str::parse::<u8>).map(drop);
    assert_eq!(message("300", alt((byte(), symbol("x")))), "1: the number is out of range");
    assert_eq!(
        message("300", expect("a value", alt((symbol("x"), byte(), symbol("y"))))),
        "1: the number is out of range"
    );
    assert_eq!(
        message("300", expect("a flag", map_res(digit1, str::parse::<bool>))),
        "1: expected a flag, found `300`"
    );
}

#[test]
fn a_check_keeps_its_context() {
    let state = State::new("a");
    let outcome = context("a port", state.check(name, |_| Err::<(), _>("too low"))).parse("a");
    assert_eq!(shown(state.finish(outcome)), "none | 1:1 too low (in a port)");
}

#[test]
fn complete_works_inside_a_label() {
    let mut digits = expect("digits", complete(nom::character::digit1::<_, Fault<_>>()));
    assert_eq!(digits(Partial::new("12")).map(|(_, digits)| digits.into_inner()), Ok("12"));
}

#[rstest]
#[case::inside("[a=1, b=?, c=2]", "none | 1:9 expected a value, found `?`")]
#[case::at_the_end_of_the_part("[a=1, b=, c=2]", "none | 1:9 expected a value, found `,`")]
#[case::at_the_end_of_the_last("[b=]", "none | 1:4 expected a value, found `]`")]
#[case::at_its_start("[a=1, ?, c=2]", "none | 1:7 expected a name, found `?`")]
fn an_error_in_a_part_is_at_its_place(#[case] source: &str, #[case] expected: &str) {
    let state = State::new(source);
    let setting = is_not(",]").and_then(preceded((name, symbol("=")), expect("a value", digit1)));
    let item = expect("a setting", setting);
    assert_eq!(shown(state.finish(state.list(&ARRAY, whitespace, item)(source))), expected);
}

#[rstest]
#[case("a b", "a | 1:3 expected the end of the input, found `b`")]
#[case("a\n\n b", "a | 3:2 expected the end of the input, found `b`")]
#[case("a ", "a | 1:2 expected the end of the input, found a space")]
fn what_is_left_over_is_named(#[case] source: &str, #[case] expected: &str) {
    assert_eq!(shown(State::new(source).finish(name(source))), expected);
}

#[rstest]
fn a_rule_that_calls_itself_first_is_told_so(#[values("a+b", "((a+b))")] source: &str) {
    fn sum<'a>(state: &State, input: &'a str) -> Parsed<'a, &'a str> {
        let inner = |input| sum(state, input);
        let group = state.enclosed("(", ")", whitespace, inner);
        state.nested(alt((group, terminated(inner, (symbol("+"), name)), name)))(input)
    }
    let state = State::new(source).recovering(&[], &[]);
    let error = state.finish(sum(&state, source)).into_result().unwrap_err();
    assert_eq!(
        (error.kind(), error.span().range().start),
        (ErrorKind::DepthLimit, source.find('a').unwrap())
    );
    assert!(
        error.message().contains("calls itself") && !error.hint().unwrap().contains("max_depth"),
        "{error}"
    );
}

/// The README's grammar, with `BALLAST` more bytes of stack for each level.
#[cfg(all(feature = "std", target_os = "linux"))]
fn sum<'a, const BALLAST: usize>(state: &State, input: &'a str) -> Parsed<'a, f64> {
    std::hint::black_box(&[0_u8; BALLAST].clone());
    let list = state.list(&ARRAY, whitespace, |input| sum::<BALLAST>(state, input));
    let scalar = number(NumberSyntax::JSON.hexadecimal()).map(|number| number.as_f64());
    expect("a value", alt((scalar, state.nested(list).map(|items| items.iter().sum()))))(input)
}

#[cfg(all(feature = "std", target_os = "linux"))]
#[rstest]
#[case::readme(sum::<0>, 1024, 1000, Err(ErrorKind::DepthLimit))]
#[case::large_rules(sum::<20_000>, 1024, 1000, Err(ErrorKind::DepthLimit))]
#[case::smaller_stack(sum::<0>, 512, 1000, Err(ErrorKind::DepthLimit))]
#[case::room_is_used(sum::<20_000>, 2048, 40, Ok(0.0))]
fn the_stack_is_never_overflowed(
    #[case] rule: for<'a> fn(&State, &'a str) -> Parsed<'a, f64>,
    #[case] kibibytes: usize,
    #[case] depth: usize,
    #[case] expected: Result<f64, ErrorKind>,
) {
    let parse = move || {
        let source = "[".repeat(depth) + &"]".repeat(depth);
        let state = State::new(&source).recovering(&[("[", "]")], &[]);
        state.finish(rule(&state, &source)).into_result().map_err(|error| error.kind())
    };
    assert_eq!(
        std::thread::Builder::new()
            .stack_size(kibibytes << 10)
            .spawn(parse)
            .unwrap()
            .join()
            .unwrap(),
        expected
    );
}

fn heredoc(input: &str) -> Parsed<'_, String> {
    let opening = delimited(symbol("<<"), name, line_break);
    let part = delimited(
        (symbol("${"), whitespace),
        alt((name.map(String::from), heredoc)),
        (whitespace, symbol("}")),
    );
    let show = |(piece, _): (Piece<'_, String>, _)| match piece {
        Piece::Text(text) => text.into_owned(),
        Piece::Value(value) => format!("<{value}>"),
    };
    fenced_pieces(opening, StringSyntax::HEREDOC.strip_indentation(), no_escape, '$', part)
        .map(|pieces| pieces.into_iter().map(show).collect())
        .parse(input)
}

#[rstest]
#[case::line_break("<<E\n    a ${\nx\n} b\n      $c\n  E", "a <x> b\n  $c\n")]
#[case::closer_in_a_part("<<E\n    ${\nE\n}\n  a\nE", "  <E>\na\n")]
#[case::nested("<<E\n    a${<<F\n b\n F\n}\nE", "a<b\n>\n")]
fn the_lines_of_a_part_are_not_the_heredocs(#[case] source: &str, #[case] expected: &str) {
    assert_eq!(heredoc(source), Ok(("", expected.into())));
}

#[test]
fn each_part_of_a_heredoc_is_read_once() {
    // Read twice at each level, these would not end.
    for innermost in ["x", "?", "<<A\n"] {
        let source = "<<E\n ${".repeat(40) + innermost + &"}\nE\n".repeat(40);
        assert_eq!(heredoc(&source).is_ok(), innermost != "<<A\n");
    }
}
