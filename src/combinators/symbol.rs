//! Fixed text, which can be read from characters and from a lexer's tokens alike.

use nom::IResult;

use super::input::{Checked, after, byte_at, has_at, incomplete};
use super::name::member_at;
use super::{Cause, Source, TokenError, mismatch};

/// An input for [`symbol`], the keywords and [`choice`](super::choice): any [`Source`], or [`Tokens`](super::Tokens).
/// There they match the whole text of one token.
pub trait SymbolInput<'a>: nom::Input {
    #[doc(hidden)]
    const IS_LEXED: bool;

    /// All that is unread, or the text of the next token.
    #[doc(hidden)]
    fn upcoming_bytes(&self) -> &'a [u8];

    #[doc(hidden)]
    fn upcoming_byte<E>(&self) -> Checked<Option<u8>, E>;

    #[doc(hidden)]
    fn may_grow(&self) -> bool;

    #[doc(hidden)]
    fn is_at_symbol<E>(&self, text: &str) -> Checked<bool, E>;

    #[doc(hidden)]
    fn after_symbol<E>(&self, text: &str) -> Checked<Option<Self>, E>;

    /// The input after `word`, if that is all of a word. What there is of it has been compared.
    #[doc(hidden)]
    fn after_whole<E: TokenError<Self>>(&self, word: Word) -> Checked<Option<Self>, E>;
}

/// A keyword that may come next. Other crates can't name the type, so they can't implement [`SymbolInput`].
pub struct Word {
    pub(super) length: usize,
    pub(super) is_name_character: fn(char) -> bool,
}

impl<'a, I: Source<'a>> SymbolInput<'a> for I {
    const IS_LEXED: bool = false;

    #[inline(always)]
    fn upcoming_bytes(&self) -> &'a [u8] {
        self.unread_bytes()
    }

    #[inline(always)]
    fn upcoming_byte<E>(&self) -> Checked<Option<u8>, E> {
        byte_at(self, 0)
    }

    #[inline(always)]
    fn may_grow(&self) -> bool {
        self.may_go_on()
    }

    #[inline(always)]
    fn is_at_symbol<E>(&self, text: &str) -> Checked<bool, E> {
        has_at(self, 0, text)
    }

    #[inline(always)]
    fn after_symbol<E>(&self, text: &str) -> Checked<Option<Self>, E> {
        after(self, text)
    }

    #[inline]
    fn after_whole<E: TokenError<Self>>(&self, word: Word) -> Checked<Option<Self>, E> {
        if self.unread_bytes().len() < word.length {
            return if self.may_go_on() { incomplete(self) } else { Ok(None) };
        }
        let next = member_at(self, word.length, word.is_name_character)?;
        Ok(next.is_none().then(|| self.take_from(word.length)))
    }
}

/// Reads exactly `text`. Unlike nom's `tag`, its error says what was missing.
///
/// ```
/// use tagnom::combinators::{Cause, Fault, symbol};
///
/// assert_eq!(symbol::<_, Fault<_>>("=>")("=> 1"), Ok((" 1", ())));
/// let Err(nom::Err::Error(fault)) = symbol::<_, Fault<_>>("=>")("-> 1") else { panic!() };
/// assert_eq!(fault.cause(), Cause::ExpectedSymbol("=>"));
/// ```
#[inline(always)]
pub fn symbol<'a, I: SymbolInput<'a>, E: TokenError<I>>(
    text: &'static str,
) -> impl Fn(I) -> IResult<I, (), E> + Copy {
    #[inline(always)]
    move |input: I| match input.after_symbol(text)? {
        Some(rest) => Ok((rest, ())),
        None => mismatch(input, Cause::ExpectedSymbol(text)),
    }
}
