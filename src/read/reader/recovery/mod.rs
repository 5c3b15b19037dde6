//! Goes on after errors, in any format.
//!
//! [`Recovery`] runs a machine and skips past each error, which is all that a stream can do. For a whole text,
//! `search` first looks for repairs: it runs a `trial` of each of the `candidates` in some `regions`. `whole` then
//! reads the repaired text as a stream is read.

mod blame;
mod candidates;
mod outline;
mod regions;
mod repaired;
mod search;
mod skip;
mod trial;
mod whole;

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use outline::Outline;
use skip::{Passed, Skipper};
pub(crate) use whole::read_all;

use super::machine::DynMachine;
use super::queue::QueueSink;
use crate::error::span::truncated;
use crate::model::event::Receiver;
use crate::read::engine::{Anchors, Awaited, Stop, TextCursor};
use crate::{Error, ErrorKind, Span};

/// How far past an error anything but skipping may look. A stream waits for that much, or for the line's end, so
/// that its errors don't depend on how it is cut.
const LOOKAHEAD: usize = 4096;

pub(crate) struct Recovery {
    machine: Box<dyn DynMachine>,
    outline: Outline,
    skipper: Skipper,
    /// The error at which the machine stands.
    pending: Option<Error>,
    unreported: VecDeque<Error>,
    /// The offset of the latest error that was reported.
    latest: Option<u64>,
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

/// The offset at which the machine came to a halt.
fn noticed_at(error: &Error, cursor: &TextCursor<'_>) -> u64 {
    if error.is_cut_off() { cursor.end } else { error.span().start }
}

/// `cursor`, cut off after the line of `error`. It is `None` if not all of that has come.
fn near<'a>(error: &Error, cursor: &TextCursor<'a>) -> Option<TextCursor<'a>> {
    let found = cursor.text_from(noticed_at(error, cursor).max(cursor.offset(cursor.rest)));
    let head = truncated(found, LOOKAHEAD);
    let length = match memchr::memchr2(b'\n', b'\r', head.as_bytes()) {
        Some(line_end) => line_end + 1,
        None if head.len() < found.len() => head.len(),
        None => return (!cursor.is_partial).then_some(*cursor),
    };
    let hidden = found.len() - length;
    let cut = |text: &'a str| &text[..text.len() - hidden];
    let end = cursor.end - hidden as u64;
    Some(TextCursor {
        rest: cut(cursor.rest),
        window: cut(cursor.window),
        end,
        is_partial: true,
        end_seen: None,
    })
}

impl Recovery {
    pub fn new(mut machine: Box<dyn DynMachine>) -> Self {
        machine.tolerated().0 = Some(Vec::new());
        let is_markup = machine.sync_points().is_some_and(|points| points.is_markup);
        Self::with(machine, Outline::new(is_markup), Skipper::default())
    }

    fn with(machine: Box<dyn DynMachine>, outline: Outline, skipper: Skipper) -> Self {
        Self {
            machine,
            outline,
            skipper,
            pending: None,
            unreported: VecDeque::new(),
            latest: None,
            is_finished: false,
        }
    }

    fn fork(&self) -> Self {
        Self::with(self.machine.boxed_fork(), self.outline.clone(), self.skipper)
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
        out: &mut QueueSink<'_>,
    ) -> Result<Stop, Error> {
        let mut awaited = None;
        loop {
            match (self.unreported.pop_front(), awaited) {
                (Some(error), _) => return Err(error),
                (None, Some(text)) => return Ok(Stop::Starved(text)),
                _ if self.is_finished => return Ok(Stop::Finished),
                _ if out.is_full() => return Ok(Stop::Full),
                _ => {}
            }
            let outcome = self.step(cursor, out);
            self.report_tolerated(cursor);
            match outcome {
                Ok(Stop::Full) => {}
                Ok(Stop::Finished) => self.is_finished = true,
                Ok(Stop::Starved(text)) => awaited = Some(text),
                Err(error) => awaited = self.recover(error, cursor, out),
            }
        }
    }

    /// Runs the machine up to its next event or error.
    fn step(
        &mut self,
        cursor: &mut TextCursor<'_>,
        out: &mut QueueSink<'_>,
    ) -> Result<Stop, Error> {
        self.pending.take().map_or(Ok(()), Err)?;
        let start = *cursor;
        let outcome = self.machine.run(cursor, out.for_one_step());
        self.outline.follow(&start, cursor, &*self.machine, matches!(outcome, Ok(Stop::Full)));
        outcome
    }

    fn report_tolerated(&mut self, cursor: &TextCursor<'_>) {
        for error in self.machine.tolerated().0.replace(Vec::new()).into_iter().flatten() {
            self.unreported.push_back(self.machine.explained(*cursor, error));
        }
    }

    /// Reports `error` if it is a new one, and moves past it. Or else it gives the text that it must wait for.
    fn recover(
        &mut self,
        error: Error,
        cursor: &mut TextCursor<'_>,
        out: &mut QueueSink<'_>,
    ) -> Option<Awaited> {
        let is_new = is_final(&error)
            || !(self.skipper.is_unsettled_at(cursor) || self.latest == Some(error.span().start));
        let report =
            near(&error, cursor).filter(|_| is_new).map(|near| self.explained(error.clone(), near));
        let start = error.span().start;
        match self.pass(error, cursor, out) {
            Passed::NeedsInput => return Some(Awaited::new("\n")),
            Passed::Final => self.finish(cursor, out),
            Passed::Yes => {}
        }
        self.latest = Some(start);
        self.unreported.extend(report);
        self.report_tolerated(cursor);
        None
    }

    /// Where a closer is missing, it blames the container that the indentation has ended earlier.
    fn explained(&self, error: Error, cursor: TextCursor<'_>) -> Error {
        let is_at_end = error.kind() == ErrorKind::UnexpectedEnd;
        let error = self.machine.explained(cursor, error);
        let Some(opener) = self.outline.unclosed().map(|start| Span::at(start, 1)) else {
            return error;
        };
        match error.kind() {
            ErrorKind::Unclosed if is_at_end => error.placed(opener).labelled("opened here"),
            ErrorKind::MismatchedTag if self.machine.opener() == Some(opener.start) => {
                let unclosed = Error::at(ErrorKind::Unclosed, opener, "unclosed element")
                    .labelled("opened here");
                unclosed.related(error.span(), "it shows only here")
            }
            _ => error,
        }
    }

    fn pass(
        &mut self,
        error: Error,
        cursor: &mut TextCursor<'_>,
        out: &mut QueueSink<'_>,
    ) -> Passed {
        let start = *cursor;
        let passed = self.skipper.pass(&error, &mut *self.machine, &self.outline, cursor, out);
        self.outline.follow(&start, cursor, &*self.machine, passed == Passed::Yes);
        self.pending = (passed == Passed::NeedsInput).then_some(error);
        passed
    }

    fn finish(&mut self, cursor: &TextCursor<'_>, out: &mut QueueSink<'_>) {
        for _ in 0..self.machine.depth() {
            self.machine.close_innermost(Span::at(cursor.offset(cursor.rest), 0), cursor, out);
        }
        self.is_finished = true;
    }
}
