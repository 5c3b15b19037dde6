//! serde's errors, with their places and paths.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;

use serde::de::{self, Expected, Unexpected};

use crate::error::{printable, quote};
use crate::{Error, ErrorKind, Node};

/// A key that every derived struct ignores and every map refuses, which tells the two apart.
pub(super) const PROBE: u64 = u64::MAX - 1;

/// What an error gives away about the type that refused the input.
#[derive(Debug, Default)]
pub(crate) enum Clue {
    #[default]
    None,
    Missing(&'static str),
    /// It refuses keys that it does not know. It may know this one without its `@`.
    Unknown(Option<&'static str>),
    /// It takes any key.
    CatchAll,
    /// It refused a string, which lay at this address, and expected something else.
    Text {
        address: usize,
        text: String,
        expected: String,
    },
}

fn with_clue(message: impl Display, clue: Clue) -> Error {
    let message = message.to_string();
    let end = message.char_indices().nth(400).map_or(message.len(), |(end, _)| end);
    let ending = if end < message.len() { "…" } else { "" };
    let mut error = Error::plain(ErrorKind::Data, printable(&message[..end]) + ending);
    error.0.clue = clue;
    error
}

fn mismatch(found: Unexpected<'_>, expected: &dyn Expected, clue: Clue) -> Error {
    let found = match found {
        Unexpected::Str(text) => format!("the string {}", quote(text)),
        Unexpected::Unit => "null".into(),
        Unexpected::Seq => "a sequence".into(),
        Unexpected::Map => "a map".into(),
        other => other.to_string(),
    };
    with_clue(format_args!("expected {expected}, found {found}"), clue)
}

impl de::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        let message = message.to_string();
        // This is how a struct with a flattened field refuses a key.
        let is_unknown = message.starts_with("unknown field") || message == "unexpected map key";
        with_clue(message, if is_unknown { Clue::Unknown(None) } else { Clue::None })
    }

    #[cold]
    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        match found {
            Unexpected::Str(text) => {
                let (address, text) = (text.as_ptr().addr(), text.into());
                let clue = Clue::Text { address, text, expected: expected.to_string() };
                mismatch(found, expected, clue)
            }
            _ => Self::invalid_value(found, expected),
        }
    }

    #[cold]
    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let is_probe = found == Unexpected::Unsigned(PROBE);
        mismatch(found, expected, if is_probe { Clue::CatchAll } else { Clue::None })
    }

    #[cold]
    fn missing_field(field: &'static str) -> Self {
        with_clue(format_args!("missing field `{field}`"), Clue::Missing(field))
    }

    #[cold]
    fn unknown_field(field: &str, expected: &'static [&'static str]) -> Self {
        let plain = expected.iter().copied().find(|&name| field.strip_prefix('@') == Some(name));
        let known: alloc::vec::Vec<String> = expected.iter().map(|name| quote(name)).collect();
        let message = match known.join(", ") {
            known if known.is_empty() => format!("unknown field {}", quote(field)),
            known => format!("unknown field {}, expected one of {known}", quote(field)),
        };
        with_clue(message, Clue::Unknown(plain))
    }
}

impl serde::ser::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        with_clue(message, Clue::None)
    }
}

impl Error {
    /// Places an error at `node`, unless it has a place further inside.
    #[cold]
    pub(super) fn about(self, node: Node<'_>) -> Self {
        match node.written_at() {
            Some(span) if self.0.place.is_none() => self.placed(span),
            _ => self,
        }
    }

    #[cold]
    pub(super) fn under_key(mut self, key: &str) -> Self {
        self.0.path.insert_str(0, &format!(".{}", quote(key).trim_matches('`')));
        self
    }

    #[cold]
    pub(super) fn under_index(mut self, index: usize) -> Self {
        self.0.path.insert_str(0, &format!("[{index}]"));
        self
    }

    #[cold]
    pub(super) fn too_deep_for_serde(limit: usize) -> Self {
        let message = format!("nesting deeper than serde's limit of {limit}");
        Self::plain(ErrorKind::DepthLimit, message)
            .with_hint("raise the limit with `max_serde_depth`, if the stack is large enough")
    }
}
