//! Errors that name the parts of XML that mini-XML lacks.

use alloc::format;

use nom::character::complete::anychar;
use nom::combinator::{opt, peek};

use crate::Expected::Symbol;
use crate::combinators::symbol;
use crate::error::quote;
use crate::format::Cursor;
use crate::read::markup;
use crate::read::xml_declaration::opener;
use crate::{Error, ErrorKind, Span};

const USE_XML: &str = "use the `xml` dialect";

/// Fails at a `<` that can start no element.
#[inline(always)]
pub(super) fn refuse_other_markup<'a>(cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
    if !(cursor.is_at("<!")? || cursor.is_at("<?")? || cursor.is_at("</")?) {
        return Ok(());
    }
    if cursor.try_read(opener)?.is_some() {
        return Err(markup::late_declaration(cursor.span().start));
    }
    for (opener, what) in [
        ("<![CDATA[", "CDATA sections"),
        ("<!DOCTYPE", "DOCTYPE"),
        ("<?", "processing instructions"),
    ] {
        if cursor.try_read(symbol(opener))?.is_some() {
            return Err(lacks(what, cursor.span()));
        }
    }
    match cursor.accept("<!")? {
        true => Err(cursor.expected_any(&[Symbol("--")])),
        false => Err(markup::stray_end_tag(cursor.span().end)),
    }
}

/// The error for what is neither an attribute nor the end of the tag that opens at `start`.
#[inline(always)]
pub(super) fn unfinished_tag<'a>(start: u64, cursor: &mut impl Cursor<'a>) -> Error {
    match cursor.read(opt(peek(anychar))) {
        Ok(Some(next)) => cursor.expected_any(markup::expected_in_tag(next)),
        Ok(None) => Error::unclosed("tag", ">", Span::at(start, 1), cursor.span().end),
        Err(error) => error,
    }
}

fn lacks(what: &str, span: Span) -> Error {
    Error::at(ErrorKind::Unsupported, span, format!("mini-XML has no {what}")).with_hint(USE_XML)
}

/// `found` is the text from the error on.
pub(super) fn add(error: Error, found: &str, is_outside_root: bool) -> Error {
    let token = found.get(..error.span().range().len()).unwrap_or_default();
    match error.kind() {
        ErrorKind::InvalidReference if token.starts_with("&#") => {
            lacks("numeric references", error.span())
        }
        ErrorKind::InvalidReference if token.len() > 2 && token.ends_with(';') => {
            lacks(&format!("entities such as {}, only XML's five", quote(token)), error.span())
        }
        ErrorKind::InvalidCharacter if token >= "\u{100}" => {
            error.followed_by(": mini-XML has no characters above U+00FF").with_hint(USE_XML)
        }
        _ => markup::add_hint(error, found, is_outside_root),
    }
}
