//! serde's errors, with their places and paths.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use serde::de::{self, Expected, Unexpected};

use super::internals::{is_too_wide, missing_field, wording};
use super::refusal::{Probe, Reason, Refusal, is_reading, record};
use super::spanned;
use crate::error::{Problem, printable, quote};
use crate::{Error, ErrorKind, Node};

/// The hint for buffered content that an adapter has kept from being asked what it wants.
pub(super) const WRAPPED: &str = "through an adapter, an element's flattened or tagged content is all text: \
    name attributes `@x`, and use `tagnom::serde::from_text` on numbers; or read with `from_str`";

fn data_error(message: impl Display) -> Error {
    let message = message.to_string();
    let end = message.char_indices().nth(400).map_or(message.len(), |(end, _)| end);
    let ending = if end < message.len() { "…" } else { "" };
    Error::plain(ErrorKind::Data, printable(&message[..end]) + ending)
}

fn mismatch(found: Unexpected<'_>, expected: &dyn Expected) -> Error {
    let found = match found {
        Unexpected::Str(text) => format!("the string {}", quote(text)),
        Unexpected::Unit => "null".into(),
        Unexpected::Seq => "a sequence".into(),
        Unexpected::Map => "a map".into(),
        other => other.to_string(),
    };
    data_error(format_args!("expected {expected}, found {found}"))
}

fn record_unknown(name: &str, known: &'static [&'static str]) {
    let probe = name.is_empty().then_some(Probe::Key);
    record(false, || Refusal { reason: Reason::UnknownName(known), wording: String::new(), probe });
}

impl de::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        let message = message.to_string();
        record(is_too_wide(&message), || Refusal {
            reason: Reason::Other,
            wording: message.clone(),
            probe: None,
        });
        missing_field(&message).map_or_else(|| data_error(&message), Self::lacks_field)
    }

    #[cold]
    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let wants_span =
            found == Unexpected::NewtypeStruct && expected.to_string() == spanned::EXPECTED;
        record(wants_span, || Refusal::of_value(found, Reason::Type, wording(expected)));
        let error = mismatch(found, expected).with_problem(Problem::WrongType);
        // An outermost enum reads its buffer after our deserializer has returned.
        if matches!(found, Unexpected::Str(_)) && !is_reading() {
            return error.with_hint(WRAPPED);
        }
        error
    }

    #[cold]
    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        record(false, || Refusal::of_value(found, Reason::Value, wording(expected)));
        mismatch(found, expected)
    }

    #[cold]
    fn missing_field(field: &'static str) -> Self {
        record(false, || Refusal {
            reason: Reason::MissingField,
            wording: field.into(),
            probe: None,
        });
        Self::lacks_field(field)
    }

    #[cold]
    fn unknown_field(field: &str, expected: &'static [&'static str]) -> Self {
        record_unknown(field, expected);
        let known: Vec<String> = expected.iter().map(|name| quote(name)).collect();
        data_error(match known.join(", ") {
            known if known.is_empty() => format!("unknown field {}", quote(field)),
            known => format!("unknown field {}, expected one of {known}", quote(field)),
        })
    }

    #[cold]
    fn unknown_variant(variant: &str, expected: &'static [&'static str]) -> Self {
        record_unknown(variant, expected);
        data_error(de::value::Error::unknown_variant(variant, expected))
    }
}

impl serde::ser::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        data_error(message)
    }
}

impl Error {
    #[cold]
    pub(super) fn lacks_field(field: &str) -> Self {
        data_error(format_args!("missing field `{field}`"))
            .with_problem(Problem::MissingField)
            .expecting([crate::Expected::Symbol(field)])
    }

    /// The field that a struct missed, if that is the error and it comes from nothing inside.
    pub(super) fn lacking_field(&self) -> Option<&str> {
        match (self.0.problem, self.expected().next(), self.path()) {
            (Problem::MissingField, Some(crate::Expected::Symbol(field)), None) => Some(field),
            _ => None,
        }
    }

    #[cold]
    pub(super) fn unbufferable(refusal: &Refusal) -> Self {
        let what =
            if refusal.wording == spanned::EXPECTED { "a span" } else { "an integer of 128 bits" };
        data_error(format_args!("serde can't carry {what} into flattened or tagged content"))
            .with_hint(
                "move the field outside that part; for a number, see `tagnom::serde::from_text`",
            )
    }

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
