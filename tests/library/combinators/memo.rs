//! Rules that remember their results.

use std::cell::Cell;
use std::rc::Rc;

use proptest::prelude::*;
use rstest::rstest;
use tagnom::combinators::*;
use tagnom::nom::Parser;
use tagnom::nom::branch::alt;
use tagnom::nom::combinator::{cut, verify};
use tagnom::nom::sequence::{preceded, terminated};

use super::{Parsed, name, shown};

/// A tuple is tried before a group, and `{a}!` before `{a}`.
struct Grammar<'a> {
    state: &'a State<'a>,
    memo: Option<Memo<'a, &'a str, Rc<str>>>,
    calls: Cell<usize>,
}

const TUPLE: ListSyntax = ListSyntax::new("(", ")").last_separator();
const OPERATORS: &[Operator] = &[Operator::left("+", 1)];

impl<'a> Grammar<'a> {
    fn value(&self, input: &'a str) -> Parsed<'a, Rc<str>> {
        match &self.memo {
            Some(memo) => memo.rule(|input| self.sum(input))(input),
            None => self.sum(input),
        }
    }

    fn sum(&self, input: &'a str) -> Parsed<'a, Rc<str>> {
        self.calls.update(|calls| calls + 1);
        let padding = trivia(self.state.comment(block_comment("<", ">")));
        let combine = |operation, _| match operation {
            Operation::Infix(left, sign, right) => format!("{left}{sign}{right}").into(),
            _ => unreachable!(),
        };
        self.state.expression(OPERATORS, padding, |input| self.operand(input), combine)(input)
    }

    fn operand(&self, input: &'a str) -> Parsed<'a, Rc<str>> {
        let state = self.state;
        let value = |input| self.value(input);
        let word = state.spanned(whitespace, name).map(|(word, span)| {
            if word == "w" {
                state.report(Diagnostic::warning(span, "a warning"));
            }
            word
        });
        let word =
            state.check(word, |word| if word == "x" { Err("an x") } else { Ok(word.into()) });
        let tuple = state.punctuated(&TUPLE, whitespace, value);
        let tuple =
            verify(tuple, |(items, has_comma): &(Vec<_>, _)| items.len() != 1 || *has_comma);
        let tuple = tuple.map(|(items, _)| format!("<{}>", items.join(" ")).into());
        let group = state.enclosed("(", ")", whitespace, value);
        let braces = |end| {
            preceded(
                symbol("{"),
                terminated(state.recover(cut(value), &["}"], || "_".into()), symbol(end)),
            )
        };
        alt((word, tuple, group, state.nested(braces("}!")), braces("}"))).parse(input)
    }
}

/// All that comes of a parse, and the number of calls.
fn read(state: State<'_>, source: &str, remembers: bool) -> (String, usize) {
    let grammar =
        Grammar { state: &state, memo: remembers.then(|| state.memo()), calls: Cell::new(0) };
    let outcome = state.finish(grammar.value(source));
    let warnings = Vec::from_iter(outcome.warnings().iter().map(|warning| warning.span()));
    (format!("{} {warnings:?} {:?}", shown(outcome), state.comments()), grammar.calls.get())
}

fn recovering(source: &str) -> State<'_> {
    State::new(source).recovering(&[("(", ")"), ("{", "}")], &[])
}

#[rstest]
#[case::good("a", "a [] []")]
#[case::warning_and_comment("w<c>+a", "w+a [100..101] [(\"<c>\", 101..104)]")]
#[case::error("(a,?)", "<a> | 1:104 expected a name, `(` or `{`, found `?` [] []")]
fn a_hundred_parentheses_take_two_calls_each(#[case] inside: &str, #[case] expected: &str) {
    let source = "(".repeat(100) + inside + &")".repeat(100);
    let run = || read(recovering(&source).max_depth(1000), &source, true);
    let (outcome, calls) = std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(32 << 20)
            .spawn_scoped(scope, run)
            .unwrap()
            .join()
            .unwrap()
    });
    assert_eq!(outcome, expected);
    assert!(calls <= 205, "{calls}");
}

#[test]
fn without_the_memo_each_level_doubles_the_calls() {
    let source = "(".repeat(10) + "a" + &")".repeat(10);
    assert_eq!(read(State::new(&source), &source, false).1, (1 << 11) - 1);
}

#[test]
fn a_failure_is_remembered_with_its_message() {
    let state = State::new("x");
    let (memo, calls) = (state.memo(), Cell::new(0));
    let refuse = |_| {
        calls.update(|calls| calls + 1);
        Err::<(), _>("the first")
    };
    let mut rule = memo.rule(state.check(name, refuse));
    assert!(rule("x").is_err() && state.check(name, |_| Err::<(), _>("another"))("x").is_err());
    assert_eq!((shown(state.finish(rule("x"))), calls.get()), ("none | 1:1 the first".into(), 1));
}

#[test]
fn a_draft_and_tokens_can_be_remembered() {
    let source = "a b";
    let state = State::new(source);
    let lexemes = state.lex(source, whitespace, name);
    let memo = state.memo();
    let word = || {
        memo.rule(
            state.node(token_value("a name", |word: &&str| Some(Content::String((*word).into())))),
        )
    };
    let root = alt((terminated(word(), symbol("c")), terminated(word(), symbol("b"))))
        .parse(Tokens::new(&lexemes));
    assert_eq!(state.finish_document(root).into_result().unwrap().root().as_str(), Some("a"));
}

fn nests() -> impl Strategy<Value = String> {
    "[awx?]?(<c>)?".prop_recursive(5, 12, 3, |inner| {
        let brackets = prop::sample::select(
            &[("(", ")"), ("(", ",)"), ("{", "}"), ("{", "}!"), ("(", ""), ("", "}")][..],
        );
        (brackets, prop::collection::vec(inner, 1..3), "[,+ ]").prop_map(
            |((opener, closer), items, sign)| format!("{opener}{}{closer}", items.join(&sign)),
        )
    })
}

proptest! {
    #![proptest_config(crate::common::seeded(3000))]

    #[test]
    fn a_memo_changes_no_result(source in nests(), recovers: bool, depth in 2..14_usize) {
        let state = || if recovers { recovering(&source) } else { State::new(&source) }.max_depth(depth);
        prop_assert_eq!(read(state(), &source, true).0, read(state(), &source, false).0);
    }
}
