//! Grammars on a lexer's tokens.

use proptest::prelude::*;
use rstest::rstest;
use tagnom::combinators::*;
use tagnom::nom::branch::alt;
use tagnom::nom::bytes::complete::take;
use tagnom::nom::combinator::{cut, eof, not, recognize, success};
use tagnom::nom::multi::{many0, many1};
use tagnom::nom::sequence::{preceded, terminated};
use tagnom::nom::{IResult, Parser};

use super::{name, shown};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Name,
    Number(u64),
    Other,
}

type Input<'a> = Tokens<'a, 'a, Kind>;
type Parsed<I, T> = IResult<I, T, Fault<I>>;

fn lex<'a>(state: &State<'a>, source: &'a str) -> Vec<Lexeme<'a, Kind>> {
    let integer = number(NumberSyntax::JSON.unsigned()).map_opt(|number| number.as_u64());
    let sign = alt((symbol("=="), run_of(CharSet::NONE.with("!")).map(drop), one_sign));
    let other = alt((json_string.map(drop), sign)).map(|()| Kind::Other);
    let token = alt((name.map(|_| Kind::Name), integer.map(Kind::Number), other));
    state.lex(source, trivia(state.comment(block_comment("/*", "*/"))), token)
}

fn one_sign(input: &str) -> Parsed<&str, ()> {
    tagnom::nom::character::complete::one_of("[](),;=+-*").map(drop).parse(input)
}

fn recovering(source: &str) -> State<'_> {
    State::new(source).recovering(&[("[", "]"), ("(", ")")], &[("\"", "\"")])
}

fn word(input: Input<'_>) -> Parsed<Input<'_>, &str> {
    token("a name", Kind::Name)(input)
}

const OPERATORS: &[Operator] = &[
    Operator::left("==", 1),
    Operator::left("is not", 1),
    Operator::left("+", 2),
    Operator::left("*", 3),
    Operator::prefix("-", 4),
];

/// Shows each operation with its span.
fn value<'a, I: GrammarInput<'a>>(
    state: &State,
    padding: impl Parser<I, Error = Fault<I>> + Copy,
    atom: impl Parser<I, Output = &'a str, Error = Fault<I>> + Copy,
    input: I,
) -> Parsed<I, String> {
    let inner = |input| value(state, padding, atom, input);
    let list = state.list(&const { ListSyntax::new("[", "]") }, padding, inner);
    let list = list.map(|items| format!("[{}]", items.join(" ")));
    let operand = alt((atom.map(String::from), list, state.enclosed("(", ")", padding, inner)));
    state.expression(OPERATORS, padding, expect("a value", operand), |operation, span| {
        match operation {
            Operation::Infix(left, sign, right) => format!("({left} {sign} {right})@{span:?}"),
            Operation::Prefix(sign, one) | Operation::Postfix(one, sign) => format!("{sign}{one}"),
        }
    })(input)
}

fn on_tokens<'a>(state: State<'a>, source: &'a str) -> String {
    let lexemes = lex(&state, source);
    shown(state.finish(value(&state, |input| Ok((input, ())), word, Tokens::new(&lexemes))))
}

#[rstest]
#[case::spans("[a + b /**/ , -c * d ]", "[(a + b)@1..6 (-c * d)@14..20]")]
#[case::two_words("a is not b", "(a is not b)@0..10")]
#[case::no_part_of_a_token("a = b", "a | 1:3 expected the end of the input, found `=`")]
#[case::whole_token("[a !!! b]", "[a] | 1:4 expected `,` or `]`, found `!!!`")]
#[case::string(r#"["x, y", a]"#, r#"[a] | 1:2 expected a value, found `"x, y"`"#)]
#[case::past_the_last_token(
    "a +  /* c */\n\n",
    "none | 1:4 expected a value, found the end of the input"
)]
#[case::no_tokens(" ", "none | 1:1 expected a value, found the end of the input")]
#[case::unclosed("[a, (b", "[a] | 1:5 unclosed bracket")]
#[case::junk(
    "[a, ?§?, b, 1]",
    "[a b] | 1:5 did not expect `?§?` here | 1:13 expected a value, found `1`"
)]
#[case::junk_that_is_skipped(
    "[1 ?, a]",
    "[a] | 1:2 expected a value, found `1` | 1:4 did not expect `?` here"
)]
#[case::bad_string(r#"["\q,", a]"#, r"[a] | 1:3 unknown escape `\q`")]
#[case::bad_number("[01x, a]", "[a] | 1:2 leading zero in `01x`")]
#[case::open_comment("[a, /* b]", "[a] | 1:5 unclosed comment")]
fn values(#[case] source: &str, #[case] expected: &str) {
    assert_eq!(on_tokens(recovering(source), source), expected);
}

#[test]
fn without_recovery_each_bad_token_is_still_reported() {
    let source = "[?, \"\\q\", ?\n a, 1, ?]";
    let expected = r"none | 1:2 did not expect `?` here | 1:6 unknown escape `\q` | 2:8 did not expect `?` here";
    assert_eq!(on_tokens(State::new(source), source), expected);
}

#[test]
fn depth_is_limited() {
    let source = "[".repeat(100_000);
    let expected = "none | 1:4 nesting deeper than the limit of 3";
    assert_eq!(on_tokens(recovering(&source).max_depth(3), &source), expected);
}

#[test]
fn tokens_by_kind_value_and_text() {
    let source = "LET iffy = 42 /* c */";
    let state = State::new(source);
    let lexemes = lex(&state, source);
    let integer = token_value("a number", |kind| match kind {
        Kind::Number(value) => Some(*value),
        _ => None,
    });
    let target = choice((when("if", keyword("if").map(|()| "keyword")), when("", word)));
    let mut rule = (keywords(&["LE", "LET"]), target, symbol("="), integer, eof.map(drop));
    assert_eq!(shown(state.finish(rule.parse(Tokens::new(&lexemes)))), "(LET, iffy, (), 42, ())");
    assert!(keyword_no_case::<_, ()>("let")(Tokens::new(&lexemes)).is_ok());
    assert!(keyword_no_case::<_, ()>("lets")(Tokens::new(&lexemes)).is_err());
    assert_eq!(state.comments(), [("/* c */", (14..21).into())]);
}

#[test]
fn a_part_of_the_tokens_has_its_places() {
    let source = "a b ; c";
    let state = State::new(source);
    let lexemes = lex(&state, source);
    let input = Tokens::new(&lexemes);
    let (_, words) = recognize(many1(word)).parse(input).unwrap();
    assert_eq!(format!("{words:?}"), r#"["a", "b"]"#);
    let result = take(2_usize).and_then((word, word, word)).parse(input);
    assert_eq!(
        shown(state.finish(result)),
        "none | 1:4 expected a name, found the end of the input"
    );
}

#[test]
fn tokens_without_text_count() {
    let source = "a";
    let end = Lexeme::new(Kind::Other, &source[1..]);
    let lexemes = [Lexeme::new(Kind::Name, source), end, end];
    let state = State::new(source);
    let ends = preceded(word, many0(token("an end", Kind::Other))).map(|ends| ends.len());
    assert_eq!(shown(state.finish({ ends }.parse(Tokens::new(&lexemes)))), "2");
    assert_eq!(state.finish(word(Tokens::new(&lexemes))).errors().len(), 1);
}

#[rstest]
#[case("a\nb /*\n*/ c; d", "[a, b, c, d]")]
#[case(
    "a 1\n2 [\n]\nb",
    "[a, b] | 1:3 expected a line break, `;` or the end of the input, found `1` | 2:1 expected a name, found `2`"
)]
fn a_line_break_between_tokens_separates(#[case] source: &str, #[case] expected: &str) {
    const LINES: ListSyntax = ListSyntax::before(&[]).separators(&["\n", ";"]);
    let state = recovering(source);
    let lexemes = lex(&state, source);
    let result = state.list(&LINES, success(()), word)(Tokens::new(&lexemes));
    assert_eq!(shown(state.finish(result)), expected);
}

#[test]
fn drafts_reports_and_placeholders() {
    let source = "a; 1; b;";
    let state = recovering(source);
    let lexemes = lex(&state, source);
    let checked = state.spanned(success(()), word).map(|(word, span)| {
        state.report(Diagnostic::warning(span, "a word"));
        Content::String(word.into())
    });
    let item = state.node(state.recover(cut(checked), &[";"], || Content::Null));
    let all = many0(preceded(not(eof), terminated(item, symbol(";")))).map(Content::Array);
    let root = state.node(all);
    let outcome = state.finish_document({ root }(Tokens::new(&lexemes)));
    assert_eq!((outcome.errors().len(), outcome.warnings().len()), (1, 2));
    let document = outcome.into_parts().0.unwrap();
    let spans = Vec::from_iter(document.root().children().map(|node| node.span().range()));
    assert_eq!(spans, [0..1, 3..4, 6..7]);
}

#[cfg(feature = "trace")]
#[test]
fn the_trace_has_places_in_the_source() {
    let source = " a\n 1";
    let state = State::new(source).tracing();
    let lexemes = lex(&state, source);
    assert!(many0(state.rule("word", word)).parse(Tokens::new(&lexemes)).is_ok());
    assert_eq!(state.trace(), "word at 1:2: read up to 2:2\nword at 2:2: no match at 2:2\n");
}

#[rstest]
#[case::outside(5..9)]
#[case::in_a_character(1..2)]
fn a_wrong_span_is_an_error(#[case] span: std::ops::Range<usize>) {
    let state = State::new("é");
    let lexemes = state.tokens([(Ok(Kind::Name), span)], |(), span| Diagnostic::error(span, ""));
    let error = state.finish(word(Tokens::new(&lexemes))).into_result().unwrap_err();
    assert_eq!(error.all().count(), 1);
    assert_eq!(error.message(), "the lexer has given a span that is no part of the text");
}

proptest! {
    #![proptest_config(crate::common::seeded(3000))]

    #[test]
    fn a_lexer_changes_neither_values_nor_errors(source in r"[ab] ([\[\](),+*-] ?|[ab] ){0,12}[ab\])]", wraps: bool) {
        let source = if wraps { format!("[{source}]") } else { source };
        let state = recovering(&source);
        let on_text = shown(state.finish(value(&state, whitespace, name, &*source)));
        prop_assert_eq!(on_tokens(recovering(&source), &source), on_text);
    }
}
