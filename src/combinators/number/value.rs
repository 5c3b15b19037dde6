//! Numbers that keep their text.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use core::fmt;

use super::spelling::Spelling;
use super::{NumberSyntax, float, number, respell};
use crate::combinators::{matches_whole, scan};

/// A number as it was written, so that no digit is lost. It is converted on request.
///
/// Numbers are equal if their values are exactly equal: `1.0e2` equals `100`, and `-0` equals `0`.
/// `NaN` equals itself.
///
/// ```
/// let number = tagnom::Number::new("1.0e2").unwrap();
/// assert_eq!((number.as_i64(), number.as_f64(), number.as_str()), (Some(100), 100.0, "1.0e2"));
/// ```
#[derive(Clone, Copy)]
pub struct Number<'a> {
    text: &'a str,
    spelling: Spelling,
    suffix_length: u8,
}

/// A number without its sign.
enum Magnitude<'a> {
    Decimal {
        whole: &'a str,
        fraction: &'a str,
        exponent: &'a str,
    },
    /// Without leading zeros.
    Hexadecimal(&'a str),
    Infinity,
    NaN,
}

/// One spelling for each value: `digits` times ten to the power of `scale`.
#[derive(PartialEq)]
struct Canonical<'a> {
    /// No zero leads or ends them.
    digits: String,
    scale: i128,
    /// Whatever is too large to be brought into the other two, as it was written.
    residue: &'a str,
}

impl<'a> Number<'a> {
    /// The number that `text` spells, as JSON does or as `+1`, `.5`, `5.`, `007`, `0x1F`, `Infinity`
    /// or `NaN`. [`combinators::number`](crate::combinators::number) reads others, which a tree holds
    /// in one of these spellings.
    pub fn new(text: &'a str) -> Option<Self> {
        matches_whole(text, number(NumberSyntax::ANY)).then_some(Self::recognised(text))
    }

    #[inline(always)]
    pub(crate) fn recognised(text: &'a str) -> Self {
        Self::spelled(text, Spelling::Plain, 0)
    }

    #[inline(always)]
    pub(super) fn spelled(text: &'a str, spelling: Spelling, suffix_length: u8) -> Self {
        Self { text, spelling, suffix_length }
    }

    /// Its text in a spelling that [`new`](Self::new) takes.
    #[inline(always)]
    pub(crate) fn plain(self) -> Cow<'a, str> {
        match self.spelling {
            Spelling::Plain => Cow::Borrowed(self.text),
            spelling => Cow::Owned(respell::plain(
                &self.text[..self.text.len() - self.suffix().len()],
                spelling,
            )),
        }
    }

    /// The suffix that [`NumberSyntax::suffixes`] let it have, or nothing.
    pub fn suffix(self) -> &'a str {
        &self.text[self.text.len() - usize::from(self.suffix_length)..]
    }

    /// Whether it is spelled as a float: with a point or an exponent, or as infinity or NaN.
    pub fn is_float(self) -> bool {
        match self.spelling {
            Spelling::Plain | Spelling::Decimal => {
                match Number::recognised(&self.plain()).magnitude() {
                    Magnitude::Decimal { whole, .. } => {
                        self.plain().trim_start_matches(['+', '-']) != whole
                    }
                    Magnitude::Hexadecimal(_) => false,
                    Magnitude::Infinity | Magnitude::NaN => true,
                }
            }
            Spelling::Hexadecimal | Spelling::Octal | Spelling::Binary => false,
            Spelling::HexadecimalFloat | Spelling::Infinity | Spelling::NaN => true,
        }
    }

    /// The text as written, with any suffix.
    #[inline]
    pub fn as_str(self) -> &'a str {
        self.text
    }

    /// Its value, if that is exactly an `i64`.
    #[inline]
    pub fn as_i64(self) -> Option<i64> {
        self.plain().parse().ok().or_else(|| self.as_i128()?.try_into().ok())
    }

    /// Its value, if that is exactly a `u64`.
    #[inline]
    pub fn as_u64(self) -> Option<u64> {
        self.plain().parse().ok().or_else(|| self.as_u128()?.try_into().ok())
    }

    /// Its value, if that is exactly an `i128`.
    pub fn as_i128(self) -> Option<i128> {
        let magnitude = self.whole_magnitude()?;
        if self.is_negative() {
            0_i128.checked_sub_unsigned(magnitude)
        } else {
            magnitude.try_into().ok()
        }
    }

    /// Its value, if that is exactly a `u128`.
    pub fn as_u128(self) -> Option<u128> {
        self.whole_magnitude().filter(|&magnitude| magnitude == 0 || !self.is_negative())
    }

    /// The nearest `f64`, as `str::parse` gives it. A number beyond the range is infinite.
    #[inline]
    pub fn as_f64(self) -> f64 {
        let short = (self.spelling == Spelling::Plain).then(|| float::short_decimal(self.text));
        short.flatten().unwrap_or_else(|| self.any_f64())
    }

    fn any_f64(self) -> f64 {
        let plain = self.plain();
        plain.parse().unwrap_or_else(|_| Number::recognised(&plain).hexadecimal_f64())
    }

    /// Whether it is neither `Infinity` nor `NaN`.
    pub fn is_finite(self) -> bool {
        !self.plain().ends_with(['y', 'N'])
    }

    fn is_negative(self) -> bool {
        self.text.starts_with('-')
    }

    fn magnitude(self) -> Magnitude<'a> {
        let text = self.text.trim_start_matches(['+', '-']);
        match text.as_bytes() {
            [b'I', ..] => Magnitude::Infinity,
            [b'N', ..] => Magnitude::NaN,
            [b'0', b'x' | b'X', ..] => Magnitude::Hexadecimal(text[2..].trim_start_matches('0')),
            _ => {
                let (digits, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
                let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
                Magnitude::Decimal { whole, fraction, exponent }
            }
        }
    }

    fn canonical(self) -> Canonical<'a> {
        let irregular = |residue: &'a str| Canonical { digits: String::new(), scale: 0, residue };
        let (digits, fraction, exponent) = match self.magnitude() {
            Magnitude::Decimal { whole, fraction, exponent } => {
                ([whole, fraction].concat(), fraction.len(), exponent.get(1..).unwrap_or("0"))
            }
            Magnitude::Hexadecimal(digits) => match hexadecimal(digits) {
                Some(value) => (format!("{value}"), 0, "0"),
                None => return irregular(digits),
            },
            Magnitude::Infinity => return irregular("Infinity"),
            Magnitude::NaN => return irregular("NaN"),
        };
        let significant = digits.trim_end_matches('0');
        if significant.is_empty() {
            return irregular("");
        }
        let shift = (digits.len() - significant.len()) as i128 - fraction as i128;
        let scale = exponent.parse::<i128>().ok().and_then(|exponent| exponent.checked_add(shift));
        Canonical {
            digits: significant.trim_start_matches('0').into(),
            scale: scale.unwrap_or(shift),
            residue: if scale.is_some() { "" } else { exponent.trim_start_matches(['+', '0']) },
        }
    }

    fn whole_magnitude(self) -> Option<u128> {
        match Number::recognised(&self.plain()).canonical() {
            Canonical { digits, residue: "", .. } if digits.is_empty() => Some(0),
            Canonical { digits, scale, residue: "" } => digits
                .parse::<u128>()
                .ok()?
                .checked_mul(10_u128.checked_pow(scale.try_into().ok()?)?),
            _ => None,
        }
    }

    #[cold]
    fn hexadecimal_f64(self) -> f64 {
        let Magnitude::Hexadecimal(digits) = self.magnitude() else { return f64::NAN };
        let (head, tail) = digits.split_at(digits.len().min(32));
        // Far below the rounding point, all that counts is whether any bit is set.
        let sticky = u128::from(tail.bytes().any(|digit| digit != b'0'));
        let head = (hexadecimal(head).unwrap_or(0) | sticky) as f64;
        let value = tail.bytes().fold(head, |value, _| value * 16.0);
        if self.is_negative() { -value } else { value }
    }

    /// The same digits as JSON spells them. There is no such spelling of `Infinity` or `NaN`, and
    /// none is worked out for a hexadecimal number of over 128 bits.
    pub(crate) fn json_spelling(self) -> Option<Cow<'a, str>> {
        let sign = if self.is_negative() { "-" } else { "" };
        Some(Cow::Owned(match self.magnitude() {
            Magnitude::Decimal { whole, fraction, exponent } => {
                let whole = Some(whole.trim_start_matches('0')).filter(|whole| !whole.is_empty());
                let point = if fraction.is_empty() { "" } else { "." };
                [sign, whole.unwrap_or("0"), point, fraction, exponent].concat()
            }
            Magnitude::Hexadecimal(digits) => format!("{sign}{}", hexadecimal(digits)?),
            Magnitude::Infinity | Magnitude::NaN => return None,
        }))
    }

    /// A quick test that most of JSON's numbers pass, and no others.
    #[inline(always)]
    fn is_ordinary(self) -> bool {
        let digits = self.text.strip_prefix('-').unwrap_or(self.text).as_bytes();
        let is_fraction =
            |point: usize| self.text.as_bytes().get(point + 1).is_some_and(u8::is_ascii_digit);
        matches!(digits, [b'1'..=b'9', ..] | [b'0'] | [b'0', b'.', ..])
            && scan::position(self.text, b'.').is_none_or(is_fraction)
    }

    /// Its text if `syntax` allows that, or else its JSON spelling.
    #[cfg_attr(
        not(any(feature = "jinxml", feature = "mark", feature = "json", feature = "serde")),
        allow(dead_code, reason = "only their writers respell numbers")
    )]
    #[inline(always)]
    pub(crate) fn spelled_for(self, syntax: NumberSyntax) -> Option<Cow<'a, str>> {
        if self.is_ordinary() || matches_whole(self.text, number(syntax)) {
            Some(self.text.into())
        } else {
            self.json_spelling().or_else(|| self.in_words(syntax))
        }
    }

    /// Infinity or NaN, in the words of `syntax`.
    #[cold]
    fn in_words(self, syntax: NumberSyntax) -> Option<Cow<'a, str>> {
        let word = self.text.trim_start_matches(['+', '-']);
        let [infinity, nan] = syntax.words;
        let own = [("Infinity", infinity), ("NaN", nan)]
            .into_iter()
            .find(|&(plain, own)| plain == word && !own.is_empty())?
            .1;
        Some([&self.text[..self.text.len() - word.len()], own].concat().into())
    }
}

fn hexadecimal(digits: &str) -> Option<u128> {
    if digits.is_empty() { Some(0) } else { u128::from_str_radix(digits, 16).ok() }
}

impl PartialEq<Number<'_>> for Number<'_> {
    fn eq(&self, other: &Number<'_>) -> bool {
        let our_text = self.plain();
        let their_text = other.plain();
        our_text == their_text || {
            let ours = Number::recognised(&our_text).canonical();
            let is_unsigned = ours.digits.is_empty() && matches!(ours.residue, "" | "NaN");
            ours == Number::recognised(&their_text).canonical()
                && (is_unsigned || self.is_negative() == other.is_negative())
        }
    }
}

impl Eq for Number<'_> {}

impl fmt::Display for Number<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.text)
    }
}

impl fmt::Debug for Number<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.text)
    }
}

impl Number<'_> {
    /// The shortest text that reads back as the same float.
    pub(crate) fn from_float(buffer: &mut zmij::Buffer, value: impl zmij::Float) -> Number<'_> {
        Number::recognised(match buffer.format(value) {
            "inf" => "Infinity",
            "-inf" => "-Infinity",
            text => text,
        })
    }
}
