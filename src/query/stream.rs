//! Finds the matches of a simple path in a reader's events.

use core::fmt;
use std::boxed::Box;
use std::collections::VecDeque;
use std::sync::Arc;
use std::vec::Vec;

use crate::read::reader::Record;
use crate::{Document, Error, Event, Node, Reader};

/// What a path says of the value that an event starts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    No,
    Yes,
    /// Its attributes will tell.
    #[cfg_attr(not(feature = "xpath"), allow(dead_code, reason = "only XPath has this"))]
    Later,
}

/// Follows a path through events.
pub(super) trait Matcher {
    /// Takes every event, and judges the value that it starts, if any.
    fn event(&mut self, event: Event<'_>) -> Result<Verdict, Error>;

    /// Judges the latest element, once all its attributes have come.
    fn decide(&mut self) -> Result<bool, Error> {
        Ok(false)
    }
}

/// A match from a stream. It keeps its record in memory.
#[derive(Clone, Debug)]
pub struct Match {
    record: Arc<Document<'static>>,
    index: u32,
}

impl Match {
    /// The node, with its place in the whole input. It has no parent unless it lies in another match.
    pub fn node(&self) -> Node<'_> {
        self.record.at(self.index)
    }
}

/// The matches in a reader's input, in order. It ends after an error other than a time-out.
pub struct Matches<'a> {
    reader: Option<Reader<'a>>,
    matcher: Box<dyn Matcher + 'a>,
    /// The outermost match that is being read.
    record: Option<Box<Record>>,
    /// The depth around that match.
    record_depth: usize,
    /// The indices of the matches in that record.
    found: Vec<u32>,
    /// The index of the element whose attributes are being read.
    undecided: Option<u32>,
    /// The depth of the element whose attribute is being read.
    attribute_depth: Option<usize>,
    ready: VecDeque<Match>,
}

impl<'a> Matches<'a> {
    pub(super) fn new(reader: Reader<'a>, matcher: impl Matcher + 'a) -> Self {
        Self {
            reader: Some(reader),
            matcher: Box::new(matcher),
            record: None,
            record_depth: 0,
            found: Vec::new(),
            undecided: None,
            attribute_depth: None,
            ready: VecDeque::new(),
        }
    }

    /// Takes one event, and says whether there was one.
    fn step(&mut self, reader: &mut Reader<'_>) -> Result<bool, Error> {
        if reader.next_event()?.is_none() {
            return Ok(false);
        }
        let events = &mut reader.events;
        let (event, _) = events.current();
        let is_key = matches!(event, Event::Attribute(_));
        let opens = event.opens();
        let is_of_attribute = is_key || self.attribute_depth.is_some();
        // A value with an unread entity is several events.
        if is_key {
            self.attribute_depth.get_or_insert(events.depth);
        } else {
            self.attribute_depth.take_if(|depth| *depth == events.depth);
        }
        if let Some(index) = self.undecided.take_if(|_| !is_of_attribute) {
            self.found.extend(self.matcher.decide()?.then_some(index));
        }
        let verdict = self.matcher.event(event)?;
        // A record that was begun for an element whose attributes have since ruled it out.
        if self.found.is_empty() && self.undecided.is_none() && self.record.take().is_some() {
            events.abandon_record();
        }
        let record = match &mut self.record {
            Some(record) => events.copy_latest(record).map(|()| record)?,
            None if verdict == Verdict::No => return Ok(true),
            None => {
                self.record_depth = events.depth - usize::from(opens);
                self.record.insert(events.start_record()?)
            }
        };
        match verdict {
            Verdict::Yes => self.found.push(record.latest()),
            Verdict::Later => self.undecided = Some(record.latest()),
            Verdict::No => {}
        }
        if let Some(record) = self.record.take_if(|_| self.record_depth == events.depth) {
            let record = Arc::new(events.finish_record(*record));
            self.ready
                .extend(self.found.drain(..).map(|index| Match { record: record.clone(), index }));
        }
        Ok(true)
    }
}

impl Iterator for Matches<'_> {
    type Item = Result<Match, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ready.is_empty() {
            let mut reader = self.reader.take()?;
            while self.ready.is_empty() {
                match self.step(&mut reader) {
                    Ok(true) => {}
                    Err(error) if error.is_time_out() => {
                        self.reader = Some(reader);
                        return Some(Err(error));
                    }
                    outcome => return outcome.err().map(Err),
                }
            }
            self.reader = Some(reader);
        }
        self.ready.pop_front().map(Ok)
    }
}

impl fmt::Debug for Matches<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Matches").finish_non_exhaustive()
    }
}
