//! Runs a format, or XML's state machine, over a whole text or over one window of a stream.
//!
//! Read `format` first, which is what a dialect sees, and then `runner`. [`Machine`] is what the readers see.

#[cfg_attr(
    not(all(feature = "jinxml", feature = "xml")),
    allow(dead_code, reason = "each dialect uses its own few methods")
)]
mod cursor;
mod cut_off;
mod end;
pub(crate) mod format;
mod held;
pub(crate) mod hooks;
mod input;
mod length_calls;
#[cfg_attr(
    not(all(feature = "jinxml", feature = "xml")),
    allow(dead_code, reason = "each dialect uses its own few methods")
)]
mod names;
mod nesting;
mod open;
mod output;
mod padding;
#[cfg_attr(
    not(all(feature = "jinxml", feature = "xml")),
    allow(dead_code, reason = "each dialect uses its own few methods")
)]
mod pending;
mod reorder;
mod resume;
mod runner;

use core::ops::ControlFlow;

pub(crate) use cursor::TextCursor;
pub(crate) use end::{Awaited, EndSeen};
pub(crate) use held::Held;
pub use input::Input;
pub(crate) use names::{Names, Scope};
pub(crate) use nesting::{Anchors, Nesting};
pub use output::{EventWriter, Output};
pub use padding::Padding;
pub(crate) use pending::PendingText;
pub(crate) use resume::{Resumable, Tolerated};
pub use resume::{Resume, SyncPoints};
pub(crate) use runner::Runner;

use crate::model::event::Receiver;
use crate::{Error, ErrorKind, Span};

/// `Break` once the input has ended in good order.
pub(crate) type Step = Result<ControlFlow<()>, Error>;

pub(crate) const GO_ON: Step = Ok(ControlFlow::Continue(()));
pub(crate) const FINISHED: Step = Ok(ControlFlow::Break(()));

/// A parser that can stop between any two tokens: the runner of a format, or XML's own.
///
/// Moving the cursor commits: the machine's state and the events given must then match the text
/// before it. An error that more input could cure must leave all three as at the last commit, since
/// the step is then taken again.
pub(crate) trait Machine: Resumable {
    fn step(&mut self, cursor: &mut TextCursor<'_>, out: &mut impl Receiver) -> Step;

    /// Adds what the machine knows to a final error: the open container, or a hint.
    fn explain(&self, error: Error, around: Around<'_>) -> Error;

    /// Its words and punctuation of more than one character, in which the input could be cut off.
    fn fixed_tokens(&self) -> &'static [&'static str];

    /// Lists the offsets that a later error could point back to.
    fn anchors(&self, anchors: &mut Anchors);

    /// Whether it has passed comments that give no event.
    fn has_dropped_comments(&self) -> bool {
        false
    }

    /// Makes it read any number of top-level values.
    fn allow_many(&mut self);

    /// Whether errors can point anywhere, so that a reader must keep all the input.
    fn looks_back(&self) -> bool {
        false
    }

    /// How much text it has gathered for one event.
    fn gathered(&self) -> usize {
        0
    }

    /// How deep the container that it has just opened may nest, if JSON's grammar is the only other rule for it.
    #[cfg(feature = "serde")]
    fn plain_json_depth(&self) -> Option<usize> {
        None
    }
}

/// The text on each side of an error. A stream may have only a little of it.
#[derive(Clone, Copy)]
pub(crate) struct Around<'a> {
    #[cfg_attr(
        not(any(feature = "jinxml", feature = "mark")),
        expect(dead_code, reason = "only their hints ask")
    )]
    pub before: &'a str,
    pub found: &'a str,
}

/// Why [`run`] returned without an error.
pub(crate) enum Stop {
    Finished,
    Full,
    /// More input is needed, most likely up to this text.
    Starved(Awaited),
}

#[inline(always)]
pub(crate) fn run(
    machine: &mut impl Machine,
    cursor: &mut TextCursor<'_>,
    out: &mut impl Receiver,
) -> Result<Stop, Error> {
    loop {
        match machine.step(cursor, out) {
            Ok(ControlFlow::Continue(())) if out.is_full() => return Ok(Stop::Full),
            Ok(ControlFlow::Continue(())) => {}
            Ok(ControlFlow::Break(())) => return Ok(Stop::Finished),
            Err(error) => return cursor.out_of_line(|cursor| settle(*cursor, error)),
        }
    }
}

#[cold]
#[inline(never)]
fn settle(cursor: TextCursor<'_>, error: Error) -> Result<Stop, Error> {
    awaited(&error, &cursor).map(Stop::Starved).ok_or(error)
}

/// An error of [`run`], as the user is to see it. Recovery's trials are spared this.
#[cold]
#[inline(never)]
pub(crate) fn explained(machine: &impl Machine, cursor: TextCursor<'_>, error: Error) -> Error {
    let error = cut_off::reclassify(error, &cursor, machine.fixed_tokens());
    let found = cursor.text_from(error.span().start);
    let before = &cursor.window[..cursor.window.len() - found.len()];
    machine.explain(error, Around { before, found })
}

/// If more input could cure `error`, the text that most likely would.
fn awaited(error: &Error, cursor: &TextCursor<'_>) -> Option<Awaited> {
    if let Some(awaited) = cursor.end_seen.and_then(EndSeen::awaited) {
        return Some(awaited);
    }
    let may_be_cut_token = matches!(
        error.kind(),
        ErrorKind::Unexpected
            | ErrorKind::Unsupported
            | ErrorKind::InvalidEscape
            | ErrorKind::InvalidReference
            | ErrorKind::InvalidNumber
            | ErrorKind::InvalidCharacter
    );
    // The `{` of `\u{12` ends no token.
    let span = if error.kind() == ErrorKind::InvalidEscape {
        Span::at(error.span().end, 0)
    } else {
        error.span()
    };
    let is_curable =
        (cursor.is_partial && error.is_cut_off()) || (may_be_cut_token && cursor.may_go_on(span));
    is_curable.then(|| Awaited::new(error.0.lacking))
}

/// Reads all of `text`, and says whether comments were dropped.
#[inline(always)]
pub(crate) fn run_whole(
    mut machine: impl Machine,
    text: &str,
    out: &mut impl Receiver,
) -> Result<bool, Error> {
    let mut cursor = TextCursor::new(text, 0, false).after_bom();
    match run(&mut machine, &mut cursor, out) {
        Ok(_) => Ok(machine.has_dropped_comments()),
        Err(error) => Err(cursor.out_of_line(|at| explained(&machine, *at, error)).locate(text)),
    }
}
