//! The probes, and the search for the one that was refused.
//!
//! A probe is wrappers around nothing, so a type is never handed a value that the input lacks. For the
//! same reason its refusal can't say which probe it was. That is found by bisection.

use alloc::string::String;
use alloc::vec::Vec;
use core::iter::once;

use hashbrown::HashSet;
use serde::de::value::MapDeserializer;
use serde::de::{Deserializer, IntoDeserializer, Visitor};

use super::schema::{Field, Schema, Slot};
use crate::Error;
use crate::serde::internals::Want;
use crate::serde::names::TEXT;
use crate::serde::refusal::{Probe, Reason, Refusal};

/// More wrappers than a type takes off.
pub(super) const WRAPPERS: u8 = 16;

/// What is given in place of a value.
#[derive(Clone, Copy)]
pub(super) enum Hollow {
    /// So many newtypes around a unit. Every type refuses it as a newtype.
    Newtypes(u8),
    /// So many options around a map whose key is an option. Every type refuses it as an option: one
    /// such as `serde_json::Value` takes off the options, and stops at the key.
    Options(u8),
    /// One option around that many newtypes. Only an `Option` refuses it as a newtype.
    OptionOf(u8),
}

impl<'de> Deserializer<'de> for Hollow {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self {
            Self::Newtypes(0) => visitor.visit_unit(),
            Self::Newtypes(count) => visitor.visit_newtype_struct(Self::Newtypes(count - 1)),
            Self::Options(0) => {
                visitor.visit_map(MapDeserializer::new(once((Self::OptionOf(0), ()))))
            }
            Self::Options(count) => visitor.visit_some(Self::Options(count - 1)),
            Self::OptionOf(count) => visitor.visit_some(Self::Newtypes(count)),
        }
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

impl IntoDeserializer<'_, Error> for Hollow {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// Which probes the next attempt gives.
#[derive(Default)]
enum Question {
    /// All of them, to see whether any is refused.
    #[default]
    Any,
    /// Some of `suspects`, of which one is refused.
    Which { kind: Probe, suspects: Vec<Slot>, asked: HashSet<Slot> },
    /// That for one slot, with the wordings of its refusals. It reads otherwise if it is in an `Option`.
    IsOptional(Slot, Vec<String>),
}

#[derive(Default)]
pub(super) struct Probes {
    question: Question,
    /// The slots that were probed when all were, in order.
    given: Vec<(Slot, Probe)>,
    seen: HashSet<Slot>,
    /// The suspects that have once been cleared. They are asked last.
    cleared: HashSet<Slot>,
}

impl Probes {
    /// The probe for a slot, unless this attempt leaves it out.
    pub fn give(&mut self, slot: Slot, kind: Probe) -> Option<Hollow> {
        let is_given = match &self.question {
            Question::Any => {
                if self.seen.insert(slot) {
                    self.given.push((slot, kind));
                }
                true
            }
            Question::IsOptional(asked, _) if *asked == slot => {
                return Some(Hollow::OptionOf(WRAPPERS));
            }
            Question::IsOptional(..) => false,
            // A map must stop at the unknown key, or it would take each name for a field.
            Question::Which { kind: Probe::Value, .. } if kind == Probe::Key => true,
            Question::Which { asked, .. } => asked.contains(&slot),
        };
        is_given.then_some(match kind {
            Probe::Value => Hollow::Newtypes(WRAPPERS),
            Probe::Key => Hollow::Options(WRAPPERS),
        })
    }

    pub fn is_empty(&self) -> bool {
        self.given.is_empty() && matches!(self.question, Question::Any)
    }

    /// Whether a refusal is that of a probe of this kind.
    pub fn is_refused(&self, kind: Probe, refusals: &[Refusal]) -> bool {
        self.given.iter().any(|given| given.1 == kind)
            && refusals.iter().any(|refusal| refusal.probe == Some(kind))
    }

    /// Takes in the refusals of an attempt, and says whether the next has something new to show.
    pub fn learn(&mut self, refusals: &[Refusal], has_failed: bool, schema: &mut Schema) -> bool {
        let (kind, suspects, are_refused, count) = match core::mem::take(&mut self.question) {
            Question::IsOptional(slot, wordings) => {
                self.add_field(slot, wordings, schema);
                for refusal in refusals.iter().filter(|refusal| is_of_a_value(refusal)) {
                    schema.correct(slot, &refusal.wording, Want::Unit, Want::OptionalUnit);
                    schema.correct(slot, &refusal.wording, Want::List, Want::OptionalList);
                    schema[slot].is_optional = true;
                }
                return true;
            }
            Question::Any => {
                let mut kinds = [Probe::Value, Probe::Key].into_iter();
                let Some(kind) = kinds.find(|&kind| self.is_refused(kind, refusals)) else {
                    return false;
                };
                (kind, self.likeliest_first(kind, schema), true, 1)
            }
            Question::Which { kind, mut suspects, asked } => {
                let is_refused = self.is_refused(kind, refusals);
                suspects.retain(|slot| asked.contains(slot) == is_refused);
                self.cleared.extend(asked.iter().filter(|_| !is_refused));
                (kind, suspects, is_refused, asked.len() * 2)
            }
        };
        match (kind, &suspects[..]) {
            // The type has not done the same twice.
            (_, []) => return false,
            (Probe::Value, &[slot]) if are_refused => {
                self.found(slot, refusals, has_failed, schema)
            }
            (Probe::Key, &[slot]) if are_refused => self.close(slot, refusals, schema),
            _ => {
                // One, two, four and so on, as the first is the likeliest; and at most half.
                let asked =
                    suspects[..count.min(suspects.len().div_ceil(2))].iter().copied().collect();
                self.question = Question::Which { kind, suspects, asked };
            }
        }
        true
    }

    fn likeliest_first(&self, kind: Probe, schema: &Schema) -> Vec<Slot> {
        let of_kind = self.given.iter().filter(|given| given.1 == kind);
        let mut slots: Vec<Slot> = of_kind.map(|given| given.0).collect();
        slots.sort_by_key(|slot| {
            (self.cleared.contains(slot), schema[*slot].name.contains(['/', '<', '{']))
        });
        slots
    }

    /// All refusals of a value are about `slot`. There are several in an untagged enum.
    fn found(&mut self, slot: Slot, refusals: &[Refusal], has_failed: bool, schema: &mut Schema) {
        let own = || refusals.iter().filter(|refusal| is_of_a_value(refusal));
        // If more than one enum has given up, the field's own type is an untagged one.
        let given_up = refusals.iter().filter(|refusal| refusal.reason == Reason::Other).count();
        schema[slot].variants = if given_up > usize::from(has_failed) { 1 } else { own().count() };
        schema[slot].is_in_first_variant = refusals.first().is_some_and(is_of_a_value);

        let mut seen = HashSet::new();
        let wordings = own().map(|refusal| &refusal.wording);
        let wordings: Vec<String> =
            wordings.filter(|wording| seen.insert(*wording)).cloned().collect();
        let may_differ = |wording: &String| matches!(Want::of(wording), Want::Unit | Want::List);
        if *schema[slot].name == *TEXT || wordings.iter().any(may_differ) {
            self.question = Question::IsOptional(slot, wordings);
        } else {
            self.add_field(slot, wordings, schema);
        }
    }

    fn add_field(&mut self, slot: Slot, wordings: Vec<String>, schema: &mut Schema) {
        schema.add_field(slot, Field::Buffered);
        schema.set_wants(slot, wordings);
        self.take();
    }

    /// A key that no field has was refused, by a map or a strict struct. All fields came before that.
    fn close(&mut self, key: Slot, refusals: &[Refusal], schema: &mut Schema) {
        let Some(container) = schema[key].parent else { return };
        for refusal in refusals.iter().filter(|refusal| refusal.probe == Some(Probe::Key)) {
            if let Reason::UnknownName(known) = refusal.reason {
                for name in known {
                    let field = schema.inner(container, name);
                    schema.add_field(field, Field::Buffered);
                }
            }
        }
        for slot in self.take() {
            let facts = &schema[slot];
            if facts.parent == Some(container)
                && facts.field == Field::Unknown
                && !facts.name.starts_with('\0')
            {
                schema.ignore(slot);
            }
        }
    }

    /// The slots that were probed and not refused. The next attempt starts afresh.
    pub fn take(&mut self) -> Vec<Slot> {
        self.question = Question::Any;
        self.seen.clear();
        self.given.drain(..).map(|given| given.0).collect()
    }
}

fn is_of_a_value(refusal: &Refusal) -> bool {
    refusal.probe == Some(Probe::Value)
}
