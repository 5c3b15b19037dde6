//! What recovery needs of a machine: where it can go on after an error.

#[cfg(feature = "recovery")]
use {
    super::TextCursor,
    crate::{Error, Sink, Span},
};

/// Where a [`Format`](super::format::Format) is to go on after an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Resume {
    /// At a value: the root, or one that a bracket opens. Any key for it has been given.
    AtValue,
    /// After a bad member. A separator, the next member or the closer may come.
    AfterMember,
    /// The same, after a container that the engine has closed.
    AfterContainer,
}

/// Where skipping may stop after an error, beside line breaks and brackets.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "recovery"), expect(dead_code, reason = "only recovery reads it"))]
pub struct SyncPoints {
    pub(crate) separators: &'static [&'static str],
    pub(crate) opaque: &'static [(&'static str, &'static str)],
}

impl SyncPoints {
    /// Skipping stops before one of the `separators`, and passes over the strings and comments of `opaque`, which
    /// are given as for [`State::recovering`](crate::combinators::State::recovering).
    pub const fn new(
        separators: &'static [&'static str],
        opaque: &'static [(&'static str, &'static str)],
    ) -> Self {
        Self { separators, opaque }
    }
}

/// What a `<` opens in a dialect.
#[cfg(feature = "recovery")]
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tags {
    None,
    /// An element that `>` closes, as in Mark 1.0.
    Brackets,
    /// An element with an end tag, among other values, as in JinXML.
    AmongValues,
    /// An element with an end tag, among unquoted text, as in XML.
    AmongText,
}

/// What came of [`Resumable::mend`].
#[cfg_attr(
    not(any(feature = "xml", feature = "minixml")),
    allow(dead_code, reason = "only tags are mended so")
)]
#[cfg(feature = "recovery")]
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mended {
    /// The engine is to skip to the next sync point.
    No,
    Yes,
    /// The innermost element is a guess, so it is no new error if its end tag is wrong or missing.
    WithGuess,
    NeedsInput,
    /// Nothing after this error can be trusted.
    Impossible,
}

#[cfg(feature = "recovery")]
pub(crate) trait Resumable {
    /// `None` if it can't go on after an error.
    fn sync_points(&self) -> Option<SyncPoints>;

    fn tags(&self) -> Tags {
        Tags::None
    }

    /// Forgets the token at hand.
    fn resume(&mut self, place: Resume, out: &mut dyn Sink);

    /// Ends the innermost container at `span`, and says whether there was one.
    fn close_innermost(&mut self, span: Span, out: &mut dyn Sink) -> bool;

    /// Passes a bad token that has a shape of its own, such as a tag.
    fn mend(&mut self, _: &Error, _: &mut TextCursor<'_>, _: &mut dyn Sink) -> Mended {
        Mended::No
    }
}

/// Without the feature, nothing is asked of a machine.
#[cfg(not(feature = "recovery"))]
pub(crate) trait Resumable {}

#[cfg(not(feature = "recovery"))]
impl<M> Resumable for M {}
