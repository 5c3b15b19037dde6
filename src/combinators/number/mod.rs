//! Numbers.
//!
//! Read `syntax` first. This file has the usual case, a plain decimal, and `extended` all others.

mod extended;
mod float;
mod respell;
mod spelling;
mod syntax;
mod value;

use nom::IResult;
pub use syntax::{NumberSyntax, Separators};
pub use value::Number;

use super::input::split;
use super::{Cause, Source, TokenError, refuse, scan};

/// Reads a number of the given `syntax` and keeps its text. It does not match unless a digit
/// follows any sign and point, so `-x` and `.x` are left to other parsers.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::{NumberSyntax, number};
///
/// let length = number::<_, Error<_>>(NumberSyntax::JSON.bare_point());
/// let (unit, value) = length(".5em").unwrap();
/// assert_eq!((value.as_str(), value.as_f64(), unit), (".5", 0.5, "em"));
/// ```
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn number<'a, I: Source<'a>, E: TokenError<I>>(
    syntax: NumberSyntax,
) -> impl Fn(I) -> IResult<I, Number<'a>, E> + Copy {
    #[inline(always)]
    move |input: I| {
        let bytes = input.unread_bytes();
        let start = usize::from(bytes.first() == Some(&b'-'));
        // Most numbers are plain decimals, and end well before the input does.
        let end = match bytes.get(start) {
            _ if !syntax.is_basic() => return extended::read(input, &{ syntax }),
            Some(b'0') if matches!(bytes.get(start + 1), Some(b'0'..=b'9' | b'x' | b'X')) => None,
            Some(b'0'..=b'9') => Some(decimal_end(bytes, start, syntax)),
            _ => None,
        };
        let Some(end) = end.filter(|&end| !input.may_go_on() || end + 3 < bytes.len()) else {
            let (rest, number) = extended::read(input, &{ syntax })?;
            // This lets the compiler see that most syntaxes need no respelling.
            return Ok((
                rest,
                if syntax.has_own_words { number } else { Number::recognised(number.as_str()) },
            ));
        };
        if syntax.boundary && bytes.get(end).is_some_and(|&byte| RUNS_ON[usize::from(byte)]) {
            return refuse(input, Cause::MalformedNumber);
        }
        let (rest, text) = split(&input, end)?;
        Ok((rest, Number::recognised(text)))
    }
}

const RUNS_ON: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        table[byte as usize] =
            byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | b'.' | b'+' | b'-');
        byte += 1;
    }
    table
};

#[inline(always)]
fn digits_end(bytes: &[u8], start: usize) -> usize {
    start + scan::until(&bytes[start..], |block| !block.within(b'0', b'9'))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn decimal_end(bytes: &[u8], start: usize, syntax: NumberSyntax) -> usize {
    // One byte at a time, since a slice pattern may test the less predictable byte first.
    let byte = |at: usize| bytes.get(at).copied().unwrap_or(0);
    // A predicted branch is quicker than a scan, and most whole parts are this short.
    let mut end = match start + 1 {
        next if !byte(next).is_ascii_digit() => next,
        next if !byte(next + 1).is_ascii_digit() => next + 1,
        next => digits_end(bytes, next + 2),
    };
    if byte(end) == b'.' {
        if byte(end + 1).is_ascii_digit() {
            end = digits_end(bytes, end + 2);
        } else if syntax.trailing_point {
            end += 1;
        }
    }
    if byte(end) | 0x20 == b'e' { exponent_end(bytes, end) } else { end }
}

#[inline(never)]
fn exponent_end(bytes: &[u8], start: usize) -> usize {
    match &bytes[start + 1..] {
        [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..] => digits_end(bytes, start + 2),
        _ => start,
    }
}
