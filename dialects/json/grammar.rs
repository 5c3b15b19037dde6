//! The tokens of RFC 8259.

use alloc::borrow::Cow;

use crate::combinators::{self, Cause, Fault, NumberSyntax, json_string, keyword};
use crate::format::Cursor;
use crate::{Error, Number};

pub(super) const NUMBER: NumberSyntax = NumberSyntax::JSON.boundary();

#[inline(always)]
fn literal<'a>(word: &'static str, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    cursor.read_with(
        #[inline(always)]
        |input| {
            keyword::<_, Fault<_>>(word)(input)
                .map_err(|error| error.map(|_| Fault::new(input, Cause::Expected("a value"))))
        },
    )
}

/// `null = "null"`
#[inline(always)]
pub(super) fn null<'a>(cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    literal("null", cursor)
}

/// `false = "false"`, `true = "true"`
#[inline(always)]
pub(super) fn boolean<'a>(cursor: &mut impl Cursor<'a>) -> Result<bool, Error> {
    match cursor.peek()? {
        Some(b't') => literal("true", cursor).map(|()| true),
        _ => literal("false", cursor).map(|()| false),
    }
}

/// `number = [ minus ] int [ frac ] [ exp ]`
#[inline(always)]
pub(super) fn number<'a>(cursor: &mut impl Cursor<'a>) -> Result<Number<'a>, Error> {
    cursor.read_with(
        #[inline(always)]
        |input| combinators::number(NUMBER)(input),
    )
}

/// `string = quotation-mark *char quotation-mark`
#[inline(always)]
#[expect(clippy::redundant_closure, reason = "a function that is passed by name is not inlined")]
pub(super) fn string<'a>(cursor: &mut impl Cursor<'a>) -> Result<Cow<'a, str>, Error> {
    cursor.read_with(
        #[inline(always)]
        |input| json_string(input),
    )
}

/// What comes next.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Due {
    FirstItem,
    Item,
    FirstKey,
    Key,
    Colon,
    Value,
    Separator,
    /// After an error: a separator, a member or the closer.
    Anything,
    /// The end, or a value at the top level.
    #[default]
    End,
}
