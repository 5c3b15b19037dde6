//! The tokens of RFC 8259.

use alloc::borrow::Cow;

use crate::Number;
use crate::combinators::{self, NumberSyntax, Source, expect, json_string, keyword};
use crate::format::{Input, Parsed};

pub(super) const NUMBER: NumberSyntax = NumberSyntax::JSON.boundary();

/// `null = "null"`
#[inline(always)]
pub(super) fn null(input: Input<'_>) -> Parsed<'_, ()> {
    expect("a value", keyword("null"))(input)
}

/// `false = "false"`, `true = "true"`
#[inline(always)]
pub(super) fn boolean(input: Input<'_>) -> Parsed<'_, bool> {
    match input.unread_bytes() {
        [b't', ..] => expect("a value", keyword("true"))(input).map(|(rest, ())| (rest, true)),
        _ => expect("a value", keyword("false"))(input).map(|(rest, ())| (rest, false)),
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
