//! Checks that a value was read in the form of the type that took it.
//!
//! The variants of an untagged enum share one buffer. A form that was chosen for one of them may be taken by a
//! rival, for which it means something else. Nothing says which variant has won, so the value is read again in the
//! rival's own form. If no more variants fail than before, the form was not needed by the winner.
//!
//! If both types take both forms, a probe stands in for the value. Each variant then fails once, and the first to
//! fail that did not before is the winner.

use alloc::vec::Vec;

use hashbrown::{HashMap, HashSet};

use super::attempt::{Attempt, Offer, Place, Shapes};
use super::fit::{Fit, Fits, Form};
use super::schema::{Schema, Slot};
use crate::serde::internals::Want;
use crate::serde::refusal::{Found, Reason};

/// Another form for the values of one slot.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Swap {
    slot: Slot,
    from: Form,
    to: Form,
    /// Whether the type that wants `from` may take `to` without a refusal.
    is_mutual: bool,
    /// Whether no flattened neighbour can have added to the refusals.
    is_countable: bool,
}

impl Swap {
    /// Such a swap may fail on the items, whose forms a trial does not change.
    fn is_of_lists(self) -> bool {
        [self.from, self.to]
            .iter()
            .all(|form| matches!(form, Form::Words | Form::List | Form::Tuple))
    }
}

struct Trial {
    swap: Swap,
    places: Vec<Place>,
    fits: Fits,
    /// How many refusals there were before the swap.
    refusals: usize,
    /// Whether those can only be the failures of one enum's variants.
    has_one_enum: bool,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Swap,
    /// Both forms can be read, and a probe shows whose is right.
    Choose,
    /// The rival can't read its own form, and a probe shows whether it has won with the other.
    Refuse,
}

/// It can't be told which of two variants has read a value.
pub(super) struct Undecided;

#[derive(Default)]
pub(super) struct Rivals {
    trial: Option<Trial>,
    /// The forms that trials have proved right.
    proved: HashMap<Place, Form>,
    /// Those of the present trial.
    on_trial: HashMap<Place, Form>,
    tried: HashSet<(Place, Form)>,
    /// The swaps whose values have not all fared alike. These are tried shape by shape.
    mixed: HashSet<Swap>,
}

/// It is the probe for a type that can't read the value.
fn own_form(fits: &Fits, want: Want) -> Form {
    match fits.of(want) {
        (_, Fit::No) => Form::Probe,
        (form, _) => form,
    }
}

impl Rivals {
    pub fn form(&self, place: &Place) -> Option<Form> {
        self.on_trial.get(place).or(self.proved.get(place)).copied()
    }

    pub fn is_trying(&self) -> bool {
        self.trial.is_some()
    }

    /// Drops the present trial, which will be made again.
    pub fn cancel(&mut self) {
        self.trial = None;
        self.on_trial.clear();
    }

    /// Starts a trial if an attempt that has succeeded leaves a doubt, and says whether it has.
    pub fn start(&mut self, attempt: &Attempt<'_>, schema: &Schema) -> bool {
        let mut refused: HashMap<(Found, &str), usize> = HashMap::new();
        for refusal in &attempt.refusals {
            if let Reason::Type(found) = refusal.reason {
                *refused.entry((found, &refusal.wording)).or_default() += 1;
            }
        }
        let doubt = |offer: &Offer| self.doubt(offer, &refused, attempt, schema);
        let mut doubts = attempt.offers.iter().filter_map(|offer| Some((offer, doubt(offer)?)));
        let Some((first, swap)) = doubts.next() else { return false };

        let mut shapes = Shapes::new(attempt.top);
        let mut shape =
            |offer: &Offer| self.mixed.contains(&swap).then(|| shapes.around(attempt.node(offer)));
        let own = shape(first);
        let alike = doubts.filter(|&(offer, other)| other == swap && shape(offer) == own);
        let places: Vec<Place> = alike.map(|(offer, _)| offer.place).chain([first.place]).collect();
        self.on_trial.extend(places.iter().map(|&place| (place, swap.to)));
        self.trial = Some(Trial {
            swap,
            places,
            refusals: attempt.refusals.len(),
            has_one_enum: has_one_enum(first, attempt, schema),
            stage: Stage::Swap,
            fits: first.fits,
        });
        true
    }

    /// The swap to the form of a rival that may have taken this offer.
    fn doubt(
        &self,
        offer: &Offer,
        refused: &HashMap<(Found, &str), usize>,
        attempt: &Attempt<'_>,
        schema: &Schema,
    ) -> Option<Swap> {
        let facts = &schema[offer.place.slot];
        let wants = facts.wants.as_ref().filter(|wants| wants.len() > 1)?;
        let count = |wording: &str| refused.get(&(offer.found, wording)).copied().unwrap_or(0);
        let form = |want: Want| own_form(&offer.fits, want);
        let is_owner = |want: &Want| offer.fits.are_alike(offer.form, form(*want));
        // Any type may be in an `Option`, which takes a unit.
        let may_take = |want: &Want| offer.form == Form::Unit || offer.form.may_pass_for(*want);
        let mut takers = wants
            .iter()
            .filter(|(wording, _)| count(wording) == 0)
            .map(|&(_, want)| want)
            .filter(|want| is_owner(want) || may_take(want));
        let mut owners = takers.clone().filter(is_owner);

        // The first that takes it has won, unless it had more to read and something else was refused.
        let explained: usize = wants.iter().map(|(wording, _)| count(wording)).sum();
        let may_have_failed =
            attempt.refusals.len() > explained && (facts.variants > 1 || offer.form.has_members());
        let is_open =
            |want: &Want| !is_owner(want) && !self.tried.contains(&(offer.place, form(*want)));
        let rival =
            if may_have_failed { takers.find(is_open) } else { takers.next().filter(is_open) };
        let to = form(rival?);
        let is_mutual = may_have_failed && owners.any(|owner| to.may_pass_for(owner));
        let slot = offer.place.slot;
        let is_countable = !may_have_failed || schema.is_in_untagged_variant(slot);
        Some(Swap { slot, from: offer.form, to, is_mutual, is_countable })
    }

    /// Takes in the attempt that was made for the present trial.
    pub fn finish(&mut self, attempt: &Attempt<'_>, schema: &Schema) -> Result<(), Undecided> {
        self.on_trial.clear();
        let Some(trial) = self.trial.take() else { return Ok(()) };
        let Trial { swap, ref places, .. } = trial;
        let more =
            attempt.refusals.len().checked_sub(trial.refusals).filter(|_| !attempt.has_failed);
        let is_rivals = match (trial.stage, more) {
            (Stage::Swap, Some(0)) if !swap.is_mutual => swap.to != Form::Probe,
            (Stage::Swap, Some(0)) if trial.has_one_enum => {
                return self.probe(trial, Stage::Choose);
            }
            // The winner can't be counted out. The first form is often right, so an error would break programs.
            (Stage::Swap, Some(0)) => false,
            (Stage::Swap, _) if trial.has_one_enum && swap.is_countable && !swap.is_of_lists() => {
                return self.probe(trial, Stage::Refuse);
            }
            (Stage::Swap, Some(more)) if more >= places.len() => false,
            (Stage::Swap, _) if places.len() > 1 && self.mixed.insert(swap) => return Ok(()),
            (Stage::Swap, _) => false,
            (stage, _) => {
                let winner =
                    attempt.refusals.get(trial.refusals).filter(|last| last.probe.is_some());
                let want = winner.and_then(|winner| schema.want(swap.slot, &winner.wording));
                let has_won = want.is_some_and(|want| own_form(&trial.fits, want) == swap.to);
                if has_won && stage == Stage::Refuse {
                    return Err(Undecided);
                }
                has_won
            }
        };
        self.proved.extend(places.iter().filter(|_| is_rivals).map(|&place| (place, swap.to)));
        self.tried.extend(places.iter().flat_map(|&place| [(place, swap.from), (place, swap.to)]));
        Ok(())
    }

    fn probe(&mut self, trial: Trial, stage: Stage) -> Result<(), Undecided> {
        self.on_trial.extend(trial.places.iter().map(|&place| (place, Form::Probe)));
        self.trial = Some(Trial { stage, ..trial });
        Ok(())
    }
}

/// Whether all values for which variants compete are in, above or beside this one, as far as the types have said.
fn has_one_enum(offer: &Offer, attempt: &Attempt<'_>, schema: &Schema) -> bool {
    let own = offer.place.slot;
    let path = |slot: Slot| core::iter::successors(Some(slot), |&slot| schema[slot].parent);
    let mut seen = HashSet::new();
    attempt.offers.iter().map(|other| other.place.slot).all(|slot| {
        let facts = &schema[slot];
        let is_on_the_path = path(own).any(|above| above == slot);
        let is_shared_field = facts.variants > 1 && facts.parent == schema[own].parent;
        let is_inside = path(slot).skip(1).any(|above| above == own);
        let has_one_type = facts.wants.as_ref().is_none_or(|wants| wants.len() < 2);
        if is_on_the_path {
            seen.insert(slot)
        } else {
            has_one_type || is_shared_field || is_inside
        }
    })
}
