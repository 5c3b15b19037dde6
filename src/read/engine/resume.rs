//! What recovery needs of a machine: where it can go on after an error.

use alloc::vec::Vec;

use nom::IResult;

use crate::Error;
use crate::combinators::Fault;
use crate::combinators::skip::Skip;
#[cfg(feature = "recovery")]
use {
    super::TextCursor,
    crate::{Sink, Span},
    alloc::string::String,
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

/// What recovery knows of a format's syntax: where skipping may stop beside line breaks, and which marks a repair
/// may add. Those are its separators, brackets and quotes, and any further [`marks`](Self::marks).
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "recovery"), expect(dead_code, reason = "only recovery reads it"))]
pub struct SyncPoints {
    pub(crate) separators: &'static [&'static str],
    pub(crate) skip: Skip,
    pub(crate) marks: &'static [&'static str],
    /// Whether its tags stand among unquoted text, as in XML.
    pub(crate) is_markup: bool,
}

impl SyncPoints {
    /// Skipping stops before one of the `separators`, and passes over the strings and comments of `opaque`, which
    /// are given as for [`State::recovering`](crate::combinators::State::recovering).
    pub const fn new(
        separators: &'static [&'static str],
        opaque: &'static [(&'static str, &'static str)],
    ) -> Self {
        Self { separators, skip: Skip { opaque, ..Skip::FLAT }, marks: &[], is_markup: false }
    }

    /// Names its openers and closers. Without them, skipping stops at any of ASCII's brackets to see whether the
    /// format takes it.
    pub const fn brackets(mut self, brackets: &'static [(&'static str, &'static str)]) -> Self {
        self.skip.brackets = brackets;
        self
    }

    /// Names further marks to try, such as `=`. An escape among them, `\\`, `&amp;` or `&lt;`, is tried in place of
    /// the character that it stands for.
    pub const fn marks(self, marks: &'static [&'static str]) -> Self {
        Self { marks, ..self }
    }

    /// Passes strings and comments with the format's own `parser`, as
    /// [`State::literals`](crate::combinators::State::literals) does.
    pub const fn literals(mut self, parser: fn(&str) -> IResult<&str, (), Fault<&str>>) -> Self {
        self.skip.literal = Some(parser);
        self
    }
}

/// The errors that a recovering machine reads on after, since they leave the syntax whole: a repeated key, or an
/// unknown prefix. Any other machine has no list, and fails.
#[derive(Default)]
pub(crate) struct Tolerated(pub Option<Vec<Error>>);

impl Tolerated {
    #[cold]
    pub fn add(&mut self, error: Error) -> Result<(), Error> {
        let Some(errors) = &mut self.0 else { return Err(error) };
        errors.push(error);
        Ok(())
    }
}

#[cfg(feature = "recovery")]
pub(crate) trait Resumable {
    /// `None` if it can't go on after an error.
    fn sync_points(&self) -> Option<SyncPoints>;

    /// A copy to try repairs with. It checks only the syntax, so that it need not hold keys, namespaces or a DTD.
    fn fork(&self) -> Self
    where
        Self: Sized;

    fn tolerated(&mut self) -> &mut Tolerated;

    fn depth(&self) -> usize;

    /// The offset at which the innermost container opens.
    fn opener(&self) -> Option<u64>;

    /// What would close up to `count` containers, from the innermost on. It is empty where that is not known.
    fn closers(&self, count: usize, window: &str) -> Vec<String>;

    /// Forgets the token at hand. A key that has lost its value gets `null`, and a value without a key an empty one.
    fn resume(&mut self, place: Resume, cursor: &TextCursor<'_>, out: &mut dyn Sink);

    /// Ends the innermost container at `span`. There must be one.
    fn close_innermost(&mut self, span: Span, cursor: &TextCursor<'_>, out: &mut dyn Sink);

    /// Takes the text at `span` as it stands.
    fn take_text(&mut self, span: Span, cursor: &TextCursor<'_>, out: &mut dyn Sink);
}

/// Without the feature, nothing is asked of a machine.
#[cfg(not(feature = "recovery"))]
pub(crate) trait Resumable {}

#[cfg(not(feature = "recovery"))]
impl<M> Resumable for M {}
