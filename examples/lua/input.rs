//! All that differs between reading characters and reading a lexer's tokens.

use tagnom::combinators::{Cause, Fault, GrammarInput, Tokens, symbol, token};
use tagnom::nom::sequence::preceded;
use tagnom::nom::{self, IResult, Parser};

use super::lexer::Kind;
use super::tokens;

pub type Parsed<I, T> = IResult<I, T, Fault<I>>;

pub trait Input<'a>: GrammarInput<'a> + Copy {
    fn space(self) -> Parsed<Self, ()>;
    fn name(self) -> Parsed<Self, &'a str>;
    fn numeral(self) -> Parsed<Self, ()>;
    fn string(self) -> Parsed<Self, ()>;
}

impl<'a> Input<'a> for &'a str {
    fn space(self) -> Parsed<Self, ()> {
        tokens::space(self)
    }

    fn name(self) -> Parsed<Self, &'a str> {
        tokens::name(self)
    }

    fn numeral(self) -> Parsed<Self, ()> {
        tokens::numeral(self)
    }

    fn string(self) -> Parsed<Self, ()> {
        tokens::string(self)
    }
}

impl<'a> Input<'a> for Tokens<'_, 'a, Kind> {
    fn space(self) -> Parsed<Self, ()> {
        Ok((self, ()))
    }

    fn name(self) -> Parsed<Self, &'a str> {
        token("a name", Kind::Name)(self)
    }

    fn numeral(self) -> Parsed<Self, ()> {
        token("a number", Kind::Numeral).map(drop).parse(self)
    }

    fn string(self) -> Parsed<Self, ()> {
        token("a string", Kind::String).map(drop).parse(self)
    }
}

/// Reads `parser` after any space.
pub fn next<'a, I: Input<'a>, T>(
    parser: impl Parser<I, Output = T, Error = Fault<I>>,
) -> impl Parser<I, Output = T, Error = Fault<I>> {
    preceded(I::space, parser)
}

/// Reads `sign`, unless it is the start of the `longer` token.
pub fn sign<'a, I: Input<'a>>(
    sign: &'static str,
    longer: &'static str,
) -> impl Parser<I, Output = (), Error = Fault<I>> {
    move |input| match symbol::<_, ()>(longer)(input) {
        Ok(_) => Err(nom::Err::Error(Fault::new(input, Cause::ExpectedSymbol(sign)))),
        Err(_) => symbol(sign)(input),
    }
}
