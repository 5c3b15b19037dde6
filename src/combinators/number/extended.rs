//! Reads a number of any syntax, a byte at a time.

use nom::IResult;

use super::spelling::Spelling;
use super::value::Number;
use super::{NumberSyntax, RUNS_ON, Separators, respell};
use crate::combinators::input::{Checked, byte_at, has_at, split};
use crate::combinators::{Cause, Source, TokenError, failure, mismatch};

struct Scanner<'s, I> {
    input: &'s I,
    syntax: &'s NumberSyntax,
    has_separator: bool,
}

fn goes_on(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

impl<'a, I: Source<'a>> Scanner<'_, I> {
    fn is<E>(&self, at: usize, test: impl Fn(u8) -> bool) -> Checked<bool, E> {
        Ok(byte_at(self.input, at)?.is_some_and(test))
    }

    fn is_digit<E>(&self, at: usize, radix: u32) -> Checked<bool, E> {
        self.is(at, |byte| char::from(byte).is_digit(radix))
    }

    fn has_word<E>(&self, at: usize, word: &str) -> Checked<bool, E> {
        Ok(!word.is_empty()
            && has_at(self.input, at, word)?
            && !self.is(at + word.len(), goes_on)?)
    }

    /// The end of the digits from `start` on, which is `start` if there are none. A separator may
    /// lead them if its rule is one of `leading`.
    fn digits<E>(&mut self, start: usize, radix: u32, leading: &[Separators]) -> Checked<usize, E> {
        let mut at = start;
        let mut has_digit = false;
        let mut has_separator = false;
        while let Some(byte) = byte_at(self.input, at)? {
            match self.syntax.separator {
                _ if char::from(byte).is_digit(radix) => has_digit = true,
                Some((separator, rule))
                    if byte == separator
                        && (has_digit || leading.contains(&rule))
                        && (matches!(rule, Separators::Anywhere | Separators::AfterDigits)
                            || self.is_digit(at + 1, radix)?) =>
                {
                    has_separator = true;
                }
                _ => break,
            }
            at += 1;
        }
        self.has_separator |= has_digit && has_separator;
        Ok(if has_digit { at } else { start })
    }

    /// The end of the exponent at `at`, which starts with `letter` in either case.
    fn exponent<E>(&mut self, at: usize, letter: u8) -> Checked<usize, E> {
        if !self.is(at, |byte| byte.eq_ignore_ascii_case(&letter))? {
            return Ok(at);
        }
        let start = at + 1 + usize::from(self.is(at + 1, |byte| matches!(byte, b'+' | b'-'))?);
        let end = self.digits(start, 10, &[Separators::Anywhere])?;
        Ok(if end > start { end } else { at })
    }

    /// The end of the point and the fraction at `at`.
    fn fraction<E>(&mut self, at: usize, radix: u32, has_whole: bool) -> Checked<usize, E> {
        let syntax = self.syntax;
        if !(has_whole || syntax.leading_point) || !self.is(at, |byte| byte == b'.')? {
            return Ok(at);
        }
        let end = self.digits(at + 1, radix, &[])?;
        let starts_a_token = |byte: u8| goes_on(byte) || byte == b'.' || !byte.is_ascii();
        let may_trail = has_whole
            && syntax.trailing_point
            && !(syntax.point_must_end && self.is(end, starts_a_token)?);
        Ok(if end > at + 1 || may_trail { end } else { at })
    }

    /// The end and the spelling of a number with a prefix such as `0x`.
    fn prefixed<E: TokenError<I>>(
        &mut self,
        start: usize,
    ) -> Checked<Option<(usize, Spelling)>, E> {
        let syntax = self.syntax;
        if !(syntax.hexadecimal || syntax.octal || syntax.binary)
            || !has_at(self.input, start, "0")?
        {
            return Ok(None);
        }
        let letter = byte_at(self.input, start + 1)?
            .filter(|letter| syntax.upper_case_prefixes || letter.is_ascii_lowercase());
        let (radix, mut spelling) = match letter {
            Some(b'x' | b'X') if syntax.hexadecimal => (16, Spelling::Hexadecimal),
            Some(b'o' | b'O') if syntax.octal => (8, Spelling::Octal),
            Some(b'b' | b'B') if syntax.binary => (2, Spelling::Binary),
            _ => return Ok(None),
        };
        let mut end =
            self.digits(start + 2, radix, &[Separators::BeforeDigits, Separators::Anywhere])?;
        let mut is_malformed = radix < 10 && self.is_digit(end, 10)?;
        if radix == 16 && syntax.hexadecimal_floats && !syntax.integers_only {
            let digits_end = self.fraction(end, 16, end > start + 2)?;
            let float_end =
                if digits_end > start + 2 { self.exponent(digits_end, b'p')? } else { end };
            if float_end > end {
                let text = &self.input.unread_bytes()[start + 2..float_end];
                is_malformed = (syntax.needs_binary_exponent && float_end == digits_end)
                    || !respell::is_in_range(text);
                end = float_end;
                spelling = Spelling::HexadecimalFloat;
            }
        }
        if is_malformed || (end > start + 2 && start > 0 && !syntax.signed_prefixes) {
            return Err(failure(self.input.clone(), Cause::MalformedNumber));
        }
        Ok((end > start + 2).then_some((end, spelling)))
    }

    fn decimal<E: TokenError<I>>(&mut self, start: usize) -> Checked<Option<(usize, Spelling)>, E> {
        let whole_end = self.digits(start, 10, &[])?;
        let whole =
            self.input.unread_bytes()[start..whole_end].iter().filter(|byte| byte.is_ascii_digit());
        let has_leading_zero =
            whole.clone().next() == Some(&b'0') && whole.clone().nth(1).is_some();
        if has_leading_zero && !self.syntax.leading_zeros {
            return Err(failure(self.input.clone(), Cause::LeadingZero));
        }
        let mut end = whole_end;
        if !self.syntax.integers_only {
            end = self.fraction(end, 10, whole_end > start)?;
            end = if end > start { self.exponent(end, b'e')? } else { end };
        }
        let is_octal = has_leading_zero && self.syntax.zero_octal && end == whole_end;
        if is_octal && whole.max() > Some(&b'7') {
            return Err(failure(self.input.clone(), Cause::MalformedNumber));
        }
        Ok((end > start)
            .then_some((end, if is_octal { Spelling::Octal } else { Spelling::Decimal })))
    }

    fn word<E>(&self, start: usize) -> Checked<Option<(usize, Spelling)>, E> {
        for (word, spelling) in
            self.syntax.words.into_iter().zip([Spelling::Infinity, Spelling::NaN])
        {
            if self.has_word(start, word)? {
                return Ok(Some((start + word.len(), spelling)));
            }
        }
        Ok(None)
    }
}

#[inline(never)]
pub(super) fn read<'a, I: Source<'a>, E: TokenError<I>>(
    input: I,
    syntax: &NumberSyntax,
) -> IResult<I, Number<'a>, E> {
    let mut scanner = Scanner { input: &input, syntax, has_separator: false };
    let is_sign =
        |byte: u8| (byte == b'-' && syntax.minus_sign) || (byte == b'+' && syntax.plus_sign);
    let start = usize::from(scanner.is(0, is_sign)?);
    let mut found = scanner.prefixed(start)?;
    if found.is_none() {
        found = scanner.decimal(start)?;
    }
    if found.is_none() {
        found = scanner.word(start)?;
    }
    let Some((end, spelling)) = found else { return mismatch(input, Cause::Expected("a number")) };
    let mut suffix = 0;
    for candidate in
        syntax.suffixes.iter().filter(|candidate| candidate.len() <= usize::from(u8::MAX))
    {
        if candidate.len() > suffix && scanner.has_word(end, candidate)? {
            suffix = candidate.len();
        }
    }
    if syntax.boundary && scanner.is(end + suffix, |byte| RUNS_ON[usize::from(byte)])? {
        return Err(failure(input, Cause::MalformedNumber));
    }
    let (rest, text) = split(&input, end + suffix)?;
    let is_plain = match spelling {
        Spelling::Decimal | Spelling::Hexadecimal => !scanner.has_separator && suffix == 0,
        Spelling::Infinity => &text[start..] == "Infinity",
        Spelling::NaN => &text[start..] == "NaN",
        _ => false,
    };
    Ok((
        rest,
        Number::spelled(text, if is_plain { Spelling::Plain } else { spelling }, suffix as u8),
    ))
}
