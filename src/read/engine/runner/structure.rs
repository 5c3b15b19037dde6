//! Follows a format's events: their nesting, their keys and names, and the text that they join into.

use alloc::vec::Vec;

use super::text::JoinedText;
use crate::model::event::Receiver;
use crate::model::{Container, Level};
use crate::read::engine::hooks::{Filter, Hooks};
use crate::read::engine::open::{Gap, KeySet, Open, Variety};
use crate::read::engine::{Anchors, Names, Nesting, Scope, TextCursor, Tolerated};
use crate::{Error, ErrorKind, Event, Name, Span};

pub(super) struct Structure<F: Hooks> {
    pub nesting: Nesting<Open>,
    pub refuses_duplicates: bool,
    pub keys: Names,
    /// That of the innermost container that has keys.
    scope: Scope,
    outer_scopes: Vec<Scope>,
    /// Those of the open elements, if the format has end tags.
    pub names: Names,
    pub text: JoinedText,
    pub filter: F::Filter,
    pub tolerated: Tolerated,
}

/// An event, with what the step knows of it.
#[derive(Clone, Copy)]
pub(super) struct Given<'e> {
    pub event: Event<'e>,
    pub span: Span,
    /// The first byte at `span`.
    pub first: u8,
    pub may_repeat: bool,
}

impl<F: Hooks> Structure<F> {
    #[inline]
    pub fn new(max_depth: usize, refuses_duplicates: bool) -> Self {
        Self {
            nesting: Nesting::new(Open::TOP, max_depth),
            refuses_duplicates,
            keys: Names::default(),
            scope: Scope::EMPTY,
            outer_scopes: Vec::new(),
            names: Names::default(),
            text: JoinedText::default(),
            filter: F::Filter::default(),
            tolerated: Tolerated::default(),
        }
    }

    /// A copy that has forgotten all keys, and any text that waits.
    #[cfg(feature = "recovery")]
    pub fn fork(&self) -> Self {
        Self {
            nesting: self.nesting.clone(),
            names: self.names.clone(),
            filter: self.filter.clone(),
            tolerated: Tolerated(Some(Vec::new())),
            ..Self::new(0, self.refuses_duplicates)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(
        &mut self,
        given: Given<'_>,
        cursor: &TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Result<(), Error> {
        let Given { event, span, .. } = given;
        let is_content = F::JOINS_TEXT && self.nesting.innermost.takes_contents();
        if event.opens() {
            self.nesting.admit(span.start)?;
        }
        self.admit(&event, span)?;
        match event {
            Event::String(text) if is_content => return self.join(text, span, cursor, out),
            Event::Key(key) | Event::Attribute(key) => {
                let set = if matches!(event, Event::Key(_)) {
                    KeySet::Entries
                } else {
                    KeySet::Attributes
                };
                self.add_key(key, set, given.may_repeat, cursor)?;
            }
            Event::End => return self.close(span, cursor.window, out),
            _ => {}
        }
        if let Some(level) = Level::inside(&event) {
            let variety = match event {
                Event::StartList if is_content => Variety::SplicedList,
                Event::StartList => Variety::List,
                Event::StartElement(name) if F::HAS_END_TAGS && !cursor.holds(name) => {
                    Variety::Respelt
                }
                _ => Variety::Plain,
            };
            let inner = Open { level, opener: given.first, variety, ..Open::TOP };
            self.nesting.open(inner, self.nesting.innermost.after_value(), span.start)?;
            match event {
                Event::StartElement(name) if F::HAS_END_TAGS => self.names.push(name, cursor),
                _ if variety == Variety::SplicedList => return Ok(()),
                _ => {}
            }
        }
        if is_content {
            self.flush_text(cursor.window, out)?;
        }
        self.pass_on(event, span, out)
    }

    #[inline(always)]
    fn admit(&mut self, event: &Event<'_>, span: Span) -> Result<(), Error> {
        let open = &mut self.nesting.innermost;
        open.gap = Gap::Nothing;
        if F::IS_TRUSTED {
            open.level.note(event);
            return Ok(());
        }
        // Late attributes are put in order further on.
        let had_child = F::HAS_LATE_ATTRIBUTES && core::mem::take(&mut open.level.has_child);
        let outcome = open.level.admit(event);
        open.level.has_child |= had_child;
        outcome.map_err(|message| misuse(span, message))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_key(
        &mut self,
        key: Name<'_>,
        set: KeySet,
        may_repeat: bool,
        cursor: &TextCursor<'_>,
    ) -> Result<(), Error> {
        if !self.refuses_duplicates {
            return Ok(());
        }
        let open = &mut self.nesting.innermost;
        if open.keys != set {
            match core::mem::replace(&mut open.keys, set) {
                KeySet::None => self.outer_scopes.push(self.scope),
                _ => self.keys.close(&self.scope),
            }
            self.scope = self.keys.scope();
        }
        match self.keys.insert(&mut self.scope, key, cursor) {
            Some(first) if !may_repeat => {
                let what = if set == KeySet::Entries { "key" } else { F::ATTRIBUTE };
                self.tolerated.add(duplicate(what, key.text, key.span, first))
            }
            _ => Ok(()),
        }
    }

    /// Ends the innermost container.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(
        &mut self,
        span: Span,
        window: &str,
        out: &mut impl Receiver,
    ) -> Result<(), Error> {
        let closed = self.nesting.innermost;
        self.nesting.close();
        if closed.keys != KeySet::None {
            self.keys.close(&self.scope);
            self.scope = self.outer_scopes.pop().unwrap_or(Scope::EMPTY);
        }
        if F::HAS_END_TAGS && closed.level.container == Some(Container::Element) {
            self.names.pop();
        }
        if F::JOINS_TEXT && closed.variety == Variety::SplicedList {
            return Ok(());
        }
        self.flush_text(window, out)?;
        self.pass_on(Event::End, span, out)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn join(
        &mut self,
        text: &str,
        span: Span,
        cursor: &TextCursor<'_>,
        out: &mut impl Receiver,
    ) -> Result<(), Error> {
        if text.is_empty() {
            return Ok(());
        }
        // The usual text stands alone, and need not be held.
        if self.text.is_empty() && F::ends_text(cursor.rest) {
            return self.pass_on(Event::String(text), span, out);
        }
        self.text.push(text, span, (!cursor.is_partial).then_some(cursor.window));
        Ok(())
    }

    #[inline(always)]
    pub fn flush_text(&mut self, window: &str, out: &mut impl Receiver) -> Result<(), Error> {
        if F::JOINS_TEXT && !self.text.is_empty() { self.give_text(window, out) } else { Ok(()) }
    }

    #[inline(never)]
    fn give_text(&mut self, window: &str, out: &mut impl Receiver) -> Result<(), Error> {
        let (text, span) = self.text.get(window);
        let outcome = pass_on::<F>(&mut self.filter, Event::String(text), span, out);
        self.text.clear();
        outcome
    }

    #[inline(always)]
    fn pass_on(
        &mut self,
        event: Event<'_>,
        span: Span,
        out: &mut impl Receiver,
    ) -> Result<(), Error> {
        pass_on::<F>(&mut self.filter, event, span, out)
    }

    pub fn anchors(&self, anchors: &mut Anchors) {
        self.nesting.anchors(anchors);
        self.keys.anchors(anchors);
        self.names.anchors(anchors);
    }
}

#[inline(always)]
fn pass_on<F: Hooks>(
    filter: &mut F::Filter,
    event: Event<'_>,
    span: Span,
    out: &mut impl Receiver,
) -> Result<(), Error> {
    if F::IS_TRUSTED || F::HAS_LATE_ATTRIBUTES {
        return filter.give(event, span, out).map_err(|message| misuse(span, message));
    }
    out.event(event, span);
    Ok(())
}

#[cold]
pub(super) fn misuse(span: Span, message: &str) -> Error {
    Error::at(ErrorKind::Structure, span, message)
}

#[cold]
#[inline(never)]
fn duplicate(what: &str, key: &str, span: Span, first: Span) -> Error {
    Error::duplicate(what, Name::new(key, span), first)
}
