//! A value's span, and checks of the user's own.

use alloc::string::ToString;
use core::fmt::Display;

use nom::Parser;

use super::{Parsed, State};
use crate::combinators::{Fault, GrammarInput};
use crate::{Error, ErrorKind, Span};

impl State<'_> {
    /// Reads `parser` with `padding` on both sides, and gives its value with its span, less that padding.
    ///
    /// ```
    /// use tagnom::combinators::{State, ncname, whitespace};
    ///
    /// let source = "  red ;";
    /// let (rest, (word, span)) = State::new(source).spanned(whitespace, ncname)(source).unwrap();
    /// assert_eq!((rest, word, span.range()), (";", "red", 2..5));
    /// ```
    #[inline]
    pub fn spanned<'a, I: GrammarInput<'a>, P: Parser<I, Error = Fault<I>>>(
        &self,
        mut padding: impl Parser<I, Error = Fault<I>>,
        mut parser: P,
    ) -> impl FnMut(I) -> Parsed<I, (P::Output, Span)> {
        move |input: I| {
            self.forget_abandoned_errors(&input);
            let (start, _) = padding.parse_complete(input)?;
            let (end, value) = parser.parse_complete(start.clone())?;
            let span = self.span(&start, &end);
            let (rest, _) = padding.parse_complete(end)?;
            Ok((rest, (value, span)))
        }
    }

    /// Gives the value of `parser` to `judge`. If that refuses it, this is a `Failure` which has its
    /// message, and marks all that `parser` has read. If `parser` has recovered from an error, the refusal
    /// follows from that one, and is not reported.
    ///
    /// ```
    /// use tagnom::combinators::{State, ncname};
    ///
    /// let state = State::new("teal");
    /// let mut colour = state.check(ncname, |name| match name {
    ///     "red" => Ok(0xFF0000),
    ///     _ => Err(format!("no colour is called {name}")),
    /// });
    /// let error = state.finish(colour("teal")).into_result().unwrap_err();
    /// assert_eq!((error.message(), error.span().range()), ("no colour is called teal", 0..4));
    /// ```
    #[inline]
    pub fn check<'a, I: GrammarInput<'a>, P: Parser<I, Error = Fault<I>>, T, M: Display>(
        &self,
        mut parser: P,
        mut judge: impl FnMut(P::Output) -> Result<T, M>,
    ) -> impl FnMut(I) -> Parsed<I, T> {
        move |input: I| {
            self.forget_abandoned_errors(&input);
            let (rest, value) = parser.parse_complete(input.clone())?;
            match judge(value) {
                Ok(value) => Ok((rest, value)),
                Err(message) => {
                    let span = self.span(&input, &rest);
                    Err(nom::Err::Failure(match self.recovered_in(span) {
                        Some(known) => self.fault_for(rest, known),
                        None => self.fault_for(
                            input,
                            Error::at(ErrorKind::Data, span, message.to_string()),
                        ),
                    }))
                }
            }
        }
    }
}
