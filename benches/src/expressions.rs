//! One grammar of expressions on a lexer's tokens, for each of tagnom, winnow and chumsky.
//!
//! Each reads the same slice with its library's table of operators, and builds the same tree.

use tagnom::combinators::{Lexeme, NumberSyntax, State, identifier, number, symbol, whitespace};
use tagnom::nom::Parser;
use tagnom::nom::branch::alt;

#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub enum Kind {
    Number(f64), Name,
    Or, And, Equal, Unequal, Less, Greater, Plus, Minus, Times, Slash, Percent, Caret, Not,
    Open, Close, Comma, Semicolon,
}

#[rustfmt::skip]
const SIGNS: [(&str, Kind); 17] = [
    ("||", Kind::Or), ("&&", Kind::And), ("==", Kind::Equal), ("!=", Kind::Unequal), ("<", Kind::Less),
    (">", Kind::Greater), ("+", Kind::Plus), ("-", Kind::Minus), ("*", Kind::Times), ("/", Kind::Slash),
    ("%", Kind::Percent), ("^", Kind::Caret), ("!", Kind::Not), ("(", Kind::Open), (")", Kind::Close),
    (",", Kind::Comma), (";", Kind::Semicolon),
];

pub type Token<'a> = Lexeme<'a, Kind>;

#[derive(Debug, PartialEq)]
pub enum Tree<'a> {
    Number(f64),
    Name(&'a str),
    Call(&'a str, Vec<Tree<'a>>),
    Unary(&'static str, Box<Tree<'a>>),
    Binary(&'static str, Box<[Tree<'a>; 2]>),
}

fn unary<'a>(sign: &'static str, operand: Tree<'a>) -> Tree<'a> {
    Tree::Unary(sign, Box::new(operand))
}

fn binary<'a>(sign: &'static str, left: Tree<'a>, right: Tree<'a>) -> Tree<'a> {
    Tree::Binary(sign, Box::new([left, right]))
}

/// Statements with a fixed seed. Each has up to `most` operands, and a fifth of those are calls or parentheses.
pub fn program(most: u32) -> String {
    fn expression(text: &mut String, most: u32, below: &mut impl FnMut(u32) -> u32) {
        for index in 0..=below(most) {
            if index > 0 {
                *text += SIGNS[below(12) as usize].0;
            }
            *text += ["-", "!"].get(below(20) as usize).unwrap_or(&" ");
            match below(10) {
                choice @ 0..2 if most > 1 => {
                    *text += ["(", "f(x, "][choice as usize];
                    expression(text, most / 2, below);
                    *text += ")";
                }
                ..6 => *text += "name",
                _ => *text += &below(1000).to_string(),
            }
        }
    }

    let mut seed = 1_u32;
    let mut below = |limit: u32| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 16) % limit
    };
    let mut text = String::new();
    while text.len() < 200_000 {
        expression(&mut text, most, &mut below);
        text += ";\n";
    }
    text
}

pub fn lex(source: &str) -> Vec<Token<'_>> {
    let sign = |input| {
        let read = |&(sign, kind): &(_, Kind)| symbol(sign).map(|()| kind).parse(input);
        SIGNS.iter().map(read).find(Result::is_ok).unwrap_or_else(|| read(&SIGNS[0]))
    };
    let token = alt((
        number(NumberSyntax::JSON.unsigned()).map(|number| Kind::Number(number.as_f64())),
        identifier(char::is_alphabetic, char::is_alphabetic).map(|_| Kind::Name),
        sign,
    ));
    State::new(source).lex(source, whitespace, token)
}

/// With the limit on depth, which the peers lack.
pub mod with_tagnom {
    use tagnom::combinators::*;
    use tagnom::nom::combinator::success;
    use tagnom::nom::multi::many0;
    use tagnom::nom::sequence::terminated;
    use tagnom::nom::{IResult, Input, Parser};

    use super::{Kind, Token, Tree, binary, unary};

    type Parsed<'a> = IResult<Tokens<'a, 'a, Kind>, Tree<'a>, Fault<Tokens<'a, 'a, Kind>>>;

    #[rustfmt::skip]
    const OPERATORS: &[Operator] = &[
        Operator::left("||", 1), Operator::left("&&", 2), Operator::left("==", 3), Operator::left("!=", 3),
        Operator::left("<", 4), Operator::left(">", 4), Operator::left("+", 5), Operator::left("-", 5),
        Operator::left("*", 6), Operator::left("/", 6), Operator::left("%", 6),
        Operator::prefix("-", 7), Operator::prefix("!", 7), Operator::right("^", 8).right_operand_from(7),
    ];
    const ARGUMENTS: ListSyntax = ListSyntax::new("(", ")");

    #[inline(never)]
    fn call<'a>(state: &State, name: &'a str, input: Tokens<'a, 'a, Kind>) -> Parsed<'a> {
        let arguments =
            state.list(&ARGUMENTS, success(()), |input| expression(state, input))(input);
        arguments.map(|(rest, arguments)| (rest, Tree::Call(name, arguments)))
    }

    #[inline(never)]
    fn group<'a>(state: &State, input: Tokens<'a, 'a, Kind>) -> Parsed<'a> {
        state.enclosed("(", ")", success(()), |input| expression(state, input))(input)
    }

    #[inline]
    fn operand<'a>(state: &State, input: Tokens<'a, 'a, Kind>) -> Parsed<'a> {
        let kind = |index: usize| input.as_slice().get(index).and_then(Token::kind);
        let name = || input.as_slice()[0].text();
        match kind(0) {
            Some(&Kind::Number(value)) => Ok((input.take_from(1), Tree::Number(value))),
            Some(Kind::Name) if kind(1) == Some(&Kind::Open) => {
                call(state, name(), input.take_from(1))
            }
            Some(Kind::Name) => Ok((input.take_from(1), Tree::Name(name()))),
            _ => group(state, input),
        }
    }

    fn expression<'a>(state: &State, input: Tokens<'a, 'a, Kind>) -> Parsed<'a> {
        let combine = |operation, _| match operation {
            Operation::Infix(left, sign, right) => binary(sign, left, right),
            Operation::Prefix(sign, tree) | Operation::Postfix(tree, sign) => unary(sign, tree),
        };
        state.expression(OPERATORS, success(()), |input| operand(state, input), combine)(input)
    }

    pub fn parse<'a>(source: &str, tokens: &'a [Token<'a>]) -> Vec<Tree<'a>> {
        let state = State::new(source);
        let statement = terminated(|input| expression(&state, input), symbol(";"));
        state.finish(many0(statement).parse(Tokens::new(tokens))).into_result().unwrap()
    }
}

pub mod with_winnow {
    use winnow::Result;
    use winnow::combinator::{
        Infix, Prefix, dispatch, expression, fail, opt, repeat, separated, terminated,
    };
    use winnow::error::ContextError;
    use winnow::prelude::*;
    use winnow::token::any;

    use super::{Kind, Token, Tree, binary, unary};

    type Input<'a> = &'a [Token<'a>];

    /// The slice's own `any` clones the token, which is as cheap as `TokenSlice`'s reference and needs no wrapper.
    fn kind(input: &mut Input<'_>) -> Result<Kind> {
        any.verify_map(|token: Token<'_>| token.kind().copied()).parse_next(input)
    }

    fn sign<'a>(sign: Kind) -> impl Parser<Input<'a>, Kind, ContextError> {
        kind.verify(move |found| *found == sign)
    }

    fn operand<'a>(input: &mut Input<'a>) -> Result<Tree<'a>> {
        let token = any.parse_next(input)?;
        match token.kind() {
            Some(&Kind::Number(value)) => Ok(Tree::Number(value)),
            Some(Kind::Name) if opt(sign(Kind::Open)).parse_next(input)?.is_some() => {
                terminated(separated(0.., tree, sign(Kind::Comma)), sign(Kind::Close))
                    .map(|arguments| Tree::Call(token.text(), arguments))
                    .parse_next(input)
            }
            Some(Kind::Name) => Ok(Tree::Name(token.text())),
            Some(Kind::Open) => terminated(tree, sign(Kind::Close)).parse_next(input),
            _ => fail(input),
        }
    }

    fn tree<'a>(input: &mut Input<'a>) -> Result<Tree<'a>> {
        use Infix::{Left, Right};
        expression(operand)
            .prefix(dispatch! {kind;
                Kind::Minus => Prefix(14, |_, a| Ok(unary("-", a))),
                Kind::Not => Prefix(14, |_, a| Ok(unary("!", a))),
                _ => fail,
            })
            .infix(dispatch! {kind;
                Kind::Or => Left(2, |_, a, b| Ok(binary("||", a, b))),
                Kind::And => Left(4, |_, a, b| Ok(binary("&&", a, b))),
                Kind::Equal => Left(6, |_, a, b| Ok(binary("==", a, b))),
                Kind::Unequal => Left(6, |_, a, b| Ok(binary("!=", a, b))),
                Kind::Less => Left(8, |_, a, b| Ok(binary("<", a, b))),
                Kind::Greater => Left(8, |_, a, b| Ok(binary(">", a, b))),
                Kind::Plus => Left(10, |_, a, b| Ok(binary("+", a, b))),
                Kind::Minus => Left(10, |_, a, b| Ok(binary("-", a, b))),
                Kind::Times => Left(12, |_, a, b| Ok(binary("*", a, b))),
                Kind::Slash => Left(12, |_, a, b| Ok(binary("/", a, b))),
                Kind::Percent => Left(12, |_, a, b| Ok(binary("%", a, b))),
                Kind::Caret => Right(16, |_, a, b| Ok(binary("^", a, b))),
                _ => fail,
            })
            .parse_next(input)
    }

    pub fn parse<'a>(tokens: Input<'a>) -> Vec<Tree<'a>> {
        repeat(0.., terminated(tree, sign(Kind::Semicolon))).parse(tokens).unwrap()
    }
}

/// With its cheapest error type.
pub mod with_chumsky {
    use chumsky::pratt::{infix, left, prefix, right};
    use chumsky::prelude::*;

    use super::{Kind, Token, Tree, binary, unary};

    /// Reads one of these signs, and gives its text.
    macro_rules! signs {
        ($($kind:ident $text:literal),+) => {
            any_ref::<&[Token<'_>], extra::Default>().filter_map(|token| match token.kind()? {
                $(Kind::$kind => Some($text),)+
                _ => None,
            })
        };
    }

    pub fn parse<'a>(tokens: &'a [Token<'a>]) -> Vec<Tree<'a>> {
        let tree = recursive(|tree| {
            let number = any_ref().filter_map(|token: &Token<'a>| match token.kind()? {
                &Kind::Number(value) => Some(Tree::Number(value)),
                _ => None,
            });
            let name = any_ref().filter(|token: &&Token<'a>| token.kind() == Some(&Kind::Name));
            let (open, close) = (signs!(Open "("), signs!(Close ")"));
            let arguments =
                tree.clone().separated_by(signs!(Comma ",")).collect().delimited_by(open, close);
            let call = name.then(arguments.or_not()).map(|(name, arguments)| match arguments {
                Some(arguments) => Tree::Call(name.text(), arguments),
                None => Tree::Name(name.text()),
            });
            let fold =
                |a, sign, b, _: &mut chumsky::input::MapExtra<'a, '_, _, _>| binary(sign, a, b);
            choice((call, number, tree.delimited_by(open, close))).pratt((
                infix(left(1), signs!(Or "||"), fold),
                infix(left(2), signs!(And "&&"), fold),
                infix(left(3), signs!(Equal "==", Unequal "!="), fold),
                infix(left(4), signs!(Less "<", Greater ">"), fold),
                infix(left(5), signs!(Plus "+", Minus "-"), fold),
                infix(left(6), signs!(Times "*", Slash "/", Percent "%"), fold),
                prefix(7, signs!(Minus "-", Not "!"), |sign, a, _| unary(sign, a)),
                infix(right(8), signs!(Caret "^"), fold),
            ))
        });
        tree.then_ignore(signs!(Semicolon ";")).repeated().collect().parse(tokens).unwrap()
    }
}
