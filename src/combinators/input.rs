//! The inputs that the combinators accept.

use nom::IResult;
use nom_locate::LocatedSpan;

use super::{Cause, TokenError, mismatch};

/// A nom input that is a view of a string: `&str`, or a [`LocatedSpan`] of one.
pub trait Text<'a>: nom::Input<Item = char> {
    /// The text that has not been read yet.
    fn text(&self) -> &'a str;
}

impl<'a> Text<'a> for &'a str {
    #[inline(always)]
    fn text(&self) -> &'a str {
        self
    }
}

impl<'a, X: Clone> Text<'a> for LocatedSpan<&'a str, X> {
    #[inline(always)]
    fn text(&self) -> &'a str {
        self.fragment()
    }
}

/// The input after its first `length` bytes, and those bytes.
#[inline(always)]
pub(super) fn split<'a, I: Text<'a>>(input: &I, length: usize) -> (I, &'a str) {
    (input.take_from(length), &input.text()[..length])
}

/// Reads exactly `text`. Unlike nom's `tag`, its error says what was missing.
///
/// ```
/// use tagnom::combinators::{Cause, Fault, symbol};
///
/// assert_eq!(symbol::<_, Fault<_>>("=>")("=> 1"), Ok((" 1", ())));
/// let Err(nom::Err::Error(fault)) = symbol::<_, Fault<_>>("=>")("-> 1") else { panic!() };
/// assert_eq!(fault.cause(), Cause::ExpectedSymbol("=>"));
/// ```
#[inline(always)]
pub fn symbol<'a, I: Text<'a>, E: TokenError<I>>(
    text: &'static str,
) -> impl Fn(I) -> IResult<I, (), E> + Copy {
    #[inline(always)]
    move |input: I| {
        if input.text().starts_with(text) {
            Ok((input.take_from(text.len()), ()))
        } else {
            mismatch(input, Cause::ExpectedSymbol(text))
        }
    }
}
