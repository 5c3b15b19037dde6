//! What the runner asks of the crate's own formats, beyond the public trait: hints.

pub(crate) use super::Around;
use super::format::{Cursor, Format};
#[cfg(feature = "json")]
pub(crate) use super::open::Gap;
pub(crate) use super::open::Open;
use super::reorder::Reorder;
use super::{Padding, Resume, SyncPoints};
use crate::{Error, Event, Sink, Span};

pub(crate) trait Hooks: Format {
    /// Whether it keeps the rules of the trait. Not checking those spares a quarter of the instructions. Its input
    /// gets every check.
    ///
    /// Its steps also change its state only with their last token or event. So after any error it can go on from its
    /// latest event, or from the padding and separator that follow that.
    const IS_TRUSTED: bool = true;

    /// Whether it is JSON without extensions, which serde can read with no tree.
    #[cfg(feature = "serde")]
    const IS_PLAIN_JSON: bool = false;

    /// What the error for a repeated attribute calls it.
    const ATTRIBUTE: &str = "key";

    type Filter: Filter;

    /// Whether a text before `rest` is sure to be joined with no other, so that it need not be held.
    #[inline(always)]
    fn ends_text(_rest: &str) -> bool {
        false
    }

    /// [`Format::explain`], for an error in `open`.
    fn explain_in(&self, _: Open, error: Error, around: Around<'_>) -> Error {
        self.explain(error, around.found)
    }

    /// What `open` is called in errors and what closes it, if the input can be said to end inside it.
    fn wording(&self, open: Open) -> Option<(&'static str, &'static str)> {
        open.wording(Self::HAS_END_TAGS)
    }
}

/// Stands between the runner and the receiver, for events that must wait for later ones.
pub(crate) trait Filter: Clone + Default + Send {
    fn give(
        &mut self,
        event: Event<'_>,
        span: Span,
        out: &mut impl Sink,
    ) -> Result<(), &'static str>;

    /// Roughly how many bytes of input it holds back.
    fn held_length(&self) -> usize {
        0
    }
}

impl Filter for () {
    #[inline(always)]
    fn give(
        &mut self,
        event: Event<'_>,
        span: Span,
        out: &mut impl Sink,
    ) -> Result<(), &'static str> {
        out.event(event, span);
        Ok(())
    }
}

impl Filter for Reorder {
    fn give(
        &mut self,
        event: Event<'_>,
        span: Span,
        out: &mut impl Sink,
    ) -> Result<(), &'static str> {
        Reorder::give(self, event, span, out)
    }

    fn held_length(&self) -> usize {
        self.held.length()
    }
}

/// A user's format.
#[derive(Clone)]
pub(crate) struct Outside<F>(pub F);

impl<F: Format> Hooks for Outside<F> {
    const IS_TRUSTED: bool = false;
    const ATTRIBUTE: &str = "attribute";
    type Filter = Reorder;
}

impl<F: Format> Format for Outside<F> {
    const HAS_LATE_ATTRIBUTES: bool = F::HAS_LATE_ATTRIBUTES;
    const HAS_END_TAGS: bool = F::HAS_END_TAGS;
    const JOINS_TEXT: bool = F::JOINS_TEXT;
    const IS_RESUMABLE: bool = F::IS_RESUMABLE;
    const FIXED_TOKENS: &[&str] = F::FIXED_TOKENS;

    #[inline(always)]
    fn padding(&self) -> &'static Padding {
        self.0.padding()
    }

    #[inline(always)]
    fn step<'a>(&mut self, cursor: &mut impl Cursor<'a>) -> Result<(), Error> {
        self.0.step(cursor)
    }

    fn explain(&self, error: Error, found: &str) -> Error {
        self.0.explain(error, found)
    }

    fn resume(&mut self, place: Resume) -> Option<SyncPoints> {
        self.0.resume(place)
    }
}
