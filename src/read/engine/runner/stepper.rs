//! The `Cursor` that a format is given for one step.

use super::destination::{Destination, misuse};
use crate::Expected::{Description, End, Symbol};
use crate::combinators::Fault;
use crate::error::expected::A_VALUE;
use crate::model::{Container, Latest, Level};
use crate::read::engine::cursor::starved;
use crate::read::engine::format::{self, Parsed, Sealed};
use crate::read::engine::{Input, TextCursor};
use crate::{Error, Event, Span};
use core::sync::atomic::Ordering;

pub(super) struct Stepper<'s, 'a, O, const TRUSTED: bool> {
    cursor: &'s mut TextCursor<'a>,
    pub output: O,
    span: Span,
    /// The first byte of the latest token.
    first: u8,
    many: bool,
    pub is_finished: bool,
}

impl<'s, 'a, O, const TRUSTED: bool> Stepper<'s, 'a, O, TRUSTED> {
    #[inline(always)]
    pub(super) fn new(cursor: &'s mut TextCursor<'a>, output: O, many: bool) -> Self {
        Self {
            span: Span::at(cursor.offset(cursor.rest), 0),
            cursor,
            output,
            first: 0,
            many,
            is_finished: false,
        }
    }
}

impl<O: Destination, const TRUSTED: bool> Stepper<'_, '_, O, TRUSTED> {
    /// `first` is the first byte at `span`.
    #[inline(always)]
    fn give_with(&mut self, event: Event<'_>, span: Span, first: u8) -> Result<(), Error> {
        if self.output.is_reordering() {
            self.output.level_mut().forget_children();
        }
        let level = self.output.level_mut();
        match event {
            _ if !TRUSTED => level.admit(&event).map_err(|message| misuse(span, message))?,
            Event::Key(_) | Event::Attribute(_) => level.latest = Latest::Key,
            _ => level.latest = Latest::Value,
        }
        self.output.take(event, span, first, self.cursor)
    }
}

impl TextCursor<'_> {
    #[inline(always)]
    pub(super) fn has_seen_end(&self) -> bool {
        self.end_seen.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Asks for more of the token at hand, and remembers that in case the format drops the error.
    #[inline(always)]
    pub(super) fn starve(&self) -> Error {
        self.end_seen.inspect(|flag| flag.store(true, Ordering::Relaxed));
        starved(match self.peek() {
            Some(b'"') => "\"",
            Some(b'\'') => "'",
            _ => "",
        })
    }
}

#[inline(always)]
fn is_tail(rest: &str, text: &str) -> bool {
    rest.as_bytes().as_ptr_range().end == text.as_bytes().as_ptr_range().end
        && rest.len() <= text.len()
}

impl<O, const TRUSTED: bool> Sealed for Stepper<'_, '_, O, TRUSTED> {}

impl<'a, O: Destination, const TRUSTED: bool> format::Cursor<'a> for Stepper<'_, 'a, O, TRUSTED> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_with<T>(
        &mut self,
        mut parser: impl FnMut(Input<'a>) -> Parsed<'a, T>,
    ) -> Result<T, Error> {
        let text = self.cursor.rest;
        let end_seen = self.cursor.end_seen;
        match parser(Input { text, end_seen }) {
            _ if self.cursor.has_seen_end() => Err(self.cursor.starve()),
            Ok((rest, _)) if !TRUSTED && !is_tail(rest.text, text) => Err(misuse(
                self.span,
                "a parser gave back something other than the rest of its input",
            )),
            Ok((rest, token)) => {
                self.first = self.cursor.peek().unwrap_or(0);
                self.span = self.cursor.advance(rest.text);
                Ok(token)
            }
            Err(nom::Err::Incomplete(_)) if end_seen.is_some() => Err(self.cursor.starve()),
            Err(error) => Err(explained(error, *self.cursor)),
        }
    }

    #[inline(always)]
    fn peek(&self) -> Result<Option<u8>, Error> {
        match self.cursor.peek() {
            None if self.cursor.is_partial => Err(self.cursor.starve()),
            next => Ok(next),
        }
    }

    #[inline(always)]
    fn skip_whitespace(&mut self) {
        self.cursor.skip_whitespace();
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.span
    }

    #[inline(always)]
    fn give(&mut self, event: Event<'_>) -> Result<(), Error> {
        self.give_with(event, self.span, self.first)
    }

    fn give_at(&mut self, event: Event<'_>, span: Span) -> Result<(), Error> {
        if span.start > span.end || span.end > self.cursor.offset(self.cursor.rest) {
            return Err(misuse(self.span, "an event's span is not one that has been read"));
        }
        self.give_with(event, span, self.cursor.text_from(span.start).bytes().next().unwrap_or(0))
    }

    fn unclosed(&self, what: &str, closer: &'static str) -> Error {
        let error = self.cursor.expected(&[Symbol(closer)]);
        match self.output.opener().map(|start| Span::at(start, 1)) {
            Some(opener) if self.cursor.rest.is_empty() => {
                Error::unclosed(what, closer, opener, self.cursor.end)
            }
            Some(opener) => error.related(opener, alloc::format!("this {what} is open")),
            None => error,
        }
    }

    fn note_comment(&mut self) {
        self.output.comment(self.span);
    }

    #[inline(always)]
    fn container(&self) -> Option<Container> {
        self.output.level().container
    }

    #[inline(always)]
    fn latest(&self) -> Latest {
        self.output.level().latest
    }

    #[inline(always)]
    fn expected_any(&self, items: &[crate::Expected<'_>]) -> Error {
        self.cursor.expected(items)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish(&mut self) -> Result<(), Error> {
        match (self.container(), self.latest(), self.peek()?) {
            (Some(_), ..) => {
                return Err(misuse(
                    self.span,
                    "the document is finished while a container is open",
                ));
            }
            (_, Latest::Value, Some(_)) if self.many => *self.output.level_mut() = Level::TOP,
            (.., Some(_)) => return Err(self.cursor.expected(&[End])),
            (_, Latest::Nothing, None) if !self.many => {
                return Err(self.cursor.expected(&[Description(A_VALUE)]));
            }
            (.., None) => self.is_finished = true,
        }
        Ok(())
    }
}

/// A fault may lie in a piece that was cut out of the input, so its address gives its place.
#[cold]
#[inline(never)]
fn explained(error: nom::Err<Fault<Input<'_>>>, cursor: TextCursor<'_>) -> Error {
    let tail = |input: Input<'_>| {
        let at = crate::error::span::offset_in(cursor.window, input.text);
        at.and_then(|at| cursor.window.get(at..)).unwrap_or(cursor.rest)
    };
    Error::from_any_fault(error.map(|fault| fault.map_places(tail)), cursor.end)
}
