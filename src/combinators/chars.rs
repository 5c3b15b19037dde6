//! Sets of characters.

use nom::{IResult, Parser};

use super::input::{Checked, byte_at, char_at, run, split};
use super::{Cause, Source, TokenError, mismatch, refuse};

/// A set of characters, built in a `const`.
///
/// ```
/// use tagnom::combinators::CharSet;
///
/// const BARE_KEY: CharSet = CharSet::ALPHANUMERIC.with("_-");
/// assert!(BARE_KEY.contains('-') && !BARE_KEY.contains('é'));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CharSet {
    ascii: [u64; 2],
    /// Whether it has the characters beyond ASCII, other than the `exceptions`.
    has_others: bool,
    exceptions: &'static str,
}

impl CharSet {
    /// No character.
    pub const NONE: Self = Self { ascii: [0; 2], has_others: false, exceptions: "" };
    /// Every character.
    pub const ALL: Self = Self { ascii: [u64::MAX; 2], has_others: true, exceptions: "" };
    /// U+0000 to U+007F.
    pub const ASCII: Self = Self { has_others: false, ..Self::ALL };
    /// Every character but ASCII's controls, which are U+0000 to U+001F and DEL.
    pub const NO_CONTROLS: Self = Self { ascii: [u64::MAX << 32, u64::MAX >> 1], ..Self::ALL };
    /// ASCII's letters and digits.
    pub const ALPHANUMERIC: Self =
        Self { ascii: [0x3FF << 48, 0x07FF_FFFE_07FF_FFFE], ..Self::NONE };

    /// Unicode's line breaks: LF, CR, VT, FF, U+0085, U+2028 and U+2029.
    pub const LINE_BREAKS: Self = Self::NONE.with("\n\r\x0B\x0C\u{85}\u{2028}\u{2029}");
    /// The rest of Unicode's white space: the tab, the space, the no-break space and their kin.
    pub const SPACES: Self = Self::NONE.with(
        "\t \u{A0}\u{1680}\u{2000}\u{2001}\u{2002}\u{2003}\u{2004}\u{2005}\u{2006}\u{2007}\u{2008}\u{2009}\u{200A}\u{202F}\u{205F}\u{3000}",
    );

    /// Adds each of `characters`.
    ///
    /// # Panics
    /// If two calls of this and [`without`](Self::without) change characters beyond ASCII.
    pub const fn with(self, characters: &'static str) -> Self {
        self.set(characters, true)
    }

    /// Removes each of `characters`.
    ///
    /// # Panics
    /// As [`with`](Self::with) does.
    pub const fn without(self, characters: &'static str) -> Self {
        self.set(characters, false)
    }

    const fn set(mut self, characters: &'static str, is_member: bool) -> Self {
        let mut rest = characters.as_bytes();
        while let [byte, later @ ..] = rest {
            if byte.is_ascii() {
                let word = &mut self.ascii[*byte as usize / 64];
                let bit = 1 << (*byte % 64);
                *word = if is_member { *word | bit } else { *word & !bit };
            }
            rest = later;
        }
        if !characters.is_ascii() {
            assert!(self.exceptions.is_empty(), "list all characters beyond ASCII in one call");
            if self.has_others != is_member {
                self.exceptions = characters;
            }
        }
        self
    }

    /// Whether it has `character`.
    #[inline]
    pub fn contains(&self, character: char) -> bool {
        if character.is_ascii() {
            self.has_ascii(character as u8)
        } else {
            self.has_others != self.exceptions.contains(character)
        }
    }

    #[inline]
    pub(crate) const fn has_ascii(&self, byte: u8) -> bool {
        byte < 0x80 && self.ascii[byte as usize / 64] >> (byte % 64) & 1 != 0
    }

    /// Whether it has every character beyond ASCII.
    /// Whether it has any character beyond ASCII.
    pub(crate) const fn has_any_other(&self) -> bool {
        self.has_others || !self.exceptions.is_empty()
    }

    #[inline]
    pub(super) const fn has_all_others(&self) -> bool {
        self.has_others && self.exceptions.is_empty()
    }

    /// Whether it has every character from the space to `~`.
    #[inline]
    pub(super) const fn has_all_printable(&self) -> bool {
        self.ascii[0] >> 32 == u64::MAX >> 32 && self.ascii[1] << 1 == u64::MAX << 1
    }

    /// The end of its characters from `at` on.
    #[inline]
    pub(super) fn run_end<'a, I: Source<'a>, E: TokenError<I>>(
        &self,
        input: &I,
        mut at: usize,
    ) -> Checked<usize, E> {
        let is_member =
            |&&byte: &&u8| self.has_ascii(byte) || (byte >= 0x80 && self.has_all_others());
        loop {
            at += input.unread_bytes()[at..].iter().take_while(is_member).count();
            if byte_at(input, at)?.is_none_or(|byte| byte.is_ascii() || self.exceptions.is_empty())
            {
                return Ok(at);
            }
            match char_at(input, at)?.filter(|&character| self.contains(character)) {
                Some(character) => at += character.len_utf8(),
                None => return Ok(at),
            }
        }
    }
}

/// Reads one or more characters of `set`.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::{CharSet, run_of};
///
/// assert_eq!(run_of::<_, Error<_>>(CharSet::ALL.without(",\r\n"))("a b,c"), Ok((",c", "a b")));
/// ```
#[inline]
pub fn run_of<'a, I: Source<'a>, E: TokenError<I>>(
    set: CharSet,
) -> impl Fn(I) -> IResult<I, &'a str, E> + Copy {
    #[inline]
    move |input: I| match set.run_end(&input, 0)? {
        0 => mismatch(input, Cause::Unexpected),
        length => split(&input, length),
    }
}

/// Runs `parser`, and makes it a `Failure` if what it read has a character outside `set`.
///
/// ```
/// use nom::IResult;
/// use tagnom::combinators::{CharSet, line_comment, only};
///
/// let mut comment = only(CharSet::NO_CONTROLS.with("\t"), line_comment("#"));
/// let result: IResult<&str, _> = comment("# a\tb\n");
/// assert_eq!(result, Ok(("\n", " a\tb")));
/// assert!(matches!(comment("# a\0"), Err(nom::Err::Failure(_))));
/// ```
#[inline]
pub fn only<'a, I: Source<'a>, E: TokenError<I>, P: Parser<I, Error = E>>(
    set: CharSet,
    mut parser: P,
) -> impl FnMut(I) -> IResult<I, P::Output, E> {
    move |input: I| {
        let (rest, output) = run(&mut parser, input.clone())?;
        let (_, text) = split(&input, input.input_len() - rest.input_len())?;
        match text.find(|character| !set.contains(character)) {
            Some(at) => refuse(input.take_from(at), Cause::ForbiddenCharacter),
            None => Ok((rest, output)),
        }
    }
}
