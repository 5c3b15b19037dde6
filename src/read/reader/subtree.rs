//! Skips or takes one subtree from a reader.

use super::Events;
use super::declarations::SPACE;
use super::record::{Record, Unfinished};
use crate::model::Tape;
use crate::{Document, Error, ErrorKind, Event, Name, Sink, Span};
use alloc::boxed::Box;
use core::task::Poll;

/// The depth around a value, and what has been copied of it.
type Copied = (usize, Option<Box<Record>>);

impl Events<'_> {
    /// Gives up the subtree that a call left unfinished, unless some of its events have been passed.
    #[cold]
    pub(super) fn give_up_subtree(&mut self) -> Result<(), Error> {
        if self.has_passed_events && !self.is_at_error() {
            let message = "a call that was left unfinished has read a part of this value";
            return Err(Error::plain(ErrorKind::Structure, message)
                .with_hint("repeat that call, or pass the rest with `skip_subtree`"));
        }
        self.unfinished = None;
        self.window.keep_from = None;
        Ok(())
    }

    pub fn skip_subtree(&mut self) -> Result<Poll<()>, Error> {
        let Some((outside, _)) = self.enter_value()? else { return Ok(Poll::Pending) };
        self.window.keep_from = None;
        self.unfinished = Some(Unfinished::Inside(outside, None));
        while self.depth > outside {
            match self.advance()? {
                Poll::Ready(true) => self.has_passed_events = true,
                Poll::Ready(false) => break,
                Poll::Pending => return Ok(Poll::Pending),
            }
        }
        self.unfinished = None;
        Ok(Poll::Ready(()))
    }

    /// Gives `None` if the value has not begun yet.
    pub(super) fn enter_value(&mut self) -> Result<Option<Copied>, Error> {
        let is_before_value = match self.unfinished.take() {
            Some(Unfinished::Inside(outside, record)) => return Ok(Some((outside, record))),
            Some(Unfinished::BeforeValue) => true,
            None => matches!(self.latest(), Some(Event::Key(_) | Event::Attribute(_))),
        };
        self.has_passed_events = false;
        if is_before_value {
            self.unfinished = Some(Unfinished::BeforeValue);
            if self.advance()?.is_pending() {
                return Ok(None);
            }
            self.unfinished = None;
            self.has_passed_events = true;
        }
        match self.latest() {
            None | Some(Event::End | Event::Declaration(_) | Event::Doctype(_)) => {
                Err(Error::plain(ErrorKind::Structure, "the reader's latest event starts no value"))
            }
            Some(event) => Ok(Some((self.depth - usize::from(event.opens()), None))),
        }
    }

    pub(super) fn latest(&self) -> Option<Event<'_>> {
        self.given.checked_sub(1).map(|index| self.queue.get(index, &self.window.text).0)
    }

    pub fn take_subtree(&mut self) -> Result<Poll<Document<'static>>, Error> {
        if let Some(Unfinished::Inside(_, None)) = self.unfinished {
            return Err(Error::plain(
                ErrorKind::Structure,
                "a part of this value has been skipped",
            ));
        }
        let (outside, mut record) = match self.enter_value()? {
            None => return Ok(Poll::Pending),
            Some((outside, Some(record))) => (outside, record),
            Some((outside, None)) => (outside, self.start_record()?),
        };
        while self.depth > outside {
            match self.advance() {
                Ok(Poll::Ready(true)) => {
                    self.has_passed_events = true;
                    self.copy_latest(&mut record).inspect_err(|_| self.window.keep_from = None)?
                }
                Ok(Poll::Ready(false)) => break,
                outcome => {
                    self.unfinished = Some(Unfinished::Inside(outside, Some(record)));
                    return outcome.map(|_| Poll::Pending);
                }
            }
        }
        Ok(Poll::Ready(self.finish_record(*record)))
    }

    #[cfg(any(feature = "xpath", feature = "jsonpath"))]
    pub fn abandon_record(&mut self) {
        self.window.keep_from = None;
    }

    pub fn finish_record(&mut self, Record { tape, origin, end }: Record) -> Document<'static> {
        self.window.keep_from = None;
        let source = self.window.index(origin.offset)..self.window.index(end.max(origin.offset));
        let mut document = tape.finish().adopt(&self.window.text[source]).starting_at(origin);
        document.conventions = self.conventions;
        let scopes = self.declarations.scopes();
        if !scopes.is_empty() {
            let missing = document.root().missing_declarations_by(|prefix| scopes.uri(prefix));
            document.declare_namespaces(&missing);
            if scopes.uri(SPACE) == Some("preserve") && document.root().element_name().is_some() {
                document.mark_prose(document.root().id);
            }
        }
        document
    }

    pub fn start_record(&mut self) -> Result<Box<Record>, Error> {
        let (_, first) = self.queue.get(self.given - 1, &self.window.text);
        let origin = self.window.seek(first.start);
        let mut record = Box::new(Record { tape: Tape::new(""), origin, end: 0 });
        self.copy_latest(&mut record)?;
        self.window.keep_from = Some(origin.offset);
        Ok(record)
    }

    pub fn copy_latest(&self, record: &mut Record) -> Result<(), Error> {
        let base = record.origin.offset;
        let relative = |span: Span| Span {
            start: span.start.saturating_sub(base),
            end: span.end.saturating_sub(base),
        };
        let (event, span) = self.queue.get(self.given - 1, &self.window.text);
        Document::check_size(relative(span).end)?;
        let moved = |name| Name { span: relative(Name::span(&name)), ..name };
        let event = match event {
            Event::StartElement(name) => Event::StartElement(moved(name)),
            Event::Key(name) => Event::Key(moved(name)),
            Event::Attribute(name) => Event::Attribute(moved(name)),
            other => other,
        };
        record.tape.event(event, relative(span));
        record.end = span.end;
        Ok(())
    }
}
