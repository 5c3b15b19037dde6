//! Skips or takes one subtree from a reader.

use alloc::boxed::Box;

use super::Reader;
use crate::model::Tape;
use crate::position::Locator;
use crate::{Document, Error, ErrorKind, Event, Name, Sink, Span};

/// How far a subtree has been read.
pub(super) enum Unfinished {
    /// Its key has been given.
    BeforeValue,
    /// The depth around it, and what has been copied if it is being taken.
    Inside(usize, Option<Box<Record>>),
}

pub(super) struct Record {
    tape: Tape<'static>,
    origin: Locator,
    /// The offset at which its latest event ends.
    end: u64,
}

/// # One record at a time
///
/// These act on the value that the latest event started. After a key or an attribute, that is the
/// value which follows. After any other event they give an [`ErrorKind::Structure`].
///
/// After an I/O error such as `TimedOut`, the same call goes on where it stopped.
impl Reader<'_> {
    /// Reads to the end of the current value, with all checks.
    pub fn skip_subtree(&mut self) -> Result<(), Error> {
        let (outside, _) = self.enter_value()?;
        self.window.keep_from = None;
        self.unfinished = Some(Unfinished::Inside(outside, None));
        while self.depth > outside && self.advance()? {}
        self.unfinished = None;
        Ok(())
    }

    /// Reads the current value into a document, whose spans and positions are those in the whole
    /// input. An element is given `xmlns` attributes for the prefixes that it uses from above.
    pub fn take_subtree(&mut self) -> Result<Document<'static>, Error> {
        let mut document = self.take_bare()?;
        if !self.scopes.is_empty() {
            let missing = document.root().missing_declarations_by(|prefix| self.scopes.uri(prefix));
            document.declare_namespaces(&missing);
        }
        Ok(document)
    }

    /// Reads the current value into a `T`.
    #[cfg(feature = "serde")]
    pub fn deserialize_subtree<T: serde::de::DeserializeOwned>(&mut self) -> Result<T, Error> {
        let record = self.take_subtree()?;
        crate::serde::read_record(record.root(), &self.settings, &mut self.schema)
    }

    /// Gives the depth around the current value, and what an earlier call has copied of it.
    fn enter_value(&mut self) -> Result<(usize, Option<Box<Record>>), Error> {
        let is_before_value = match self.unfinished.take() {
            Some(Unfinished::Inside(outside, record)) => return Ok((outside, record)),
            Some(Unfinished::BeforeValue) => true,
            None => matches!(self.latest(), Some(Event::Key(_) | Event::Attribute(_))),
        };
        if is_before_value {
            self.unfinished = Some(Unfinished::BeforeValue);
            self.advance()?;
            self.unfinished = None;
        }
        match self.latest() {
            None | Some(Event::End | Event::Declaration(_) | Event::Doctype(_)) => {
                Err(Error::plain(ErrorKind::Structure, "the reader's latest event starts no value"))
            }
            Some(event) => Ok((self.depth - usize::from(event.opens()), None)),
        }
    }

    fn latest(&self) -> Option<Event<'_>> {
        self.given.checked_sub(1).map(|index| self.queue.get(index, &self.window.text).0)
    }

    fn take_bare(&mut self) -> Result<Document<'static>, Error> {
        if let Some(Unfinished::Inside(_, None)) = self.unfinished {
            return Err(Error::plain(
                ErrorKind::Structure,
                "a part of this value has been skipped",
            ));
        }
        let (outside, mut record) = match self.enter_value()? {
            (outside, Some(record)) => (outside, record),
            (outside, None) => (outside, self.start_record()?),
        };
        while self.depth > outside {
            match self.advance() {
                Ok(true) => {
                    self.copy_latest(&mut record).inspect_err(|_| self.window.keep_from = None)?
                }
                Ok(false) => break,
                Err(error) => {
                    self.unfinished = Some(Unfinished::Inside(outside, Some(record)));
                    return Err(error);
                }
            }
        }
        self.window.keep_from = None;
        let Record { tape, origin, end } = *record;
        let source = self.window.index(origin.offset)..self.window.index(end.max(origin.offset));
        let mut document = tape.finish().adopt(&self.window.text[source]).starting_at(origin);
        document.conventions = self.conventions;
        Ok(document)
    }

    fn start_record(&mut self) -> Result<Box<Record>, Error> {
        let (_, first) = self.queue.get(self.given - 1, &self.window.text);
        let origin = self.window.seek(first.start);
        let mut record = Box::new(Record { tape: Tape::new(""), origin, end: 0 });
        self.copy_latest(&mut record)?;
        self.window.keep_from = Some(origin.offset);
        Ok(record)
    }

    fn copy_latest(&self, record: &mut Record) -> Result<(), Error> {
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
