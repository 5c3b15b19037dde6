//! A choice between rules, by the text that each starts with.

use nom::error::ErrorKind;
use nom::{IResult, Parser};

use super::input::Checked;
use super::{Cause, SymbolInput, TokenError};

/// Runs the first of `branches` whose start comes next, and no other. Make each with [`when`] or [`when_byte`].
/// Where `alt` tries its branches in turn, this only compares bytes. If no start fits, the error names them all.
///
/// ```
/// use tagnom::Error;
/// use tagnom::combinators::{NumberSyntax, choice, json_string, number, when, when_byte};
/// use tagnom::nom::Parser;
///
/// let mut length = choice((
///     when("\"", json_string.map(|text| text.len() as f64)),
///     when_byte("a number", |byte| byte.is_ascii_digit(), number(NumberSyntax::JSON).map(|n| n.as_f64())),
/// ));
/// assert_eq!(length("\"abc\""), Ok(("", 3.0)));
/// assert_eq!(Error::from_nom("x", length("x").unwrap_err()).message(), "expected `\"` or a number, found `x`");
/// ```
#[inline(always)]
pub fn choice<'a, I: SymbolInput<'a>, E: TokenError<I>, B: Branches<'a, I, E>>(
    mut branches: B,
) -> impl FnMut(I) -> IResult<I, B::Output, E> {
    #[inline(always)]
    move |input: I| branches.choose(input)
}

/// A branch of a [`choice`], for input that starts with `text`. `parser` reads that text too.
#[inline(always)]
pub fn when<P>(text: &'static str, parser: P) -> Branch<Prefix, P> {
    Branch { start: Prefix, name: text, parser }
}

/// A branch of a [`choice`], for input whose first byte passes `test`. Errors call it `what`.
#[inline(always)]
pub fn when_byte<T: Fn(u8) -> bool, P>(what: &'static str, test: T, parser: P) -> Branch<T, P> {
    Branch { start: test, name: what, parser }
}

pub struct Branch<S, P> {
    start: S,
    name: &'static str,
    parser: P,
}

impl<S, P> Branch<S, P> {
    #[inline(always)]
    fn run<'a, I: SymbolInput<'a>>(&mut self, input: I) -> IResult<I, P::Output, P::Error>
    where
        P: Parser<I>,
    {
        if input.may_grow() { self.parser.parse(input) } else { self.parser.parse_complete(input) }
    }
}

pub struct Prefix;

pub trait Start {
    fn fits<'a, E>(&self, name: &str, input: &impl SymbolInput<'a>) -> Checked<bool, E>;
    fn cause(name: &'static str) -> Cause;
}

impl Start for Prefix {
    #[inline(always)]
    fn fits<'a, E>(&self, name: &str, input: &impl SymbolInput<'a>) -> Checked<bool, E> {
        input.is_at_symbol(name)
    }

    fn cause(name: &'static str) -> Cause {
        Cause::ExpectedSymbol(name)
    }
}

impl<T: Fn(u8) -> bool> Start for T {
    #[inline(always)]
    fn fits<'a, E>(&self, _: &str, input: &impl SymbolInput<'a>) -> Checked<bool, E> {
        Ok(input.upcoming_byte()?.is_some_and(self))
    }

    fn cause(name: &'static str) -> Cause {
        Cause::Expected(name)
    }
}

#[inline(never)]
fn none_fits<I: Clone, E: TokenError<I>>(input: I, first: Cause, others: &[Cause]) -> nom::Err<E> {
    let error = |cause: Cause| E::from_external_error(input.clone(), ErrorKind::Tag, cause);
    nom::Err::Error(others.iter().fold(error(first), |earlier, &cause| earlier.or(error(cause))))
}

/// A tuple of up to twelve branches with one type of output.
pub trait Branches<'a, I, E> {
    type Output;

    fn choose(&mut self, input: I) -> IResult<I, Self::Output, E>;
}

macro_rules! tuples {
    ($($branch:ident: $start:ident $parser:ident),*;) => {};
    ($($branch:ident: $start:ident $parser:ident),*; $next:ident: $s:ident $p:ident $(, $($later:tt)+)?) => {
        impl<'a, I: SymbolInput<'a>, E: TokenError<I>, O, $($start: Start, $parser: Parser<I, Output = O, Error = E>,)* $s: Start, $p: Parser<I, Output = O, Error = E>>
            Branches<'a, I, E> for ($(Branch<$start, $parser>,)* Branch<$s, $p>,)
        {
            type Output = O;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn choose(&mut self, input: I) -> IResult<I, O, E> {
                let ($($branch,)* $next,) = self;
                $(if $branch.start.fits($branch.name, &input)? {
                    return $branch.run(input);
                })*
                if $next.start.fits($next.name, &input)? {
                    return $next.run(input);
                }
                let [first, others @ ..] = [$($start::cause($branch.name),)* $s::cause($next.name)];
                Err(none_fits(input, first, &others))
            }
        }

        tuples!($($branch: $start $parser,)* $next: $s $p; $($($later)+)?);
    };
}

tuples!(; a: S1 P1, b: S2 P2, c: S3 P3, d: S4 P4, e: S5 P5, f: S6 P6, g: S7 P7, h: S8 P8, i: S9 P9, j: S10 P10, k: S11 P11, l: S12 P12);
