//! Expressions by a table of operators. `terms` reads them.
//!
//! nom-language's `precedence` would not do: it needs `std`, has no limit on depth, and accepts `a + not b`.

use nom::Parser;
use nom::combinator::fail;

use super::operator::{Operation, Operator, Term};
use super::table::Table;
use super::terms::Reader;
use super::{Parsed, State};
use crate::Span;
#[cfg(doc)]
use crate::combinators::Fixity;
use crate::combinators::{Fault, GrammarInput};

impl State<'_> {
    /// Reads operands and `operators`, with `padding` between them, and gives each operation with its span to
    /// `combine`. The longest operator wins, and a missing operand after it is a `Failure`. Parentheses belong in
    /// `operand`. For calls, `a ? b : c` and chains, use [`precedence`](Self::precedence).
    ///
    /// - The closer or a separator of an enclosing [`list`](Self::list) or [`enclosed`](Self::enclosed) is no
    ///   operator: `%}` ends `{% a %}`.
    /// - A token that is both infix and postfix is infix if an operand follows. In `a% - b`, which could be either,
    ///   the one that is first in the table wins.
    /// - It is [`nested`](Self::nested) already, and a prefix takes one more level. `a + b + c + …` takes one level
    ///   however long it is, and so do up to 16,384 of `a ^ b ^ c ^ …`. So if `combine` builds a tree, that tree
    ///   must be able to drop without recursion.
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
    pub fn expression<'a, I: GrammarInput<'a>, T>(
        &self,
        operators: &'static [Operator],
        padding: impl Parser<I, Error = Fault<I>>,
        operand: impl Parser<I, Output = T, Error = Fault<I>>,
        mut combine: impl FnMut(Operation<T>, Span) -> T,
    ) -> impl FnMut(I) -> Parsed<I, T> {
        let combine = core::convert::identity(
            #[inline(always)]
            move |term: Term<'static, T, ()>, span: Span| {
                let operation = match term {
                    Term::Prefix(token, operand) => Operation::Prefix(token, operand),
                    Term::Infix(left, token, right) => Operation::Infix(left, token, right),
                    Term::Postfix(operand, token) => Operation::Postfix(operand, token),
                    _ => return None,
                };
                Some(combine(operation, span))
            },
        );
        let mut reader =
            Reader::new(self, self.indexes.table(operators), padding, operand, fail(), combine);
        move |input: I| reader.read(input)
    }

    /// [`expression`](Self::expression), for operators of every [`Fixity`] and a table that may be built at run
    /// time. `trailer` reads a call, an index or a member at each [`Fixity::Trailer`]; without those, pass nom's
    /// `fail()`.
    ///
    /// ```
    /// use tagnom::combinators::{Fixity, ListSyntax, Operator, State, Term, ncname, whitespace};
    /// use tagnom::nom::{IResult, Parser};
    ///
    /// const OPERATORS: &[Operator] = &[
    ///     Operator::new("?", Fixity::Ternary(":"), 1),
    ///     Operator::new("==", Fixity::NonAssociative, 2),
    ///     Operator::new("(", Fixity::Trailer, 3),
    /// ];
    ///
    /// fn lisp<'a>(state: &State, input: &'a str) -> IResult<&'a str, String, tagnom::combinators::Fault<&'a str>> {
    ///     let call = state.list(&const { ListSyntax::new("(", ")") }, whitespace, |input| lisp(state, input));
    ///     state.precedence(OPERATORS, whitespace, ncname.map(String::from), call, |term, _| match term {
    ///         Term::Ternary(test, _, then, otherwise) => format!("(if {test} {then} {otherwise})"),
    ///         Term::Infix(left, token, right) => format!("({token} {left} {right})"),
    ///         Term::Trailer(function, arguments) => format!("({function} {})", arguments.join(" ")),
    ///         _ => unreachable!("the table has no other"),
    ///     })(input)
    /// }
    ///
    /// let source = "a == f(b, c) ? d : e";
    /// assert_eq!(lisp(&State::new(source), source), Ok(("", "(if (== a (f b c)) d e)".into())));
    /// ```
    pub fn precedence<'a, 't, I: GrammarInput<'a>, S: AsRef<str>, T, U>(
        &self,
        operators: &'t [Operator<S>],
        padding: impl Parser<I, Error = Fault<I>>,
        operand: impl Parser<I, Output = T, Error = Fault<I>>,
        trailer: impl Parser<I, Output = U, Error = Fault<I>>,
        mut combine: impl FnMut(Term<'t, T, U>, Span) -> T,
    ) -> impl FnMut(I) -> Parsed<I, T> {
        let combine = move |term: Term<'t, T, U>, span: Span| Some(combine(term, span));
        let mut reader =
            Reader::new(self, Table::without_index(operators), padding, operand, trailer, combine);
        move |input: I| reader.read(input)
    }
}
