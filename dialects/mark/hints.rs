//! Guesses what the author of a faulty text meant, such as another edition.

use super::Edition;
use super::grammar::{CONTENTS, identifier};
use crate::read::literal::{explain_extra_value, foreign_word};
use crate::{Error, ErrorKind};

/// `found` is the text from the error on.
pub(super) fn add(
    mut error: Error,
    found: &str,
    edition: Edition,
    is_in_contents: bool,
    is_after_root: bool,
) -> Error {
    if matches!(error.kind(), ErrorKind::Unexpected | ErrorKind::InvalidNumber)
        && let Some(hint) = other_edition(found, edition, error.message())
    {
        error = error.with_hint(hint);
    }
    let slip = match edition {
        Edition::February2018 => slip_in_2018(found, error.message()),
        _ => slip_among_contents(found, edition).filter(|_| is_in_contents),
    };
    error = error.or_hint_if(ErrorKind::Unexpected, slip);
    if is_after_root {
        error = explain_extra_value(error, found);
    }
    let is_bare_text = edition == Edition::February2018 && found.starts_with(char::is_alphabetic);
    error.or_hint_if(ErrorKind::Unexpected, is_bare_text.then_some("text needs quotes"))
}

fn slip_in_2018(found: &str, message: &str) -> Option<&'static str> {
    let among_contents = message.contains(CONTENTS);
    Some(match found.as_bytes() {
        [b';', ..] => "Mark separates with `,`; in a pragma, write `\\;`",
        [b',', ..] if among_contents => "contents take no commas",
        [b'0'..=b'9' | b'[', ..] if among_contents || message.contains("contents") => {
            "an element holds only strings, objects and pragmas; put this in quotes"
        }
        [first, ..] if among_contents && (first.is_ascii_alphabetic() || *first == b':') => {
            "properties come before contents, and text needs quotes"
        }
        _ if found.starts_with(|first: char| first.is_alphabetic() && !first.is_ascii()) => {
            "a name or text with letters outside ASCII needs quotes"
        }
        _ => return foreign_word(found),
    })
}

fn slip_among_contents(found: &str, edition: Edition) -> Option<&'static str> {
    Some(match (found.as_bytes(), edition) {
        ([b',', ..], Edition::V1_0) => "contents are separated by `;`",
        ([b',', ..], _) => "contents take no commas",
        ([b':', ..], _) => "properties come before contents",
        (_, Edition::V1_0) => return None,
        _ => "properties come before contents, and text needs quotes",
    })
}

fn other_edition(found: &str, edition: Edition, message: &str) -> Option<&'static str> {
    let (after_word, word) =
        identifier(found.strip_prefix(['-', '+']).unwrap_or(found)).unwrap_or_default();
    let is_value_due = message.starts_with("expected a value");
    Some(match (found.as_bytes(), edition) {
        ([b'(', ..], Edition::February2018) => {
            "parentheses are pragmas from 0.8 to Mark 0.11 (`Edition::V0_11`), and lists in Mark 1.0 (`Edition::V1_0`)"
        }
        ([b'#', ..] | [b'[', b'#', ..], Edition::February2018 | Edition::V1_0) => {
            "`[#…]` is a binary in Mark 0.11 (`Edition::V0_11`)"
        }
        ([b'*', b'/', ..], Edition::February2018) => {
            "comments nest from Mark 0.11 on (`Edition::V0_11`)"
        }
        (_, Edition::V1_0) if matches!(word, "Infinity" | "NaN") => {
            "1.0 writes `inf` and `nan`; this is from Mark 0.11 (`Edition::V0_11`)"
        }
        (_, Edition::V1_0) if message.starts_with("expected `:`") => {
            "an element is in `<…>`; it is in braces in Mark 0.11 (`Edition::V0_11`) and 2018"
        }
        ([b'!' | b'?', ..], Edition::V1_0) => {
            "parentheses are lists; they are pragmas in Mark 0.11 (`Edition::V0_11`)"
        }
        (_, Edition::V1_0) => return None,
        ([b'<', ..], _) => {
            "elements in angle brackets are XML, JinXML or Mark 1.0 (`Edition::V1_0`)"
        }
        _ if matches!(word, "t" | "b") && after_word.starts_with('\'') => {
            "datetimes and `b'…'` are from Mark 1.0 (`Edition::V1_0`)"
        }
        _ if matches!(word, "inf" | "nan") => {
            "write `Infinity` or `NaN`; `inf` and `nan` are from Mark 1.0 (`Edition::V1_0`)"
        }
        _ if message.ends_with("n`") && message.starts_with("malformed number") => {
            "decimals are from Mark 1.0 (`Edition::V1_0`)"
        }
        (_, Edition::V0_11) if message.starts_with("expected a name, a key") => {
            "a pragma is in parentheses; it is in braces in Mark 2018 (`Edition::February2018`)"
        }
        (_, Edition::February2018)
            if is_value_due && !word.is_empty() && foreign_word(found).is_none() =>
        {
            "text needs quotes; a bare word is a string from Mark 0.11 on (`Edition::V0_11`)"
        }
        _ => return None,
    })
}
