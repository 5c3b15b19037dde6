//! Guesses what the author of a faulty text meant.

use super::grammar::{KEY, Lenient, Strict};
use crate::Expected::{Description, End, Symbol};
use crate::combinators::xml_name;
use crate::error::expected::A_VALUE;
use crate::error::span::truncated;
use crate::format::Latest;
use crate::read::engine::hooks::{Around, Gap, Hooks, Open};
use crate::read::literal::{explain_extra_value, foreign_word};
use crate::{Error, ErrorKind};

impl Hooks for Strict {
    #[cfg(feature = "serde")]
    const IS_PLAIN_JSON: bool = true;
    type Filter = ();

    fn explain_in(&self, open: Open, error: Error, around: Around<'_>) -> Error {
        add(error, around.found, open)
    }
}

impl Hooks for Lenient {
    type Filter = ();

    fn explain_in(&self, open: Open, error: Error, around: Around<'_>) -> Error {
        add(error, around.found, open)
    }
}

fn add(error: Error, found: &str, open: Open) -> Error {
    let is_after_comma = open.gap == Gap::Separator && open.level.latest == Latest::Value;
    let is_value_due = error.expects(Description(A_VALUE));
    let (after_word, word) = xml_name::<_, ()>(found.trim_start_matches('-')).unwrap_or_default();
    let hint = match found.as_bytes() {
        _ if is_comment(found) => Some("JSON has no comments; to read them, use `allow_comments`"),
        [b'<', next, ..]
            if is_value_due && (next.is_ascii_alphabetic() || b"?!".contains(next)) =>
        {
            Some("this looks like markup; try the `xml` or `jinxml` dialect")
        }
        [b']' | b'}', ..] if is_after_comma => Some("JSON allows no trailing comma; remove it"),
        [b'\'', ..] if is_value_due || error.expects(KEY) => {
            Some("JSON strings take double quotes")
        }
        [b'"' | b'[' | b'{' | b'0'..=b'9', ..] if error.expects(Symbol(",")) => {
            Some("is a comma missing before this?")
        }
        [first, ..] if first.is_ascii_alphabetic() && error.expects(KEY) => {
            let is_one_word = word.contains(':') || after_word.trim_start().starts_with(':');
            Some(if is_one_word {
                "put the key in quotes, or use the `jinxml` or `mark` dialect"
            } else {
                "put the key in quotes"
            })
        }
        _ if is_value_due && matches!(word, "NaN" | "Infinity") => {
            Some("JSON has no `NaN` or `Infinity`; the `mark` dialect does")
        }
        _ => foreign_word(found),
    };
    let error = error.or_hint_if(ErrorKind::Unexpected, hint);
    let error = if error.expects(End) { explain_extra_value(error, found) } else { error };
    let escape = "write it as an escape such as `\\n`, or close the string before it";
    error.or_hint_if(ErrorKind::InvalidCharacter, Some(escape))
}

/// A path such as `/*.js` is none.
fn is_comment(text: &str) -> bool {
    let line = truncated(text, 200).lines().next().unwrap_or_default();
    line.starts_with("//")
        || line
            .strip_prefix("/*")
            .is_some_and(|rest| rest.contains("*/") || !rest.starts_with(['.', '/']))
}
