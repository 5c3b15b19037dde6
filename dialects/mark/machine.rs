//! What the parsers of all editions share: their state, their keys, and their part in the engine.

use super::part::{Open, Part};
use super::{Edition, Mark, grammar, hints};
use crate::combinators::Parsed;
use crate::error::quote;
use crate::model::event::Receiver;
use crate::read::engine::{
    Anchors, Machine, Names, Nesting, PendingText, Resumable, Step, TextCursor,
};
use crate::settings::Settings;
use crate::{Error, ErrorKind, Name};

/// What an edition supplies. The type itself is the state that only this edition needs.
pub(super) trait Grammar: Default {
    const EDITION: Edition;

    fn comment(input: &str) -> Parsed<'_, &str>;

    fn step(
        parser: &mut Parser<Self>,
        cursor: &mut TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Step;

    /// Roughly how many bytes of input it holds back.
    fn held_length(&self) -> usize {
        0
    }
}

/// What comes next.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Due {
    Member,
    SeparatorOrMember,
    Value,
}

pub(super) struct Parser<G> {
    pub nesting: Nesting<Open>,
    pub due: Due,
    pub keys: Names,
    pub text: PendingText,
    pub own: G,
    allow_duplicate_keys: bool,
    pub many: bool,
    pub has_comments: bool,
}

impl<G: Grammar> Parser<G> {
    #[inline]
    pub fn new(syntax: &Mark, settings: &Settings) -> Self {
        Self {
            nesting: Nesting::new(settings.max_depth),
            due: Due::Value,
            keys: Names::default(),
            text: PendingText::default(),
            own: G::default(),
            allow_duplicate_keys: syntax.allow_duplicate_keys,
            many: false,
            has_comments: false,
        }
    }

    #[inline(always)]
    pub fn skip_trivia(&mut self, cursor: &mut TextCursor<'_>) -> Result<(), Error> {
        cursor.skip_trivia(grammar::may_open_comment, |input| {
            G::comment(input).inspect(|_| self.has_comments = true)
        })
    }

    /// Checks the key of an entry or a property, whose value is then due.
    #[inline(always)]
    pub fn add_key(
        &mut self,
        key: Name<'_>,
        is_property: bool,
        cursor: &TextCursor<'_>,
    ) -> Result<(), Error> {
        if is_property && grammar::is_numeric(key.text) {
            return Err(numeric_key(key));
        }
        if !self.allow_duplicate_keys
            && let Some(first) = self.keys.insert(&mut self.nesting.innermost.keys, key, cursor)
        {
            let error = Error::duplicate("key", key, first);
            return Err(error.with_hint("`allow_duplicate_keys` keeps them all"));
        }
        self.due = Due::Value;
        Ok(())
    }

    #[cfg(feature = "recovery")]
    pub fn resume_at(&mut self, place: crate::read::engine::Resume) {
        // A property without its colon has started the contents, and more properties may follow.
        if self.nesting.innermost.part == Part::Contents {
            self.nesting.innermost.part = Part::Properties;
        }
        let is_at_value = place == crate::read::engine::Resume::AtValue;
        self.due = if is_at_value { Due::Value } else { Due::SeparatorOrMember };
    }
}

#[cold]
fn numeric_key(key: Name<'_>) -> Error {
    let message =
        alloc::format!("an element's key must not be a number, as {} is", quote(key.text));
    Error::at(ErrorKind::InvalidName, key.span, message)
}

impl<G: Grammar> Machine for Parser<G>
where
    Self: Resumable,
{
    #[inline(always)]
    fn step(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step {
        G::step(self, cursor, out)
    }

    fn explain(&self, error: Error, found: &str) -> Error {
        let is_in_contents = self.nesting.innermost.part == Part::Contents;
        let is_after_root = self.nesting.depth() == 0 && self.due != Due::Value;
        let error = hints::add(error, found, G::EDITION, is_in_contents, is_after_root);
        self.nesting.explain(error, found)
    }

    fn fixed_tokens(&self) -> &'static [&'static str] {
        match G::EDITION {
            Edition::V1_0 => {
                &["null", "true", "false", "-inf", "+inf", "-nan", "+nan", ".0", "+.0", "-.0", "//"]
            }
            _ => &[
                "null",
                "true",
                "false",
                "-Infinity",
                "+Infinity",
                "Infinity",
                "-NaN",
                "+NaN",
                "NaN",
                ".0",
                "+.0",
                "-.0",
                "//",
            ],
        }
    }

    fn anchors(&self, anchors: &mut Anchors) {
        self.nesting.anchors(anchors);
        self.keys.anchors(anchors);
    }

    fn has_dropped_comments(&self) -> bool {
        self.has_comments
    }

    fn allow_many(&mut self) {
        self.many = true;
        if self.nesting.depth() == 0 {
            self.due = Due::Member;
        }
    }

    fn gathered(&self) -> usize {
        self.text.len().max(self.own.held_length())
    }
}
