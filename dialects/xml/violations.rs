//! Broken validity constraints, and the words for them.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::error::quote;
use crate::{Error, ErrorKind, Span};

pub(super) const LOAD_EXTERNAL: &str = "read external entities with a `resolver`";

/// The violations found so far. It stays empty unless validation is on.
pub(super) struct Violations {
    pub errors: Vec<Error>,
    is_on: bool,
}

impl Violations {
    pub fn new(is_on: bool) -> Self {
        Self { errors: Vec::new(), is_on }
    }

    pub fn len(&self) -> usize {
        self.errors.len()
    }

    pub fn add(&mut self, span: Span, message: impl FnOnce() -> String) {
        if self.is_on {
            self.errors.push(Error::at(ErrorKind::Validation, span, message()));
        }
    }

    /// Moves all after the first `known` to `span`.
    pub fn place_all(&mut self, known: usize, span: Span) {
        let fresh = self.errors.split_off(known);
        self.errors.extend(fresh.into_iter().map(|error| error.placed(span)));
    }
}

/// An element's name for a message.
pub(super) fn tag(name: &str) -> String {
    let quoted = quote(name);
    format!("`<{}>`", quoted.trim_matches('`'))
}

/// The first few of `items`, with `or` before the last.
pub(super) fn alternatives(items: impl Iterator<Item = String>) -> String {
    let mut items: Vec<String> = items.take(7).collect();
    let last = if items.len() == 7 { items.pop().map(|_| "another".into()) } else { items.pop() };
    match (items.join(", "), last.unwrap_or_default()) {
        (earlier, last) if earlier.is_empty() => last,
        (earlier, last) => format!("{earlier} or {last}"),
    }
}
