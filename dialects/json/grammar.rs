//! The tokens of RFC 8259.

use alloc::borrow::Cow;

use crate::Number;
use crate::combinators::{self, Cause, Fault, NumberSyntax, Source, json_string, keyword};
use crate::format::{Input, Parsed};

pub(super) const NUMBER: NumberSyntax = NumberSyntax::JSON.boundary();

#[inline(always)]
fn literal<'a, T>(input: Input<'a>, word: &'static str, value: T) -> Parsed<'a, T> {
    match keyword::<_, Fault<_>>(word)(input) {
        Ok((rest, ())) => Ok((rest, value)),
        Err(error) => Err(error.map(|_| Fault::new(input, Cause::Expected("a value")))),
    }
}

/// `null = "null"`
#[inline(always)]
pub(super) fn null(input: Input<'_>) -> Parsed<'_, ()> {
    literal(input, "null", ())
}

/// `false = "false"`, `true = "true"`
#[inline(always)]
pub(super) fn boolean(input: Input<'_>) -> Parsed<'_, bool> {
    match input.unread_bytes() {
        [b't', ..] => literal(input, "true", true),
        _ => literal(input, "false", false),
    }
}

/// `number = [ minus ] int [ frac ] [ exp ]`
#[inline(always)]
pub(super) fn number(input: Input<'_>) -> Parsed<'_, Number<'_>> {
    combinators::number(NUMBER)(input)
}

/// `string = quotation-mark *char quotation-mark`
#[inline(always)]
pub(super) fn string(input: Input<'_>) -> Parsed<'_, Cow<'_, str>> {
    json_string(input)
}
