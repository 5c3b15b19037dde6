//! Guesses what the author of a faulty text meant, such as another edition.

use super::Edition;
use super::tokens::ELEMENT_NAME;
use crate::Expected::{Description, Symbol};
use crate::combinators::{Fault, ncname};
use crate::error::expected::{A_STRING, A_VALUE};
use crate::read::literal::{explain_extra_value, foreign_word};
use crate::{Error, ErrorKind};

/// Where the error is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Array,
    Object,
    /// The attributes of `<a …>`.
    Tag,
    /// The attributes of `a<…>`.
    CallTag,
    /// The members of an element in tags.
    Body,
    Other,
}

/// `has_references` says that a bare `&` starts one in this string.
#[cold]
pub(super) fn in_string(error: Error, has_references: bool) -> Error {
    let is_numeric = error.found().is_some_and(|found| found.starts_with("&#"));
    match (error.kind(), has_references) {
        (ErrorKind::InvalidReference, true) if !is_numeric => error.with_hint(
            "in single quotes write an ampersand as `&amp;`; in edition 2 (`Edition::Two`) it is itself",
        ),
        (ErrorKind::InvalidReference, false) => error.with_hint(
            "`\\&` starts a reference such as `\\&copy;`; an ampersand itself needs no backslash",
        ),
        _ => error,
    }
}

pub(super) fn add(error: Error, found: &str, edition: Edition, part: Part) -> Error {
    let hint = match error.kind() {
        ErrorKind::DuplicateKey => Some(
            "write `+:` or `+=` to add another value under a key, or set `allow_duplicate_keys`",
        ),
        ErrorKind::Unexpected => {
            other_edition(&error, found, edition, part).or_else(|| slip(&error, found, part))
        }
        ErrorKind::InvalidEscape if edition == Edition::Two && !found.starts_with("\\u") => {
            return error.with_hint(
                "a backslash is written `\\\\`; only in single quotes of edition 1 (`Edition::One`) is it itself",
            );
        }
        _ => None,
    };
    let error = error.or_hint(hint);
    if error.expects(crate::Expected::End) { explain_extra_value(error, found) } else { error }
}

fn other_edition(error: &Error, found: &str, edition: Edition, part: Part) -> Option<&'static str> {
    let is_draft = edition == Edition::Draft;
    let after_word =
        ncname::<_, Fault<_>>(found).map(|(rest, _)| rest).ok().or(found.strip_prefix('&'));
    let is_call =
        after_word.is_some_and(|rest| rest.starts_with(['(', '<']) && !rest.starts_with("</"));
    let is_name_due = error.expects(ELEMENT_NAME);
    Some(match found.as_bytes() {
        [b'(', ..] if is_draft => "calls are from edition 2 (`Edition::Two`)",
        _ if is_call && edition != Edition::Two && !is_name_due => {
            "calls are from edition 2 (`Edition::Two`)"
        }
        [b';', ..] if is_draft => "`;` is a separator from edition 1 on (`Edition::One`)",
        [b'&', ..] if is_draft => {
            "the draft omits a name with `+`; `&` is from edition 1 (`Edition::One`)"
        }
        [b'+' | b'>', ..] if is_name_due && !is_draft => {
            "a name is omitted with `&`; `+` and `</>` are from the draft (`Edition::Draft`)"
        }
        [b',' | b';', ..] if part == Part::Tag && edition == Edition::One => {
            "separators between attributes are from edition 2 (`Edition::Two`)"
        }
        [b',', ..] if !is_draft => "only the draft (`Edition::Draft`) allows a comma anywhere",
        _ => return None,
    })
}

fn slip(error: &Error, found: &str, part: Part) -> Option<&'static str> {
    const COLON: &str = "a name with a colon, such as `xml:lang`, needs quotes";
    let after_word =
        ncname::<_, Fault<_>>(found).map(|(rest, _)| rest.trim_start_matches(' ')).ok();
    let is_key = after_word.unwrap_or(found).starts_with([':', '=']);
    let is_in_tag = matches!(part, Part::Tag | Part::CallTag);
    Some(match found.as_bytes() {
        [b':', ..] if is_in_tag || error.expected().eq([Symbol(">")]) => COLON,
        [b':' | b'=', ..] | [b'a'..=b'z' | b'A'..=b'Z', ..] if is_key && part == Part::Array => {
            "an array holds no entries; use an object or an element"
        }
        _ if is_key && after_word.is_some() => COLON,
        _ if error.expects(Description(A_STRING)) => "an attribute's value needs quotes",
        [b'#', b'!', ..] => "`#!` lines stand only at the very start",
        _ if error.expects(Symbol(":")) && part == Part::Object => {
            "an object holds only entries; for `{name …}` elements use the `mark` dialect"
        }
        _ if !error.expects(Description(A_VALUE)) || after_word.is_none() => return None,
        _ => foreign_word(found).unwrap_or(if part == Part::Body {
            "put text in quotes, or use the `xml` dialect; a variable needs the draft (`Edition::Draft`)"
        } else {
            "put text in quotes; a bare word is a variable only in the draft (`Edition::Draft`)"
        }),
    })
}
