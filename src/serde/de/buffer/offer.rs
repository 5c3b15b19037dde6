//! Gives one value to serde's buffer, in the form that its type wants.

use alloc::format;
use alloc::string::String;

use serde::de::{Deserializer, Visitor};

use super::attempt::{Offer, Place};
use super::fit::{Fit, Fits, Form};
use super::probe::{Hollow, WRAPPERS};
use super::schema::{ITEM, Slot, TypePart};
use crate::Error;
use crate::combinators::is_space;
use crate::model::Kind;
use crate::serde::de::members::content;
use crate::serde::de::scalar::{boolean, double, numeral, single};
use crate::serde::de::view::{De, View};
use crate::serde::internals::{self, Want};
use crate::serde::names::is_nil;
use crate::serde::refusal::{Found, Probe};

/// What is tried where the type can't be asked.
const GUESSES: [Want; 3] =
    [Want::Bool, Want::Integer { min: i64::MIN as i128, max: u64::MAX as i128 }, Want::Double];

impl<'a, 'de> De<'a, 'de> {
    /// The slot of the next value, or `None` if any form will do.
    fn next_slot(&self) -> Option<Slot> {
        let mut frame = self.context.prober.frame.borrow_mut();
        let mut schema = self.context.prober.schema.borrow_mut();
        match frame.target {
            TypePart::Top => Some(schema.top(frame.owner)),
            TypePart::Slot(slot) | TypePart::FirstVariant(slot) => Some(slot),
            TypePart::Item(list, None) => Some(schema.inner(list, ITEM)),
            TypePart::Item(tuple, Some(index)) => {
                // serde's longest tuples are arrays of 32.
                frame.target = TypePart::Item(tuple, Some((index + 1).min(32)));
                Some(schema.inner(tuple, &format!("{ITEM}{index}")))
            }
            TypePart::Any => None,
        }
    }

    pub(super) fn with_target<R>(&self, target: TypePart, read: impl FnOnce() -> R) -> R {
        let outer = core::mem::replace(&mut self.context.prober.frame.borrow_mut().target, target);
        let result = read();
        self.context.prober.frame.borrow_mut().target = outer;
        result
    }

    /// Whether the items of the list that is being buffered are enums.
    pub fn buffers_enums(&self) -> bool {
        let TypePart::Item(list, None) = self.context.prober.frame.borrow().target else {
            return false;
        };
        let mut schema = self.context.prober.schema.borrow_mut();
        let item = schema.inner(list, ITEM);
        schema.has_want(item, Want::Enum)
    }

    /// For a buffer inside an adapter's visitor. With one attempt it gets text, and a refusal of that is noticed
    /// even if the type swallows it.
    #[inline(never)]
    pub fn wrapped_buffer<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let prober = &self.context.prober;
        if prober.frame.borrow().can_retry {
            return self.buffer(visitor);
        }
        prober.search(|search| search.is_wrapped = true);
        let mut joined = String::new();
        let leaf = self.leaf(&mut joined).ok().filter(|_| !matches!(self.view, View::Absent(_)));
        if let Some((leaf, text)) = leaf.and_then(|leaf| Some((leaf, leaf.text()?))) {
            let slot = prober.schema.borrow_mut().top(typeid::of::<V>());
            let place = Place { node: self.node.id(), slot, text: Found::text(text) };
            let fits = self.fits(self.single(&mut String::new()).ok(), Some(leaf), false, false);
            let offer = Offer { place, form: Form::Scalar, found: leaf.found(), fits };
            prober.search(|search| search.offers.push(offer));
        }
        self.as_it_is(visitor)
    }

    #[inline(never)]
    pub fn buffer<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let target = self.context.prober.frame.borrow().target;
        let is_item = matches!(target, TypePart::Item(..));
        let Some(slot) = self.next_slot().filter(|_| !matches!(self.view, View::Absent(_))) else {
            return self.with_target(TypePart::Any, || self.as_it_is(visitor));
        };
        let can_ask = self.context.prober.frame.borrow().can_retry;
        let (is_known, takes_any) = match &self.context.prober.schema.borrow()[slot].wants {
            Some(wants) => (true, wants.iter().all(|(expected, _)| internals::takes_any(expected))),
            None => (!can_ask, false),
        };
        if !is_known {
            return match self.context.prober.search(|search| search.probes.give(slot, Probe::Value))
            {
                Some(probe) => probe.deserialize_any(visitor),
                None => self.with_target(TypePart::Any, || self.as_it_is(visitor)),
            };
        }
        if takes_any {
            if self.context.prober.schema.borrow()[slot]
                .wants
                .as_ref()
                .is_some_and(|wants| wants.is_empty())
            {
                self.context.prober.search(|search| search.ignored.insert(slot));
            }
            return self.with_target(TypePart::Any, || self.as_it_is(visitor));
        }

        let mut joined = String::new();
        let mut inner = String::new();
        let one = if self.is_several() { None } else { Some(self.single(&mut joined)?) };
        let is_scalar = |one: &De<'_, '_>| !one.is_element() || one.holds_a_scalar();
        let leaf = one.filter(is_scalar).map(|one| one.leaf(&mut inner)).transpose()?;
        let text = leaf.and_then(|leaf| leaf.text());
        let mut fits = self.fits(
            one,
            leaf,
            is_item,
            self.context.prober.schema.borrow().is_in_untagged_variant(slot),
        );
        let place =
            Place { node: self.node.id(), slot, text: text.map_or(Found::Other, Found::text) };
        fits.has_renamed_keys = fits.map != Fit::No
            && one.is_some_and(|one| one.is_element() && one.has_renamed_keys(slot));
        let form = self.context.prober.search(|search| search.rivals.form(&place));
        let form = form
            .or_else(|| self.context.prober.overrides.borrow().get(&place))
            .or_else(|| self.wanted_form(slot, target, &fits));
        let form = form.unwrap_or(if can_ask && fits.scalar != Fit::No {
            Form::Scalar
        } else {
            fits.natural()
        });
        let offer = |found: Found| {
            self.context
                .prober
                .search(|search| search.offers.push(Offer { place, form, found, fits }));
        };

        let number = text.and_then(numeral).unwrap_or_default();
        match (form, one, leaf) {
            (Form::Probe, ..) => Hollow::Newtypes(WRAPPERS).deserialize_any(visitor),
            (Form::Subtree, Some(one), _) => visitor.visit_bytes(&one.packed()),
            _ if fits.is_nil && !matches!(form, Form::List | Form::Variant) => {
                offer(Found::Unit);
                visitor.visit_unit()
            }
            (Form::Scalar, _, Some(leaf)) => {
                offer(leaf.found());
                self.with_target(TypePart::Any, || leaf.plain(visitor))
            }
            (Form::Name, ..) => {
                let name = text.unwrap_or_default().trim_matches(is_space);
                offer(Found::text(name));
                self.context.visit_str(name, visitor)
            }
            (Form::SomeUnit, ..) => {
                offer(Found::Unit);
                Hollow::OptionOf(0).deserialize_any(visitor)
            }
            (Form::Bool, ..) => {
                let value = text.and_then(boolean).unwrap_or_default();
                offer(Found::Bool(value));
                visitor.visit_bool(value)
            }
            (Form::Integer | Form::Single | Form::Double, ..) => {
                // An `f64` serves both, if another variant wants one.
                let is_single = form == Form::Single
                    && (fits.rounds_twice
                        || !self.context.prober.schema.borrow().has_want(slot, Want::Double));
                let float =
                    if is_single { number.parse::<f32>().map(f64::from) } else { number.parse() };
                // Signed, because a tag would take an unsigned number for the index of a variant.
                match (number.parse::<i64>(), number.parse::<u64>()) {
                    (Ok(value), _)
                        if value != 0 || form == Form::Integer || !number.starts_with('-') =>
                    {
                        offer(Found::number(value as f64));
                        visitor.visit_i64(value)
                    }
                    (_, Ok(value)) => {
                        offer(Found::number(value as f64));
                        visitor.visit_u64(value)
                    }
                    _ => {
                        offer(Found::number(float.unwrap_or_default()));
                        if is_single { single(number, visitor) } else { double(number, visitor) }
                    }
                }
            }
            (Form::Unit, ..) => {
                offer(Found::Unit);
                visitor.visit_unit()
            }
            (Form::Map, Some(one), _) => {
                offer(Found::Map);
                one.wrapped(Kind::Object).unwrap_or(one).fields(slot, visitor)
            }
            (Form::Entries, Some(one), _) => {
                offer(Found::Map);
                one.entries(slot, visitor)
            }
            (Form::Variant, Some(one), _) => {
                offer(Found::Map);
                one.variant_entry(slot, visitor)
            }
            _ => {
                offer(Found::List);
                let is_tuple = form == Form::Tuple;
                self.with_target(TypePart::Item(slot, is_tuple.then_some(0)), || match form {
                    Form::Words => self.words(visitor),
                    _ => self.sequence(is_tuple.then_some(2), visitor),
                })
            }
        }
    }

    /// The form for the first of the slot's types that the node fits. `<n>5</n>` is an integer for a `u8`.
    fn wanted_form(&self, slot: Slot, target: TypePart, fits: &Fits) -> Option<Form> {
        let schema = self.context.prober.schema.borrow();
        let Some(wants) = &schema[slot].wants else { return fits.first(GUESSES, Fit::Exact) };
        let wants = wants.iter().map(|&(_, want)| want);
        let best =
            if matches!(target, TypePart::FirstVariant(_)) { Fit::Loose } else { Fit::Exact };
        // A later variant for strings would take a trimmed name without a word.
        let first = fits.first(wants.clone(), best).filter(|&form| form != Form::Name);
        first
            .or_else(|| fits.first(wants.clone(), Fit::Exact))
            .or_else(|| fits.first(wants, Fit::Loose))
            // A struct that misses a field does not say where, so it gets its keys first.
            .map(|form| {
                if form == Form::Entries && schema.has_want(slot, Want::Map) {
                    Form::Map
                } else {
                    form
                }
            })
    }

    /// `one` is the only node that matches, and `leaf` the scalar that it holds.
    fn fits(
        &self,
        one: Option<De<'_, 'de>>,
        leaf: Option<De<'_, 'de>>,
        is_item: bool,
        is_in_variant: bool,
    ) -> Fits {
        let mut fits = Fits::default();
        let Some(one) = one else {
            fits.list = Fit::Exact;
            return fits;
        };
        let is_bare = !one.is_element() || one.is_bare();
        match leaf.map(|leaf| (leaf.text(), leaf.node.kind())) {
            Some((Some(text), _)) => fits = Fits::of_text(text, Fit::exact_if(is_bare)),
            Some((None, Kind::Array | Kind::List)) => {
                fits.list = Fit::Exact;
                fits.is_array = true;
            }
            Some((None, Kind::Object)) => {
                fits.map = Fit::Exact;
                fits.variant = Fit::Exact;
            }
            Some((None, _)) => fits.scalar = Fit::exact_if(is_bare),
            None => {}
        }
        fits.is_nil = one.is_element() && is_nil(one.node);
        fits.has_more_than_a_variant = !is_bare;
        // One match is a list of one, where the dialect repeats keys for a list. For an enum like
        // `serde_json::Value`, an element with members is still a map first.
        let is_repeatable =
            one.is_element() || one.text().is_some() || self.node.document.conventions.multimaps;
        if fits.list == Fit::No && is_repeatable && !matches!(one.view, View::Word(_)) {
            fits.list = Fit::exact_if(
                one.is_element()
                    && matches!(self.view, View::Group(_))
                    && (leaf.is_some() || is_in_variant),
            );
        }
        if one.is_element() && fits.map == Fit::No {
            fits.map = if leaf.is_some_and(|leaf| leaf.node.kind().is_sequence()) {
                Fit::No
            } else {
                Fit::exact_if(leaf.is_none() || !is_bare)
            };
            let mut children = content(one.node).filter(|child| !child.is_text() || leaf.is_none());
            let names_a_variant = matches!(one.view, View::Child)
                || (children
                    .next()
                    .is_some_and(|only| only.kind() == Kind::Element || only.has_key())
                    && children.next().is_none());
            fits.variant = if names_a_variant { Fit::Exact } else { Fit::No };
        } else if is_item && one.node.is_text() && matches!(one.view, View::Text(_)) {
            fits.variant = Fit::Exact;
        }
        fits
    }

    /// What [`plain`](Self::plain) gives.
    fn found(&self) -> Found {
        match (self.text(), self.node.kind()) {
            (Some(text), _) => Found::text(self.trimmed(text)),
            (_, Kind::String | Kind::Symbol | Kind::Datetime) => Found::text(self.node.raw_text()),
            (_, Kind::Number | Kind::Decimal) => {
                Found::number(self.node.as_f64().unwrap_or_default())
            }
            (_, Kind::Null) => Found::Unit,
            _ => self.node.as_bool().map_or(Found::Other, Found::Bool),
        }
    }
}
