//! Guesses what the author of a faulty text meant.

use super::grammar::{KEY, Lenient, Strict};
use crate::Expected::{End, Symbol};
use crate::format::Latest;
use crate::read::engine::hooks::{Gap, Hooks, Open};
use crate::read::literal::{explain_extra_value, foreign_word};
use crate::{Error, ErrorKind};

impl Hooks for Strict {
    #[cfg(feature = "serde")]
    const IS_TOKENIZER: bool = true;
    type Filter = ();

    fn explain_in(&self, open: Open, error: Error, found: &str) -> Error {
        add(error, found, open)
    }
}

impl Hooks for Lenient {
    type Filter = ();

    fn explain_in(&self, open: Open, error: Error, found: &str) -> Error {
        add(error, found, open)
    }
}

fn add(error: Error, found: &str, open: Open) -> Error {
    let is_after_comma = open.gap == Gap::Separator && open.level.latest == Latest::Value;
    let hint = match found.as_bytes() {
        [b'/', b'/' | b'*', ..] => Some("JSON has no comments; to read them, use `allow_comments`"),
        [b'<', ..] => Some("this looks like markup; try the `xml` or `jinxml` dialect"),
        [b']' | b'}', ..] if is_after_comma => Some("JSON allows no trailing comma; remove it"),
        [b'\'', ..] => Some("JSON strings take double quotes"),
        [b'"' | b'[' | b'{' | b'0'..=b'9', ..] if error.expects(Symbol(",")) => {
            Some("is a comma missing before this?")
        }
        [first, ..] if first.is_ascii_alphabetic() && error.expects(KEY) => {
            Some("put the key in quotes, or use the `jinxml` or `mark` dialect")
        }
        [b'N', b'a', b'N', ..] | [b'I', b'n', b'f', ..] | [b'-', b'I', b'n', b'f', ..] => {
            Some("JSON has no `NaN` or `Infinity`; the `mark` dialect does")
        }
        _ => foreign_word(found),
    };
    let error = error.or_hint_if(ErrorKind::Unexpected, hint);
    let error = if error.expects(End) { explain_extra_value(error, found) } else { error };
    let escape = "write it as an escape such as `\\n`, or close the string before it";
    error.or_hint_if(ErrorKind::InvalidCharacter, Some(escape))
}
