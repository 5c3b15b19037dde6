//! Finds the values that were refused in one attempt, and gives them another form.

use alloc::vec::Vec;

use hashbrown::{HashMap, HashSet};

use super::fit::{Fit, Fits, Form};
use super::schema::{Field, Schema, Slot};
use crate::serde::internals::{Want, is_no_variant};
use crate::serde::names::TEXT;
use crate::serde::refusal::{Found, Reason, Refusal, fingerprint};
use crate::{Error, Node, NodeId};

/// How many of the latest refusals may be about the value at which an attempt has failed.
const MAX_VARIANTS: usize = 64;

/// A node in a slot. The fingerprint of its text tells the words of one attribute apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub node: NodeId,
    pub slot: Slot,
    pub text: Found,
}

/// The forms that single nodes of one document have been given in, where the first was refused.
#[derive(Default)]
pub(super) struct Overrides(HashMap<Place, Vec<Form>>);

impl Overrides {
    pub(super) fn get(&self, place: &Place) -> Option<Form> {
        self.0.get(place)?.last().copied()
    }

    fn set(&mut self, offer: &Offer, form: Form) {
        self.0.entry(offer.place).or_insert_with(|| alloc::vec![offer.form]).push(form);
    }
}

/// A value that was given to the buffer.
pub(super) struct Offer {
    pub place: Place,
    pub form: Form,
    pub found: Found,
    pub fits: Fits,
}

/// What was offered and refused in one attempt, probes aside.
pub(super) struct Attempt<'a> {
    pub top: Node<'a>,
    pub offers: Vec<Offer>,
    pub refusals: Vec<Refusal>,
    pub has_failed: bool,
}

impl<'a> Attempt<'a> {
    pub fn node(&self, offer: &Offer) -> Node<'a> {
        self.top.document.node(offer.place.node).unwrap_or(self.top)
    }

    /// A map that is flattened before a struct stops the probes from reaching that struct.
    pub fn add_missing_field(&self, ignored: &HashSet<Slot>, schema: &mut Schema) -> bool {
        // A flattened `Option` swallows the error.
        let missing: HashSet<&str> = self
            .refusals
            .iter()
            .filter(|refusal| refusal.reason == Reason::MissingField)
            .map(|refusal| &*refusal.wording)
            .collect();
        let is_missed = |slot: &Slot| {
            schema[*slot].field == Field::No && missing.contains(&*schema[*slot].name)
        };
        let missed: Vec<Slot> = ignored.iter().copied().filter(is_missed).collect();
        missed.iter().for_each(|&slot| schema.add_field(slot, Field::Buffered));
        !missed.is_empty()
    }

    pub fn misses(&self, field: &str) -> bool {
        let is_it =
            |refusal: &Refusal| refusal.reason == Reason::MissingField && refusal.wording == field;
        self.refusals.iter().any(is_it)
    }

    /// Puts the error at the node that it is about.
    pub fn place(&self, error: Error, schema: &Schema) -> Error {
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
    pub fn change_forms(&self, schema: &mut Schema, overrides: &mut Overrides) -> Result<bool, ()> {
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
                !schema.expects(offer.place.slot, expected) && schema.find_tag_for(offer.place.slot)
            }) {
                return Ok(true);
            }
            if matches!(reason, Reason::Type(_)) && learn_text(&offers, expected, schema) {
                return Ok(true);
            }
            let known = offers.first().and_then(|offer| schema.want(offer.place.slot, expected));
            let want = match (known.unwrap_or_else(|| Want::of(expected)), reason) {
                (Want::AsItIs, Reason::Type(Found::Text(_))) => Want::NoText,
                (want, _) => want,
            };
            offers.retain(|offer| {
                let (form, fit) = offer.fits.of(want);
                let is_due = is_last_resort || !schema.expects(offer.place.slot, expected);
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
            for offer in self.with_those_of_one_shape(offers) {
                if changed.contains(&offer.place) {
                    continue;
                }
                overrides.set(offer, offer.fits.of(want).0);
                changed.insert(offer.place);
            }
        }
        Ok(!changed.is_empty() || (self.has_failed && self.try_other_form(schema, overrides)))
    }

    /// After a refusal that no want explains, gives a refused node any form that it has not had. A visitor may not
    /// say what it wants, and a list of one may be refused for its item.
    fn try_other_form(&self, schema: &Schema, overrides: &mut Overrides) -> bool {
        let is_refused = |offer: &&Offer| {
            let is_about = |refusal: &Refusal| {
                refusal.reason == Reason::Type(offer.found)
                    && schema.expects(offer.place.slot, &refusal.wording)
            };
            self.refusals.iter().rev().take(MAX_VARIANTS).any(is_about)
        };
        let refused: HashSet<NodeId> =
            self.offers.iter().filter(is_refused).map(|offer| offer.place.node).collect();
        let untried = |offer: &Offer| {
            let wants = schema[offer.place.slot].wants.iter().flatten().map(|&(_, want)| want);
            let takes_no_text = schema.has_want(offer.place.slot, Want::NoText);
            // Variants that agree in their wording may differ in having an `Option`.
            let bare = wants.clone().filter_map(Want::without_option);
            let forms = wants.chain(bare).map(|want| offer.fits.of(want));
            let tried = overrides.0.get(&offer.place).map_or(&[][..], |tried| tried);
            let mut forms = forms.chain(offer.fits.other_forms().filter(|_| takes_no_text));
            let is_new = |form: Form| form != offer.form && !tried.contains(&form);
            forms.find(|&(form, fit)| fit != Fit::No && is_new(form)).map(|found| found.0)
        };
        let suspects = self.offers.iter().filter(|offer| refused.contains(&offer.place.node));
        let changes = Vec::from_iter(suspects.filter_map(|offer| Some((offer, untried(offer)?))));
        changes.iter().for_each(|&(offer, form)| overrides.set(offer, form));
        !changes.is_empty()
    }

    /// A list stops at its first bad item. So that a long one takes few attempts, this adds the offers
    /// that must fare the same: those in items with the same names, and texts of the same kinds.
    fn with_those_of_one_shape<'o>(&'o self, refused: Vec<&'o Offer>) -> Vec<&'o Offer> {
        let is_about_shape = |refusal: &Refusal| match refusal.reason {
            Reason::Type(_) | Reason::MissingField => true,
            Reason::Other => is_no_variant(&refusal.wording),
            _ => false,
        };
        if refused.is_empty() || !self.has_failed || !self.refusals.iter().all(is_about_shape) {
            return refused;
        }
        let slots: HashSet<Slot> = refused.iter().map(|offer| offer.place.slot).collect();
        let mut shapes = Shapes::new(self.top);
        let mut key =
            |offer: &Offer| (offer.place.slot, offer.form as u8, shapes.around(self.node(offer)));
        let keys: HashSet<_> = refused.iter().map(|offer| key(offer)).collect();
        // The words of one text share a node, and so can't be told apart by it.
        let is_whole = |offer: &Offer| {
            offer.place.text == Found::Other
                || offer.place.text == Found::text(&self.node(offer).text())
        };
        let others =
            self.offers.iter().filter(|offer| slots.contains(&offer.place.slot) && is_whole(offer));
        others.filter(|offer| keys.contains(&key(offer))).chain(refused).collect()
    }

    /// Whether the type must treat them all the same, as they stand in equal records.
    fn are_alike(&self, offers: &[&Offer]) -> bool {
        offers.windows(2).all(|pair| {
            let one = self.node(pair[0]).parent();
            let other = self.node(pair[1]).parent();
            pair[0].place.slot == pair[1].place.slot
                && (one.map(Node::id) == other.map(Node::id) || one == other)
        })
    }
}

/// Fingerprints of the names in nodes, and of the kinds of their texts.
pub(super) struct Shapes<'a> {
    top: Node<'a>,
    known: HashMap<NodeId, u64>,
}

impl<'a> Shapes<'a> {
    pub fn new(top: Node<'a>) -> Self {
        Self { top, known: HashMap::new() }
    }

    /// That of a node and of each of its ancestors, as any of them may be what picks a variant.
    pub fn around(&mut self, node: Node<'_>) -> u64 {
        let line =
            [node].into_iter().chain(node.ancestors()).take_while(|node| node.id != self.top.id);
        line.fold(0, |below, node| {
            fingerprint((below, *self.known.entry(node.id()).or_insert_with(|| shape(node))))
        })
    }
}

fn shape(node: Node<'_>) -> u64 {
    let parts = [node].into_iter().chain(node.descendants());
    parts.flat_map(|part| [part].into_iter().chain(part.attributes())).fold(0, |before, part| {
        let text = part.as_str().or(part.as_number().map(crate::Number::as_str));
        let fits = text.map(|text| Fits::of_text(text, Fit::Exact));
        let place = (part.key(), part.element_name(), part.next_sibling().is_some());
        fingerprint((before, part.kind() as u8, place, fits.as_ref().map(Fits::class)))
    })
}

/// The offers in slots that are known to expect this, or all if there are none.
fn narrow<'o>(mut offers: Vec<&'o Offer>, expected: &str, schema: &Schema) -> Vec<&'o Offer> {
    if offers.iter().any(|offer| schema.expects(offer.place.slot, expected)) {
        offers.retain(|offer| schema.expects(offer.place.slot, expected));
    }
    offers
}

/// A visitor that refuses a text for being text takes none. Says whether that is new.
fn learn_no_text(offers: &[&Offer], expected: &str, schema: &mut Schema) -> bool {
    let correct =
        |offer: &&&Offer| schema.correct(offer.place.slot, expected, Want::AsItIs, Want::NoText);
    offers.iter().filter(correct).count() > 0
}

/// A visitor that refuses the very form that its wording names, as one for strings that expects
/// "struct Sku" does a map, is given text. Says whether that is new.
fn learn_text(offers: &[&Offer], expected: &str, schema: &mut Schema) -> bool {
    let want = Want::of(expected);
    let is_misnamed = |offer: &&&Offer| {
        !matches!(offer.form, Form::Scalar | Form::Name | Form::Unit | Form::SomeUnit)
            && offer.fits.of(want).0 == offer.form
            && offer.fits.scalar != Fit::No
            // A nil element is given as a unit, whatever its form.
            && !offer.fits.is_nil
    };
    let correct = |offer: &&&Offer| schema.correct(offer.place.slot, expected, want, Want::Text);
    offers.iter().filter(is_misnamed).filter(correct).count() > 0
}
