//! Expressions, under the names of section 9 of the manual. Each rule gives the operations that it has read.

use std::ops::Add;

use tagnom::Span;
use tagnom::combinators::{
    ListSyntax, Operation, Operator, State, expect, keyword, keywords, symbol,
};
use tagnom::nom::Parser;
use tagnom::nom::branch::alt;
use tagnom::nom::combinator::{cut, not, opt, peek};
use tagnom::nom::sequence::preceded;

use super::input::{Input, Parsed, next, sign};
use super::statement::funcbody;

const UNARY: u8 = 11;

#[rustfmt::skip]
const OPERATORS: &[Operator] = &[
    Operator::left("or", 1),
    Operator::left("and", 2),
    Operator::left("<", 3), Operator::left(">", 3), Operator::left("<=", 3), Operator::left(">=", 3),
    Operator::left("~=", 3), Operator::left("==", 3),
    Operator::left("|", 4),
    Operator::left("~", 5),
    Operator::left("&", 6),
    Operator::left("<<", 7), Operator::left(">>", 7),
    Operator::right("..", 8),
    Operator::left("+", 9), Operator::left("-", 9),
    Operator::left("*", 10), Operator::left("/", 10), Operator::left("//", 10), Operator::left("%", 10),
    Operator::prefix("not", UNARY), Operator::prefix("#", UNARY),
    Operator::prefix("-", UNARY), Operator::prefix("~", UNARY),
    Operator::right("^", 12).right_operand_from(UNARY),
];

const ARGUMENTS: ListSyntax = ListSyntax::new("(", ")").named("argument list");

/// `fieldlist ::= field {fieldsep field} [fieldsep]`, where `fieldsep ::= ',' | ';'`
const TABLE: ListSyntax =
    ListSyntax::new("{", "}").separators(&[",", ";"]).last_separator().named("table");

/// The unary and binary operations in some text that lack parentheses of their own.
#[derive(Default)]
pub struct Operations {
    pub spans: Vec<Span>,
    /// Whether the last of them is all of that text.
    is_whole: bool,
}

impl Add for Operations {
    type Output = Self;

    /// The fewer are moved, so that a long chain takes linear time.
    fn add(self, other: Self) -> Self {
        let (mut spans, fewer) = if self.spans.len() < other.spans.len() {
            (other.spans, self.spans)
        } else {
            (self.spans, other.spans)
        };
        spans.extend(fewer);
        Self { spans, is_whole: false }
    }
}

impl Operations {
    pub fn of_all(parts: Vec<Self>) -> Self {
        parts.into_iter().fold(Self::default(), Add::add)
    }

    pub fn none<T>(_: T) -> Self {
        Self::default()
    }

    fn with(operation: Operation<Self>, span: Span) -> Self {
        let mut spans = match operation {
            Operation::Infix(left, _, right) => (left + right).spans,
            Operation::Prefix(_, operand) | Operation::Postfix(operand, _) => operand.spans,
        };
        spans.push(span);
        Self { spans, is_whole: true }
    }

    fn in_parentheses(mut self) -> Self {
        self.spans.pop_if(|_| self.is_whole);
        Self { is_whole: false, ..self }
    }
}

/// `explist ::= exp {',' exp}`
pub fn explist<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    state
        .list(&ListSyntax::BARE, I::space, |input| exp(state, input))
        .map(Operations::of_all)
        .parse(input)
}

/// `exp ::= simpleexp | exp binop exp | unop exp`
pub fn exp<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    state.expression(OPERATORS, I::space, |input| simpleexp(state, input), Operations::with)(input)
}

/// `nil | false | true | Numeral | LiteralString | '...' | functiondef | prefixexp | tableconstructor`
fn simpleexp<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    let constant =
        alt((keywords(&["nil", "false", "true"]).map(drop), symbol("..."), I::numeral, I::string));
    let functiondef = preceded(keyword("function"), cut(next(|input| funcbody(state, input))));
    let prefixexp =
        |input| prefixexp(state, input).map(|(rest, (operations, _))| (rest, operations));
    let table = |input| tableconstructor(state, input);
    expect("an expression", alt((prefixexp, constant.map(Operations::none), functiondef, table)))(
        input,
    )
}

/// What a `prefixexp` ends with.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Var,
    Functioncall,
    Parenthesis,
}

/// `prefixexp ::= var | functioncall | '(' exp ')'`. Those call it first, so here they are a loop.
pub fn prefixexp<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, (Operations, Ending)> {
    let group = state.enclosed("(", ")", I::space, |input| exp(state, input));
    let (mut input, (mut operations, mut ending)) = alt((
        I::name.map(|_| (Operations::default(), Ending::Var)),
        group.map(|inner| (inner.in_parentheses(), Ending::Parenthesis)),
    ))
    .parse(input)?;
    while let (rest, Some((more, last))) = opt(next(|input| suffix(state, input))).parse(input)? {
        (input, operations, ending) = (rest, operations + more, last);
    }
    Ok((input, (operations, ending)))
}

/// `'[' exp ']' | '.' Name | args | ':' Name args`
fn suffix<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, (Operations, Ending)> {
    let args = |input| args(state, input);
    let method = preceded(sign(":", "::"), cut(preceded(next(I::name), next(args))));
    let member = preceded(sign(".", ".."), cut(next(I::name))).map(Operations::none);
    let var = alt((|input| index(state, input), member));
    alt((
        alt((args, method)).map(|call| (call, Ending::Functioncall)),
        var.map(|var| (var, Ending::Var)),
    ))
    .parse(input)
}

/// `'[' exp ']'`
fn index<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    preceded(not(symbol("[[")), state.enclosed("[", "]", I::space, |input| exp(state, input)))
        .parse(input)
}

/// `args ::= '(' [explist] ')' | tableconstructor | LiteralString`
fn args<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    let list = state.list(&ARGUMENTS, I::space, |input| exp(state, input)).map(Operations::of_all);
    expect(
        "arguments",
        alt((list, |input| tableconstructor(state, input), I::string.map(Operations::none))),
    )(input)
}

/// `tableconstructor ::= '{' [fieldlist] '}'`
fn tableconstructor<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    state
        .nested(state.list(&TABLE, I::space, |input| field(state, input)))
        .map(Operations::of_all)
        .parse(input)
}

/// `field ::= '[' exp ']' '=' exp | Name '=' exp | exp`
fn field<'a, I: Input<'a>>(state: &State, input: I) -> Parsed<I, Operations> {
    let exp = |input| exp(state, input);
    let index = preceded(not(symbol("[=")), |input| index(state, input));
    let key = alt((index, (I::name, peek(next(sign("=", "==")))).map(Operations::none)));
    let keyed =
        (key, cut(preceded(next(sign("=", "==")), next(exp)))).map(|(key, value)| key + value);
    match opt(keyed).parse(input)? {
        (rest, Some(operations)) => Ok((rest, operations)),
        (_, None) => exp(input),
    }
}
