//! Escapes and references. All give an [`Unescaped`], so they combine with `alt`.

use alloc::borrow::Cow;
use alloc::string::String;

use nom::IResult;

use super::{Cause, Text, TokenError, mismatch, refuse};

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
pub fn backslash_escape<'a, I: Text<'a>, E: TokenError<I>>(
    table: &'static [(char, char)],
) -> impl Fn(I) -> IResult<I, Unescaped, E> + Copy {
    #[inline]
    move |input: I| {
        let escaped = input.text().strip_prefix('\\').and_then(|rest| rest.chars().next());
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
pub fn unicode_escape<'a, I: Text<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    let bytes = input.text().as_bytes();
    if !bytes.starts_with(b"\\u") {
        return mismatch(input, Cause::UnknownEscape);
    }
    let Some(first) = code_unit(bytes) else { return refuse(input, Cause::ShortUnicodeEscape) };
    if let Some(character) = char::from_u32(first.into()) {
        return Ok((input.take_from(6), character.into()));
    }
    match code_unit(&bytes[6..]).and_then(|second| char::decode_utf16([first, second]).next()) {
        Some(Ok(character)) => Ok((input.take_from(12), character.into())),
        _ => refuse(input, Cause::LoneSurrogate),
    }
}

#[inline]
fn code_unit(bytes: &[u8]) -> Option<u16> {
    let digits = bytes.strip_prefix(b"\\u")?.first_chunk::<4>()?;
    digits
        .iter()
        .try_fold(0, |unit, &digit| Some(unit << 4 | char::from(digit).to_digit(16)? as u16))
}

/// Reads an escape of JSON: `\"` `\\` `\/` `\b` `\f` `\n` `\r` `\t` or a [`unicode_escape`].
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::json_escape;
///
/// assert_eq!(json_escape::<_, Error<_>>(r"\tx"), Ok(("x", '\t'.into())));
/// ```
#[inline(always)]
pub fn json_escape<'a, I: Text<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    let character = match input.text().as_bytes() {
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
pub fn line_continuation<'a, I: Text<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    match input.text().as_bytes() {
        [b'\\', b'\r', b'\n', ..] => Ok((input.take_from(3), "".into())),
        [b'\\', b'\r' | b'\n', ..] => Ok((input.take_from(2), "".into())),
        _ => mismatch(input, Cause::UnknownEscape),
    }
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
pub fn numeric_reference<'a, I: Text<'a>, E: TokenError<I>>(
    allowed: impl Fn(char) -> bool + Copy,
) -> impl Fn(I) -> IResult<I, Unescaped, E> + Copy {
    move |input: I| {
        let text = input.text();
        let (radix, start) = match text.as_bytes() {
            [b'&', b'#', b'x', ..] => (16, 3),
            [b'&', b'#', ..] => (10, 2),
            _ => return mismatch(input, Cause::UnknownReference),
        };
        let digits = text[start..].bytes().take_while(|&byte| char::from(byte).is_digit(radix));
        let end = start + digits.count();
        if end == start || !text[end..].starts_with(';') {
            return refuse(input, Cause::UnknownReference);
        }
        match u32::from_str_radix(&text[start..end], radix).ok().and_then(char::from_u32) {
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
pub fn xml_entity<'a, I: Text<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    let (length, character) = match input.text().as_bytes() {
        [b'&', b'l', b't', b';', ..] => (4, '<'),
        [b'&', b'g', b't', b';', ..] => (4, '>'),
        [b'&', b'a', b'm', b'p', b';', ..] => (5, '&'),
        [b'&', b'a', b'p', b'o', b's', b';', ..] => (6, '\''),
        [b'&', b'q', b'u', b'o', b't', b';', ..] => (6, '"'),
        _ => return mismatch(input, Cause::UnknownReference),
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
#[cfg(feature = "jinxml")]
pub fn html_entity<'a, I: Text<'a>, E: TokenError<I>>(input: I) -> IResult<I, Unescaped, E> {
    use alloc::boxed::Box;
    use once_cell::race::OnceBox;

    // The crate's table is in no searchable order.
    static BY_NAME: OnceBox<hashbrown::HashMap<&str, &str>> = OnceBox::new();
    let by_name = BY_NAME.get_or_init(|| {
        Box::new(entities::ENTITIES.iter().map(|entry| (entry.entity, entry.characters)).collect())
    });
    let text = input.text();
    let length = 2 + text.bytes().skip(1).take_while(u8::is_ascii_alphanumeric).count();
    match text.get(..length).filter(|name| name.ends_with(';')).and_then(|name| by_name.get(name)) {
        Some(&characters) => Ok((input.take_from(length), characters.into())),
        None => mismatch(input, Cause::UnknownReference),
    }
}
