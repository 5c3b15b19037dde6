//! Places and words in a user's own grammar.

#![allow(clippy::result_large_err, reason = "a fault holds two `LocatedSpan`s")]

use proptest::prelude::*;
use rstest::rstest;
use tagnom::combinators::*;
use tagnom::nom::branch::alt;
use tagnom::nom::character::complete::{alpha1, digit0, digit1, multispace0};
use tagnom::nom::combinator::{all_consuming, opt};
use tagnom::nom::multi::many0;
use tagnom::nom::{self, IResult, Input, Offset, Parser};
use tagnom::nom_locate::LocatedSpan;
use tagnom::{Error, Span};

type Parsed<I, T> = IResult<I, T, Fault<I>>;

fn statement<'a, I: Source<'a>>(input: I) -> Parsed<I, ()> {
    let value = alt((json_string.map(drop), number(NumberSyntax::JSON).map(drop)));
    (ncname, symbol("="), value, symbol(";")).map(drop).parse(input)
}

fn place(error: &Error) -> (usize, usize) {
    (error.line(), error.column())
}

#[rstest]
#[case::inside("a=1;\nb=?;\nc=3;\n", (2, 3))]
#[case::at_the_end_of_a_line("a=1;\nb=\nc=3;\n", (2, 3))]
#[case::at_the_end_of_the_last_line("a=1;\nb=\n", (2, 3))]
fn a_line_is_placed_in_its_source(#[case] source: &str, #[case] expected: (usize, usize)) {
    let line = source.lines().nth(1).unwrap();
    assert_eq!(place(&Error::from_nom(source, statement(line).unwrap_err())), expected);
    let fault = statement(line.as_bytes()).unwrap_err();
    assert_eq!(place(&Error::from_nom_bytes(source.as_bytes(), fault)), expected);
    let fault = statement(LocatedSpan::new(line)).unwrap_err();
    assert_eq!(place(&Error::from_nom(source, fault)), expected);
}

#[test]
fn a_related_place_may_lie_in_another_part() {
    let source = "a=1;\nb=?;\nc=3;\n";
    let lines: Vec<&str> = source.lines().collect();
    let fault = statement(lines[1]).unwrap_err();
    let fault = fault.map(|fault| fault.with_related(&lines[0][2..], "like this"));
    assert_eq!(Error::from_nom(source, fault).related_span(), Some(Span::from(2..2)));
}

#[test]
fn a_copy_is_placed_by_its_length_or_its_own_offset() {
    let source = "a=1;\nb=?;\nc=3;\n";
    let copy = String::from(source);
    assert_eq!(place(&Error::from_nom(source, statement(&copy[5..]).unwrap_err())), (2, 3));
    let line = LocatedSpan::new(&*copy).take_from(5).take(4);
    assert_eq!(place(&Error::from_nom(source, statement(line).unwrap_err())), (2, 3));
    assert_eq!(Span::between(source, &copy[5..], &copy[7..]).range(), 5..7);
}

#[rstest]
#[case::digits("ab12", 5)]
#[case::spaces("ab  ", 5)]
fn a_misplaced_empty_rest_is_the_end(#[case] source: &str, #[case] column: usize) {
    let mut word =
        (alpha1, alt((nom::combinator::verify(digit0, |s: &str| !s.is_empty()), multispace0)));
    let (rest, _) = word.parse(source).unwrap();
    assert_eq!(Span::between(source, source, rest).range(), 0..4);
    assert_eq!(
        Error::from_nom(source, (word, symbol(";")).parse(source).unwrap_err()).column(),
        column
    );
}

#[test]
fn wrappers_stream_on_a_partial_input() {
    let digits = nom::character::digit1::<_, Fault<_>>;
    assert!(expect("digits", digits())(Partial::new("12")).unwrap_err().is_incomplete());
    let wrapped: IResult<_, _> = cause_as_context(digits())(Partial::new("12"));
    assert!(wrapped.unwrap_err().is_incomplete());
    assert_eq!(
        expect("digits", digits())(Partial::new("12").ended()).unwrap().1.into_inner(),
        "12"
    );
    assert_eq!(expect("digits", nom::character::digit1::<_, Fault<_>>())("12"), Ok(("", "12")));
}

#[test]
fn the_offset_between_pieces_is_that_of_their_starts() {
    let whole = Partial::new("abcdefgh");
    assert_eq!(whole.take(3).offset(&whole.take_from(2).take(5)), 2);
    assert_eq!(whole.offset(&whole.take(2)), 0);
    assert_eq!(whole.take_from(1).take(2).offset(&whole.take_from(6)), 5);
}

fn message<'a>(text: &'a str, mut parser: impl Parser<&'a str, Error = Fault<&'a str>>) -> String {
    let error = Error::from_nom(text, parser.parse(text).map(drop).unwrap_err());
    format!("{}: {}", error.column(), error.message())
}

#[test]
fn an_error_further_in_survives_a_label() {
    let labelled = || expect("a statement", statement);
    assert_eq!(message("a=?;", labelled()), "3: expected a string or a number, found `?`");
    assert_eq!(message("?", labelled()), "1: expected a statement, found `?`");
}

#[test]
fn many_alternatives_are_counted_or_all_named() {
    const WORDS: &[&str] = &["select", "insert", "update", "delete", "create", "alter", "drop"];
    let each: [_; 7] = std::array::from_fn(|index| keyword(WORDS[index]));
    assert_eq!(
        message("x", alt(each)),
        "1: expected `select`, `insert`, `update`, `delete`, `drop` or 2 more, found `x`"
    );
    assert_eq!(
        message("x", keywords(WORDS)),
        "1: expected `select`, `insert`, `update`, `delete`, `create`, `alter` or `drop`, found `x`"
    );
    assert_eq!(keywords::<_, Fault<_>>(&["else", "else if"])("else if x"), Ok((" x", "else if")));
}

#[test]
fn the_errors_of_noms_own_parsers_are_put_in_words() {
    assert_eq!(
        message("a!", all_consuming(many0(symbol("a")))),
        "2: expected the end of the input, found `!`"
    );
    assert_eq!(message("!", alt((digit1, alpha1))), "1: expected a digit or a letter, found `!`");
    assert_eq!(message("!", nom::bytes::complete::tag("a")), "1: did not expect `!` here");
    assert_eq!(message("", nom::character::complete::anychar), "1: the input ends too soon");
}

#[rstest]
fn a_keyword_does_not_end_inside_an_identifier(
    #[values('·', '\u{203F}', '\u{301}', '\u{20D7}', '\u{94D}', '_', 'é', '1')] next: char,
) {
    let text = format!("if{next}x");
    assert!(matches!(keyword::<_, Fault<_>>("if")(text.as_str()), Err(nom::Err::Error(_))));
    assert!(matches!(keyword_no_case::<_, Fault<_>>("IF")(text.as_str()), Err(nom::Err::Error(_))));
}

/// Each wrapper around parsers of nom that take their mode from it.
fn wrapped(index: usize, input: Partial<&str>) -> Parsed<Partial<&str>, String> {
    use nom::{bytes::tag, character::digit1};
    fn shown(value: impl std::fmt::Debug) -> String {
        format!("{value:?}")
    }
    let digits = || digit1().map(Partial::<&str>::into_inner);
    let escape = || (tag("\\"), digits()).map(|(_, text)| Unescaped::Text(text.to_owned().into()));
    let syntax = StringSyntax::new("\"");
    match index {
        0 => expect("x", (digits(), opt(tag("ab").map(drop)))).map(shown).parse(input),
        1 => cause_as_context(digits()).map(shown).parse(input),
        2 => only(CharSet::ALL, digits()).map(shown).parse(input),
        3 => trivia(tag("ab")).map(shown).parse(input),
        4 => quoted(syntax, escape()).map(shown).parse(input),
        5 => quoted_bytes(syntax, tag("\\a").map(|_| 7), escape()).map(shown).parse(input),
        6 => interpolated(syntax, escape(), '$', (symbol("$"), digits())).map(shown).parse(input),
        7 => fenced(digits(), StringSyntax::fence("$", ""), no_escape).map(shown).parse(input),
        _ => keywords(&["a", "ab", "a b"]).map(shown).parse(input),
    }
}

proptest! {
    #![proptest_config(crate::common::seeded(3000))]

    #[test]
    fn a_part_reports_the_place_that_the_whole_would(
        before in "[a=1;é\n]{0,6}", part in "[a=1\"?é]{0,6}", after in "[;\n][a=1;]{0,3};",
    ) {
        let source = format!("{before}{part}{after}");
        let piece = &source[before.len()..][..part.len()];
        let alone = Error::from_nom(&part, statement(&*part).unwrap_err());
        let errors = [
            Error::from_nom(&source, statement(piece).unwrap_err()),
            Error::from_nom(&source, statement(LocatedSpan::new(piece)).unwrap_err()),
            Error::from_nom(&source, statement(Partial::new(piece).ended()).unwrap_err()),
            Error::from_nom_bytes(source.as_bytes(), statement(piece.as_bytes()).unwrap_err()),
        ];
        for error in errors {
            prop_assert_eq!(error.span().start, alone.span().start + before.len() as u64);
            prop_assert_eq!(error.message(), alone.message());
        }
    }

    #[test]
    fn a_wrapper_cut_anywhere_is_incomplete_or_as_the_whole(
        index in 0..9_usize, text in "\"?(1|12|a|ab| |\\\\|\\$|\"){0,6}",
    ) {
        let outcome = |input: Partial<&str>| match wrapped(index, input) {
            Ok((rest, value)) => Some(Ok((input.offset(&rest), value))),
            Err(nom::Err::Incomplete(_)) => None,
            Err(nom::Err::Error(fault) | nom::Err::Failure(fault)) => Some(Err(fault.cause())),
        };
        let whole = outcome(Partial::new(&*text).ended());
        prop_assert!(whole.is_some());
        for cut in 0..=text.len() {
            let part = outcome(Partial::new(&text[..cut]));
            prop_assert!(part.is_none() || part == whole, "{cut}: {part:?} and {whole:?}");
        }
    }
}
