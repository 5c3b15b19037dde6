//! `null`, `true` and `false`, and the slips that JSON and its supersets have in common.

#[cfg(any(feature = "jinxml", feature = "mark", feature = "serde"))]
use crate::Event;
#[cfg(any(feature = "jinxml", feature = "mark", feature = "json"))]
use crate::{Error, ErrorKind};

/// The value that `word` stands for.
#[cfg(any(feature = "jinxml", feature = "mark", feature = "serde"))]
#[inline(always)]
pub(crate) fn reserved(word: &str) -> Option<Event<'static>> {
    match word {
        "null" => Some(Event::Null),
        "true" => Some(Event::Bool(true)),
        "false" => Some(Event::Bool(false)),
        _ => None,
    }
}

/// The hint for a literal from another language.
#[cfg(any(feature = "jinxml", feature = "mark", feature = "json"))]
pub(crate) fn foreign_word(found: &str) -> Option<&'static str> {
    let word = found.split(|character: char| !character.is_ascii_alphabetic()).next()?;
    matches!(
        word,
        "True" | "TRUE" | "False" | "FALSE" | "Null" | "NULL" | "None" | "nil" | "undefined"
    )
    .then_some("the literals are `true`, `false` and `null`, in lower case")
}

/// Says what a second top-level value needs.
#[cfg(any(feature = "jinxml", feature = "mark", feature = "json"))]
pub(crate) fn explain_extra_value(error: Error, found: &str) -> Error {
    let is_value =
        found.starts_with(|first: char| first.is_ascii_alphanumeric() || "[{\"'<-".contains(first));
    error.or_hint_if(
        ErrorKind::Unexpected,
        is_value.then_some("a document is one value; a `Reader` with `many` reads a sequence"),
    )
}
