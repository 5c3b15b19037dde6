//! Converts the commonest decimals to `f64`, exactly, and faster than `str::parse`.

/// Their value always fits a `u64`.
const MAX_DIGITS: usize = 19;

const ONES: u64 = u64::MAX / 0xFF;
const ZEROS: u64 = ONES * b'0' as u64;

const POWERS_OF_TEN: [u64; MAX_DIGITS + 1] = {
    let mut powers = [1; _];
    let mut exponent = 1;
    while exponent <= MAX_DIGITS {
        powers[exponent] = 10 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

/// The nearest `f64` to a number that has at most 19 digits and no exponent.
pub(super) fn short_decimal(text: &str) -> Option<f64> {
    let is_negative = text.starts_with('-');
    let mut rest = &text.as_bytes()[usize::from(is_negative)..];
    if rest.len() > MAX_DIGITS + 1 {
        return None;
    }
    let mut digits: u64 = 0;
    let fraction = loop {
        match rest {
            [digit @ b'0'..=b'9', later @ ..] => {
                digits = digits.checked_mul(10)?.checked_add((digit - b'0').into())?;
                rest = later;
            }
            [b'.', fraction @ ..] => break fraction,
            [] => break rest,
            _ => return None,
        }
    };
    match (fraction.first_chunk::<8>(), fraction.last_chunk::<8>()) {
        (Some(&first), Some(&last)) if fraction.len() <= 16 => {
            // The two blocks overlap, so the first bytes of the second count as zeros.
            let tail = fraction.len() - 8;
            let last = u64::from_le_bytes(last) ^ ZEROS;
            digits = digits * 100_000_000 + eight_digits(u64::from_le_bytes(first) ^ ZEROS)?;
            digits = digits * POWERS_OF_TEN[tail]
                + eight_digits(last & !u64::MAX.unbounded_shr(8 * tail as u32))?;
        }
        _ => {
            for digit in fraction.iter().map(|digit| digit.wrapping_sub(b'0')) {
                digits = digits * 10 + u64::from(Some(digit).filter(|&digit| digit < 10)?);
            }
        }
    }
    let value = quotient(digits, POWERS_OF_TEN[fraction.len()]);
    Some(if is_negative { -value } else { value })
}

/// Takes a digit's value in each byte, the first lowest. Joins neighbouring digits into pairs, those into
/// fours, and those into eight.
#[inline]
fn eight_digits(digits: u64) -> Option<u64> {
    if (digits | digits.wrapping_add(ONES * 6)) & (ONES * 0xF0) != 0 {
        return None;
    }
    let pairs = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
    Some((fours & 0xFFFF) * 10_000 + (fours >> 32))
}

/// Rounded once, for a `divisor` that is a power of ten.
#[inline]
fn quotient(dividend: u64, divisor: u64) -> f64 {
    // Both are exact as floats then. The x87 would round twice.
    if dividend == 0
        || (dividend < 1 << 53 && !cfg!(all(target_arch = "x86", not(target_feature = "sse2"))))
    {
        return dividend as f64 / divisor as f64;
    }
    let up = dividend.leading_zeros() + 62;
    let down = divisor.leading_zeros();
    let dividend = u128::from(dividend) << up;
    let divisor = u128::from(divisor << down);
    // It has at least 62 bits, so its last can stand for any remainder.
    let whole = dividend / divisor;
    let rounded = (whole as i64 | i64::from(whole * divisor != dividend)) as f64;
    rounded * f64::from_bits(u64::from(1023 + down - up) << 52)
}
