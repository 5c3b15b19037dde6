//! Skips or takes one subtree from a reader.

use super::Reader;
use crate::model::Tape;
use crate::{Document, Error, ErrorKind, Event, Name, Sink, Span};

/// # One record at a time
///
/// These act on the value that the latest event started. After a key or an attribute, that is the
/// value which follows. After any other event they give an [`ErrorKind::Structure`].
impl Reader<'_> {
    /// Reads to the end of the current value, with all checks.
    pub fn skip_subtree(&mut self) -> Result<(), Error> {
        let outside = self.enter_value()?;
        while self.depth > outside && self.next_event()?.is_some() {}
        Ok(())
    }

    /// Reads the current value into a document, whose spans and positions are those in the whole
    /// input. An element is given `xmlns` attributes for the prefixes that it uses from above.
    pub fn take_subtree(&mut self) -> Result<Document<'static>, Error> {
        let mut document = self.take_bare()?;
        document.declare_missing_namespaces();
        Ok(document)
    }

    /// Reads the current value into a `T`.
    #[cfg(feature = "serde")]
    pub fn deserialize_subtree<T: serde::de::DeserializeOwned>(&mut self) -> Result<T, Error> {
        let record = self.take_bare()?;
        crate::serde::read(record.root(), "", &self.settings)
    }

    /// Gives the depth around the current value.
    fn enter_value(&mut self) -> Result<usize, Error> {
        let latest =
            self.given.checked_sub(1).map(|index| self.queue.get(index, &self.window.text).0);
        let opens = match latest {
            Some(Event::Key(_) | Event::Attribute(_)) => {
                self.next_event()?.is_some_and(|(event, _)| event.opens())
            }
            None | Some(Event::End | Event::Declaration(_) | Event::Doctype(_)) => {
                return Err(Error::plain(
                    ErrorKind::Structure,
                    "the reader's latest event starts no value",
                ));
            }
            Some(event) => event.opens(),
        };
        Ok(self.depth - usize::from(opens))
    }

    fn take_bare(&mut self) -> Result<Document<'static>, Error> {
        let outside = self.enter_value()?;
        let (_, first) = self.queue.get(self.given - 1, &self.window.text);
        let origin = self.window.seek(first.start);
        self.window.keep_from = Some(origin.offset);
        let mut tape = Tape::new("");
        let end = self.copy_value(outside, origin.offset, &mut tape);
        self.window.keep_from = None;
        let source = &self.window.text
            [self.window.index(origin.offset)..self.window.index(end?.max(origin.offset))];
        let mut document = tape.finish().adopt(source).starting_at(origin);
        document.has_multimaps = self.has_multimaps;
        Ok(document)
    }

    /// Gives the offset at which the value ends.
    fn copy_value(&mut self, outside: usize, base: u64, tape: &mut Tape<'_>) -> Result<u64, Error> {
        let relative = |span: Span| Span {
            start: span.start.saturating_sub(base),
            end: span.end.saturating_sub(base),
        };
        loop {
            let (event, span) = self.queue.get(self.given - 1, &self.window.text);
            Document::check_size(relative(span).end)?;
            let moved = |name| Name { span: relative(Name::span(&name)), ..name };
            let event = match event {
                Event::StartElement(name) => Event::StartElement(moved(name)),
                Event::Key(name) => Event::Key(moved(name)),
                Event::Attribute(name) => Event::Attribute(moved(name)),
                other => other,
            };
            tape.event(event, relative(span));
            if self.depth == outside || self.next_event()?.is_none() {
                return Ok(span.end);
            }
        }
    }
}
