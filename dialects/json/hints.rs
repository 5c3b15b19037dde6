//! Guesses what the author of a faulty text meant.

use super::grammar::Due;
use crate::read::literal::{explain_extra_value, foreign_word};
use crate::{Error, ErrorKind};

pub(super) fn add(error: Error, found: &str, due: Due) -> Error {
    let hint = match found.as_bytes() {
        [b'/', b'/' | b'*', ..] => Some("JSON has no comments; to read them, use `allow_comments`"),
        [b'<', ..] => Some("this looks like markup; try the `xml` or `jinxml` dialect"),
        [b']' | b'}', ..] if matches!(due, Due::Item | Due::Key) => {
            Some("JSON allows no trailing comma; remove it")
        }
        [b'\'', ..] => Some("JSON strings take double quotes"),
        [b'"' | b'[' | b'{' | b'0'..=b'9', ..] if due == Due::Separator => {
            Some("is a comma missing before this?")
        }
        [first, ..] if first.is_ascii_alphabetic() && matches!(due, Due::FirstKey | Due::Key) => {
            Some("put the key in quotes, or use the `jinxml` or `mark` dialect")
        }
        [b'N', b'a', b'N', ..] | [b'I', b'n', b'f', ..] | [b'-', b'I', b'n', b'f', ..] => {
            Some("JSON has no `NaN` or `Infinity`; the `mark` dialect does")
        }
        _ => foreign_word(found),
    };
    let error = error.or_hint_if(ErrorKind::Unexpected, hint).with_quoting_hint();
    let error = if due == Due::End { explain_extra_value(error, found) } else { error };
    let escape = "write it as an escape such as `\\n`, or close the string before it";
    error.or_hint_if(ErrorKind::InvalidCharacter, Some(escape))
}
