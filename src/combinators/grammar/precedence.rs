//! Operators from a table, by precedence climbing.
//!
//! nom-language's `precedence` would not do: it needs `std`, has no limit on depth, and accepts `a + not b`.

use nom::Parser;

use super::{Failed, Parsed, State};
use crate::Span;
use crate::combinators::{Cause, Fault, Text, keyword, refuse, symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Position {
    Prefix,
    Infix,
    Postfix,
}

/// One row of the table for [`State::expression`]. A higher level binds tighter.
///
/// A token that ends with a letter or a digit is read as a [`keyword`]. A space in it stands for padding, as
/// in `is not`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    token: &'static str,
    position: Position,
    level: u16,
    /// The lowest level that the operand on its right may have without parentheses.
    right_level: u16,
}

impl Operator {
    const fn new(token: &'static str, position: Position, level: u8) -> Self {
        assert!(!token.is_empty(), "an operator needs a token");
        Self { token, position, level: level as u16, right_level: level as u16 }
    }

    /// As in `-a`. It can't follow an operator of a higher level: `a + not b` is an error.
    pub const fn prefix(token: &'static str, level: u8) -> Self {
        Self::new(token, Position::Prefix, level)
    }

    /// As in `a - b - c`, which is `(a - b) - c`.
    pub const fn left(token: &'static str, level: u8) -> Self {
        Self { right_level: level as u16 + 1, ..Self::new(token, Position::Infix, level) }
    }

    /// As in `a ^ b ^ c`, which is `a ^ (b ^ c)`.
    pub const fn right(token: &'static str, level: u8) -> Self {
        Self::new(token, Position::Infix, level)
    }

    /// As in `a!`.
    pub const fn postfix(token: &'static str, level: u8) -> Self {
        Self::new(token, Position::Postfix, level)
    }

    /// Lets the operand on its right have operators from `level` up. With the level of `-`, that allows
    /// `2 ^ -1` while `-2 ^ 2` stays `-(2 ^ 2)`.
    pub const fn right_operand_from(self, level: u8) -> Self {
        Self { right_level: level as u16, ..self }
    }
}

/// An operator's token, with its operands in the order of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation<T> {
    /// `-a`
    Prefix(&'static str, T),
    /// `a + b`
    Infix(T, &'static str, T),
    /// `a!`
    Postfix(T, &'static str),
}

struct Climber<'c, 's, Padding, Operand, Combine> {
    state: &'c State<'s>,
    operators: &'static [Operator],
    padding: Padding,
    operand: Operand,
    combine: Combine,
}

impl State<'_> {
    /// Reads operands and `operators`, with `padding` between them, and gives each operation with its span to
    /// `combine`. The longest operator wins, and a missing operand after it is a `Failure`. Parentheses, calls
    /// and indexes belong in `operand`.
    ///
    /// It is [`nested`](Self::nested) already. `a + b + c + …` takes one level however long it is, so if
    /// `combine` builds a tree, that tree must be able to drop without recursion.
    ///
    /// ```
    /// use tagnom::combinators::{NumberSyntax, Operation, Operator, State, number, whitespace};
    /// use tagnom::nom::Parser;
    ///
    /// const OPERATORS: &[Operator] = &[Operator::left("+", 1), Operator::left("*", 2), Operator::prefix("-", 3)];
    /// let source = "1 + 2 * -3";
    /// let operand = number(NumberSyntax::JSON.unsigned()).map(|number| number.as_f64());
    /// let state = State::new(source);
    /// let mut sum = state.expression(OPERATORS, whitespace, operand, |operation, _| match operation {
    ///     Operation::Infix(a, "+", b) => a + b,
    ///     Operation::Infix(a, _, b) => a * b,
    ///     Operation::Prefix(_, a) | Operation::Postfix(a, _) => -a,
    /// });
    /// assert_eq!(sum(source), Ok(("", -5.0)));
    /// ```
    pub fn expression<'a, I: Text<'a>, T>(
        &self,
        operators: &'static [Operator],
        padding: impl Parser<I, Error = Fault<I>>,
        operand: impl Parser<I, Output = T, Error = Fault<I>>,
        combine: impl FnMut(Operation<T>, Span) -> T,
    ) -> impl FnMut(I) -> Parsed<I, T> {
        let mut climber = Climber { state: self, operators, padding, operand, combine };
        move |input: I| climber.nested(input, 0)
    }
}

impl<Padding, Operand, Combine> Climber<'_, '_, Padding, Operand, Combine> {
    fn nested<'a, I: Text<'a>, T>(&mut self, input: I, lowest: u16) -> Parsed<I, T>
    where
        Padding: Parser<I, Error = Fault<I>>,
        Operand: Parser<I, Output = T, Error = Fault<I>>,
        Combine: FnMut(Operation<T>, Span) -> T,
    {
        let state = self.state;
        state.one_level_deeper(input, |start| {
            let (mut rest, mut value) = match self.operator(&start, true)? {
                Some((_, prefix)) if prefix.level < lowest => {
                    return refuse(start, Cause::Invalid("this operator needs parentheses here"));
                }
                Some((after, prefix)) => {
                    let (after, _) = self.padding.parse_complete(after)?;
                    let (rest, operand) = self.nested(after, prefix.right_level).map_err(cut)?;
                    let span = state.span(&start, &rest);
                    (rest, (self.combine)(Operation::Prefix(prefix.token, operand), span))
                }
                None => self.operand.parse_complete(start.clone())?,
            };
            loop {
                let (next, _) = self.padding.parse_complete(rest.clone())?;
                let found = self.operator(&next, false)?;
                let Some((after, operator)) =
                    found.filter(|(_, operator)| operator.level >= lowest)
                else {
                    return Ok((rest, value));
                };
                let operation = if operator.position == Position::Postfix {
                    rest = after;
                    Operation::Postfix(value, operator.token)
                } else {
                    let (after, _) = self.padding.parse_complete(after)?;
                    let right;
                    (rest, right) = self.nested(after, operator.right_level).map_err(cut)?;
                    Operation::Infix(value, operator.token, right)
                };
                value = (self.combine)(operation, state.span(&start, &rest));
            }
        })
    }

    /// The longest operator at `input`, among those that come before an operand or else after one.
    fn operator<'a, I: Text<'a>>(
        &mut self,
        input: &I,
        is_prefix: bool,
    ) -> Result<Option<(I, Operator)>, Failed<I>>
    where
        Padding: Parser<I, Error = Fault<I>>,
    {
        let first = input.text().bytes().next();
        let mut longest: Option<(I, Operator)> = None;
        for operator in self.operators {
            if operator.token.bytes().next() == first
                && (operator.position == Position::Prefix) == is_prefix
                && let Some(rest) = self.token(input.clone(), operator.token)?
                && longest.as_ref().is_none_or(|(known, _)| rest.input_len() < known.input_len())
            {
                longest = Some((rest, *operator));
            }
        }
        Ok(longest)
    }

    fn token<'a, I: Text<'a>>(
        &mut self,
        mut input: I,
        token: &'static str,
    ) -> Result<Option<I>, Failed<I>>
    where
        Padding: Parser<I, Error = Fault<I>>,
    {
        for (index, word) in token.split(' ').enumerate() {
            if index > 0 {
                (input, _) = self.padding.parse_complete(input)?;
            }
            let parsed: Parsed<I, ()> = if word.ends_with(char::is_alphanumeric) {
                keyword(word)(input)
            } else {
                symbol(word)(input)
            };
            let Ok((rest, ())) = parsed else { return Ok(None) };
            input = rest;
        }
        Ok(Some(input))
    }
}

fn cut<I>(error: Failed<I>) -> Failed<I> {
    if let nom::Err::Error(fault) = error { nom::Err::Failure(fault) } else { error }
}
