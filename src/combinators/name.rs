//! Names and identifiers.

use nom::IResult;

use super::input::split;
use super::{Cause, Parsed, Text, TokenError, mismatch, scan};

/// `NameStartChar` of XML 1.0, fifth edition.
#[inline]
pub(crate) fn is_name_start(character: char) -> bool {
    matches!(character,
        'a'..='z' | 'A'..='Z' | '_' | ':' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}'
        | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}'
        | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}'
        | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

/// `NameChar` of XML 1.0, fifth edition.
#[inline]
pub(crate) fn is_name_char(character: char) -> bool {
    is_name_start(character)
        || matches!(character,
            '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
}

/// Whether `parser` reads all of `text`.
pub(crate) fn matches_whole<'a, T>(
    text: &'a str,
    parser: impl FnOnce(&'a str) -> Parsed<'a, T>,
) -> bool {
    matches!(parser(text), Ok(("", _)))
}

#[inline(always)]
fn name_chars_length(text: &str, colons: bool) -> usize {
    // In ASCII the colon follows the digits.
    let last = if colons { b':' } else { b'9' };
    let ascii = scan::until(text.as_bytes(), |b| {
        !(b.letters() | b.within(b'0', last) | b.within(b'-', b'.') | b.is(b'_'))
    });
    match text.as_bytes().get(ascii) {
        Some(0x80..) => ascii + unicode_length(&text[ascii..], colons),
        _ => ascii,
    }
}

#[inline(never)]
fn unicode_length(text: &str, colons: bool) -> usize {
    text.find(|character| !is_name_char(character) || (character == ':' && !colons))
        .unwrap_or(text.len())
}

#[inline(always)]
fn name<'a, I: Text<'a>, E: TokenError<I>>(input: I, colons: bool) -> IResult<I, &'a str, E> {
    let text = input.text();
    let starts = match text.as_bytes().first() {
        Some(byte) if byte.is_ascii_alphabetic() => true,
        Some(b':') => colons,
        _ => text.starts_with(is_name_start),
    };
    if !starts {
        return mismatch(input, Cause::Expected("a name"));
    }
    Ok(split(&input, name_chars_length(text, colons)))
}

/// Reads a `Name` of XML 1.0.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::xml_name;
///
/// assert_eq!(xml_name::<_, Error<_>>("xml:größe=1"), Ok(("=1", "xml:größe")));
/// ```
#[inline(always)]
pub fn xml_name<'a, I: Text<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    name(input, true)
}

/// Reads an `NCName`: an XML name without colons.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::ncname;
///
/// assert_eq!(ncname::<_, Error<_>>("xml:lang"), Ok((":lang", "xml")));
/// ```
#[inline(always)]
pub fn ncname<'a, I: Text<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    name(input, false)
}

/// Reads an `Nmtoken`: the characters of an XML name, in any order.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::nmtoken;
///
/// assert_eq!(nmtoken::<_, Error<_>>("1.0-rc|2"), Ok(("|2", "1.0-rc")));
/// ```
#[inline]
pub fn nmtoken<'a, I: Text<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    match name_chars_length(input.text(), true) {
        0 => mismatch(input, Cause::Expected("a name token")),
        length => Ok(split(&input, length)),
    }
}

/// Reads one character of the class `first`, then any number of the class `later`.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::identifier;
///
/// let name = identifier::<_, Error<_>>(char::is_alphabetic, char::is_alphanumeric);
/// assert_eq!(name("ab12"), Ok(("", "ab12")));
/// ```
#[inline(always)]
pub fn identifier<'a, I: Text<'a>, E: TokenError<I>>(
    first: impl Fn(char) -> bool + Copy,
    later: impl Fn(char) -> bool + Copy,
) -> impl Fn(I) -> IResult<I, &'a str, E> + Copy {
    #[inline(always)]
    move |input: I| {
        let text = input.text();
        let Some(tail) = text.strip_prefix(first) else {
            return mismatch(input, Cause::Expected("a name"));
        };
        let ascii = tail.bytes().take_while(|&byte| byte.is_ascii() && later(byte.into())).count();
        let rest = tail[ascii..].trim_start_matches(later);
        Ok(split(&input, text.len() - rest.len()))
    }
}
