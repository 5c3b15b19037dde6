//! Why a combinator failed.

use nom::IResult;
use nom::error::{ErrorKind, FromExternalError, ParseError};

use crate::error::expected::{Expected, either};

/// [`expect`](super::expect) appends this kind to an error that it is about to label. nom itself never appends it.
pub(super) const LABELLED: ErrorKind = ErrorKind::Fail;

/// The precise reason for a combinator's error. It reaches the error type through nom's
/// [`FromExternalError`], with the input at the offending text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// Something else stands where this was wanted, such as "a string".
    #[error("expected {0}")]
    Expected(&'static str),
    /// Something else stands where exactly this text was wanted.
    #[error("expected `{0}`")]
    ExpectedSymbol(&'static str),
    /// One of nom's own parsers refused the input.
    #[error("unexpected input")]
    Unexpected,
    /// The input ends inside a token. The error is at the token's opener.
    #[error("unclosed {what}")]
    Unclosed {
        /// The kind of token, such as "string".
        what: &'static str,
        /// The text that would have closed it.
        closer: &'static str,
    },
    /// No escape parser knows this escape.
    #[error("unknown escape")]
    UnknownEscape,
    /// A `\u` without four hexadecimal digits.
    #[error("`\\u` needs four hexadecimal digits")]
    ShortUnicodeEscape,
    /// Half of a surrogate pair.
    #[error("lone surrogate")]
    LoneSurrogate,
    /// An `&` that starts no reference, or names an unknown entity.
    #[error("unknown or malformed reference")]
    UnknownReference,
    /// A numeric reference to no character, or to one that is forbidden.
    #[error("reference to a forbidden character")]
    ForbiddenReference,
    /// A character that may not stand here unescaped.
    #[error("forbidden character")]
    ForbiddenCharacter,
    /// A sequence that may not stand here, such as `--` in an XML comment.
    #[error("`{text}` is not allowed in {place}")]
    ForbiddenSequence {
        /// The sequence.
        text: &'static str,
        /// Where it was found, such as "a comment".
        place: &'static str,
    },
    /// A number that lacks digits, or runs on into other text.
    #[error("malformed number")]
    MalformedNumber,
    /// A number such as `007`, where the syntax forbids it.
    #[error("leading zero in a number")]
    LeadingZero,
    /// Bytes in a token that are no UTF-8.
    #[error("invalid UTF-8")]
    InvalidUtf8,
    /// An escape that lacks digits or its closer, or whose value is no character.
    #[error("malformed escape")]
    MalformedEscape,
    /// Anything else that is wrong, in words such as "there is no such day".
    #[error("{0}")]
    Invalid(&'static str),
    /// Something else stands where one of these words was wanted.
    #[error("expected one of `{}`", .0.join("`, `"))]
    ExpectedOneOf(&'static [&'static str]),
    /// A recursive rule has reached the limit, which is this many levels.
    #[error("nesting deeper than the limit of {0}")]
    TooDeep(usize),
    /// Something else stands where one of these was wanted.
    #[error("expected {}", either(.0.iter()))]
    ExpectedAnyOf(&'static [Expected<'static>]),
    /// A recursive rule has reached the limit without reading anything.
    #[error("a rule of the grammar calls itself before it has read anything")]
    LeftRecursion,
}

/// The error types that the combinators work with: [`Fault`](super::Fault), [`nom::error::Error`], and any other
/// that implements nom's [`ParseError`] and [`FromExternalError`] for [`Cause`].
pub trait TokenError<I>: ParseError<I> + FromExternalError<I, Cause> {}

impl<I, E: ParseError<I> + FromExternalError<I, Cause>> TokenError<I> for E {}

/// The token does not start here, so another may be tried.
#[inline]
pub(crate) fn mismatch<I, O, E: TokenError<I>>(input: I, cause: Cause) -> IResult<I, O, E> {
    Err(nom::Err::Error(E::from_external_error(input, ErrorKind::Tag, cause)))
}

/// The token started and is wrong.
#[inline]
pub(crate) fn refuse<I, O, E: TokenError<I>>(input: I, cause: Cause) -> IResult<I, O, E> {
    Err(failure(input, cause))
}

#[inline]
pub(crate) fn failure<I, E: TokenError<I>>(input: I, cause: Cause) -> nom::Err<E> {
    nom::Err::Failure(E::from_external_error(input, ErrorKind::Verify, cause))
}
