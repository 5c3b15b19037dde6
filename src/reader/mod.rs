//! Pulls events from input of any length.

#[cfg(feature = "std")]
mod feed;
mod queue;
mod record;
mod window;

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;

use queue::{Queue, QueueSink};
use window::Window;

use crate::engine::{self, Anchors, Cursor, Machine, Stop};
use crate::model::Conventions;
use crate::model::scopes::{Scopes, declared_prefix};
use crate::operations::Operations;
use crate::options::Settings;
use crate::{Error, Event, Span};

/// A [`Machine`] that can be chosen at run time.
pub(crate) trait Stream {
    fn run(&mut self, cursor: &mut Cursor<'_>, out: QueueSink<'_>) -> Result<Stop, Error>;
    fn anchors(&self, anchors: &mut Anchors);
    fn looks_back(&self) -> bool;
    fn allow_many(&mut self);
    fn gathered(&self) -> usize;
}

impl<M: Machine> Stream for M {
    fn run(&mut self, cursor: &mut Cursor<'_>, mut out: QueueSink<'_>) -> Result<Stop, Error> {
        let mut local = *cursor;
        let stop = engine::run(self, &mut local, &mut out);
        cursor.rest = local.rest;
        stop
    }

    fn anchors(&self, anchors: &mut Anchors) {
        Machine::anchors(self, anchors);
    }

    fn looks_back(&self) -> bool {
        Machine::looks_back(self)
    }

    fn allow_many(&mut self) {
        Machine::allow_many(self);
    }

    fn gathered(&self) -> usize {
        Machine::gathered(self)
    }
}

enum State {
    Running,
    /// The machine needs more input, most likely up to this text.
    Starved(&'static str),
    Finished,
    Failed(Error),
}

/// Pulls [`Event`]s from a `&str` or an `io::Read`, with the grammar and the checks of `parse`.
///
/// Get one from a dialect's `reader` or `stream`. Its memory depends on the depth, the largest
/// token, the keys of open objects and the DTD, not on the input's length.
///
/// ```
/// # #[cfg(feature = "json")] {
/// let mut reader = tagnom::json::reader("{\"n\": 1}\n{\"n\": 2}\n").many();
/// let mut sum = 0;
/// while reader.next_event()?.is_some() {
///     let record = reader.take_subtree()?;
///     sum += record.root().get("n").and_then(|n| n.as_i64()).unwrap_or(0);
/// }
/// assert_eq!(sum, 3);
/// # }
/// # Ok::<(), tagnom::Error>(())
/// ```
pub struct Reader<'a> {
    machine: Box<dyn Stream>,
    window: Window<'a>,
    #[cfg(feature = "std")]
    feed: Option<feed::Feed<'a>>,
    queue: Queue,
    /// How many of the queue's events have been given.
    given: usize,
    depth: usize,
    state: State,
    max_token: usize,
    is_discarding: bool,
    /// Whether text may follow the window.
    is_partial: bool,
    settings: Settings,
    conventions: Conventions,
    #[cfg(feature = "serde")]
    schema: crate::serde::Schema,
    /// The namespace declarations around the latest event, for the values in a record.
    scopes: Scopes,
    /// The prefix whose URI the next event holds.
    declared: Option<String>,
    /// The subtree that an I/O error interrupted.
    unfinished: Option<record::Unfinished>,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(front: &impl Operations, text: &'a str) -> Self {
        Self {
            machine: front.boxed_machine(),
            window: Window::new(text),
            #[cfg(feature = "std")]
            feed: None,
            queue: Queue::default(),
            given: 0,
            depth: 0,
            state: State::Running,
            max_token: usize::MAX,
            is_discarding: false,
            is_partial: false,
            settings: front.settings().clone(),
            conventions: front.target().conventions(),
            #[cfg(feature = "serde")]
            schema: crate::serde::Schema::default(),
            scopes: Scopes::default(),
            declared: None,
            unfinished: None,
        }
    }

    #[cfg(feature = "std")]
    pub(crate) fn streaming(front: &impl Operations, input: Box<dyn std::io::Read + 'a>) -> Self {
        let feed = Some(feed::Feed::new(input, front.detection(), front.settings().encoding));
        Self { feed, is_partial: true, max_token: 64 << 20, ..Self::new(front, "") }
    }

    /// The error in `text` that stands whatever follows it.
    pub(crate) fn settled_error(front: &impl Operations, text: &'a str) -> Option<Error> {
        let mut reader = Self { is_partial: true, is_discarding: true, ..Self::new(front, text) };
        while let State::Running = reader.state {
            reader.run();
        }
        if let State::Failed(error) = reader.state { Some(error) } else { None }
    }

    /// Reads any number of top-level values in place of exactly one, as in JSON Lines or a log. Call
    /// it before the first event.
    #[must_use]
    pub fn many(mut self) -> Self {
        self.machine.allow_many();
        self
    }

    /// Sets the limit on one token from an `io::Read`, 64 MiB by default. A string, a run of text, a
    /// comment, an XML start tag and a DOCTYPE each are one token.
    #[must_use]
    pub fn max_token(mut self, bytes: usize) -> Self {
        self.max_token = bytes;
        self
    }

    /// The next event and its span, or `None` after the last.
    ///
    /// # Errors
    /// A fault in the input comes after the events before it, and again at every later call. After
    /// an I/O error the call may be repeated.
    #[inline]
    pub fn next_event(&mut self) -> Result<Option<(Event<'_>, Span)>, Error> {
        if self.unfinished.is_some() {
            (self.unfinished, self.window.keep_from) = (None, None);
        }
        Ok(self.advance()?.then(|| self.queue.get(self.given - 1, &self.window.text)))
    }

    /// Moves to the next event, and says whether there is one.
    #[inline]
    fn advance(&mut self) -> Result<bool, Error> {
        if self.given == self.queue.len() && !self.fill()? {
            return Ok(false);
        }
        let step = self.queue.step(self.given);
        self.depth = self.depth.wrapping_add_signed(step);
        match step {
            1 => self.scopes.open(),
            -1 => self.scopes.close(),
            _ if self.declared.is_some() || self.queue.is_in_namespace(self.given) => {
                self.follow_declaration()
            }
            _ => {}
        }
        self.given += 1;
        Ok(true)
    }

    #[inline(never)]
    fn follow_declaration(&mut self) {
        match (self.queue.get(self.given, &self.window.text).0, self.declared.take()) {
            (Event::String(uri), Some(prefix)) => self.scopes.declare(&prefix, uri),
            (Event::Attribute(key), _) => {
                self.declared = declared_prefix(key.text).map(String::from)
            }
            _ => {}
        }
    }

    /// How many arrays, objects and elements are open after the latest event.
    #[inline]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Checks the rest of the input without giving its events.
    pub fn finish(mut self) -> Result<(), Error> {
        self.is_discarding = true;
        while self.fill()? {}
        Ok(())
    }

    /// Replaces the queue's events by the next ones, and says whether there are any.
    fn fill(&mut self) -> Result<bool, Error> {
        self.given = 0;
        self.queue.clear();
        while self.queue.len() == 0 {
            match &mut self.state {
                State::Running => self.run(),
                &mut State::Starved(awaited) => self.refill(awaited)?,
                State::Finished => return Ok(false),
                State::Failed(error) => {
                    let again = Error::plain(error.kind(), error.message()).placed(error.span());
                    return Err(core::mem::replace(error, self.window.locate(again)));
                }
            }
        }
        Ok(true)
    }

    fn run(&mut self) {
        self.queue.clear();
        let Window { text, consumed, origin, .. } = &mut self.window;
        let mut cursor = Cursor {
            rest: &text[*consumed..],
            ..Cursor::new(text, origin.offset, self.is_partial)
        }
        .after_bom();
        let (max_token, is_discarding) = (self.max_token, self.is_discarding);
        let stop = self.machine.run(
            &mut cursor,
            QueueSink { queue: &mut self.queue, window: text, max_token, is_discarding },
        );
        *consumed = text.len() - cursor.rest.len();
        let too_long = || Error::too_long(Span::at(cursor.offset(cursor.rest), 0), max_token);
        let stop = stop.and_then(|stop| match stop {
            Stop::Starved(_) if cursor.rest.len().max(self.machine.gathered()) > max_token => {
                Err(too_long())
            }
            stop => Ok(stop),
        });
        self.state = match stop {
            Ok(Stop::Full) => State::Running,
            Ok(Stop::Starved(awaited)) => State::Starved(awaited),
            Ok(Stop::Finished) => State::Finished,
            Err(error) => State::Failed(self.window.locate(error)),
        };
    }

    #[cfg(feature = "std")]
    fn refill(&mut self, awaited: &str) -> Result<(), Error> {
        let Some(feed) = &mut self.feed else {
            self.state = State::Finished;
            return Ok(());
        };
        if let Some(error) = feed.undecodable.take() {
            let end = self.window.origin.offset + self.window.text.len() as u64;
            self.state = State::Failed(self.window.locate(error.placed(Span::at(end, 0))));
            return Ok(());
        }
        if !self.machine.looks_back() {
            self.window.slide(|anchors| self.machine.anchors(anchors));
        }
        feed.extend(self.window.text.to_mut(), self.window.consumed, awaited, self.max_token)?;
        (self.is_partial, self.state) = (!feed.has_ended, State::Running);
        Ok(())
    }

    #[cfg(not(feature = "std"))]
    fn refill(&mut self, _: &str) -> Result<(), Error> {
        self.state = State::Finished;
        Ok(())
    }
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Reader").field("depth", &self.depth).finish_non_exhaustive()
    }
}
