//! Brings the rarer spellings of a number into one that a tree holds, exactly.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt::Write;

use super::spelling::Spelling;

/// `text` has no suffix.
#[cold]
pub(super) fn plain(text: &str, spelling: Spelling) -> String {
    let (sign, text) = text.split_at(usize::from(text.starts_with(['+', '-'])));
    let text = text.replace(
        |character: char| !character.is_ascii_alphanumeric() && !"+-.".contains(character),
        "",
    );
    let magnitude = match spelling {
        Spelling::Plain | Spelling::Decimal | Spelling::Hexadecimal => text,
        Spelling::Infinity => "Infinity".into(),
        Spelling::NaN => "NaN".into(),
        Spelling::Octal => hexadecimal(&text, 3),
        Spelling::Binary => hexadecimal(&text[2..], 1),
        Spelling::HexadecimalFloat => decimal(&text[2..]),
    };
    [sign, &magnitude].concat()
}

/// Regroups the bits, which takes linear time for any length.
fn hexadecimal(digits: &str, bits_each: u32) -> String {
    let mut reversed = Vec::new();
    let mut bits = 0;
    let mut count = 0;
    for digit in digits.chars().rev().filter_map(|digit| digit.to_digit(8)) {
        bits |= digit << count;
        count += bits_each;
        if count >= 4 {
            reversed.push(bits & 0xF);
            bits >>= 4;
            count -= 4;
        }
    }
    let digits = [bits].into_iter().chain(reversed.into_iter().rev());
    "0x".chars().chain(digits.filter_map(|digit| char::from_digit(digit, 16))).collect()
}

/// The digits of a hexadecimal float without its `0x`, and the power of two that they are scaled by.
fn parts(text: &[u8]) -> (Vec<u32>, i64) {
    let mut halves = text.split(|byte| matches!(byte, b'p' | b'P'));
    let mantissa = halves.next().unwrap_or_default();
    let exponent = halves.next().unwrap_or_default();
    let digits = |text: &[u8], radix: u32| {
        Vec::from_iter(text.iter().filter_map(|&digit| char::from(digit).to_digit(radix)))
    };
    let power = digits(exponent, 10)
        .into_iter()
        .fold(0, |power, digit| (10 * power + i64::from(digit)).min(1 << 40));
    let fraction = mantissa
        .iter()
        .position(|&byte| byte == b'.')
        .map_or(0, |point| digits(&mantissa[point..], 16).len());
    (
        digits(mantissa, 16),
        if exponent.starts_with(b"-") { -power } else { power } - 4 * fraction as i64,
    )
}

/// Working out the decimal digits takes quadratic time, so their number is bounded.
pub(super) fn is_in_range(hexadecimal_float: &[u8]) -> bool {
    let (digits, power) = parts(hexadecimal_float);
    digits.len() <= 20_000 && power.abs() <= 20_000
}

/// A binary fraction always has a finite decimal one: `m / 2^n` is `m * 5^n / 10^n`.
fn decimal(hexadecimal_float: &str) -> String {
    const LIMB: u64 = 1_000_000_000;
    let (digits, power) = parts(hexadecimal_float.as_bytes());
    let mut limbs = vec![0];
    let mut multiply = |factor: u64, mut carry: u64| {
        for limb in &mut limbs {
            let product = *limb * factor + carry;
            *limb = product % LIMB;
            carry = product / LIMB;
        }
        limbs.extend((carry > 0).then_some(carry));
    };
    digits.into_iter().for_each(|digit| multiply(16, digit.into()));
    let base = if power < 0 { 5_u64 } else { 2 };
    let count = power.unsigned_abs() as u32;
    (0..count / 12).for_each(|_| multiply(base.pow(12), 0));
    multiply(base.pow(count % 12), 0);

    let mut all = String::new();
    limbs.iter().rev().for_each(|limb| _ = write!(all, "{limb:09}"));
    let places = if power < 0 { count as usize } else { 0 };
    let all = "0".repeat((places + 1).saturating_sub(all.len())) + &all;
    let (whole, fraction) = all.split_at(all.len() - places);
    format!("{:0>1}.{:0<1}", whole.trim_start_matches('0'), fraction.trim_end_matches('0'))
}
