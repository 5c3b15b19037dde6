//! Reads the refusals of one attempt at a value, and decides whether to make another.

use alloc::string::String;
use alloc::vec::Vec;
use core::mem::take;

use hashbrown::{HashMap, HashSet};

use super::schema::{Field, Schema, Slot, UNKNOWN_KEY};
use super::want::{Fit, Fits, Form, Want};
use crate::serde::names::TEXT;
use crate::serde::refusal::{Found, Log, Probe, Reason, Refusal, fingerprint};
use crate::{Error, ErrorKind, Node, NodeId};

/// A node in a slot. The fingerprint of its text tells the words of one attribute apart.
pub(super) type Place = (NodeId, Slot, Found);

/// The forms that single nodes of one document have been given in, where the first was refused.
#[derive(Default)]
pub(in crate::serde::de) struct Overrides(HashMap<Place, Vec<Form>>);

impl Overrides {
    pub(super) fn get(&self, place: &Place) -> Option<Form> {
        self.0.get(place)?.last().copied()
    }
}

/// A value that was given to the buffer.
pub(super) struct Offer {
    pub place: Place,
    pub form: Form,
    pub found: Found,
    pub fits: Fits,
}

pub(in crate::serde::de) enum Verdict {
    Accept,
    Retry,
    Fail(Error),
}

/// The attempts at one value.
pub(in crate::serde::de) struct Search {
    log: Log,
    started_at: u64,
    attempts: usize,
    overrides: usize,
    /// The error of the first attempt in earnest, which says best what is wrong with the input.
    first_error: Option<Error>,
    /// The refusals of probes as characters, while the same probes are given as bytes.
    char_refusals: Option<Vec<(Probe, Slot, Refusal)>>,
    /// Set when an attempt has shown something without a refusal.
    pub needs_retry: bool,
    /// Set when the error comes from a seed, which can't retry by itself.
    pub has_failed_in_seed: bool,
    probes: HashMap<Slot, Probe>,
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

    pub fn new(log: Log, schema: &Schema) -> Self {
        Self {
            log,
            started_at: schema.clock,
            attempts: 0,
            overrides: 0,
            first_error: None,
            char_refusals: None,
            needs_retry: false,
            has_failed_in_seed: false,
            probes: HashMap::new(),
            offers: Vec::new(),
            ignored: HashSet::new(),
            containers: 0,
        }
    }

    /// The probe for a slot, and whether to give it as bytes.
    pub(super) fn probe(&mut self, slot: Slot) -> (Probe, bool) {
        let fresh = Probe(self.probes.len() as u32);
        (*self.probes.entry(slot).or_insert(fresh), self.char_refusals.is_some())
    }

    /// Whether another name can be probed in this attempt, with room left for the values.
    pub(super) fn has_room(&self) -> bool {
        self.probes.len() < Probe::COUNT - 16_384
    }

    /// `top` is the node that was read, and `error` what came of it.
    pub fn judge(
        &mut self,
        top: Node<'_>,
        error: Option<Error>,
        schema: &mut Schema,
        overrides: &mut Overrides,
    ) -> Verdict {
        let (refusals, probes, ignored) =
            (self.log.take(), take(&mut self.probes), take(&mut self.ignored));
        let (offers, containers) = (take(&mut self.offers), take(&mut self.containers));
        (self.attempts, schema.clock) = (self.attempts + 1, schema.clock + 1);
        let has_failed_in_seed = take(&mut self.has_failed_in_seed);
        if self.attempts > Self::MAX_ATTEMPTS || self.overrides > Self::MAX_OVERRIDES {
            return Verdict::Fail(self.first_error.take().unwrap_or_else(undecided));
        }
        if take(&mut self.needs_retry) {
            self.char_refusals = None;
            return Verdict::Retry;
        }
        let error = match error {
            // Whatever is inside has had its own attempts.
            Some(error)
                if error.kind() != ErrorKind::Data
                    || (error.path().is_some() && !has_failed_in_seed) =>
            {
                return Verdict::Fail(error);
            }
            error => error,
        };
        let has_failed = error.is_some();
        let (about_probes, refusals) = split_by_probe(refusals, &probes);
        if !probes.is_empty() {
            let Some(mut about_chars) = self.char_refusals.take() else {
                self.char_refusals = Some(about_probes);
                return Verdict::Retry;
            };
            let split = about_chars.len();
            about_chars.extend(about_probes);
            if learn_from_probes(about_chars, split, &probes, schema) {
                return Verdict::Retry;
            }
        }
        if let Some(refusal) =
            refusals.iter().find(|refusal| refusal.reason == Reason::Unbufferable)
        {
            return Verdict::Fail(Error::unbufferable(refusal));
        }
        let attempt = Attempt { top, offers, refusals, has_failed };
        if probes.is_empty() {
            let is_stale = self.forget_unproven(&attempt, &ignored, schema);
            if is_stale || (containers == 1 && attempt.add_missing_field(&ignored, schema)) {
                return Verdict::Retry;
            }
            if let Some(error) = error {
                self.first_error.get_or_insert_with(|| attempt.place(error, schema));
            }
        }
        match attempt.change_forms(schema, overrides) {
            Ok(true) => self.overrides += 1,
            Ok(false) if !probes.is_empty() => probes.keys().for_each(|&slot| ignore(slot, schema)),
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
        let (about_probes, refusals) = split_by_probe(self.log.take(), &self.probes);
        let attempt =
            Attempt { top, offers: take(&mut self.offers), refusals, has_failed: result.is_err() };
        let is_wrong = self.needs_retry
            || !about_probes.is_empty()
            || attempt.refusals.iter().any(|refusal| refusal.reason == Reason::Unbufferable)
            || attempt.change_forms(schema, &mut Overrides::default()) != Ok(false);
        let result = result.map_err(|error| attempt.place(error, schema));
        if !is_wrong {
            return result;
        }
        let error = result.err().filter(|_| about_probes.is_empty()).unwrap_or_else(undecided);
        Err(error.with_hint(
            "`tagnom::serde::from_node` asks the type, where a `Deserializer` must guess",
        ))
    }

    /// Has the slots probed again that were found to be ignored only when a reading took another
    /// course, and says whether there were any.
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
            if facts.ignored_in.contains(&course) {
                continue;
            }
            if facts.ignored_in.len() == 256 {
                facts.ignored_in.clear();
            }
            facts.ignored_in.push(course);
            if facts.ignored_at <= self.started_at {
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

fn ignore(slot: Slot, schema: &mut Schema) {
    let clock = schema.clock;
    let facts = &mut schema[slot];
    match facts.field {
        Field::Unknown if facts.parent.is_some() && !facts.name.starts_with('\0') => {
            facts.field = Field::No
        }
        _ => _ = facts.wants.get_or_insert_default(),
    }
    facts.ignored_at = clock;
}

fn split_by_probe(
    refusals: Vec<Refusal>,
    probes: &HashMap<Slot, Probe>,
) -> (Vec<(Probe, Slot, Refusal)>, Vec<Refusal>) {
    let slots: HashMap<Probe, Slot> = probes.iter().map(|(&slot, &probe)| (probe, slot)).collect();
    let (mut about_probes, mut others) = (Vec::new(), Vec::new());
    for refusal in refusals {
        match refusal.probe.and_then(|probe| slots.get_key_value(&probe)) {
            Some((&probe, &slot)) => about_probes.push((probe, slot, refusal)),
            None => others.push(refusal),
        }
    }
    (about_probes, others)
}

/// The refusals before `split` are of characters. Says whether they showed anything.
fn learn_from_probes(
    refusals: Vec<(Probe, Slot, Refusal)>,
    split: usize,
    probes: &HashMap<Slot, Probe>,
    schema: &mut Schema,
) -> bool {
    // A struct stops at its first error, so only the first probe has met every variant that takes it.
    let of_values = refusals.iter().filter(|(_, slot, _)| *schema[*slot].name != *UNKNOWN_KEY);
    if let Some(&(_, first, _)) = of_values.min_by_key(|(probe, ..)| probe.0) {
        let wordings = |refusals: &[(Probe, Slot, Refusal)]| {
            let mut seen = HashSet::new();
            let own = refusals.iter().filter(|(_, slot, _)| *slot == first);
            own.map(|(.., refusal)| refusal.wording.clone())
                .filter(|text| seen.insert(text.clone()))
                .collect::<Vec<String>>()
        };
        let (mut longer, mut shorter) =
            (wordings(&refusals[..split]), wordings(&refusals[split..]));
        if longer.len() < shorter.len() {
            core::mem::swap(&mut longer, &mut shorter);
        }
        shorter.retain(|text| !longer.contains(text));
        longer.append(&mut shorter);
        schema.add_field(first, Field::Buffered);
        schema.set_wants(first, longer);
        return true;
    }

    // A key that no field has was refused, by a map or a strict struct. All fields came before that.
    let mut closed = HashSet::new();
    for (_, slot, refusal) in &refusals {
        let Some(container) = schema[*slot].parent else { continue };
        closed.insert(Some(container));
        if let Reason::UnknownName(known) = refusal.reason {
            for name in known {
                let field = schema.inner(container, name);
                schema.add_field(field, Field::Buffered);
            }
        }
    }
    for &slot in probes.keys() {
        let facts = &schema[slot];
        if closed.contains(&facts.parent)
            && facts.field == Field::Unknown
            && !facts.name.starts_with('\0')
        {
            ignore(slot, schema);
        }
    }
    !closed.is_empty()
}

/// What was offered and refused in one attempt, probes aside.
struct Attempt<'a> {
    top: Node<'a>,
    offers: Vec<Offer>,
    refusals: Vec<Refusal>,
    has_failed: bool,
}

impl<'a> Attempt<'a> {
    fn node(&self, offer: &Offer) -> Node<'a> {
        self.top.document.node(offer.place.0).unwrap_or(self.top)
    }

    /// A map that is flattened before a struct stops the probes from reaching that struct.
    fn add_missing_field(&self, ignored: &HashSet<Slot>, schema: &mut Schema) -> bool {
        let last = self
            .refusals
            .last()
            .filter(|last| self.has_failed && last.reason == Reason::MissingField);
        let is_missed = |&&slot: &&Slot| {
            schema[slot].field == Field::No
                && last.is_some_and(|last| *schema[slot].name == last.wording)
        };
        let missed = ignored.iter().find(is_missed).copied();
        missed.inspect(|&slot| schema.add_field(slot, Field::Buffered)).is_some()
    }

    /// Puts the error at the node that it is about.
    fn place(&self, error: Error, schema: &Schema) -> Error {
        let Some(Refusal { reason: Reason::Type(found) | Reason::Value(found), wording, .. }) =
            self.refusals.last()
        else {
            return error;
        };
        let alike = self.offers.iter().filter(|offer| offer.found == *found).collect();
        match narrow(alike, wording, schema).first().map(|offer| self.node(offer)) {
            Some(node) if node.id != self.top.id && error.path().is_none() => {
                error.about(node).under_key(node.key().or(node.element_name()).unwrap_or(TEXT))
            }
            _ => error,
        }
    }

    /// Gives a refused node the form that the refusing type wants, and says whether any has changed.
    /// That happens when an untagged variant fails for another reason than this node. It is an error
    /// if a refusal could be about either of two nodes.
    fn change_forms(&self, schema: &mut Schema, overrides: &mut Overrides) -> Result<bool, ()> {
        let mut refused: Vec<(Reason, &str)> = Vec::new();
        let mut counts: HashMap<(Reason, &str), usize> = HashMap::new();
        for key in self.refusals.iter().map(|refusal| (refusal.reason, &*refusal.wording)) {
            *counts.entry(key).or_insert_with(|| {
                refused.push(key);
                0
            }) += 1;
        }
        if refused.is_empty() {
            return Ok(false);
        }
        let mut by_value: HashMap<Found, Vec<&Offer>> = HashMap::new();
        self.offers.iter().for_each(|offer| by_value.entry(offer.found).or_default().push(offer));

        // A loose fit is the last resort of a failed attempt, and the latest refusal the likeliest cause.
        let last_resorts = refused.iter().rev().filter(|_| self.has_failed).map(|&key| (key, true));
        let mut changed = HashSet::new();
        for ((reason, expected), is_last_resort) in
            refused.iter().map(|&key| (key, false)).chain(last_resorts)
        {
            if is_last_resort && !changed.is_empty() {
                break;
            }
            let (Reason::Type(found) | Reason::Value(found)) = reason else { continue };
            let mut offers =
                narrow(by_value.get(&found).cloned().unwrap_or_default(), expected, schema);
            if offers.iter().any(|offer| {
                !schema.expects(offer.place.1, expected) && schema.find_tag_for(offer.place.1)
            }) {
                return Ok(true);
            }
            let want = match (Want::of(expected), reason) {
                (Want::AsItIs, Reason::Type(Found::Text(_))) => Want::NoText,
                (want, _) => want,
            };
            offers.retain(|offer| {
                let (form, fit) = offer.fits.of(want);
                let is_due = is_last_resort || !schema.expects(offer.place.1, expected);
                (fit == Fit::Exact || (fit == Fit::Loose && is_due))
                    && form != offer.form
                    && !changed.contains(&offer.place)
                    && overrides.0.get(&offer.place).is_none_or(|tried| !tried.contains(&form))
            });
            if want == Want::NoText && learn_no_text(&offers, expected, schema) {
                return Ok(true);
            }
            if counts[&(reason, expected)] < offers.len() && !self.are_alike(&offers) {
                return Err(());
            }
            for offer in offers {
                let tried =
                    overrides.0.entry(offer.place).or_insert_with(|| alloc::vec![offer.form]);
                tried.push(offer.fits.of(want).0);
                changed.insert(offer.place);
            }
        }
        Ok(!changed.is_empty())
    }

    /// Whether the type must treat them all the same, as they stand in equal records.
    fn are_alike(&self, offers: &[&Offer]) -> bool {
        offers.windows(2).all(|pair| {
            let (one, other) = (self.node(pair[0]).parent(), self.node(pair[1]).parent());
            pair[0].place.1 == pair[1].place.1
                && (one.map(Node::id) == other.map(Node::id) || one == other)
        })
    }
}

/// The offers in slots that are known to expect this, or all if there are none.
fn narrow<'o>(mut offers: Vec<&'o Offer>, expected: &str, schema: &Schema) -> Vec<&'o Offer> {
    if offers.iter().any(|offer| schema.expects(offer.place.1, expected)) {
        offers.retain(|offer| schema.expects(offer.place.1, expected));
    }
    offers
}

/// A visitor that refuses a text for being text takes none. Says whether that is new.
fn learn_no_text(offers: &[&Offer], expected: &str, schema: &mut Schema) -> bool {
    let mut is_new = false;
    for offer in offers {
        for (wording, want) in schema[offer.place.1].wants.iter_mut().flatten() {
            if wording == expected && *want == Want::AsItIs {
                (*want, is_new) = (Want::NoText, true);
            }
        }
    }
    is_new
}
