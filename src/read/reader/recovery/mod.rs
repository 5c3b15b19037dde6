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

/// The length of `text` through its first line break, or through the lookahead. It is `None` if it ends before both.
fn line_length(text: &str) -> Option<usize> {
    let head = truncated(text, LOOKAHEAD);
    let line_end = memchr::memchr2(b'\n', b'\r', head.as_bytes()).map(|at| at + 1);
    line_end.or((head.len() < text.len()).then_some(head.len()))
}

/// `cursor`, cut off after the line of `error`. It is `None` if not all of that has come.
fn near<'a>(error: &Error, cursor: &TextCursor<'a>) -> Option<TextCursor<'a>> {
    let found = cursor.text_from(noticed_at(error, cursor).max(cursor.offset(cursor.rest)));
    let Some(length) = line_length(found) else { return (!cursor.is_partial).then_some(*cursor) };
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
        let mut has_stepped = false;
        loop {
            match (self.unreported.pop_front(), awaited) {
                (Some(error), _) => return Err(error),
                (None, Some(text)) => return Ok(Stop::Starved(text)),
                _ if self.is_finished => return Ok(Stop::Finished),
                _ if has_stepped && out.is_full() => return Ok(Stop::Full),
                _ => {}
            }
            let outcome = self.step(cursor, out);
            has_stepped = true;
            self.report_tolerated(cursor);
            match outcome {
                Ok(Stop::Full) => {}
                Ok(Stop::Finished) => self.is_finished = true,
                Ok(Stop::Starved(text)) => awaited = Some(text),
                Err(error) => awaited = self.recover(error, cursor, out),
            }
        }
    }

    /// Takes one step, so that the outline is the same however a stream is cut.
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
        let near = near(&error, cursor).filter(|_| is_new);
        let report = near.map(|near| self.machine.explained(near, error.clone()));
        let is_last = report.as_ref().is_some_and(Error::is_cut_off);
        let report = report.map(|report| self.blamed_by_indentation(report));
        let start = error.span().start;
        match if is_last { Passed::Final } else { self.pass(error, cursor, out) } {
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
    fn blamed_by_indentation(&self, error: Error) -> Error {
        let Some(opener) = self.outline.unclosed().map(|start| Span::at(start, 1)) else {
            return error;
        };
        let shown_at = match error.kind() {
            ErrorKind::Unclosed if self.machine.opener() == Some(error.span().start) => {
                error.related_span()
            }
            ErrorKind::MismatchedTag if self.machine.opener() == Some(opener.start) => {
                Some(error.span())
            }
            _ => None,
        };
        match shown_at {
            Some(span) if opener != error.span() => {
                let message = "this is not closed where its indentation ends";
                Error::at(ErrorKind::Unclosed, opener, message)
                    .labelled("opened here")
                    .related(span, "it shows only here")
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
