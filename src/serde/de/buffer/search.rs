//! Reads the refusals of one attempt at a value, and decides whether to make another.

use alloc::vec::Vec;
use core::mem::{replace, take};

use hashbrown::HashSet;

use super::attempt::{Attempt, Offer, Overrides};
use super::keys::Keys;
use super::probe::Probes;
use super::rivals::Rivals;
use super::schema::{Field, ITEM, Schema, Slot};
use crate::serde::error::WRAPPED;
use crate::serde::names::TEXT;
use crate::serde::refusal::{Log, Probe, Reason, fingerprint};
use crate::{Error, ErrorKind, Node};

/// The hint for an error that a second attempt might have spared.
pub(super) const ONE_ATTEMPT: &str = "one attempt can't ask the type: name attributes `@x`, and use \
    `#[serde(default)]` on lists and `tagnom::serde::from_text` on strings; or read with `from_str` or \
    `from_node`, without `single_pass`";

pub(super) enum Verdict {
    Accept,
    Retry,
    Fail(Error),
}

/// The attempts at one value.
pub(super) struct Search {
    log: Log,
    started_at: u64,
    attempts: usize,
    /// How many attempts have changed the form of single nodes, and how many values those gave.
    overrides: usize,
    offered: usize,
    /// The error of the first attempt in earnest, which says best what is wrong with the input.
    first_error: Option<Error>,

    /// Set when an attempt has shown something without a refusal.
    pub needs_retry: bool,
    /// Set when the error comes from a seed, which can't retry by itself.
    pub has_failed_in_seed: bool,
    /// Set when the buffer is inside an adapter's visitor.
    pub is_wrapped: bool,
    /// Set when a field `$text` has been missed, so that an empty text must be given.
    pub needs_empty_texts: bool,
    pub(super) probes: Probes,
    pub(super) rivals: Rivals,
    pub(super) keys: Keys,
    pub(super) offers: Vec<Offer>,
    /// The slots that this attempt took to be ignored.
    pub(super) ignored: HashSet<Slot>,
    /// How many elements and objects it has given by their keys.
    pub(super) containers: usize,
}

impl Search {
    // The type bounds the other attempts, but only the input bounds those for single nodes.
    const MAX_ATTEMPTS: usize = 20_000;
    const MAX_OVERRIDES: usize = 64;
    /// Below this many values in all, more overrides are cheap.
    const MAX_OFFERED: usize = 2_000_000;

    pub fn new(log: Log, schema: &Schema) -> Self {
        Self {
            log,
            started_at: schema.clock,
            attempts: 0,
            overrides: 0,
            first_error: None,
            offered: 0,
            needs_retry: false,
            has_failed_in_seed: false,
            is_wrapped: false,
            needs_empty_texts: false,
            probes: Probes::default(),
            rivals: Rivals::default(),
            keys: Keys::default(),
            offers: Vec::new(),
            ignored: HashSet::new(),
            containers: 0,
        }
    }

    /// `top` is the node that was read, and `error` what came of it.
    pub fn judge(
        &mut self,
        top: Node<'_>,
        error: Option<Error>,
        schema: &mut Schema,
        overrides: &mut Overrides,
    ) -> Verdict {
        let mut refusals = self.log.take();
        let ignored = take(&mut self.ignored);
        let offers = take(&mut self.offers);
        let containers = take(&mut self.containers);
        self.attempts += 1;
        schema.clock += 1;
        let has_failed_in_seed = take(&mut self.has_failed_in_seed);
        if self.overrides > Self::MAX_OVERRIDES && self.offered > Self::MAX_OFFERED {
            return Verdict::Fail(undecided());
        }
        if self.attempts > Self::MAX_ATTEMPTS {
            return Verdict::Fail(self.first_error.take().unwrap_or_else(undecided));
        }
        let has_learnt_keys = self.keys.learn(&refusals, &offers, error.is_some(), schema);
        if take(&mut self.needs_retry) || has_learnt_keys {
            self.probes.take();
            return Verdict::Retry;
        }
        let error = match error {
            // Whatever is inside has had its own attempts.
            Some(error)
                if error.kind() != ErrorKind::Data
                    || (error.path().is_some()
                        && !has_failed_in_seed
                        && !self.rivals.is_trying()) =>
            {
                return Verdict::Fail(error);
            }
            error => error,
        };
        let has_failed = error.is_some();
        if let Some(refusal) =
            refusals.iter().find(|refusal| refusal.reason == Reason::Unbufferable)
        {
            return Verdict::Fail(Error::unbufferable(refusal));
        }
        if !self.probes.is_empty() {
            if self.probes.learn(&refusals, has_failed, schema) {
                if self.probes.is_empty() {
                    // They were chosen without this answer, which another record might have had.
                    *overrides = Overrides::default();
                    self.rivals.cancel();
                }
                return Verdict::Retry;
            }
            refusals.retain(|refusal| refusal.probe != Some(Probe::Value));
        }
        let probes = self.probes.take();
        let attempt = Attempt { top, offers, refusals, has_failed };
        if probes.is_empty() {
            let is_stale = self.forget_unproven(&attempt, &ignored, schema);
            if is_stale || (containers == 1 && attempt.add_missing_field(&ignored, schema)) {
                return Verdict::Retry;
            }
            if self.rivals.is_trying() {
                let outcome = self.rivals.finish(&attempt, schema);
                return outcome.map_or_else(|_| Verdict::Fail(undecided()), |()| Verdict::Retry);
            }
            if has_failed && attempt.misses(TEXT) && !replace(&mut self.needs_empty_texts, true) {
                return Verdict::Retry;
            }
            if let Some(error) = error {
                self.first_error.get_or_insert_with(|| attempt.place(error, schema));
            }
        }
        let mut has_changed = if self.rivals.is_trying() {
            Ok(false)
        } else {
            attempt.change_forms(schema, overrides)
        };
        if has_changed == Ok(false) && probes.is_empty() && !has_failed {
            has_changed = Ok(self.rivals.start(&attempt, schema));
        }
        match has_changed {
            Ok(true) => {
                self.overrides += 1;
                self.offered += attempt.offers.len();
            }
            Ok(false) if !probes.is_empty() => {
                probes.into_iter().for_each(|slot| schema.ignore(slot))
            }
            Ok(false) if !has_failed => return Verdict::Accept,
            _ => return Verdict::Fail(self.first_error.take().unwrap_or_else(undecided)),
        }
        Verdict::Retry
    }

    /// Judges an attempt that can't be repeated, and whose forms were guesses.
    pub fn judge_guesses<T>(
        &mut self,
        top: Node<'_>,
        result: Result<T, Error>,
        schema: &mut Schema,
    ) -> Result<T, Error> {
        let refusals = self.log.take();
        let has_met_a_map = self.probes.is_refused(Probe::Value, &refusals);
        let attempt =
            Attempt { top, offers: take(&mut self.offers), refusals, has_failed: result.is_err() };
        let is_wrong = self.needs_retry
            || (self.is_wrapped && attempt.has_failed && !attempt.refusals.is_empty())
            || has_met_a_map
            || attempt.refusals.iter().any(|refusal| refusal.reason == Reason::Unbufferable)
            || attempt.change_forms(schema, &mut Overrides::default()) != Ok(false);
        let result = result.map_err(|error| attempt.place(error, schema));
        if !is_wrong {
            return result;
        }
        let error = result.err().filter(|_| !has_met_a_map).unwrap_or_else(undecided);
        Err(error.with_hint(if self.is_wrapped { WRAPPED } else { ONE_ATTEMPT }))
    }

    /// `<r a='1'/>` took an enum's first variant, so we never saw what the second wants of `a`. When a
    /// record meets other refusals than any before it, such slots are probed again. Says whether any are.
    fn forget_unproven(
        &self,
        attempt: &Attempt<'_>,
        ignored: &HashSet<Slot>,
        schema: &mut Schema,
    ) -> bool {
        let kinds = attempt.refusals.iter().map(|refusal| match refusal.reason {
            Reason::Other => 0,
            reason => fingerprint((core::mem::discriminant(&reason), &refusal.wording)),
        });
        let course = HashSet::<u64>::from_iter(kinds)
            .into_iter()
            .fold(u64::from(attempt.has_failed), u64::wrapping_add);
        let mut has_forgotten = false;
        for &slot in ignored {
            let facts = &mut schema[slot];
            let is_new = !facts.ignored_in.contains(&course);
            if is_new {
                if facts.ignored_in.len() == 256 {
                    facts.ignored_in.clear();
                }
                facts.ignored_in.push(course);
            }
            // An item seems ignored if the one before it was refused, and equal refusals may have other causes.
            let is_in_doubt = is_new || attempt.has_failed || facts.name.starts_with(ITEM);
            if is_in_doubt && facts.ignored_at <= self.started_at {
                facts.field = if facts.field == Field::No { Field::Unknown } else { facts.field };
                facts.wants.take_if(|wants| wants.is_empty());
                has_forgotten = true;
            }
        }
        has_forgotten
    }
}

fn undecided() -> Error {
    Error::plain(
        ErrorKind::Data,
        "can't tell which types this flattened or tagged content should have",
    )
    .with_hint("give the enum a tag, or see `tagnom::serde::from_text`")
}
