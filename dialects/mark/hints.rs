//! Guesses what the author of a faulty text meant, such as another edition.

use super::Edition;
use super::grammar::head::NAME_OR_KEY;
use super::grammar::{ANY_CONTENTS, CONTENTS, February2018};
use super::later::v0_11::V0_11;
use super::later::v1_0::V1_0;
use super::tokens::name;
use crate::Expected::{Description, Symbol};
use crate::error::Problem;
use crate::error::expected::A_VALUE;
use crate::model::{Container, Latest, Level};
use crate::read::engine::{Around, Runner};
use crate::read::literal::{explain_extra_value, foreign_word};
use crate::read::reader::attempt;
use crate::{Error, ErrorKind};

/// `level` is the container that the error is in.
pub(super) fn add(error: Error, around: Around<'_>, edition: Edition, level: Level) -> Error {
    let found = around.found;
    let is_in_contents = level.container == Some(Container::Element) && level.has_child;
    let mut error =
        error.or_hint_if(ErrorKind::DuplicateKey, Some("`allow_duplicate_keys` keeps them all"));
    if matches!(error.kind(), ErrorKind::Unexpected | ErrorKind::InvalidNumber)
        && let Some(hint) = other_edition(around, edition, level, &error)
    {
        error = error.with_hint(hint);
    }
    let slip = match edition {
        Edition::February2018 => slip_in_2018(found, &error),
        _ => slip_among_contents(found, edition).filter(|_| is_in_contents),
    };
    error = error.or_hint_if(ErrorKind::Unexpected, slip);
    if error.expects(crate::Expected::End) {
        error = explain_extra_value(error, found);
    }
    let is_bare_text = edition == Edition::February2018 && found.starts_with(char::is_alphabetic);
    error.or_hint_if(ErrorKind::Unexpected, is_bare_text.then_some("text needs quotes"))
}

fn slip_in_2018(found: &str, error: &Error) -> Option<&'static str> {
    let among_contents = error.expected().eq(CONTENTS.iter().copied());
    Some(match found.as_bytes() {
        [b';', ..] => "Mark separates with `,`; in a pragma, write `\\;`",
        [b',', ..] if among_contents => "contents take no commas",
        [b'0'..=b'9' | b'[', ..] if among_contents || error.expects(ANY_CONTENTS) => {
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

/// Whether `edition` reads `found` after `before`.
fn reads(edition: Edition, before: &str, found: &str) -> bool {
    const DEPTH: usize = 64;
    match edition {
        Edition::February2018 => {
            attempt::reads(Runner::new(February2018::default(), DEPTH, true), before, found)
        }
        Edition::V0_11 => attempt::reads(Runner::new(V0_11, DEPTH, true), before, found),
        Edition::V1_0 => attempt::reads(Runner::new(V1_0, DEPTH, true), before, found),
    }
}

/// Each hint is tried in the edition that it names.
fn other_edition(
    Around { before, found }: Around<'_>,
    edition: Edition,
    level: Level,
    error: &Error,
) -> Option<&'static str> {
    let (after_word, word) =
        name::<_, ()>(found.strip_prefix(['-', '+']).unwrap_or(found)).unwrap_or_default();
    let is_value_due = error.expects(Description(A_VALUE));
    let is_value_in = |edition: Edition| reads(edition, "[0,", found);
    let is_binary = || {
        (before.ends_with('[') && reads(Edition::V0_11, "[", found))
            || (found.starts_with('[') && is_value_in(Edition::V0_11))
    };
    Some(match (found.as_bytes(), edition) {
        ([b'(', ..], Edition::February2018) if is_value_in(Edition::V0_11) => {
            "parentheses are pragmas from 0.8 to Mark 0.11 (`Edition::V0_11`), and lists in Mark 1.0 (`Edition::V1_0`)"
        }
        ([b'#', ..] | [b'[', b'#', ..], Edition::February2018 | Edition::V1_0) if is_binary() => {
            "`[#…]` is a binary in Mark 0.11 (`Edition::V0_11`)"
        }
        ([b'#', b' ', ..], _) => "a comment starts with `//`",
        ([b'*', b'/', ..], Edition::February2018) => {
            "no comment is open here; comments nest only from Mark 0.11 on (`Edition::V0_11`)"
        }
        (_, Edition::V1_0) if matches!(word, "Infinity" | "NaN") => {
            "1.0 writes `inf` and `nan`; this is from Mark 0.11 (`Edition::V0_11`)"
        }
        (_, Edition::V1_0)
            if error.expects(Symbol(":"))
                && level.latest == Latest::Nothing
                && reads(Edition::V0_11, "{a ", found) =>
        {
            "an element is in `<…>`; it is in braces in Mark 0.11 (`Edition::V0_11`) and 2018"
        }
        ([b'!' | b'?', ..], Edition::V1_0) if before.ends_with('(') => {
            "parentheses are lists; they are pragmas in Mark 0.11 (`Edition::V0_11`)"
        }
        (_, Edition::V1_0) => return None,
        ([b'<', next, ..], _) if next.is_ascii_alphabetic() || b"?!'".contains(next) => {
            "elements in angle brackets are XML, JinXML or Mark 1.0 (`Edition::V1_0`)"
        }
        _ if matches!(word, "t" | "b")
            && after_word.starts_with('\'')
            && is_value_in(Edition::V1_0) =>
        {
            "datetimes and `b'…'` are from Mark 1.0 (`Edition::V1_0`)"
        }
        _ if matches!(word, "inf" | "nan") => {
            "write `Infinity` or `NaN`; `inf` and `nan` are from Mark 1.0 (`Edition::V1_0`)"
        }
        _ if error.0.problem == Problem::MalformedNumber
            && error
                .found()
                .is_some_and(|token| token.ends_with('n') && reads(Edition::V1_0, "", token)) =>
        {
            "decimals are from Mark 1.0 (`Edition::V1_0`)"
        }
        (_, Edition::V0_11)
            if error.expected().eq(NAME_OR_KEY.iter().copied())
                && reads(Edition::February2018, "[{", found) =>
        {
            "a pragma is in parentheses; it is in braces in Mark 2018 (`Edition::February2018`)"
        }
        (_, Edition::February2018)
            if is_value_due
                && !word.is_empty()
                && foreign_word(found).is_none()
                && reads(
                    Edition::V0_11,
                    if level.latest == Latest::Key { "{k:" } else { "[" },
                    found,
                ) =>
        {
            "text needs quotes; a bare word is a string from Mark 0.11 on (`Edition::V0_11`)"
        }
        _ => return None,
    })
}
