//! The tokens of RFC 8259.

use alloc::borrow::Cow;

use crate::combinators::{self, Cause, NumberSyntax, Parsed, json_string, mismatch};
use crate::{Event, Number};

pub(super) const NUMBER: NumberSyntax = NumberSyntax::JSON.boundary();

/// `false = "false"`, `null = "null"`, `true = "true"`
#[inline(always)]
pub(super) fn literal(input: &str) -> Parsed<'_, Event<'static>> {
    let (length, value) = match input.as_bytes() {
        [b'f', b'a', b'l', b's', b'e', ..] => (5, Event::Bool(false)),
        [b'n', b'u', b'l', b'l', ..] => (4, Event::Null),
        [b't', b'r', b'u', b'e', ..] => (4, Event::Bool(true)),
        _ => return mismatch(input, Cause::Expected("a value")),
    };
    match input.as_bytes().get(length) {
        Some(next) if next.is_ascii_alphanumeric() => mismatch(input, Cause::Expected("a value")),
        _ => Ok((&input[length..], value)),
    }
}

/// `number = [ minus ] int [ frac ] [ exp ]`
#[inline(always)]
pub(super) fn number(input: &str) -> Parsed<'_, Number<'_>> {
    combinators::number(NUMBER)(input)
}

/// `string = quotation-mark *char quotation-mark`
#[inline(always)]
pub(super) fn string(input: &str) -> Parsed<'_, Cow<'_, str>> {
    json_string(input)
}
