//! Gives a rule a name for its errors.

use nom::error::ErrorKind;
use nom::{IResult, Parser};

use super::cause::{Cause, LABELLED, TokenError};
use super::partial::run_on_any;
use crate::error::expected::Expected;

/// Names what `parser` reads: where it does not match, the cause is [`Cause::Expected`] with
/// `what`. A `Failure` keeps its own cause, and so does a [`Fault`](super::Fault) that lies further in:
/// on `a=?`, "a statement" does not hide that a value is due at the `?`. Wrap it in nom's `cut` to rule
/// out other branches. A reason from `map_res`, such as "the number is out of range", is kept too.
///
/// A function can't learn the mode that nom runs it in. So on a [`Partial`](super::Partial), put nom's `complete`
/// inside it and not around it.
///
/// ```
/// use nom::character::complete::digit1;
/// use tagnom::combinators::{Fault, expect};
///
/// let Err(nom::Err::Error(fault)) = expect::<_, Fault<_>, _>("a port", digit1)("http") else {
///     panic!()
/// };
/// assert_eq!(fault.cause().to_string(), "expected a port");
/// ```
#[inline(always)]
pub fn expect<I: Clone, E: TokenError<I>, P: Parser<I, Error = E>>(
    what: &'static str,
    parser: P,
) -> impl FnMut(I) -> IResult<I, P::Output, E> {
    labelled(Cause::Expected(what), parser)
}

/// [`expect`], for one of several things.
#[inline(always)]
pub(crate) fn expect_any<I: Clone, E: TokenError<I>, P: Parser<I, Error = E>>(
    items: &'static [Expected<'static>],
    parser: P,
) -> impl FnMut(I) -> IResult<I, P::Output, E> {
    labelled(Cause::ExpectedAnyOf(items), parser)
}

#[inline(always)]
fn labelled<I: Clone, E: TokenError<I>, P: Parser<I, Error = E>>(
    cause: Cause,
    mut parser: P,
) -> impl FnMut(I) -> IResult<I, P::Output, E> {
    #[inline(always)]
    move |input: I| match run_on_any(&mut parser, input.clone()) {
        Err(nom::Err::Error(inner)) => {
            let inner = E::append(input.clone(), LABELLED, inner);
            let label = E::from_external_error(input, ErrorKind::Tag, cause);
            Err(nom::Err::Error(inner.or(label)))
        }
        result => result,
    }
}
