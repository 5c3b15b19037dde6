//! Expressions, each of which is printed as it is read.

use std::fmt;

use tagnom::combinators::{Fixity, ListSyntax, Operator, State, Term, expect, symbol};
use tagnom::nom::Parser;
use tagnom::nom::branch::alt;
use tagnom::nom::combinator::cut;
use tagnom::nom::sequence::preceded;

use super::tokens::{Parsed, constant, name, numeral, space, string};

const UNARY: u8 = 11;

/// `a < b == c` is one operation.
const fn comparison(token: &'static str) -> Operator {
    Operator::new(token, Fixity::Chained, 4)
}

const fn trailer(token: &'static str) -> Operator {
    Operator::new(token, Fixity::Trailer, 13)
}

#[rustfmt::skip]
const OPERATORS: &[Operator] = &[
    Operator::new("or", Fixity::Chained, 1),
    Operator::new("and", Fixity::Chained, 2),
    Operator::prefix("not", 3),
    comparison("=="), comparison("!="), comparison("<"), comparison("<="), comparison(">"), comparison(">="),
    comparison("in"), comparison("not in"), comparison("is"), comparison("is not"),
    Operator::left("|", 5),
    Operator::left("^", 6),
    Operator::left("&", 7),
    Operator::left("<<", 8), Operator::left(">>", 8),
    Operator::left("+", 9), Operator::left("-", 9),
    Operator::left("*", 10), Operator::left("/", 10), Operator::left("//", 10),
    Operator::left("%", 10), Operator::left("@", 10),
    Operator::prefix("+", UNARY), Operator::prefix("-", UNARY), Operator::prefix("~", UNARY),
    Operator::right("**", 12).right_operand_from(UNARY),
    trailer("("), trailer("["), trailer("."),
];

const LIST: ListSyntax = ListSyntax::new("[", "]").last_separator();
pub const ARGUMENTS: ListSyntax = ListSyntax::new("(", ")").last_separator();

/// The text of an expression. It only grows at its end, so a long sum takes linear time.
pub struct Printed {
    /// How many parentheses open before `text`.
    openers: usize,
    text: String,
}

impl From<&str> for Printed {
    fn from(text: &str) -> Self {
        Self { openers: 0, text: text.into() }
    }
}

impl fmt::Display for Printed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", "(".repeat(self.openers), self.text)
    }
}

fn print(term: Term<'_, Printed, String>) -> Printed {
    let (first, links) = match term {
        Term::Prefix("not", operand) => return Printed::from(&*format!("(not {operand})")),
        Term::Prefix(token, operand) => return Printed::from(&*format!("({token}{operand})")),
        Term::Trailer(Printed { openers, text }, trailer) => {
            // `1.real` would be the number `1.` and a name.
            let is_integer = text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
            let gap = if is_integer && trailer.starts_with('.') { " " } else { "" };
            return Printed { openers, text: text + gap + &trailer };
        }
        Term::Infix(left, token, right) => (left, vec![(token, right)]),
        Term::Chain(first, links) => (first, links),
        _ => unreachable!("the table has no other operators"),
    };
    let rest: String = links.iter().map(|(token, operand)| format!(" {token} {operand}")).collect();
    Printed { openers: first.openers + 1, text: first.text + &rest + ")" }
}

fn joined(items: Vec<Printed>) -> String {
    items.iter().map(Printed::to_string).collect::<Vec<_>>().join(", ")
}

pub fn expression<'a>(state: &State, input: &'a str) -> Parsed<'a, Printed> {
    let (atom, trailer) = (|input| atom(state, input), |input| read_trailer(state, input));
    state.precedence(OPERATORS, space(state), atom, trailer, |term, _| print(term))(input)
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

fn read_trailer<'a>(state: &State, input: &'a str) -> Parsed<'a, String> {
    let inner = |input| expression(state, input);
    let call = state
        .list(&ARGUMENTS, space(state), inner)
        .map(|arguments| format!("({})", joined(arguments)));
    let index = state.enclosed("[", "]", space(state), inner).map(|index| format!("[{index}]"));
    let attribute = preceded((symbol("."), space(state)), cut(name)).map(|name| format!(".{name}"));
    alt((call, index, attribute)).parse(input)
}
