//! Why a parser of nom or a conversion of std has refused a text that it has matched.

use core::any::Any;
use core::num::{IntErrorKind, ParseFloatError, ParseIntError, TryFromIntError};
use core::panic::Location;

use nom::IResult;
use nom::error::{ErrorKind, ParseError};
use once_cell::race::OnceRef;

/// It stands for an error of a type that is not known here.
pub(super) const NO_REASON: &str = "invalid value";

pub(crate) const OUT_OF_RANGE: &str = "the number is out of range";
pub(super) const TOO_SHORT: &str = "the rest of the input is too short";

/// The reason in an error of `map_res`.
pub(super) fn reason_in(error: &dyn Any) -> &'static str {
    match error.downcast_ref::<ParseIntError>().map(ParseIntError::kind) {
        Some(IntErrorKind::Empty | IntErrorKind::InvalidDigit) => "malformed integer",
        Some(_) => OUT_OF_RANGE,
        None if error.is::<TryFromIntError>() => OUT_OF_RANGE,
        None if error.is::<ParseFloatError>() => "malformed number",
        None if error.is::<crate::Error>() => "malformed value",
        None => error.downcast_ref::<&str>().unwrap_or(&NO_REASON),
    }
}

/// Whether an error of the kind `Eof` comes from a parser that takes a count of characters or bytes. nom's `eof` has
/// that kind too, and only the place of the call tells them apart.
#[inline]
pub(super) fn wants_more(caller: &Location<'_>) -> bool {
    let take = caller_of(nom::bytes::complete::take(1_usize)(""));
    let binary_number = caller_of(nom::number::complete::be_u16(&b""[..]));
    [take, binary_number].into_iter().flatten().any(|known| known.file() == caller.file())
}

/// Whether an error of the kind `Digit` comes from `i8` or its kin, which have it at the sign.
#[inline]
pub(super) fn is_signed_integer(caller: &Location<'_>) -> bool {
    static KNOWN: OnceRef<'static, Location<'static>> = OnceRef::new();
    let known = KNOWN.get_or_try_init(|| caller_of(nom::character::complete::i8("")).ok_or(()));
    known.is_ok_and(|known| known.line() == caller.line() && known == caller)
}

#[inline]
fn caller_of<I, T>(failed: IResult<I, T, Caller>) -> Option<&'static Location<'static>> {
    if let Err(nom::Err::Error(Caller(caller))) = failed { Some(caller) } else { None }
}

/// An error that only notes where it was made.
struct Caller(&'static Location<'static>);

impl<I> ParseError<I> for Caller {
    #[inline]
    #[track_caller]
    fn from_error_kind(_: I, _: ErrorKind) -> Self {
        Self(Location::caller())
    }

    fn append(_: I, _: ErrorKind, other: Self) -> Self {
        other
    }
}
