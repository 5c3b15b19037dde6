//! Words that are no part of a longer name.

use nom::IResult;

use super::symbol::Word;
use super::{Cause, GrammarInput, Source, SymbolInput, TokenError, mismatch};

/// How a language's keywords are written, and where they end. Build it in a `const`.
/// [`State::keywords`](super::State::keywords) applies it to the words in lists, operators and recovery too.
///
/// ```
/// use tagnom::combinators::{Fault, KeywordSyntax};
///
/// const COBOL: KeywordSyntax =
///     KeywordSyntax::UNICODE.any_case().name_characters(|next| next.is_alphanumeric() || next == '-');
/// let verb = COBOL.keywords::<_, Fault<_>>(&["END", "END-IF"]);
/// assert_eq!(verb("End-If."), Ok((".", "END-IF")));
/// assert!(verb("END-DATE").is_err());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct KeywordSyntax {
    is_any_case: bool,
    is_name_character: fn(char) -> bool,
}

impl KeywordSyntax {
    /// That of [`keyword`]: the letter case counts, and a name goes on as an identifier of Unicode does.
    pub const UNICODE: Self = Self {
        is_any_case: false,
        is_name_character: |next| next.is_alphanumeric() || unicode_ident::is_xid_continue(next),
    };

    /// Takes ASCII's letters in either case.
    pub const fn any_case(self) -> Self {
        Self { is_any_case: true, ..self }
    }

    /// Says which characters make a longer name of a keyword that they follow.
    pub const fn name_characters(self, is_name_character: fn(char) -> bool) -> Self {
        Self { is_name_character, ..self }
    }

    /// [`keyword`], in this syntax.
    #[inline]
    pub fn keyword<'a, I: SymbolInput<'a>, E: TokenError<I>>(
        self,
        word: &'static str,
    ) -> impl Fn(I) -> IResult<I, (), E> + Copy {
        move |input: I| {
            let bytes = input.upcoming_bytes();
            let length = word.len().min(bytes.len());
            let whole = Word { length: word.len(), is_name_character: self.is_name_character };
            if self.are_alike(&bytes[..length], &word.as_bytes()[..length])
                && let Some(rest) = input.after_whole(whole)?
            {
                return Ok((rest, ()));
            }
            mismatch(input, Cause::ExpectedSymbol(word))
        }
    }

    /// [`keywords`], in this syntax. It gives the word as the table has it.
    pub fn keywords<'a, I: SymbolInput<'a>, E: TokenError<I>>(
        self,
        words: &'static [&'static str],
    ) -> impl Fn(I) -> IResult<I, &'static str, E> + Copy {
        move |input: I| {
            let mut longest: Option<(I, &str)> = None;
            for &word in words {
                match self.keyword(word)(input.clone()) {
                    Ok(_)
                        if longest.as_ref().is_some_and(|(_, known)| known.len() >= word.len()) => {
                    }
                    Ok((rest, ())) => longest = Some((rest, word)),
                    Err(nom::Err::Error(_)) => {}
                    Err(other) => return Err(other),
                }
            }
            longest.map_or_else(|| mismatch(input, Cause::ExpectedOneOf(words)), Ok)
        }
    }

    #[inline]
    fn are_alike(self, text: &[u8], word: &[u8]) -> bool {
        if self.is_any_case { text.eq_ignore_ascii_case(word) } else { text.iter().eq(word) }
    }

    /// Whether `token` is the start of the text, or all of a lexer's next token.
    #[inline]
    pub(super) fn starts<'a, I: SymbolInput<'a>>(self, input: &I, token: &str) -> bool {
        let bytes = input.upcoming_bytes();
        let start = if I::IS_LEXED { Some(bytes) } else { bytes.get(..token.len()) };
        start.is_some_and(|start| self.are_alike(start, token.as_bytes()))
    }

    #[inline]
    pub(super) fn starts_with_name(self, text: &str) -> bool {
        text.starts_with(self.is_name_character)
    }

    pub(super) fn ends_with_name(self, text: &str) -> bool {
        text.ends_with(self.is_name_character)
    }

    /// The length of the [`punctuation`] that comes next, if that is `token`.
    #[inline]
    pub(super) fn length_of<'a>(self, token: &str, input: &impl GrammarInput<'a>) -> Option<usize> {
        let text = input.upcoming_text();
        if token == "\n" {
            return super::line_break::<_, ()>(text).ok().map(|(_, line_break)| line_break.len());
        }
        let is_there = self.starts(input, token)
            && !(is_word(token) && self.starts_with_name(&text[token.len()..]));
        is_there.then_some(token.len())
    }
}

/// Reads `word`, unless a character follows that can continue an identifier of Unicode, such as a
/// letter, a digit, `_`, `·` or a combining accent.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::keyword;
///
/// assert_eq!(keyword::<_, Error<_>>("if")("if(x)"), Ok(("(x)", ())));
/// assert!(keyword::<_, Error<_>>("if")("iffy").is_err());
/// ```
#[inline]
pub fn keyword<'a, I: SymbolInput<'a>, E: TokenError<I>>(
    word: &'static str,
) -> impl Fn(I) -> IResult<I, (), E> + Copy {
    #[inline(always)]
    move |input: I| match input.after_symbol(word)? {
        Some(rest)
            if I::IS_LEXED || matches!(rest.upcoming_bytes(), [0..b'0' | b']' | b'}', ..]) =>
        {
            Ok((rest, ()))
        }
        Some(_) => KeywordSyntax::UNICODE.keyword(word)(input),
        None => mismatch(input, Cause::ExpectedSymbol(word)),
    }
}

/// [`keyword`], with ASCII's letters in either case.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::keyword_no_case;
///
/// assert_eq!(keyword_no_case::<_, Error<_>>("select")("Select *"), Ok((" *", ())));
/// ```
pub fn keyword_no_case<'a, I: SymbolInput<'a>, E: TokenError<I>>(
    word: &'static str,
) -> impl Fn(I) -> IResult<I, (), E> + Copy {
    KeywordSyntax::UNICODE.any_case().keyword(word)
}

/// Reads the longest of `words` that stands here as a [`keyword`], and gives it. Its error names them
/// all, where that of a long `alt` has room for only a few.
///
/// ```
/// use tagnom::{Error, combinators::keywords};
///
/// let day = keywords(&["Sat", "Sun"]);
/// assert_eq!(day("Sun."), Ok((".", "Sun")));
/// let error = Error::from_nom("Sunny", day("Sunny").unwrap_err());
/// assert_eq!(error.message(), "expected `Sat` or `Sun`, found `Sunny`");
/// ```
pub fn keywords<'a, I: SymbolInput<'a>, E: TokenError<I>>(
    words: &'static [&'static str],
) -> impl Fn(I) -> IResult<I, &'static str, E> + Copy {
    KeywordSyntax::UNICODE.keywords(words)
}

/// Whether a bracket or a separator must not be the start of a longer name. One letter alone is a sign, as the `x`
/// of `3x4` is.
#[inline(always)]
pub(super) fn is_word(token: &str) -> bool {
    match token.as_bytes() {
        [_, .., last @ ..0x80] => last.is_ascii_alphanumeric() || *last == b'_',
        [_, .., _] => token.ends_with(char::is_alphanumeric) && token.chars().nth(1).is_some(),
        _ => false,
    }
}

/// Reads a bracket or a separator. A word is a [`keyword`], and `"\n"` is any line break.
#[inline(always)]
pub(crate) fn punctuation<'a, I: Source<'a>, E: TokenError<I>>(
    token: &'static str,
    input: I,
) -> IResult<I, (), E> {
    match token.as_bytes() {
        b"\n" => super::line_break(input).map(|(rest, _)| (rest, ())),
        _ if is_word(token) => keyword(token)(input),
        _ => super::symbol(token)(input),
    }
}
