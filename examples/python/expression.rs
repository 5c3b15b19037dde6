//! Expressions, each of which is printed as it is read.

use std::fmt;

use tagnom::combinators::{ListSyntax, Operation, Operator, State, expect, symbol};
use tagnom::nom::Parser;
use tagnom::nom::branch::alt;
use tagnom::nom::combinator::{cut, opt};
use tagnom::nom::sequence::preceded;

use super::tokens::{Parsed, constant, name, numeral, space, string};

const COMPARISON: u8 = 4;
const UNARY: u8 = 11;

#[rustfmt::skip]
const OPERATORS: &[Operator] = &[
    Operator::left("or", 1),
    Operator::left("and", 2),
    Operator::prefix("not", 3),
    Operator::left("==", COMPARISON), Operator::left("!=", COMPARISON),
    Operator::left("<", COMPARISON), Operator::left("<=", COMPARISON),
    Operator::left(">", COMPARISON), Operator::left(">=", COMPARISON),
    Operator::left("in", COMPARISON), Operator::left("not in", COMPARISON),
    Operator::left("is", COMPARISON), Operator::left("is not", COMPARISON),
    Operator::left("|", 5),
    Operator::left("^", 6),
    Operator::left("&", 7),
    Operator::left("<<", 8), Operator::left(">>", 8),
    Operator::left("+", 9), Operator::left("-", 9),
    Operator::left("*", 10), Operator::left("/", 10), Operator::left("//", 10),
    Operator::left("%", 10), Operator::left("@", 10),
    Operator::prefix("+", UNARY), Operator::prefix("-", UNARY), Operator::prefix("~", UNARY),
    Operator::right("**", 12).right_operand_from(UNARY),
];

const LIST: ListSyntax = ListSyntax::new("[", "]").last_separator();
pub const ARGUMENTS: ListSyntax = ListSyntax::new("(", ")").last_separator();

/// The text of an expression. It only grows at its end, so a long sum takes linear time.
#[derive(Default)]
pub struct Printed {
    /// How many parentheses open before `text`.
    openers: usize,
    text: String,
    /// The chain that it is, and that a further operator of the same sort would go on with.
    chain: Option<&'static str>,
}

impl From<&str> for Printed {
    fn from(text: &str) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

impl fmt::Display for Printed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", "(".repeat(self.openers), self.text)
    }
}

/// `a < b == c` is one operation, and so is `a or b or c`.
fn chain_of(token: &'static str) -> Option<&'static str> {
    match token {
        "or" | "and" => Some(token),
        _ => OPERATORS.contains(&Operator::left(token, COMPARISON)).then_some("comparison"),
    }
}

fn print(operation: Operation<Printed>) -> Printed {
    match operation {
        Operation::Prefix("not", operand) => Printed::from(&*format!("(not {operand})")),
        Operation::Prefix(token, operand) => Printed::from(&*format!("({token}{operand})")),
        Operation::Postfix(operand, token) => Printed::from(&*format!("({operand}{token})")),
        Operation::Infix(mut left, token, right) => {
            if left.chain.is_some() && left.chain == chain_of(token) {
                left.text.pop();
            } else {
                left.openers += 1;
            }
            left.text += &format!(" {token} {right})");
            Printed { chain: chain_of(token), ..left }
        }
    }
}

fn joined(items: Vec<Printed>) -> String {
    items.iter().map(Printed::to_string).collect::<Vec<_>>().join(", ")
}

pub fn expression<'a>(state: &State, input: &'a str) -> Parsed<'a, Printed> {
    let operand = |input| primary(state, input);
    state.expression(OPERATORS, space(state), operand, |operation, _| print(operation))(input)
}

/// An atom with its calls, indexes and attributes.
fn primary<'a>(state: &State, input: &'a str) -> Parsed<'a, Printed> {
    let (mut input, mut printed) = atom(state, input)?;
    while let (rest, Some(text)) =
        opt(preceded(space(state), |input| trailer(state, input))).parse(input)?
    {
        // `1.real` would be the number `1.` and a name.
        let is_integer = printed.text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
        printed.text += if is_integer && text.starts_with('.') { " " } else { "" };
        printed.text += &text;
        input = rest;
    }
    Ok((input, Printed { chain: None, ..printed }))
}

fn atom<'a>(state: &State, input: &'a str) -> Parsed<'a, Printed> {
    let inner = |input| expression(state, input);
    let group = state.enclosed("(", ")", space(state), inner);
    let list = state
        .list(&LIST, space(state), inner)
        .map(|items| Printed::from(&*format!("[{}]", joined(items))));
    let token = alt((name, constant, string, |input| numeral(state, input))).map(Printed::from);
    expect("an expression", alt((token, group, list)))(input)
}

fn trailer<'a>(state: &State, input: &'a str) -> Parsed<'a, String> {
    let inner = |input| expression(state, input);
    let call = state
        .list(&ARGUMENTS, space(state), inner)
        .map(|arguments| format!("({})", joined(arguments)));
    let index = state.enclosed("[", "]", space(state), inner).map(|index| format!("[{index}]"));
    let attribute = preceded((symbol("."), space(state)), cut(name)).map(|name| format!(".{name}"));
    alt((call, index, attribute)).parse(input)
}
