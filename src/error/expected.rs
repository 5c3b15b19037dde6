//! What could have stood at the place of an error.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::excerpt::quote;

/// One of the things that could have stood where an [`Error`](crate::Error) is. It displays as in the message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Expected<'a> {
    /// Exactly this text, such as `]`.
    Symbol(&'a str),
    /// Something of this description, such as "a value".
    Description(&'a str),
    /// The end of the input.
    End,
}

/// The descriptions that one file gives and another asks for.
pub(crate) const A_VALUE: &str = "a value";
pub(crate) const A_STRING: &str = "a string";
pub(crate) const A_QUOTED_VALUE: &str = "a quoted value";

pub(super) const END_OF_INPUT: &str = "the end of the input";

impl fmt::Display for Expected<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Symbol("\n" | "\r\n") => formatter.write_str("a line break"),
            Self::Symbol(text) => formatter.write_str(&quote(text)),
            Self::Description(text) => formatter.write_str(text),
            Self::End => formatter.write_str(END_OF_INPUT),
        }
    }
}

/// `items` in a sentence, such as "`a`, `b` or `c`".
pub(crate) fn either(items: impl IntoIterator<Item: fmt::Display>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match &*items {
        [earlier @ .., last] if !earlier.is_empty() => format!("{} or {last}", earlier.join(", ")),
        _ => items.concat(),
    }
}

/// An [`Expected`] that an error can keep.
#[derive(Clone, Debug)]
pub(super) enum OwnedExpected {
    Symbol(Box<str>),
    Description(Box<str>),
    End,
}

impl From<Expected<'_>> for OwnedExpected {
    fn from(item: Expected<'_>) -> Self {
        match item {
            Expected::Symbol(text) => Self::Symbol(text.into()),
            Expected::Description(text) => Self::Description(text.into()),
            Expected::End => Self::End,
        }
    }
}

impl OwnedExpected {
    pub fn borrowed(&self) -> Expected<'_> {
        match self {
            Self::Symbol(text) => Expected::Symbol(text),
            Self::Description(text) => Expected::Description(text),
            Self::End => Expected::End,
        }
    }
}
