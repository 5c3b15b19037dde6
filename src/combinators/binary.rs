//! Bytes that are written as text. Whitespace may stand anywhere among the digits.

use alloc::vec::Vec;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use nom::IResult;

use super::input::{Checked, run_end};
use super::{Cause, Source, TokenError, failure};

/// The end of the bytes that `belong` and of the whitespace among them, and those bytes.
fn digits<'a, I: Source<'a>, E>(
    input: &I,
    belong: impl Fn(u8) -> bool,
) -> Checked<(usize, Vec<u8>), E> {
    let end = run_end(input, 0, |byte| belong(byte) || super::is_space(byte.into()))?;
    Ok((end, input.unread_bytes()[..end].iter().copied().filter(|&byte| belong(byte)).collect()))
}

/// Reads base64 in the standard alphabet. Padding may be left out, and nothing may follow it.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::base64_data;
///
/// assert_eq!(base64_data::<_, Error<_>>("QX J0 QQ==]"), Ok(("]", b"ArtA".to_vec())));
/// ```
pub fn base64_data<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Vec<u8>, E> {
    const CONFIG: GeneralPurposeConfig = GeneralPurposeConfig::new()
        .with_decode_allow_trailing_bits(true)
        .with_decode_padding_mode(DecodePaddingMode::RequireNone);
    const ENGINE: GeneralPurpose = GeneralPurpose::new(&base64::alphabet::STANDARD, CONFIG);
    let (length, digits) =
        digits(&input, |byte| byte.is_ascii_alphanumeric() || b"+/".contains(&byte))?;
    let end = run_end(&input, length, |byte| byte == b'=')?;
    match ENGINE.decode(&digits) {
        Ok(bytes) if end == length || end - length == (4 - digits.len() % 4) % 4 => {
            Ok((input.take_from(end), bytes))
        }
        _ => Err(failure(input, Cause::Invalid("this base64 has a wrong length or padding"))),
    }
}

/// Reads pairs of hexadecimal digits.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::hex_data;
///
/// assert_eq!(hex_data::<_, Error<_>>("41 7a'"), Ok(("'", b"Az".to_vec())));
/// ```
pub fn hex_data<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Vec<u8>, E> {
    let (end, digits) = digits(&input, |byte| byte.is_ascii_hexdigit())?;
    let value = |digit: u8| char::from(digit).to_digit(16).unwrap_or(0) as u8;
    match digits.as_chunks() {
        (pairs, []) => Ok((
            input.take_from(end),
            pairs.iter().map(|&[high, low]| value(high) << 4 | value(low)).collect(),
        )),
        _ => Err(failure(input, Cause::Invalid("this has an odd number of hexadecimal digits"))),
    }
}

/// Reads Ascii85, without delimiters. `z` stands for four zero bytes.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::ascii85_data;
///
/// assert_eq!(ascii85_data::<_, Error<_>>("zBOu!rDZ~>"), Ok(("~>", b"\0\0\0\0hello".to_vec())));
/// ```
pub fn ascii85_data<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Vec<u8>, E> {
    let (end, digits) = digits(&input, |byte| matches!(byte, b'!'..=b'u' | b'z'))?;
    let mut bytes = Vec::new();
    let mut rest = &digits[..];
    while let Some(&first) = rest.first() {
        let group = if first == b'z' { b"!!!!!" } else { &rest[..rest.len().min(5)] };
        let mut padded = group.iter().chain(b"uuuu").take(5);
        let value = padded.try_fold(0_u32, |value, &digit| {
            value.checked_mul(85).filter(|_| digit != b'z')?.checked_add((digit - b'!').into())
        });
        let Some(value) = value.filter(|_| group.len() > 1) else {
            return Err(failure(
                input,
                Cause::Invalid("this Ascii85 has a group that stands for no bytes"),
            ));
        };
        bytes.extend(&value.to_be_bytes()[..group.len() - 1]);
        rest = &rest[if first == b'z' { 1 } else { group.len() }..];
    }
    Ok((input.take_from(end), bytes))
}
