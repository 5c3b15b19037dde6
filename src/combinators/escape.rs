//! Escapes and references. All give an [`Unescaped`], so they combine with `alt`.

use alloc::borrow::Cow;
use alloc::string::String;

use nom::IResult;

use super::input::{Checked, byte_at, char_at, has_at, incomplete, line_break_at, run_end, slice};
use super::{Cause, Source, TokenError, mismatch, refuse};

/// What an escape stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unescaped {
    /// One character.
    Char(char),
    /// Any text, the empty one included.
    Text(Cow<'static, str>),
}

impl Unescaped {
    /// Appends it to `text`.
    #[inline(always)]
    pub fn push_to(&self, text: &mut String) {
        match self {
            Self::Char(character) => text.push(*character),
            Self::Text(replacement) => text.push_str(replacement),
        }
    }
}

impl From<char> for Unescaped {
    #[inline]
    fn from(character: char) -> Self {
        Self::Char(character)
    }
}

impl From<&'static str> for Unescaped {
    #[inline]
    fn from(text: &'static str) -> Self {
        Self::Text(Cow::Borrowed(text))
    }
}

#[inline]
fn after_backslash<'a, I: Source<'a>, E: TokenError<I>>(input: &I) -> Checked<Option<char>, E> {
    if has_at(input, 0, "\\")? { char_at(input, 1) } else { Ok(None) }
}

/// Reads a backslash and one character of `table`, which pairs each with its meaning.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::backslash_escape;
///
/// let escape = backslash_escape::<_, Error<_>>(&[('0', '\0'), ('e', '\x1b')]);
/// assert_eq!(escape(r"\e["), Ok(("[", '\x1b'.into())));
/// ```
#[inline]
pub fn backslash_escape<'a, I: Source<'a>, E: TokenError<I>>(
    table: &'static [(char, char)],
) -> impl Fn(I) -> IResult<I, Unescaped, E> + Copy {
    #[inline]
    move |input: I| {
        let escaped = after_backslash(&input)?;
        match table.iter().find(|(written, _)| Some(*written) == escaped) {
            Some(&(written, meant)) => Ok((input.take_from(1 + written.len_utf8()), meant.into())),
            None => mismatch(input, Cause::UnknownEscape),
        }
    }
}

/// Reads `\uXXXX`, or two of them that form a surrogate pair. A lone surrogate is a `Failure`.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::unicode_escape;
///
/// assert_eq!(unicode_escape::<_, Error<_>>(r"\ud83d\ude00"), Ok(("", '😀'.into())));
/// ```
#[inline]
pub fn unicode_escape<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    if !has_at(&input, 0, "\\u")? {
        return mismatch(input, Cause::UnknownEscape);
    }
    let Some(first) = code_unit(&input, 2)? else {
        return refuse(input, Cause::ShortUnicodeEscape);
    };
    if let Some(character) = char::from_u32(first.into()) {
        return Ok((input.take_from(6), character.into()));
    }
    let second = if has_at(&input, 6, "\\u")? { code_unit(&input, 8)? } else { None };
    match second.and_then(|second| char::decode_utf16([first, second]).next()) {
        Some(Ok(character)) => Ok((input.take_from(12), character.into())),
        _ => refuse(input, Cause::LoneSurrogate),
    }
}

#[inline]
fn code_unit<'a, I: Source<'a>, E>(input: &I, at: usize) -> Checked<Option<u16>, E> {
    let bytes = &input.unread_bytes()[at..];
    let add = |unit: u16, &digit: &u8| Some(unit << 4 | char::from(digit).to_digit(16)? as u16);
    match bytes.first_chunk::<4>() {
        Some(digits) => Ok(digits.iter().try_fold(0, add)),
        None if input.may_go_on() && bytes.iter().all(u8::is_ascii_hexdigit) => incomplete(input),
        None => Ok(None),
    }
}

/// Reads an escape of JSON: `\"` `\\` `\/` `\b` `\f` `\n` `\r` `\t` or a [`unicode_escape`].
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::json_escape;
///
/// assert_eq!(json_escape::<_, Error<_>>(r"\tx"), Ok(("x", '\t'.into())));
/// ```
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn json_escape<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    let character = match input.unread_bytes() {
        [b'\\', same @ (b'"' | b'\\' | b'/'), ..] => char::from(*same),
        [b'\\', b'b', ..] => '\x08',
        [b'\\', b'f', ..] => '\x0C',
        [b'\\', b'n', ..] => '\n',
        [b'\\', b'r', ..] => '\r',
        [b'\\', b't', ..] => '\t',
        _ => return unicode_escape(input),
    };
    Ok((input.take_from(2), character.into()))
}

/// Reads a backslash before LF, CR or CRLF, which stands for nothing.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::line_continuation;
///
/// assert_eq!(line_continuation::<_, Error<_>>("\\\r\nx"), Ok(("x", "".into())));
/// ```
pub fn line_continuation<'a, I: Source<'a>, E: TokenError<I>>(
    input: I,
) -> IResult<I, Unescaped, E> {
    match if has_at(&input, 0, "\\")? { line_break_at(&input, 1)? } else { 0 } {
        0 => mismatch(input, Cause::UnknownEscape),
        length => Ok((input.take_from(1 + length), "".into())),
    }
}

/// Reads a backslash that is the last thing on its line, and all the whitespace after it, as in TOML.
/// A line ends with LF or CRLF.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::trimming_continuation;
///
/// assert_eq!(trimming_continuation::<_, Error<_>>("\\ \n\n  x"), Ok(("x", "".into())));
/// ```
pub fn trimming_continuation<'a, I: Source<'a>, E: TokenError<I>>(
    input: I,
) -> IResult<I, Unescaped, E> {
    let mut at = 1;
    let mut has_line_break = false;
    while has_at(&input, 0, "\\")? {
        at = run_end(&input, at, |byte| matches!(byte, b' ' | b'\t'))?;
        match line_break_at(&input, at)? {
            length @ 1.. if input.unread_bytes()[at + length - 1] == b'\n' => {
                at += length;
                has_line_break = true;
            }
            _ => break,
        }
    }
    if has_line_break {
        Ok((input.take_from(at), "".into()))
    } else {
        mismatch(input, Cause::UnknownEscape)
    }
}

/// Reads a backslash and any character, and keeps both, as Python and the shell do with an unknown
/// escape. Put it last in an `alt`.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::kept_escape;
///
/// assert_eq!(kept_escape::<_, Error<_>>(r"\d+"), Ok(("+", r"\d".into())));
/// ```
pub fn kept_escape<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    let Some(character) = after_backslash(&input)? else {
        return mismatch(input, Cause::UnknownEscape);
    };
    Ok((
        input.take_from(1 + character.len_utf8()),
        Unescaped::Text(String::from_iter(['\\', character]).into()),
    ))
}

/// Reads a backslash and any character, which stands for itself, as in CSS and MySQL. Put it last in
/// an `alt`.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::identity_escape;
///
/// assert_eq!(identity_escape::<_, Error<_>>(r"\d+"), Ok(("+", 'd'.into())));
/// ```
pub fn identity_escape<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    let Some(character) = after_backslash(&input)? else {
        return mismatch(input, Cause::UnknownEscape);
    };
    Ok((input.take_from(1 + character.len_utf8()), character.into()))
}

/// Matches nothing. It is the escape parser for a string that has no escapes.
///
/// ```
/// use nom::IResult;
/// use tagnom::combinators::{StringSyntax, no_escape, quoted};
///
/// let result: IResult<&str, _> = quoted(StringSyntax::new("'").no_escapes(), no_escape)(r"'C:\x'");
/// assert_eq!(result, Ok(("", r"C:\x".into())));
/// ```
pub fn no_escape<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    mismatch(input, Cause::UnknownEscape)
}

/// Reads `&#169;` or `&#xA9;`. A reference to a character that is not `allowed` is a `Failure`.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::numeric_reference;
///
/// let reference = numeric_reference::<_, Error<_>>(|character| character != '\0');
/// assert_eq!(reference("&#xA9;"), Ok(("", '©'.into())));
/// assert!(reference("&#0;").is_err());
/// ```
#[inline]
pub fn numeric_reference<'a, I: Source<'a>, E: TokenError<I>>(
    allowed: impl Fn(char) -> bool + Copy,
) -> impl Fn(I) -> IResult<I, Unescaped, E> + Copy {
    move |input: I| {
        if !has_at(&input, 0, "&#")? {
            return mismatch(input, Cause::UnknownReference);
        }
        let (radix, start) = if has_at(&input, 2, "x")? { (16, 3) } else { (10, 2) };
        let end = run_end(&input, start, |byte| char::from(byte).is_digit(radix))?;
        if end == start || byte_at(&input, end)? != Some(b';') {
            return refuse(input, Cause::UnknownReference);
        }
        match u32::from_str_radix(slice(&input, start, end)?, radix).ok().and_then(char::from_u32) {
            Some(character) if allowed(character) => {
                Ok((input.take_from(end + 1), character.into()))
            }
            _ => refuse(input, Cause::ForbiddenReference),
        }
    }
}

/// Reads `&lt;`, `&gt;`, `&amp;`, `&apos;` or `&quot;`.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::xml_entity;
///
/// assert_eq!(xml_entity::<_, Error<_>>("&lt;b"), Ok(("b", '<'.into())));
/// ```
#[inline]
pub fn xml_entity<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    let (length, character) = match input.unread_bytes() {
        [b'&', b'l', b't', b';', ..] => (4, '<'),
        [b'&', b'g', b't', b';', ..] => (4, '>'),
        [b'&', b'a', b'm', b'p', b';', ..] => (5, '&'),
        [b'&', b'a', b'p', b'o', b's', b';', ..] => (6, '\''),
        [b'&', b'q', b'u', b'o', b't', b';', ..] => (6, '"'),
        _ => {
            for entity in
                ["&lt;", "&gt;", "&amp;", "&apos;", "&quot;"].iter().filter(|_| input.may_go_on())
            {
                has_at(&input, 0, entity)?;
            }
            return mismatch(input, Cause::UnknownReference);
        }
    };
    Ok((input.take_from(length), character.into()))
}

/// Reads one of HTML5's 2,125 named references that end in `;`. Some stand for two characters.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::html_entity;
///
/// assert_eq!(html_entity::<_, Error<_>>("&copy; 1"), Ok((" 1", "©".into())));
/// ```
// The table is that of the `entities` crate, which needs no `std`. The HTML standard has fixed it for good.
#[cfg(feature = "html")]
pub fn html_entity<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    use alloc::boxed::Box;
    use once_cell::race::OnceBox;

    // The crate's table is in no searchable order.
    static BY_NAME: OnceBox<hashbrown::HashMap<&str, &str>> = OnceBox::new();
    let by_name = BY_NAME.get_or_init(|| {
        Box::new(entities::ENTITIES.iter().map(|entry| (entry.entity, entry.characters)).collect())
    });
    if !has_at(&input, 0, "&")? {
        return mismatch(input, Cause::UnknownReference);
    }
    let length = 1 + run_end(&input, 1, |byte| byte.is_ascii_alphanumeric())?;
    let name = has_at(&input, length - 1, ";")?.then(|| slice(&input, 0, length)).transpose()?;
    match name.and_then(|name| by_name.get(name)) {
        Some(&characters) => Ok((input.take_from(length), characters.into())),
        None => mismatch(input, Cause::UnknownReference),
    }
}
