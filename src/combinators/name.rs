//! Names and identifiers.

use nom::IResult;

use super::inlining::rarely;
use super::input::{Checked, byte_at, char_at, split};
use super::{Cause, Parsed, Source, TokenError, mismatch, scan};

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

/// The character at `at`, if it is of the `class`. Bytes that are no UTF-8 are an error, unless the
/// class is one of ASCII and so ends before them.
#[inline(always)]
pub(super) fn member_at<'a, I: Source<'a>, E: TokenError<I>>(
    input: &I,
    at: usize,
    class: impl Fn(char) -> bool,
) -> Checked<Option<char>, E> {
    match char_at(input, at) {
        Err(nom::Err::Failure(_)) if !class('é') => Ok(None),
        found => Ok(found?.filter(|&character| class(character))),
    }
}

#[inline(never)]
fn class_end<'a, I: Source<'a>, E: TokenError<I>>(
    input: &I,
    mut at: usize,
    class: impl Fn(char) -> bool,
) -> Checked<usize, E> {
    while let Some(character) = member_at(input, at, &class)? {
        at += character.len_utf8();
    }
    Ok(at)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn name_chars<'a, I: Source<'a>, E: TokenError<I>>(
    input: I,
    colons: bool,
) -> IResult<I, &'a str, E> {
    // In ASCII, `-./` come just before the digits, and the colon just after.
    let last = if colons { b':' } else { b'9' };
    let end = scan::until(input.unread_bytes(), |b| {
        !(b.letters() | b.within(b'-', last) | b.is(b'_')) | b.is(b'/')
    });
    if let Some(..0x80) = input.unread_bytes().get(end) {
        return split(&input, end);
    }
    rarely();
    let is_later = move |later| is_name_char(later) && (later != ':' || colons);
    split(&input, class_end(&input.clone(), end, is_later)?)
}

#[inline(always)]
fn name<'a, I: Source<'a>, E: TokenError<I>>(input: I, colons: bool) -> IResult<I, &'a str, E> {
    let starts = match input.unread_bytes().first() {
        Some(byte) if byte.is_ascii_alphabetic() => true,
        Some(b':') => colons,
        _ => {
            rarely();
            char_at(&input, 0).map_err(as_mismatch)?.is_some_and(is_name_start)
        }
    };
    if starts { name_chars(input, colons) } else { mismatch(input, Cause::Expected("a name")) }
}

/// Before a token has started, bad bytes are for another parser to read or refuse.
fn as_mismatch<E>(error: nom::Err<E>) -> nom::Err<E> {
    if let nom::Err::Failure(error) = error { nom::Err::Error(error) } else { error }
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
pub fn xml_name<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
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
pub fn ncname<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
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
pub fn nmtoken<'a, I: Source<'a>, E: TokenError<I>>(input: I) -> IResult<I, &'a str, E> {
    match name_chars(input, true)? {
        (input, "") => mismatch(input, Cause::Expected("a name token")),
        found => Ok(found),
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
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn identifier<'a, I: Source<'a>, E: TokenError<I>>(
    first: impl Fn(char) -> bool + Copy,
    later: impl Fn(char) -> bool + Copy,
) -> impl Fn(I) -> IResult<I, &'a str, E> + Copy {
    #[inline(always)]
    move |input: I| {
        let Some(head) = char_at(&input, 0).map_err(as_mismatch)?.filter(|&head| first(head))
        else {
            return mismatch(input, Cause::Expected("a name"));
        };
        let mut end = head.len_utf8();
        while let Some(&byte @ ..0x80) = input.unread_bytes().get(end)
            && later(byte.into())
        {
            end += 1;
        }
        if let Some(0x80..) = byte_at(&input, end)? {
            end = class_end(&input.clone(), end, later)?;
        }
        split(&input, end)
    }
}

/// Reads an identifier of Unicode (UAX #31): an `XID_Start` or one of `also`, then any number of
/// `XID_Continue` and `also`.
///
/// ```
/// use nom::error::Error;
/// use tagnom::combinators::unicode_identifier;
///
/// assert_eq!(unicode_identifier::<_, Error<_>>("_")("_größe2 = 1"), Ok((" = 1", "_größe2")));
/// ```
#[cfg(feature = "unicode")]
pub fn unicode_identifier<'a, I: Source<'a>, E: TokenError<I>>(
    also: &'static str,
) -> impl Fn(I) -> IResult<I, &'a str, E> + Copy {
    identifier(
        move |first| unicode_ident::is_xid_start(first) || also.contains(first),
        move |later| unicode_ident::is_xid_continue(later) || also.contains(later),
    )
}
