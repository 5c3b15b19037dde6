//! Keeps a token's parser inside its caller, where the compiler would leave a call.

use nom::error::ParseError;
use nom::{IResult, Mode, OutputMode, PResult};

/// A parser as a closure that is always inlined. A function that is passed by name is not.
macro_rules! inlined {
    ($parser:expr) => {
        core::convert::identity(
            #[inline(always)]
            |input| $parser(input),
        )
    };
}

pub(crate) use inlined;

/// Marks a branch as rare, so that the compiler gives the registers to the others.
#[cold]
#[inline]
pub(crate) fn rarely() {}

/// A function as a parser that is always inlined. Left to nom, it is often called instead, and the copy of its
/// result then costs more than a short token does.
pub(crate) struct Inlined<F>(pub F);

impl<I, O, E: ParseError<I>, F: FnMut(I) -> IResult<I, O, E>> nom::Parser<I> for Inlined<F> {
    type Output = O;
    type Error = E;

    #[inline(always)]
    fn process<M: OutputMode>(&mut self, input: I) -> PResult<M, I, O, E> {
        match (self.0)(input) {
            Ok((rest, output)) => Ok((rest, M::Output::bind(|| output))),
            Err(nom::Err::Error(error)) => Err(nom::Err::Error(M::Error::bind(|| error))),
            Err(nom::Err::Failure(error)) => Err(nom::Err::Failure(error)),
            Err(nom::Err::Incomplete(needed)) => Err(nom::Err::Incomplete(needed)),
        }
    }

    #[inline(always)]
    fn parse(&mut self, input: I) -> IResult<I, O, E> {
        (self.0)(input)
    }

    #[inline(always)]
    fn parse_complete(&mut self, input: I) -> IResult<I, O, E> {
        (self.0)(input)
    }
}

/// The result of a rare call that is not inlined. Built anew, it does not force the other branches' results out of
/// their registers.
#[inline(always)]
#[cfg(any(feature = "jinxml", feature = "mark"))]
pub(crate) fn rebuilt<I, O, E>(result: IResult<I, O, E>) -> IResult<I, O, E> {
    let (rest, output) = result?;
    Ok((rest, output))
}
