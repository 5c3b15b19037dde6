//! Runs a machine over a window of the input, and hands out its events one by one.

use alloc::boxed::Box;
#[cfg(feature = "serde")]
use core::any::Any;
use core::task::Poll;

use super::declarations::{Declarations, SPACE};
use super::feed::Feed;
use super::machine::DynMachine;
use super::queue::{Queue, QueueSink};
use super::record;
#[cfg(feature = "recovery")]
use super::recovery::Recovery;
use super::window::Window;
#[cfg(feature = "serde")]
use crate::error::span::truncated;
use crate::model::Conventions;
use crate::model::scopes::declared_prefix;
use crate::read::decode::Detection;
use crate::read::engine::{Anchors, Awaited, EndSeen, Stop, TextCursor};
use crate::settings::Settings;
use crate::{Error, ErrorKind, Event, Span};

const DEFAULT_MAX_TOKEN: usize = 64 << 20;

/// Enough events to reach the next record of a list, past its key and a few short members.
#[cfg(feature = "serde")]
const SINGLE_STEPS: u8 = 8;

/// The machine, alone or inside what lets it go on after errors.
enum Driver {
    Plain(Box<dyn DynMachine>),
    #[cfg(feature = "recovery")]
    Recovering(Box<Recovery>),
}

impl Driver {
    fn machine(&mut self) -> &mut dyn DynMachine {
        match self {
            Self::Plain(machine) => &mut **machine,
            #[cfg(feature = "recovery")]
            Self::Recovering(recovery) => recovery.machine(),
        }
    }

    fn run(&mut self, cursor: &mut TextCursor<'_>, out: QueueSink<'_>) -> Result<Stop, Error> {
        match self {
            Self::Plain(machine) => {
                machine.run(cursor, out).map_err(|error| machine.explained(*cursor, error))
            }
            #[cfg(feature = "recovery")]
            Self::Recovering(recovery) => recovery.run(cursor, &mut { out }),
        }
    }

    fn anchors(&self, anchors: &mut Anchors) {
        match self {
            Self::Plain(machine) => machine.anchors(anchors),
            #[cfg(feature = "recovery")]
            Self::Recovering(recovery) => recovery.anchors(anchors),
        }
    }
}

enum State {
    Running,
    /// The machine needs more input, most likely up to this text.
    Starved(Awaited),
    Finished,
    /// The machine has had an error, and can go on.
    #[cfg(feature = "recovery")]
    Recovered(Error),
    Failed(Error),
}

/// What the three readers share. An answer of `Pending` asks for more input.
pub(crate) struct Events<'a> {
    driver: Driver,
    pub(super) window: Window<'a>,
    feed: Option<Feed>,
    pub(super) queue: Queue,
    /// How many of the queue's events have been given.
    pub(super) given: usize,
    pub depth: usize,
    state: State,
    pub max_token: usize,
    is_discarding: bool,
    /// For how many more events the machine takes one step only, so that a container can be read aside.
    single_steps: u8,
    /// Whether text may follow the window.
    is_partial: bool,
    pub settings: Settings,
    pub(super) conventions: Conventions,
    /// What serde keeps from one record to the next.
    #[cfg(feature = "serde")]
    pub cache: Option<Box<dyn Any + Send>>,
    pub(super) declarations: Declarations,
    /// The subtree that waits for more input.
    pub(super) unfinished: Option<record::Unfinished>,
    /// Whether reading that subtree has passed events that the caller has not seen.
    pub(super) has_passed_events: bool,
    /// The errors that [`finish`](Self::finish) has met while it waits for more input.
    #[cfg(feature = "recovery")]
    last_errors: alloc::vec::Vec<Error>,
}

impl<'a> Events<'a> {
    pub fn new(
        machine: Box<dyn DynMachine>,
        text: &'a str,
        settings: Settings,
        conventions: Conventions,
    ) -> Self {
        Self {
            driver: Driver::Plain(machine),
            window: Window::new(text),
            feed: None,
            queue: Queue::default(),
            given: 0,
            depth: 0,
            state: State::Running,
            max_token: usize::MAX,
            is_discarding: false,
            single_steps: 0,
            is_partial: false,
            settings,
            conventions,
            #[cfg(feature = "serde")]
            cache: None,
            declarations: Declarations::default(),
            unfinished: None,
            has_passed_events: false,
            #[cfg(feature = "recovery")]
            last_errors: alloc::vec::Vec::new(),
        }
    }

    /// The same, for input that is yet to be pushed.
    pub fn fed(self, detection: Detection) -> Self {
        let feed = Some(Feed::new(detection, self.settings.encoding));
        Self { feed, is_partial: true, max_token: DEFAULT_MAX_TOKEN, ..self }
    }

    /// The error in the text that stands whatever follows it.
    pub fn certain_error(mut self) -> Option<Error> {
        self.is_partial = true;
        self.discard_all().err()
    }

    #[cfg(feature = "recovery")]
    pub fn recovering(self) -> Self {
        match self.driver {
            Driver::Plain(machine) => {
                Self { driver: Driver::Recovering(Box::new(Recovery::new(machine))), ..self }
            }
            Driver::Recovering(_) => self,
        }
    }

    #[cfg(feature = "recovery")]
    fn is_recovering(&self) -> bool {
        matches!(self.driver, Driver::Recovering(_))
    }

    pub fn allow_many(&mut self) {
        self.driver.machine().allow_many();
    }

    pub fn push(&mut self, bytes: &[u8]) {
        match &mut self.feed {
            _ if bytes.is_empty() || matches!(self.state, State::Failed(_)) => {}
            Some(feed) if !feed.is_closed => feed.push(bytes),
            _ => {
                self.state = State::Failed(Error::plain(
                    ErrorKind::Structure,
                    "bytes were fed after the end",
                ))
            }
        }
    }

    pub fn end(&mut self) {
        if let Some(feed) = &mut self.feed {
            feed.is_closed = true;
        }
    }

    /// The latest event. There must be one.
    #[inline(always)]
    pub fn current(&self) -> (Event<'_>, Span) {
        self.queue.get(self.given - 1, &self.window.text)
    }

    /// Whether all that is left to give is an error.
    pub(super) fn is_at_error(&self) -> bool {
        self.given == self.queue.len() && matches!(self.state, State::Failed(_))
    }

    /// [`advance`](Self::advance), for a caller that may have left a subtree unfinished.
    #[inline(always)]
    pub fn move_on(&mut self) -> Result<Poll<bool>, Error> {
        if self.unfinished.is_some() {
            self.give_up_subtree()?;
        }
        self.single_steps = self.single_steps.saturating_sub(1);
        self.advance()
    }

    /// Moves to the next event, and says whether there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn advance(&mut self) -> Result<Poll<bool>, Error> {
        if self.given == self.queue.len() {
            let outcome = self.fill()?;
            if outcome != Poll::Ready(true) {
                return Ok(outcome);
            }
        }
        let step = self.queue.step(self.given);
        self.depth = self.depth.wrapping_add_signed(step);
        match step {
            1 => self.declarations.open(),
            -1 => self.declarations.close(),
            _ if self.declarations.lacks_uri || self.queue.is_in_namespace(self.given) => {
                self.follow_declaration()
            }
            _ => {}
        }
        self.given += 1;
        Ok(Poll::Ready(true))
    }

    #[inline(never)]
    fn follow_declaration(&mut self) {
        match self.queue.get(self.given, &self.window.text).0 {
            Event::String(uri) => self.declarations.add_uri(uri),
            Event::Attribute(key) => {
                declared_prefix(key.text)
                    .or((key.text == SPACE).then_some(SPACE))
                    .inspect(|prefix| self.declarations.add_prefix(prefix));
            }
            _ => self.declarations.lacks_uri = false,
        }
    }

    /// Checks the rest of the input. When recovering, the error holds all that are left.
    pub fn finish(&mut self) -> Result<Poll<()>, Error> {
        #[cfg(feature = "recovery")]
        if self.is_recovering() {
            while self.last_errors.len() < self.settings.max_errors {
                match self.discard_all() {
                    Ok(Poll::Pending) => return Ok(Poll::Pending),
                    Ok(Poll::Ready(())) => break,
                    Err(error) => self.last_errors.extend(error.into_all()),
                }
            }
            let mut errors = core::mem::take(&mut self.last_errors);
            errors.sort_by_key(|error| error.span().start);
            return crate::Recovered::new(Some(Poll::Ready(())), errors).into_result();
        }
        self.discard_all()
    }

    fn discard_all(&mut self) -> Result<Poll<()>, Error> {
        self.is_discarding = true;
        self.window.keep_from = None;
        loop {
            match self.fill()? {
                Poll::Ready(true) => {}
                outcome => return Ok(outcome.map(drop)),
            }
        }
    }

    /// Replaces the queue's events by the next ones, and says whether there are any.
    #[inline(never)]
    fn fill(&mut self) -> Result<Poll<bool>, Error> {
        self.given = 0;
        self.queue.clear();
        while self.queue.len() == 0 {
            match &mut self.state {
                State::Running => self.run(),
                &mut State::Starved(awaited) => {
                    if !self.refill(awaited) {
                        return Ok(Poll::Pending);
                    }
                }
                State::Finished => return Ok(Poll::Ready(false)),
                #[cfg(feature = "recovery")]
                State::Recovered(error) => {
                    let error = error.clone();
                    self.state = State::Running;
                    return Err(error);
                }
                State::Failed(error) => {
                    let error = error.clone();
                    #[cfg(feature = "recovery")]
                    if let Driver::Recovering(recovery) = &mut self.driver {
                        if let Some(earlier) = recovery.take_pending() {
                            return Err(self.window.locate(earlier));
                        }
                        self.state = State::Finished;
                    }
                    return Err(error);
                }
            }
        }
        Ok(Poll::Ready(true))
    }

    /// Lets `read` take the container that the latest event opened from the window's text, if that is plain
    /// JSON. It is told how deep containers may nest. If it gives a value and the container's length, the reader moves past that.
    #[cfg(feature = "serde")]
    pub fn read_aside<T>(
        &mut self,
        read: impl FnOnce(&str, usize) -> Option<(T, usize)>,
    ) -> Option<T> {
        let max_depth = match &self.driver {
            Driver::Plain(machine) => machine.plain_json_depth()?,
            #[cfg(feature = "recovery")]
            Driver::Recovering(_) => return None,
        };
        self.single_steps = SINGLE_STEPS;
        let latest = self.given.checked_sub(1).filter(|_| self.unfinished.is_none())?;
        let is_key = matches!(self.current().0, Event::Key(_));
        let opener = latest + usize::from(is_key);
        if opener + 1 != self.queue.len()
            || self.queue.step(opener) != 1
            || !matches!(self.state, State::Running)
        {
            return None;
        }
        let (_, span) = self.queue.get(opener, &self.window.text);
        let start = self.window.index(span.start);
        // What is longer than the limit on a token might hold such a token.
        let text = truncated(&self.window.text[start..], self.max_token);
        let (value, length) = read(text, max_depth.min(self.settings.max_serde_depth))?;
        // The reader's own machine goes on at the closer, as if the container were empty.
        self.window.consumed = start + length - 1;
        if is_key {
            _ = self.advance().ok()?;
        }
        _ = self.advance().ok()?;
        Some(value)
    }

    fn run(&mut self) {
        self.queue.clear();
        let max_entries = if self.single_steps > 0 { 1 } else { Queue::BATCH };
        let Window { text, consumed, origin, .. } = &mut self.window;
        let end_seen = EndSeen::default();
        let mut cursor = TextCursor {
            rest: &text[*consumed..],
            end_seen: self.is_partial.then_some(&end_seen),
            ..TextCursor::new(text, origin.offset, self.is_partial)
        }
        .after_bom();
        let max_token = self.max_token;
        let is_discarding = self.is_discarding;
        let stop = self.driver.run(
            &mut cursor,
            QueueSink {
                queue: &mut self.queue,
                window: text,
                max_entries,
                max_token,
                is_discarding,
            },
        );
        *consumed = text.len() - cursor.rest.len();
        let token = Span::at(cursor.offset(cursor.rest), 0);
        let is_too_long = cursor.rest.len().max(self.driver.machine().gathered()) > max_token;
        self.state = match stop {
            Ok(Stop::Starved(_)) if is_too_long => {
                State::Failed(self.window.locate(Error::too_long(token, max_token)))
            }
            Ok(Stop::Full) => State::Running,
            Ok(Stop::Starved(awaited)) => State::Starved(awaited),
            Ok(Stop::Finished) => State::Finished,
            #[cfg(feature = "recovery")]
            Err(error) if self.is_recovering() => State::Recovered(self.window.locate(error)),
            Err(error) => State::Failed(self.window.locate(error)),
        };
    }

    /// Moves pushed input into the window, and says whether the state has changed.
    fn refill(&mut self, awaited: Awaited) -> bool {
        let Some(feed) = &mut self.feed else { return false };
        if let Some(error) = feed.undecodable.take() {
            let end = self.window.origin.offset + self.window.text.len() as u64;
            self.state = State::Failed(self.window.locate(error.or_placed(Span::at(end, 0))));
            return true;
        }
        if !self.driver.machine().looks_back() {
            self.window.slide(|anchors| self.driver.anchors(anchors));
        }
        let is_due = feed.extend(
            self.window.text.to_mut(),
            self.window.consumed,
            awaited.bytes(),
            self.max_token,
        );
        if is_due {
            self.is_partial = !feed.has_ended;
            self.state = State::Running;
        }
        is_due
    }
}
