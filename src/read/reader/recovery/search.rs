//! Finds the slips of a whole text by trying repairs, as Burke and Fisher did.
//!
//! Near each error it tries small edits from a saved state, and keeps the one after which the machine gets furthest.
//! That must do no worse than skipping the error. docs/errors.md has the method.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::blame::error_for;
use super::candidates::{Candidates, changes_quote, opens};
use super::regions::{BYTES_BEFORE, is_between_tokens, lines_after, regions};
use super::repaired::{Edit, Repaired};
use super::trial::{Goal, Pause, Saved, Score, Stuck, Trials};
use super::{Recovery, is_final};
use crate::read::engine::TextCursor;
use crate::{Error, ErrorKind};

/// The budget is counted in bytes read. It starts at the least, grows with the square of the length up to the most,
/// and from there only with the length.
const LEAST_BUDGET: usize = 800_000;
const SQUARE_FACTOR: usize = 6;
const MOST_BASE_BUDGET: usize = 40_000_000;
const LINEAR_FACTOR: usize = 16;

/// Moving this many bytes for an edit takes as long as reading one.
const MOVED_PER_READ: usize = 32;

/// A repair is followed this far after its error.
const LINES_AFTER: usize = 5;
const BYTES_AFTER: usize = 4096;

/// The states that are saved for good lie this far apart at least, and are at most this many.
const MIN_SPACING: usize = 512;
const MAX_SAVED: usize = 4096;

struct Search<'src> {
    trials: Trials<'src>,
    candidates: Candidates,
    saved: Vec<Saved>,
}

struct Tried {
    edit: Edit,
    score: Score,
    is_safe: bool,
}

impl Tried {
    fn rank(&self) -> (Score, bool) {
        (self.score, self.is_safe)
    }
}

/// The repaired text, and for each repair its error, with the places of the source.
pub(super) fn repair<'src>(
    source: &'src str,
    start: &Recovery,
    max_errors: usize,
) -> (Repaired<'src>, Vec<Error>) {
    let repaired = Repaired::new(source);
    let Some(points) = start.machine.sync_points() else { return (repaired, Vec::new()) };
    let base = source.len().saturating_pow(2).saturating_mul(SQUARE_FACTOR).min(MOST_BASE_BUDGET);
    let budget = source.len().saturating_mul(LINEAR_FACTOR).saturating_add(LEAST_BUDGET + base);
    let mut search = Search {
        trials: Trials { repaired, skipped: BTreeSet::new(), budget },
        candidates: Candidates::new(points),
        saved: Vec::from([Saved { recovery: start.fork(), offset: 0 }]),
    };
    let mut errors = Vec::new();
    while errors.len() + search.trials.skipped.len() < max_errors
        && let Some(stuck) = search.next_error()
    {
        let key = search.trials.in_source(stuck.noticed);
        if is_final(&stuck.error) || search.trials.skipped.contains(&key) {
            break;
        }
        if let Some(edit) = search.best_edit(&stuck) {
            let unclosed = search.error_if_cut_at(&edit);
            let error = error_for(search.text(), &edit, stuck, unclosed);
            errors.push(error.moved(&|span| search.trials.repaired.in_source(span)));
            search.apply(&edit);
        } else {
            search.trials.skipped.insert(key);
        }
    }
    (search.trials.repaired, errors)
}

impl Search<'_> {
    fn text(&self) -> &str {
        &self.trials.repaired.text
    }

    /// Reads on from the last saved state.
    fn next_error(&mut self) -> Option<Stuck> {
        let length = self.text().len();
        let mut machine = self.saved.last()?.fork();
        let mut is_partial = true;
        while self.trials.budget > 0 {
            let spacing = MIN_SPACING.max(length / MAX_SAVED).max(machine.cost());
            match self.trials.advance(&mut machine, length, is_partial) {
                Pause::Step
                    if is_partial && machine.offset >= self.saved.last()?.offset + spacing =>
                {
                    self.saved.push(machine.fork());
                }
                Pause::Step => {}
                Pause::Starved if is_partial => is_partial = false,
                Pause::Error(error, noticed) => return Some(Stuck { machine, error, noticed }),
                _ => break,
            }
        }
        None
    }

    fn apply(&mut self, edit: &Edit) {
        self.saved.truncate(self.count_before(edit.range.start));
        self.trials.spend((self.text().len() - edit.range.start) / MOVED_PER_READ);
        self.trials.repaired.apply(edit);
    }

    /// How many saved states an edit at `offset` leaves right. A step may look at what follows it.
    fn count_before(&self, offset: usize) -> usize {
        self.saved.partition_point(|saved| saved.offset < offset).max(1)
    }

    /// The machine after each step up to `end`, from the last one before `start` on.
    fn states(&mut self, start: usize, end: usize) -> Vec<Saved> {
        let mut machine = self.saved[self.count_before(start) - 1].fork();
        let mut states = Vec::from([machine.fork()]);
        let length = self.text().len();
        while machine.offset < end
            && matches!(self.trials.advance(&mut machine, length, true), Pause::Step)
        {
            if machine.offset + BYTES_BEFORE >= start {
                self.trials.spend(machine.cost());
                states.push(machine.fork());
            }
        }
        states
    }

    /// The edit that does best, if that gets past the error and does no worse than skipping it.
    fn best_edit(&mut self, stuck: &Stuck) -> Option<Edit> {
        let text = self.text();
        let end = lines_after(text, stuck.noticed, LINES_AFTER, BYTES_AFTER);
        let is_last = text[end..].trim_ascii_start().is_empty();
        let goal = Goal::new(stuck.noticed, if is_last { text.len() + 1 } else { end });
        let before = self.states(stuck.noticed, stuck.noticed);
        let start = latest_before(&before, stuck.noticed);
        let skipping = self.trials.run_skipping(start, goal);
        let of_token = self.candidates.for_token(self.text(), stuck.noticed);
        let mut best = of_token.and_then(|edit| self.try_edit(start, edit, goal));
        for region in regions(self.text(), stuck) {
            // The other regions and later errors must have their turn.
            let reserve = self.trials.budget / 4 * 3;
            let states =
                self.states(region.range.start, region.mended_by.unwrap_or(region.range.end));
            let mismatches = Reverse(latest_before(&states, region.range.start).mismatches());
            let perfect =
                Some((Score { mismatches, clean_reach: goal.end, reach: goal.end }, true));
            let own_mismatch = usize::from(!stuck.error.is_cut_off());
            let goal = Goal {
                fewer_mismatches: region.mended_by.zip(states.last().map(Saved::mismatches)),
                excusing_mismatches: region
                    .mended_by
                    .and(stuck.machine.mismatches().checked_sub(own_mismatch)),
                ..goal
            };
            for (at, action) in self.candidates.places(self.text(), &region) {
                if self.trials.budget <= reserve || best.as_ref().map(Tried::rank) >= perfect {
                    break;
                }
                let closer = latest_before(&states, at + 1).recovery.machine.closers(1, "").pop();
                for edit in self.candidates.edits(self.text(), at, action, closer.as_deref()) {
                    let tried = self.try_edit(latest_before(&states, at), edit, goal);
                    let tried = tried.filter(|tried| self.is_convincing(tried, goal, skipping));
                    if tried.as_ref().map(Tried::rank) > best.as_ref().map(Tried::rank) {
                        best = tried;
                    }
                }
            }
        }
        best.filter(|best| Some(best.score) >= skipping && self.trials.budget > 0)
            .map(|best| best.edit)
    }

    fn try_edit(&mut self, start: &Saved, edit: Edit, goal: Goal) -> Option<Tried> {
        if !self.trials.repaired.is_free(&edit.range) {
            return None;
        }
        let score = self.trials.run(start, &edit, goal)?;
        Some(Tried { is_safe: !self.candidates.is_risky(self.text(), &edit), edit, score })
    }

    /// Among so many edits some get a little way by luck. So one must clear the error's line, unless it opens nothing
    /// and has either mended the indentation, or is right at the error and gets as far as `skipping`.
    fn is_convincing(
        &self,
        Tried { edit, score, .. }: &Tried,
        goal: Goal,
        skipping: Option<Score>,
    ) -> bool {
        let text = self.text();
        let gap = text.get(edit.range.end.min(goal.error)..goal.error).unwrap_or_default();
        let is_at_error = edit.range.start <= goal.error && gap.chars().all(is_between_tokens);
        let is_plain = goal.fewer_mismatches.is_some()
            || (is_at_error && skipping.is_none_or(|skip| skip.reach <= score.reach));
        score.reach == goal.end
            || score.reach > lines_after(text, goal.error, 0, BYTES_AFTER) + 1
            || (is_plain && !opens(text, edit) && !changes_quote(text, edit))
    }

    /// If `edit` adds a closer, the error of a text that ends there. That names the opener.
    fn error_if_cut_at(&mut self, edit: &Edit) -> Option<Error> {
        let end = Some(edit.range.start).filter(|_| edit.range.is_empty())?;
        let mut saved = latest_before(&self.states(end, end), end).fork();
        let error = loop {
            match self.trials.advance(&mut saved, end, false) {
                Pause::Step => {}
                Pause::Error(error, _) => break error,
                _ => return None,
            }
        };
        let cursor = TextCursor::new(&self.text()[..end], 0, false);
        let error = saved.recovery.machine.explained(cursor, error);
        let closer = if edit.text.starts_with("</") { "" } else { &edit.text };
        (error.kind() == ErrorKind::Unclosed && error.0.lacking == closer).then_some(error)
    }
}

/// The last of `states` that has read nothing at `offset`. There is always a first.
fn latest_before(states: &[Saved], offset: usize) -> &Saved {
    &states[states.partition_point(|state| state.offset < offset).saturating_sub(1)]
}
