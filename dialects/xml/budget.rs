//! The limit on what a DTD may add to a document.

use alloc::format;

use crate::{Error, ErrorKind, Span};

pub(super) struct Budget {
    /// The limit that the caller set.
    limit: Option<u64>,
    max_token: usize,
    /// The length of the document, or of as much of a stream as has come.
    pub input: u64,
    /// The length of the external entities, which count as input.
    pub loaded: u64,
    bytes: u64,
    expansions: u64,
    steps: u64,
}

impl Budget {
    const FLOOR: u64 = 8 << 20;
    const FACTOR: u64 = 100;
    /// The limit in bytes allows one expansion for this many, so that empty entities count too.
    const BYTES_PER_EXPANSION: u64 = 16;
    /// A node takes memory beyond its text.
    const BYTES_PER_NODE: u64 = 64;

    pub fn new(limit: Option<u64>, max_token: usize, input: u64) -> Self {
        Self { limit, max_token, input, loaded: 0, bytes: 0, expansions: 0, steps: 0 }
    }

    pub fn default_limit(input: u64) -> u64 {
        input.saturating_mul(Self::FACTOR).max(Self::FLOOR)
    }

    fn limit(&self) -> u64 {
        self.limit.unwrap_or_else(|| Self::default_limit(self.input + self.loaded))
    }

    pub fn spend_on_expansion(&mut self, length: usize, span: Span) -> Result<(), Error> {
        self.expansions += 1;
        self.spend(length as u64, span)
    }

    pub fn spend_on_nodes(&mut self, count: u64, span: Span) -> Result<(), Error> {
        self.spend(count * Self::BYTES_PER_NODE, span)
    }

    pub fn spend(&mut self, bytes: u64, span: Span) -> Result<(), Error> {
        self.bytes = self.bytes.saturating_add(bytes);
        let limit = self.limit();
        if self.bytes > limit {
            return Err(exceeded(span, "the DTD adds more than", limit, "bytes"));
        }
        if self.expansions > limit.div_ceil(Self::BYTES_PER_EXPANSION) {
            return Err(exceeded(
                span,
                "the DTD needs more than",
                limit.div_ceil(Self::BYTES_PER_EXPANSION),
                "expansions",
            ));
        }
        Ok(())
    }

    /// Counts the work of matching a content model.
    pub fn spend_on_steps(&mut self, steps: usize, span: Span) -> Result<(), Error> {
        self.steps += steps as u64;
        let limit = self.limit().max(Self::FLOOR);
        if self.steps > limit {
            return Err(exceeded(span, "the content models need more than", limit, "steps"));
        }
        Ok(())
    }

    /// A reader's limit on one token also holds for text that entities make.
    pub fn check_token(&self, length: usize, span: Span) -> Result<(), Error> {
        if length > self.max_token { Err(Error::too_long(span, self.max_token)) } else { Ok(()) }
    }
}

#[cold]
fn exceeded(span: Span, what: &str, limit: u64, unit: &str) -> Error {
    Error::at(ErrorKind::ExpansionLimit, span, format!("{what} the limit of {limit} {unit}"))
        .with_hint("if you trust the input, raise the limit with `max_expansion`")
}
