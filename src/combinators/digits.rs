//! Escapes that spell a character or a byte in digits.

use nom::IResult;

use super::input::{Checked, byte_at, has_at, line_break_at};
use super::{Cause, Source, TokenError, Unescaped, failure, mismatch, refuse};

/// The shape of an escape in digits, for [`digit_escape`] and [`byte_escape`].
///
/// | Escape | Syntax |
/// |---|---|
/// | `\x41` | `new("\\x", 16, 2..=2)` |
/// | `\101` | `new("\\", 8, 1..=3)` |
/// | `\U0001F600` | `new("\\U", 16, 8..=8)` |
/// | `\ud83d\ude00` | `new("\\u", 16, 4..=4).surrogate_pairs()` |
/// | `\u{1F600}` | `new("\\u{", 16, 1..=6).closer("}")` |
/// | `\26 ` | `new("\\", 16, 1..=6).optional_space().replacing_invalid()` |
/// | `%FF`, as a byte | `new("%", 16, 2..=2)` |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DigitSyntax {
    opener: &'static str,
    closer: &'static str,
    radix: u32,
    min_digits: usize,
    max_digits: usize,
    max_value: u32,
    separator: Option<u8>,
    surrogate_pairs: bool,
    optional_space: bool,
    replacing_invalid: bool,
}

impl DigitSyntax {
    /// `opener`, and then as many digits as there are, within `length`.
    ///
    /// # Panics
    /// If `radix` is not from 2 to 36.
    pub const fn new(
        opener: &'static str,
        radix: u32,
        length: core::ops::RangeInclusive<usize>,
    ) -> Self {
        assert!(radix >= 2 && radix <= 36, "a radix is from 2 to 36");
        Self {
            opener,
            closer: "",
            radix,
            min_digits: *length.start(),
            max_digits: *length.end(),
            max_value: u32::MAX,
            separator: None,
            surrogate_pairs: false,
            optional_space: false,
            replacing_invalid: false,
        }
    }

    /// Requires `closer` after the digits.
    pub const fn closer(self, closer: &'static str) -> Self {
        Self { closer, ..self }
    }

    /// Refuses values above `max`, as Rust does above `\x7F`.
    pub const fn at_most(self, max: u32) -> Self {
        Self { max_value: max, ..self }
    }

    /// Allows `separator` anywhere after the first digit, as in Rust's `\u{1_F600}`.
    ///
    /// # Panics
    /// If it is not ASCII.
    pub const fn separator(self, separator: char) -> Self {
        assert!(separator.is_ascii(), "a separator is ASCII");
        Self { separator: Some(separator as u8), ..self }
    }

    /// Reads two such escapes that form a surrogate pair as one character.
    pub const fn surrogate_pairs(self) -> Self {
        Self { surrogate_pairs: true, ..self }
    }

    /// Also reads one space, tab, form feed or line break after the digits, as CSS does.
    pub const fn optional_space(self) -> Self {
        Self { optional_space: true, ..self }
    }

    /// Gives U+FFFD for zero and for a value that is no character, as CSS does.
    pub const fn replacing_invalid(self) -> Self {
        Self { replacing_invalid: true, ..self }
    }

    /// The end and the value of the escape at `start`, or `None` if there is none.
    fn read<'a, I: Source<'a>, E: TokenError<I>>(
        &self,
        input: &I,
        start: usize,
    ) -> Checked<Option<(usize, u32)>, E> {
        if !has_at(input, start, self.opener)? {
            return Ok(None);
        }
        let mut at = start + self.opener.len();
        let mut count = 0;
        let mut value = 0_u32;
        while (count < self.max_digits || self.separator.is_some())
            && let Some(byte) = byte_at(input, at)?
        {
            match char::from(byte).to_digit(self.radix).filter(|_| count < self.max_digits) {
                Some(digit) => {
                    count += 1;
                    value = value.saturating_mul(self.radix).saturating_add(digit);
                }
                None if count > 0 && Some(byte) == self.separator => {}
                None => break,
            }
            at += 1;
        }
        // A bare backslash also starts the other escapes.
        if count == 0 && self.opener.len() <= 1 {
            return Ok(None);
        }
        if count < self.min_digits || value > self.max_value || !has_at(input, at, self.closer)? {
            return Err(failure(input.take_from(start), Cause::MalformedEscape));
        }
        at += self.closer.len();
        if self.optional_space {
            at += if let Some(b' ' | b'\t' | b'\x0C') = byte_at(input, at)? {
                1
            } else {
                line_break_at(input, at)?
            };
        }
        Ok(Some((at, value)))
    }
}

/// Reads an escape whose digits are the code of a character.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::{DigitSyntax, digit_escape};
///
/// const BRACED: DigitSyntax = DigitSyntax::new("\\u{", 16, 1..=6).closer("}");
/// assert_eq!(digit_escape::<_, Error<_>>(BRACED)(r"\u{1F600}!"), Ok(("!", '😀'.into())));
/// ```
pub fn digit_escape<'a, I: Source<'a>, E: TokenError<I>>(
    syntax: DigitSyntax,
) -> impl Fn(I) -> IResult<I, Unescaped, E> + Copy {
    move |input: I| {
        let Some((mut end, mut code)) = syntax.read(&input, 0)? else {
            return mismatch(input, Cause::UnknownEscape);
        };
        if syntax.surrogate_pairs
            && (0xD800..0xDC00).contains(&code)
            && let Some((after, low @ 0xDC00..0xE000)) = syntax.read(&input, end)?
        {
            end = after;
            code = 0x1_0000 + ((code - 0xD800) << 10) + (low - 0xDC00);
        }
        let character = match char::from_u32(code) {
            None | Some('\0') if syntax.replacing_invalid => char::REPLACEMENT_CHARACTER,
            Some(character) => character,
            None if syntax.surrogate_pairs && code < 0xE000 => {
                return refuse(input, Cause::LoneSurrogate);
            }
            None => return refuse(input, Cause::MalformedEscape),
        };
        Ok((input.take_from(end), character.into()))
    }
}

/// Reads an escape whose digits are a byte, for [`quoted_bytes`](super::quoted_bytes).
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::{DigitSyntax, byte_escape};
///
/// assert_eq!(byte_escape::<_, Error<_>>(DigitSyntax::new("\\", 8, 1..=3))(r"\3778"), Ok(("8", 0xFF)));
/// ```
pub fn byte_escape<'a, I: Source<'a>, E: TokenError<I>>(
    syntax: DigitSyntax,
) -> impl Fn(I) -> IResult<I, u8, E> + Copy {
    move |input: I| match syntax.at_most(syntax.max_value.min(0xFF)).read(&input, 0)? {
        Some((end, value)) => Ok((input.take_from(end), value as u8)),
        None => mismatch(input, Cause::UnknownEscape),
    }
}

/// Reads the percent escapes that spell one character in UTF-8, as in a URL.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::percent_escape;
///
/// assert_eq!(percent_escape::<_, Error<_>>("%C3%A9%20"), Ok(("%20", 'é'.into())));
/// ```
pub fn percent_escape<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    const PERCENT: DigitSyntax = DigitSyntax::new("%", 16, 2..=2);
    let mut bytes = [0; 4];
    for index in 0..bytes.len() {
        match PERCENT.read(&input, 3 * index)? {
            Some((_, byte)) => bytes[index] = byte as u8,
            None if index == 0 => return mismatch(input, Cause::UnknownEscape),
            None => break,
        }
        match core::str::from_utf8(&bytes[..=index]).map(|text| text.chars().next()) {
            Ok(Some(character)) => return Ok((input.take_from(3 * index + 3), character.into())),
            Err(error) if error.error_len().is_none() => {}
            _ => break,
        }
    }
    refuse(input, Cause::MalformedEscape)
}
