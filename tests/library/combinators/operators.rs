//! Tables of operators.

use rstest::rstest;
use tagnom::ErrorKind;
use tagnom::combinators::*;
use tagnom::nom::combinator::{cut, fail};
use tagnom::nom::sequence::preceded;
use tagnom::nom::{Parser, branch::alt};

use super::{Parsed, name, shown};

const TABLE: &[Operator] = &[
    Operator::right("=", 0),
    Operator::new("?", Fixity::Ternary(":"), 1),
    Operator::left("or", 2),
    Operator::new("==", Fixity::NonAssociative, 3),
    Operator::new("!=", Fixity::NonAssociative, 3),
    Operator::new("<", Fixity::Chained, 4),
    Operator::new("<=", Fixity::Chained, 4),
    Operator::left("|", 5),
    Operator::left("-", 6),
    Operator::left("%", 7),
    Operator::prefix("-", 8),
    Operator::left("^", 9).right_operand_from(8),
    Operator::postfix("%", 10),
    Operator::postfix("?", 10),
    Operator::postfix("!", 10),
    Operator::left("!", 6),
    Operator::new("(", Fixity::Trailer, 11),
    Operator::new(".", Fixity::Trailer, 11),
    Operator::left("..", 5),
];

fn print(term: Term<'_, String, String>) -> String {
    match term {
        Term::Prefix(token, operand) => format!("({token}{operand})"),
        Term::Infix(left, token, right) => format!("({left} {token} {right})"),
        Term::Postfix(operand, token) => format!("({operand}{token})"),
        Term::Ternary(test, _, then, otherwise) => format!("(if {test} {then} {otherwise})"),
        Term::Trailer(operand, trailer) => operand + &trailer,
        Term::Chain(first, links) => {
            format!(
                "({first}{})",
                String::from_iter(
                    links.iter().map(|(token, operand)| format!(" {token} {operand}"))
                )
            )
        }
        _ => unreachable!(),
    }
}

fn expression<'a>(state: &State, input: &'a str) -> Parsed<'a, String> {
    let inner = |input| expression(state, input);
    let operand = alt((
        name.map(String::from),
        state.enclosed("(", ")", whitespace, inner),
        state.enclosed("{%", "%}", whitespace, inner),
        state.enclosed("|", "|", whitespace, inner).map(|inner| format!("abs{inner}")),
        state
            .list(&const { ListSyntax::new("[", "]").separators(&["--"]) }, whitespace, inner)
            .map(|all| all.join(";")),
    ));
    let call = state
        .list(&const { ListSyntax::new("(", ")") }, whitespace, inner)
        .map(|all| format!("[{}]", all.join(",")));
    let member = preceded(symbol("."), cut(name)).map(|name| format!(".{name}"));
    state.precedence(
        TABLE,
        whitespace,
        expect("an operand", operand),
        alt((call, member)),
        |term, _| print(term),
    )(input)
}

#[rstest]
#[case::left_with_a_lower_operand("a^b^c", "((a ^ b) ^ c)")]
#[case::that_operand("a^-b - c", "((a ^ (-b)) - c)")]
#[case::closer_starts_with_an_operator("{% a %}", "a")]
#[case::that_operator("{% a % b %}", "(a % b)")]
#[case::closer_is_an_operator("|a - b|", "abs(a - b)")]
#[case::separator_starts_with_an_operator("[a -- b - -c]", "a;(b - (-c))")]
#[case::infix("a % b", "(a % b)")]
#[case::postfix("a%", "(a%)")]
#[case::both("a% % b% == c", "(((a%) % (b%)) == c)")]
#[case::infix_is_first("a% - b", "(a % (-b))")]
#[case::postfix_is_first("a! - b", "((a!) - b)")]
#[case::postfix_is_first_but_an_operand_follows("a ! b", "(a ! b)")]
#[case::not_chained("a == b != c", "none | 1:8 these operators can't be chained; use parentheses")]
#[case::in_parentheses("(a == b) == c or d == e", "(((a == b) == c) or (d == e))")]
#[case::chain("a < b - c <= d < e == f", "((a < (b - c) <= d < e) == f)")]
#[case::chain_in_parentheses("(a < b) < c", "((a < b) < c)")]
#[case::ternary("x = a ? b = c : d ? e : f or g", "(x = (if a (b = c) (if d e (f or g))))")]
#[case::ternary_or_postfix("a? ? b? : c", "(if (a?) (b?) c)")]
#[case::no_colon("a ? b c", "none | 1:7 expected `:`, found `c`")]
#[case::trailers("-a.b(c, d)(e)! .. f", "((-(a.b[c,d][e]!)) .. f)")]
#[case::bad_trailer("a.?", "none | 1:3 expected a name, found `?`")]
#[case::no_operand("(a - )", "none | 1:6 expected an operand, found `)`")]
fn terms(#[case] source: &str, #[case] expected: &str) {
    let state = State::new(source);
    assert_eq!(shown(state.finish(expression(&state, source))), expected);
}

/// How many operations there are.
fn count(state: &State, operators: &'static [Operator], source: &str) -> Result<usize, ErrorKind> {
    let mut expression =
        state.expression(operators, whitespace, name.map(|_| 0), |operation, _| match operation {
            Operation::Infix(left, _, right) => left + right + 1,
            Operation::Prefix(_, operand) | Operation::Postfix(operand, _) => operand + 1,
        });
    state.finish(expression(source)).into_result().map_err(|error| error.kind())
}

#[rstest]
#[case::right("a = ", 200, Ok(200))]
#[case::many_right("a = ", 10_000, Ok(10_000))]
#[case::too_many_right("a = ", 100_000, Err(ErrorKind::DepthLimit))]
#[case::left("a - -", 100_000, Ok(200_000))]
#[case::prefixes("-", 200, Err(ErrorKind::DepthLimit))]
fn long_expressions(
    #[case] piece: &'static str,
    #[case] times: usize,
    #[case] expected: Result<usize, ErrorKind>,
) {
    crate::common::on_small_stack(move || {
        let source = piece.repeat(times) + "a";
        assert_eq!(count(&State::new(&source), TABLE, &source), expected);
    });
}

#[test]
fn an_operation_has_no_variant_for_a_middle() {
    assert_eq!(count(&State::new("a ? b : c"), TABLE, "a ? b : c"), Err(ErrorKind::Unexpected));
}

#[test]
fn words_follow_the_state() {
    let state = State::new("a OR b Or orb").keywords(KeywordSyntax::UNICODE.any_case());
    assert_eq!(count(&state, TABLE, "a OR b Or orb"), Ok(2));
}

#[test]
fn a_table_is_built_at_run_time() {
    let declarations = String::from("<+> 1\n<*> 2");
    let row = |line: &str| {
        let (token, level) = line.split_once(' ').unwrap();
        Operator::new(token.to_owned(), Fixity::Right, level.parse().unwrap())
    };
    let table: Vec<Operator<String>> = declarations.lines().map(row).collect();
    let source = "a <*> b <+> c <+> d";
    let (state, mut spans) = (State::new(source), Vec::new());
    let combine = |term, span| {
        spans.push(&source[span]);
        print(term)
    };
    let outcome =
        state.precedence(&table, whitespace, name.map(String::from), fail(), combine)(source);
    assert_eq!(outcome, Ok(("", "((a <*> b) <+> (c <+> d))".into())));
    assert_eq!(spans, ["a <*> b", "c <+> d", source]);
}
