//! Numbers.

use nom::IResult;

use super::input::split;
use super::{Cause, Text, TokenError, mismatch, refuse, scan};
use crate::Number;

/// Which spellings [`number`] accepts. Start from [`JSON`](Self::JSON) and add to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NumberSyntax {
    plus_sign: bool,
    bare_point: bool,
    leading_zeros: bool,
    non_finite: bool,
    hexadecimal: bool,
    boundary: bool,
}

impl NumberSyntax {
    /// The numbers of RFC 8259.
    pub const JSON: Self = Self {
        plus_sign: false,
        bare_point: false,
        leading_zeros: false,
        non_finite: false,
        hexadecimal: false,
        boundary: false,
    };

    /// Every spelling that a [`Number`] can hold.
    pub(crate) const ANY: Self =
        Self::JSON.plus_sign().bare_point().leading_zeros().non_finite().hexadecimal();

    /// Also accepts `+1`.
    pub const fn plus_sign(self) -> Self {
        Self { plus_sign: true, ..self }
    }

    /// Also accepts `.5` and `5.`.
    pub const fn bare_point(self) -> Self {
        Self { bare_point: true, ..self }
    }

    /// Also accepts `007`, as a decimal number.
    pub const fn leading_zeros(self) -> Self {
        Self { leading_zeros: true, ..self }
    }

    /// Also accepts `Infinity` and `NaN` as whole words, with any sign that is allowed.
    pub const fn non_finite(self) -> Self {
        Self { non_finite: true, ..self }
    }

    /// Also accepts `0x1F` and `0X1f`.
    pub const fn hexadecimal(self) -> Self {
        Self { hexadecimal: true, ..self }
    }

    /// Refuses a number that an ASCII letter, `_`, `$`, `.`, `+` or `-` follows. Without this,
    /// `10px` is the number 10 and leaves `px`.
    pub const fn boundary(self) -> Self {
        Self { boundary: true, ..self }
    }
}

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
#[inline(always)]
pub fn number<'a, I: Text<'a>, E: TokenError<I>>(
    syntax: NumberSyntax,
) -> impl Fn(I) -> IResult<I, Number<'a>, E> + Copy {
    #[inline(always)]
    move |input: I| {
        let bytes = input.text().as_bytes();
        let signed = match bytes.first() {
            Some(b'-') => true,
            Some(b'+') => syntax.plus_sign,
            _ => false,
        };
        let start = usize::from(signed);
        let end = match &bytes[start..] {
            [b'0', b'x' | b'X', digit, digits @ ..]
                if syntax.hexadecimal && digit.is_ascii_hexdigit() =>
            {
                start + 3 + digits.iter().take_while(|byte| byte.is_ascii_hexdigit()).count()
            }
            [b'0', b'0'..=b'9', ..] if !syntax.leading_zeros => {
                return refuse(input, Cause::LeadingZero);
            }
            [b'0'..=b'9', ..] => decimal_end(bytes, start, syntax),
            [b'.', b'0'..=b'9', ..] if syntax.bare_point => decimal_end(bytes, start, syntax),
            word if syntax.non_finite && is_word(word, b"Infinity") => start + 8,
            word if syntax.non_finite && is_word(word, b"NaN") => start + 3,
            _ => return mismatch(input, Cause::Expected("a number")),
        };
        if syntax.boundary && bytes.get(end).is_some_and(|&byte| RUNS_ON[usize::from(byte)]) {
            return refuse(input, Cause::MalformedNumber);
        }
        let (rest, text) = split(&input, end);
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

fn is_word(bytes: &[u8], word: &[u8]) -> bool {
    bytes.strip_prefix(word).is_some_and(|after| {
        !after.first().is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
    })
}

#[inline(always)]
fn digits_end(bytes: &[u8], start: usize) -> usize {
    start + scan::until(&bytes[start..], |block| !block.within(b'0', b'9'))
}

#[inline(always)]
fn decimal_end(bytes: &[u8], start: usize, syntax: NumberSyntax) -> usize {
    // A predicted branch is quicker than a scan, and most whole parts are this short.
    let mut end = match bytes[start..] {
        [b'0'..=b'9', b'\0'..b'0', ..] => start + 1,
        [b'0'..=b'9', b'0'..=b'9', b'\0'..b'0', ..] => start + 2,
        _ => digits_end(bytes, start),
    };
    match &bytes[end..] {
        [b'.', b'0'..=b'9', ..] => end = digits_end(bytes, end + 1),
        [b'.', ..] if syntax.bare_point => end += 1,
        _ => {}
    }
    match &bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            end + 2 + bytes[end + 2..].iter().take_while(|byte| byte.is_ascii_digit()).count()
        }
        _ => end,
    }
}
