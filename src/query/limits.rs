//! The limits on an expression and on its work.

use core::cell::Cell;
use std::format;

use crate::Expected::Description;
use crate::combinators::{Cause, Fault, Parsed};
use crate::{Error, ErrorKind};

const MAX_LENGTH: usize = 64 << 10;
const MAX_NESTING: usize = 64;

/// Runs an expression's parser, and explains its error.
pub(super) fn parse<'a, T>(
    text: &'a str,
    parser: impl FnOnce(&'a str) -> Parsed<'a, T>,
    hint: fn(&str) -> Option<&'static str>,
) -> Result<T, Error> {
    if text.len() > MAX_LENGTH {
        return Err(Error::plain(ErrorKind::SizeLimit, "the expression is longer than 64 KiB")
            .with_hint("pass long values as variables"));
    }
    let fault = match parser(text) {
        Ok(("", parsed)) => return Ok(parsed),
        Ok((rest, _)) => nom::Err::Failure(Fault::new(
            rest,
            Cause::ExpectedAnyOf(&[
                Description("an operator"),
                Description("the end of the expression"),
            ]),
        )),
        Err(fault) => fault,
    };
    let error = Error::from_nom(text, fault);
    let found = text.get(error.span().range().start..).unwrap_or_default();
    Err(error.or_hint(hint(found)))
}

/// The nesting inside a bracket at `input`.
pub(super) fn deeper(input: &str, depth: usize) -> Result<usize, nom::Err<Fault<&str>>> {
    if depth >= MAX_NESTING {
        Err(invalid(input, "the expression nests deeper than 64 levels", "split it into several"))
    } else {
        Ok(depth + 1)
    }
}

pub(super) fn invalid<'a>(
    input: &'a str,
    message: &'static str,
    hint: &'static str,
) -> nom::Err<Fault<&'a str>> {
    nom::Err::Failure(Fault::new(input, Cause::Invalid(message)).with_hint(hint))
}

/// Counts the nodes that a query looks at.
pub(super) struct Work {
    left: Cell<u64>,
    limit: u64,
}

impl Work {
    pub fn new(limit: u64) -> Self {
        Self { left: limit.into(), limit }
    }

    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), Error> {
        self.left.set(self.left.get().checked_sub(steps as u64).ok_or_else(|| self.exceeded())?);
        Ok(())
    }

    #[cold]
    fn exceeded(&self) -> Error {
        self.left.set(0);
        Error::plain(
            ErrorKind::WorkLimit,
            format!("the query needs more than {} steps", self.limit),
        )
        .with_hint("narrow the query, or raise the limit with `max_steps`")
    }
}

pub(super) fn refusal(message: impl Into<std::string::String>) -> Error {
    Error::plain(ErrorKind::Query, message)
}
