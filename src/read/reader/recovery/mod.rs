//! Goes on after errors, in any dialect. [`Recovery`] runs a machine, and at each error `repair` moves it past
//! the slip. Read `outline.rs` for the slips that show only much later.

mod closer;
mod outline;
mod repair;
mod shape;
mod skip;
mod whole;

use alloc::boxed::Box;
use alloc::vec::Vec;

use closer::Closer;
use outline::{Outline, Slip, Suspect};
use repair::{Repair, noticed_at};
use shape::Shape;
pub(crate) use whole::read_all;

use super::machine::DynMachine;
use super::queue::{Queue, QueueSink};
use crate::combinators::is_blank;
use crate::model::event::Receiver;
use crate::read::engine::{Anchors, Awaited, Stop, SyncPoints, TextCursor};
use crate::{Error, ErrorKind, Event, Name, Span};

/// How far past an error a repair may look, beside what it skips.
const LOOKAHEAD: usize = 4096;

/// How many times over the input may be read, where errors show only far from their slips. Then recovery ends,
/// which keeps time linear.
const MAX_REREADING: u64 = 16;

/// A format that fails this often at one place can't go on.
const MAX_ATTEMPTS: u8 = 8;

/// What has come of an error.
enum Verdict {
    Slip(Error),

    /// It follows from a slip that has been reported.
    Known,
    /// With this slip foreseen, the text is to be read again.
    StartAgain(Suspect, Error),
    NeedsInput(Error),
    Final(Error),
    /// The input has ended, with nothing new to report.
    End,
}

pub(crate) struct Recovery {
    machine: Box<dyn DynMachine>,
    /// The machine's events, on their way to the outline and the shape.
    queue: Queue,
    outline: Outline,
    shape: Shape,
    /// An error whose repair waits for more input.
    pending: Option<Error>,
    /// The offset of the latest error.
    latest_error: Option<u64>,
    /// The offset at which the latest line that was skipped ends.
    skipped_until: Option<u64>,
    /// The offset at which the machine has failed last, unless a container has been closed since.
    stuck_at: Option<u64>,
    /// How often it had failed there before.
    attempts: u8,
    /// How many bytes the machine has looked at and must read again.
    reread: u64,
    /// The slips that earlier passes have found, the nearest last.
    foreseen: Vec<(Suspect, Error)>,
    /// Present if there may be another pass. It has the offsets of all foreseen slips.
    earlier_passes: Option<Vec<u64>>,
    /// The slip with which the next pass is to start again.
    found: Option<(Suspect, Error)>,
    is_finished: bool,
}

fn is_final(error: &Error) -> bool {
    use ErrorKind::*;
    matches!(
        error.kind(),
        DepthLimit
            | SizeLimit
            | TokenLimit
            | ExpansionLimit
            | Encoding
            | ExternalEntity
            | Validation
            | Structure
            | Io
    )
}

impl Recovery {
    pub fn new(machine: Box<dyn DynMachine>) -> Self {
        Self {
            outline: Outline::new(machine.tags()),
            machine,
            queue: Queue::default(),
            shape: Shape::new(),
            pending: None,
            latest_error: None,
            skipped_until: None,
            stuck_at: None,
            attempts: 0,
            reread: 0,
            foreseen: Vec::new(),
            earlier_passes: None,
            found: None,
            is_finished: false,
        }
    }

    pub fn machine(&mut self) -> &mut dyn DynMachine {
        &mut *self.machine
    }

    pub fn anchors(&self, anchors: &mut Anchors) {
        self.machine.anchors(anchors);
        self.outline.anchors(anchors);
    }

    /// The error that waits for input, which will not come.
    pub fn take_pending(&mut self) -> Option<Error> {
        self.pending.take()
    }

    /// As [`DynMachine::run`], but it may be called again after an error.
    pub fn run(
        &mut self,
        cursor: &mut TextCursor<'_>,
        out: &mut dyn Receiver,
    ) -> Result<Stop, Error> {
        while !self.is_finished {
            if out.is_full() {
                return Ok(Stop::Full);
            }
            if !self.foreseen.is_empty() {
                match self.run_to_foreseen_slip(cursor, out)? {
                    Some(error) => return Err(error),
                    None => continue,
                }
            }
            match self.pending.take().map_or_else(|| self.run_machine(cursor, out), Err) {
                Ok(Stop::Full) => {}
                Ok(stop) => return Ok(stop),
                Err(error) => self.repair(error, cursor, out)?,
            }
            if self.pending.is_some() {
                return Ok(Stop::Starved(Awaited::new("\n")));
            }
        }
        Ok(Stop::Finished)
    }

    fn run_machine(
        &mut self,
        cursor: &mut TextCursor<'_>,
        out: &mut dyn Receiver,
    ) -> Result<Stop, Error> {
        self.drive(cursor, out, |machine, cursor, out| {
            machine.run(cursor, QueueSink { queue: &mut *out.queue, ..*out })
        })
    }

    /// Lets the machine take the place of the next foreseen slip for the end of the input, and mends it there.
    /// An `Err` is another slip before it.
    fn run_to_foreseen_slip(
        &mut self,
        cursor: &mut TextCursor<'_>,
        out: &mut dyn Receiver,
    ) -> Result<Option<Error>, Error> {
        let Some((suspect, error)) = self.foreseen.pop() else { return Ok(None) };
        let start = cursor.offset(cursor.rest);
        let end = suspect.good_until;
        let Some(points) = self.machine.sync_points().filter(|_| start <= end) else {
            return Ok(Some(error));
        };
        let rest = cursor.text_in(Span { start, end });
        let mut part =
            TextCursor { rest, window: cursor.text_in(Span { start: 0, end }), end, ..*cursor };
        let outcome = self.run_machine(&mut part, out);
        let is_at_end = outcome.as_ref().is_err_and(Error::is_cut_off);
        // The `{` of Mark may be left, since it is committed only with what follows it.
        let is_opened = is_at_end
            && part.rest.starts_with('{')
            && outcome.as_ref().is_err_and(|error| {
                self.drive(&mut part, out, |machine, cursor, out| machine.mend(error, cursor, out))
                    == crate::read::engine::Mended::Yes
            });
        cursor.rest = cursor.text_from(part.offset(part.rest));
        match outcome {
            Ok(Stop::Finished) => {}
            _ if is_at_end && !is_opened => {}
            outcome => {
                self.foreseen.push((suspect, error));
                return match outcome {
                    Err(earlier) if !is_opened => self.repair(earlier, cursor, out).map(|()| None),
                    _ => Ok(None),
                };
            }
        }
        if suspect.slip != Slip::OpenString && !is_blank(part.rest) {
            cursor.rest = cursor.text_from(end);
        }
        Ok(Repair { recovery: self, cursor, out, points }.foresee(&suspect, error))
    }

    /// Gives the error to report, if it is a new one.
    fn repair(
        &mut self,
        error: Error,
        cursor: &mut TextCursor<'_>,
        out: &mut dyn Receiver,
    ) -> Result<(), Error> {
        let noticed = noticed_at(&error, cursor);
        let is_affordable = self.reread / MAX_REREADING <= cursor.end + LOOKAHEAD as u64;
        let Some(points) =
            self.machine.sync_points().filter(|_| is_affordable && !is_final(&error))
        else {
            self.finish(cursor, out);
            return Err(error);
        };
        if cursor.is_partial
            && cursor.rest.len() <= out.max_token()
            && !has_lookahead(cursor.text_from(noticed))
        {
            self.pending = Some(error);
            return Ok(());
        }
        let is_known = self.follows_latest_error(&error, cursor, points);
        let place = cursor.offset(cursor.rest.trim_ascii_start());
        let attempts =
            if self.stuck_at == Some(place) { self.attempts.saturating_add(1) } else { 0 };
        let depth = self.outline.depth();
        let start = error.span().start;
        let verdict = Repair { recovery: self, cursor, out, points }.run(error, attempts);
        if !matches!(verdict, Verdict::NeedsInput(_)) {
            // Closing a container is progress too.
            self.stuck_at = (self.outline.depth() >= depth).then_some(place);
            self.attempts = attempts;
            self.latest_error = self.latest_error.max(Some(start));
            self.reread += noticed.saturating_sub(cursor.offset(cursor.rest));
        }
        let (reported, is_last) = match verdict {
            Verdict::Slip(error) => (Some(error).filter(|_| !is_known), attempts > MAX_ATTEMPTS),
            Verdict::Known => (None, attempts > MAX_ATTEMPTS),
            Verdict::StartAgain(suspect, error) => {
                self.found = Some((suspect, error));
                (None, true)
            }
            Verdict::NeedsInput(error) => {
                self.pending = Some(error);
                (None, false)
            }
            Verdict::Final(error) => (Some(error).filter(|_| !is_known), true),
            Verdict::End => (None, true),
        };
        if is_last {
            self.finish(cursor, out);
        }
        reported.map_or(Ok(()), Err)
    }

    /// Whether `error` is in the same member as the latest one. In XML each character is a member.
    fn follows_latest_error(
        &self,
        error: &Error,
        cursor: &TextCursor<'_>,
        points: SyncPoints,
    ) -> bool {
        let Some(latest) = self.latest_error.filter(|&latest| latest >= cursor.start()) else {
            return false;
        };
        let is_container = error.span().start < cursor.offset(cursor.rest) && error.is_cut_off();
        let end = if is_container { cursor.end } else { error.span().start };
        let between = cursor.text_in(Span { start: latest, end });
        let ends_member = |at: usize| {
            let rest = &between.as_bytes()[at..];
            matches!(rest[0], b'\n' | b'\r' | b'{' | b'[')
                || points.separators.iter().any(|separator| rest.starts_with(separator.as_bytes()))
        };
        between.is_empty()
            || (!points.separators.is_empty() && !(0..between.len()).any(ends_member))
    }

    fn may_start_again(&self, suspect: &Suspect) -> bool {
        self.earlier_passes.as_ref().is_some_and(|offsets| !offsets.contains(&suspect.good_until))
    }

    fn finish(&mut self, cursor: &mut TextCursor<'_>, out: &mut dyn Receiver) {
        let end = Span::at(cursor.offset(cursor.rest), 0);
        while self.drive(cursor, out, |machine, _, out| machine.close_innermost(end, out)) {}
        // An error in an empty element's tag may have left that open.
        while self.shape.level.container.is_some() {
            self.shape.give(Event::End, end, out);
        }
        self.is_finished = true;
    }

    /// Lets `act` work on the machine, and passes on the events that come of it.
    fn drive<'a, T>(
        &mut self,
        cursor: &mut TextCursor<'a>,
        out: &mut dyn Receiver,
        act: impl FnOnce(&mut dyn DynMachine, &mut TextCursor<'a>, &mut QueueSink<'_>) -> T,
    ) -> T {
        self.queue.clear();
        let mut sink = QueueSink {
            queue: &mut self.queue,
            window: cursor.window,
            max_entries: Queue::BATCH,
            max_token: out.max_token(),
            is_discarding: out.takes_late_names(),
        };
        let outcome = act(&mut *self.machine, cursor, &mut sink);
        for index in 0..self.queue.len() {
            let (event, span) = self.queue.get(index, cursor.window);
            // The `<+>` of JinXML's draft takes its end tag's name.
            if matches!((event, &self.outline.innermost().closer), (Event::End, Closer::EndTag(name)) if name == "+")
                && let Some((Closer::EndTag(name), _)) =
                    Closer::at(cursor.text_in(span), self.machine.tags())
            {
                out.name_open_element(Name::new(&name, Span::at(span.start + 2, name.len())));
            }
            self.outline.follow(&event, span, cursor);
            self.shape.give(event, span, out);
        }
        outcome
    }
}

/// Whether `text` has the rest of a line and the start of the next.
fn has_lookahead(text: &str) -> bool {
    text.len() >= LOOKAHEAD
        || skip::line_length(text)
            .is_some_and(|end| skip::line_length(text[end..].trim_ascii_start()).is_some())
}
