//! Runs a copy of the machine over a stretch of the text, with one edit or with none.

use alloc::collections::BTreeSet;
use alloc::string::String;
use core::cmp::Reverse;

use super::repaired::{Edit, Repaired};
use super::skip::Passed;
use super::{Recovery, noticed_at};
use crate::error::span::truncated;
use crate::read::engine::{EndSeen, Stop, TextCursor};
use crate::read::reader::queue::{Queue, QueueSink};
use crate::{Error, ErrorKind, Span};

/// What a copy of a machine and an error cost, in the bytes that could be read in that time.
const COST_OF_A_TRIAL: usize = 256;
const COST_OF_A_STEP: usize = 16;
const COST_OF_A_LEVEL: usize = 4;

/// How much text a trial is given first. Most fail at once.
const FIRST_PIECE: usize = 64;

/// How far past its goal a trial may read, to end a token.
pub(super) const MAX_OVERRUN: usize = 1 << 16;

/// A machine at an offset in the repaired text. It reads as in a stream, so it holds on to no text.
pub(super) struct Saved {
    pub recovery: Recovery,
    pub offset: usize,
}

impl Saved {
    pub fn fork(&self) -> Self {
        Self { recovery: self.recovery.fork(), offset: self.offset }
    }

    pub fn cost(&self) -> usize {
        let machine = &self.recovery.machine;
        COST_OF_A_TRIAL + COST_OF_A_LEVEL * machine.depth() + machine.gathered()
    }

    pub fn mismatches(&self) -> usize {
        self.recovery.outline.mismatches
    }
}

/// A machine that stands at an error.
pub(super) struct Stuck {
    pub machine: Saved,
    pub error: Error,
    /// The offset at which it has noticed that.
    pub noticed: usize,
}

/// Why a machine has paused.
pub(super) enum Pause {
    Step,
    Starved,
    Finished,
    /// It stands at an error, which it has noticed at this offset.
    Error(Error, usize),
}

/// What a trial is to do.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// The offset of the error that it must get past.
    pub error: usize,
    /// Where it may stop.
    pub end: usize,
    /// An offset by which it must have fewer mismatches of indentation than this.
    pub fewer_mismatches: Option<(usize, usize)>,
    /// With fewer than this at the error, it need not get past that.
    pub excusing_mismatches: Option<usize>,
}

impl Goal {
    pub fn new(error: usize, end: usize) -> Self {
        Self { error, end, fewer_mismatches: None, excusing_mismatches: None }
    }
}

/// How well a trial has done that has got past the error. The fields are in the order of their weight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    /// The mismatches of indentation until then.
    pub mismatches: Reverse<usize>,
    /// How far it has got without another.
    pub clean_reach: usize,
    /// How far it has got without an error.
    pub reach: usize,
}

/// The text, and what all runs over it share.
pub(super) struct Trials<'src> {
    pub repaired: Repaired<'src>,
    /// The offsets in the source of the errors that have no repair.
    pub skipped: BTreeSet<u64>,
    pub budget: usize,
}

impl Trials<'_> {
    pub fn spend(&mut self, cost: usize) {
        self.budget = self.budget.saturating_sub(cost);
    }

    pub fn in_source(&self, offset: usize) -> u64 {
        self.repaired.in_source(Span::at(offset as u64, 0)).start
    }

    /// Takes one step in the text up to `end`. The machine can be saved only as long as the text `is_partial`.
    pub fn advance(&mut self, saved: &mut Saved, end: usize, is_partial: bool) -> Pause {
        let cursor = TextCursor::new(&self.repaired.text[..end], 0, is_partial);
        let (pause, cost) = self.step(saved, cursor, |offset| offset);
        self.spend(cost);
        pause
    }

    /// It skips the errors that are known to have no repair. It gives its cost too.
    fn step(
        &self,
        saved: &mut Saved,
        window: TextCursor<'_>,
        undo: impl Fn(usize) -> usize,
    ) -> (Pause, usize) {
        let Saved { recovery, offset } = saved;
        let end_seen = EndSeen::default();
        let rest = window.text_from(*offset as u64);
        let mut cursor =
            TextCursor { rest, end_seen: window.is_partial.then_some(&end_seen), ..window }
                .after_bom();
        let mut queue = Queue::default();
        let mut out = QueueSink::step_by_step(&mut queue, window.window);
        let pause = match recovery.step(&mut cursor, &mut out) {
            Ok(Stop::Full) => Pause::Step,
            Ok(Stop::Starved(_)) => Pause::Starved,
            Ok(Stop::Finished) => Pause::Finished,
            Err(error) => {
                let noticed = undo(noticed_at(&error, &cursor) as usize);
                let is_known = recovery.skipper.is_unsettled_at(&cursor)
                    || self.skipped.contains(&self.in_source(noticed));
                match is_known.then(|| recovery.pass(error.clone(), &mut cursor, &mut out)) {
                    Some(Passed::Yes) => Pause::Step,
                    Some(Passed::NeedsInput) => Pause::Starved,
                    _ => Pause::Error(error, noticed),
                }
            }
        };
        recovery.machine.tolerated().0.iter_mut().for_each(alloc::vec::Vec::clear);
        let start = core::mem::replace(offset, cursor.offset(cursor.rest) as usize);
        let looked_until = match pause {
            Pause::Starved => window.end as usize,
            Pause::Error(_, noticed) => noticed,
            _ => *offset,
        };
        (pause, COST_OF_A_STEP + looked_until.saturating_sub(start))
    }

    /// What comes of skipping the error.
    pub fn run_skipping(&mut self, start: &Saved, goal: Goal) -> Option<Score> {
        let key = self.in_source(goal.error);
        self.skipped.insert(key);
        let score =
            self.run(start, &Edit { range: goal.error..goal.error, text: String::new() }, goal);
        self.skipped.remove(&key);
        score
    }

    /// Reads the text with `edit` from `start` on, which lies before it.
    pub fn run(&mut self, start: &Saved, edit: &Edit, mut goal: Goal) -> Option<Score> {
        let mut saved = start.fork();
        self.spend(start.cost());
        let mut window =
            String::from(&self.repaired.text[start.offset..edit.range.start]) + &edit.text;
        let mut copied = edit.range.end;
        let mut is_partial = true;
        let mut pause = Pause::Starved;
        let mut score: Option<Score> = None;
        while self.budget > 0 {
            if let Pause::Starved = pause {
                if !is_partial || copied > goal.end + MAX_OVERRUN {
                    break;
                }
                let piece = truncated(&self.repaired.text[copied..], FIRST_PIECE + window.len());
                window.push_str(piece);
                copied += piece.len();
                is_partial = !piece.is_empty();
            }
            let cost;
            (pause, cost) = self.step(
                &mut saved,
                TextCursor::new(&window, start.offset as u64, is_partial),
                |offset| edit.undo(offset),
            );
            self.spend(cost);
            let offset = edit.undo(saved.offset);
            let mismatches = Reverse(saved.mismatches());
            if goal
                .fewer_mismatches
                .take_if(|(until, _)| offset >= *until)
                .is_some_and(|(_, count)| mismatches.0 >= count)
            {
                return None;
            }
            let reach = match &pause {
                Pause::Starved => continue,
                Pause::Finished => goal.end,
                Pause::Step if offset > goal.error => offset.min(goal.end),
                Pause::Step => continue,
                // The error may come of a second slip, if the edit has mended much of the indentation before it.
                Pause::Error(error, noticed)
                    if *noticed == goal.error
                        && error.kind() != ErrorKind::Unclosed
                        && Some(mismatches.0) < goal.excusing_mismatches =>
                {
                    offset.max(goal.error).min(goal.end - 1)
                }
                Pause::Error(..) => break,
            };
            let score = score.get_or_insert(Score { mismatches, clean_reach: reach, reach });
            score.reach = reach;
            if mismatches == score.mismatches {
                score.clean_reach = reach;
            }
            if reach == goal.end || !matches!(pause, Pause::Step) {
                break;
            }
        }
        score
    }
}
