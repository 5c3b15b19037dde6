//! Where the events of a format's step go: to the receiver, or nowhere in a trial.

use crate::model::event::Receiver;
use crate::model::{Container, Level};
use crate::read::engine::reorder::Reorder;
use crate::read::engine::{Nesting, TextCursor};
use crate::read::engine::{OpenContainer, OpenKeys};
use crate::{Error, ErrorKind, Event, Name, Span};
use alloc::vec::Vec;

#[derive(Clone, Copy)]
pub(super) struct Open {
    pub level: Level,
    /// The first byte of the token that opened it.
    pub opener: u8,
}

impl OpenContainer for Open {
    const TOP: Self = Self { level: Level::TOP, opener: 0 };

    fn wording(&self) -> Option<(&'static str, &'static str)> {
        let what = match self.level.container? {
            Container::Array => "array",
            Container::Object => "object",
            Container::Element => "element",
        };
        let closers = [(b'[', "]"), (b'{', "}"), (b'(', ")")];
        Some((
            what,
            closers
                .iter()
                .find(|(opener, _)| *opener == self.opener)
                .map_or("", |(_, closer)| closer),
        ))
    }
}

/// Where the events of a step go.
pub(super) trait Destination {
    /// Whether attributes may follow children.
    fn is_reordering(&self) -> bool;
    /// The offset at which the innermost container opens, if that is known.
    fn opener(&self) -> Option<u64>;
    fn level(&self) -> Level;
    fn level_mut(&mut self) -> &mut Level;
    fn comment(&mut self, _: Span) {}
    fn take(
        &mut self,
        event: Event<'_>,
        span: Span,
        opener: u8,
        cursor: &TextCursor<'_>,
    ) -> Result<(), Error>;
}

pub(super) struct Real<'r, R> {
    pub nesting: &'r mut Nesting<Open>,
    pub keys: &'r mut Option<OpenKeys>,
    pub reorder: Option<&'r mut Reorder>,
    pub has_comments: &'r mut bool,
    pub out: &'r mut R,
}

impl<R: Receiver> Destination for Real<'_, R> {
    #[inline(always)]
    fn is_reordering(&self) -> bool {
        self.reorder.is_some()
    }

    fn opener(&self) -> Option<u64> {
        self.nesting.opener()
    }

    #[inline(always)]
    fn level(&self) -> Level {
        self.nesting.innermost.level
    }

    #[inline(always)]
    fn level_mut(&mut self) -> &mut Level {
        &mut self.nesting.innermost.level
    }

    fn comment(&mut self, span: Span) {
        *self.has_comments = true;
        self.out.comment(span);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(
        &mut self,
        event: Event<'_>,
        span: Span,
        opener: u8,
        cursor: &TextCursor<'_>,
    ) -> Result<(), Error> {
        if let Some(level) = Level::inside(&event) {
            self.nesting.open(Open { level, opener }, span.start)?;
        } else if let Event::End = event {
            self.nesting.close();
        }
        match (event, &mut self.keys) {
            (Event::Key(key) | Event::Attribute(key), Some(keys)) => {
                let is_entry = matches!(event, Event::Key(_));
                if let Some(first) = keys.insert(key.text, key.span, is_entry, *cursor) {
                    return Err(duplicate(key.text, key.span, is_entry, first));
                }
            }
            (Event::End, Some(keys)) => keys.close(),
            (_, Some(keys)) if event.opens() => keys.open(),
            _ => {}
        }
        if let Some(reorder) = &mut self.reorder {
            return reorder.give(event, span, self.out).map_err(|message| misuse(span, message));
        }
        self.out.event(event, span);
        Ok(())
    }
}

/// Follows the nesting without changing it, and drops the events.
pub(super) struct Trial<'r> {
    pub nesting: &'r Nesting<Open>,
    /// How many of its containers are still open.
    pub depth: usize,
    pub level: Level,
    pub outer: Vec<Level>,
    pub is_reordering: bool,
}

impl Destination for Trial<'_> {
    fn is_reordering(&self) -> bool {
        self.is_reordering
    }

    fn opener(&self) -> Option<u64> {
        None
    }

    fn level(&self) -> Level {
        self.level
    }

    fn level_mut(&mut self) -> &mut Level {
        &mut self.level
    }

    fn take(
        &mut self,
        event: Event<'_>,
        span: Span,
        _: u8,
        _: &TextCursor<'_>,
    ) -> Result<(), Error> {
        if let Some(inner) = Level::inside(&event) {
            self.nesting.admit_at(self.depth + self.outer.len(), span.start)?;
            self.outer.push(core::mem::replace(&mut self.level, inner));
        } else if let Event::End = event {
            self.level = self.outer.pop().unwrap_or_else(|| {
                self.depth -= 1;
                self.nesting.at(self.depth).level
            });
        }
        Ok(())
    }
}

#[cold]
pub(super) fn misuse(span: Span, message: &str) -> Error {
    Error::at(ErrorKind::Structure, span, message)
}

#[cold]
#[inline(never)]
fn duplicate(key: &str, span: Span, is_entry: bool, first: Span) -> Error {
    Error::duplicate(if is_entry { "key" } else { "attribute" }, Name::new(key, span), first)
}
