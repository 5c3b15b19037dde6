//! Recognises the syntax of another edition.

use super::Edition;
use super::grammar::identifier;

pub(super) const DUPLICATES: &str = "`allow_duplicate_keys` keeps them all";

/// `found` is the text from an error with this `message` on.
pub(super) fn other_edition(found: &str, edition: Edition, message: &str) -> Option<&'static str> {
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
            if is_value_due
                && !word.is_empty()
                && crate::read::literal::foreign_word(found).is_none() =>
        {
            "text needs quotes; a bare word is a string from Mark 0.11 on (`Edition::V0_11`)"
        }
        _ => return None,
    })
}
