//! Words that are no part of a longer name.

use nom::IResult;

use super::input::{has_at, incomplete};
use super::name::member_at;
use super::{Cause, Source, TokenError, mismatch};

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
pub fn keyword<'a, I: Source<'a>, E: TokenError<I>>(
    word: &'static str,
) -> impl Fn(I) -> IResult<I, (), E> + Copy {
    #[inline(always)]
    move |input: I| {
        let is_there = has_at(&input, 0, word)?;
        if is_there && matches!(input.unread_bytes().get(word.len()), Some(..b'0' | b']' | b'}')) {
            return Ok((input.take_from(word.len()), ()));
        }
        whole_word(input, word, is_there)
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
pub fn keyword_no_case<'a, I: Source<'a>, E: TokenError<I>>(
    word: &'static str,
) -> impl Fn(I) -> IResult<I, (), E> + Copy {
    move |input: I| {
        let length = word.len().min(input.input_len());
        let is_alike =
            input.unread_bytes()[..length].eq_ignore_ascii_case(&word.as_bytes()[..length]);
        if is_alike && length < word.len() && input.may_go_on() {
            return incomplete(&input);
        }
        whole_word(input, word, is_alike && length == word.len())
    }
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
pub fn keywords<'a, I: Source<'a>, E: TokenError<I>>(
    words: &'static [&'static str],
) -> impl Fn(I) -> IResult<I, &'static str, E> + Copy {
    move |input: I| {
        let mut longest: Option<(I, &str)> = None;
        for &word in words {
            match keyword(word)(input.clone()) {
                Ok(_) if longest.as_ref().is_some_and(|(_, known)| known.len() >= word.len()) => {}
                Ok((rest, ())) => longest = Some((rest, word)),
                Err(nom::Err::Error(_)) => {}
                Err(other) => return Err(other),
            }
        }
        longest.map_or_else(|| mismatch(input, Cause::ExpectedOneOf(words)), Ok)
    }
}

#[inline]
fn whole_word<'a, I: Source<'a>, E: TokenError<I>>(
    input: I,
    word: &'static str,
    is_there: bool,
) -> IResult<I, (), E> {
    let goes_on = |next: char| next.is_alphanumeric() || unicode_ident::is_xid_continue(next);
    if is_there && member_at(&input, word.len(), goes_on)?.is_none() {
        return Ok((input.take_from(word.len()), ()));
    }
    mismatch(input, Cause::ExpectedSymbol(word))
}

/// Reads a bracket, a separator or an operator. One that ends like a word is a [`keyword`], and `"\n"` is any
/// line break.
#[inline(always)]
pub(crate) fn punctuation<'a, I: Source<'a>, E: TokenError<I>>(
    token: &'static str,
    input: I,
) -> IResult<I, (), E> {
    match token.as_bytes() {
        b"\n" => super::line_break(input).map(|(rest, _)| (rest, ())),
        [.., last] if last.is_ascii_alphanumeric() || *last == b'_' => keyword(token)(input),
        [.., 0x80..=0xFF] if token.ends_with(char::is_alphanumeric) => keyword(token)(input),
        _ => super::symbol(token)(input),
    }
}
