//! What types have said about themselves. It only saves attempts: a value reads the same without it.

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::TypeId;
use core::ops::{Index, IndexMut};

use hashbrown::HashMap;

use crate::serde::internals::{self, Want};

/// A place in a type: its top, a field of that, an item of that field, and so on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Slot(usize);

/// The part of a type that the next value in the buffer is for.
#[derive(Clone, Copy)]
pub(super) enum TypePart {
    /// The type that is being read.
    Top,
    Slot(Slot),
    /// A field of an untagged enum whose later variants would lose another of the element's members.
    FirstVariant(Slot),
    /// The next item of a list, or that of this index in a tuple.
    Item(Slot, Option<usize>),
    /// Something that takes any value, such as a `serde_json::Value`.
    Any,
}

// The names of the slots that are no fields.
pub(super) const ITEM: &str = "\0item";
pub(super) const OTHER_KEYS: &str = "\0other";
pub(super) const UNKNOWN_KEY: &str = "\0unknown";
/// Starts the name of the slot for one variant.
pub(super) const VARIANT: &str = "\0=";

/// Whether there is a field of a slot's name.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Field {
    #[default]
    Unknown,
    No,
    Buffered,
    /// One beside the flattened ones, which is read at once.
    Direct,
}

#[derive(Default)]
pub(crate) struct Facts {
    pub name: Arc<str>,
    pub parent: Option<Slot>,
    pub field: Field,
    /// What refused a probe here, in order: several in an untagged enum, none if it is ignored.
    pub wants: Option<Vec<(String, Want)>>,
    /// How many variants of an untagged enum have this field, and whether the first does.
    pub variants: usize,
    pub is_in_first_variant: bool,
    /// Whether it is in an `Option`. That is asked only where it matters.
    pub is_optional: bool,
    /// The slots inside it that are fields.
    pub fields: Vec<Slot>,
    /// The field whose text picks the variant, and so the other fields.
    pub tag: Option<Slot>,
    /// When a probe here last went unrefused.
    pub ignored_at: u64,
    /// The courses of a reading for which that is known to hold. An untagged variant that was not
    /// reached might have refused it.
    pub ignored_in: Vec<u64>,
    inner: HashMap<Arc<str>, Slot>,
    /// The slot above it that has the same type, if the type is recursive.
    same_as: Option<Slot>,
}

#[derive(Default)]
pub(crate) struct Schema {
    slots: Vec<Facts>,
    tops: HashMap<TypeId, Slot>,
    /// The fields that a visitor must be offered even when nothing matches: they may be empty lists.
    required: Vec<(TypeId, Arc<str>)>,
    /// Counts attempts.
    pub(super) clock: u64,
}

impl Index<Slot> for Schema {
    type Output = Facts;

    fn index(&self, slot: Slot) -> &Facts {
        &self.slots[slot.0]
    }
}

impl IndexMut<Slot> for Schema {
    fn index_mut(&mut self, slot: Slot) -> &mut Facts {
        &mut self.slots[slot.0]
    }
}

impl Schema {
    pub fn is_empty(&self) -> bool {
        self.slots.is_empty()
    }

    /// Forgets all once the names in a long input have made it large.
    pub(super) fn limit_size(&mut self) {
        if self.slots.len() > 10_000 {
            *self = Self::default();
        }
    }

    pub(super) fn top(&mut self, id: TypeId) -> Slot {
        *self.tops.entry(id).or_insert_with(|| {
            self.slots.push(Facts::default());
            Slot(self.slots.len() - 1)
        })
    }

    /// The slot that holds the facts about what is inside `slot`.
    pub(super) fn shared(&self, slot: Slot) -> Slot {
        self[slot].same_as.unwrap_or(slot)
    }

    pub(super) fn inner(&mut self, outer: Slot, name: &str) -> Slot {
        let outer = self.shared(outer);
        if let Some(&slot) = self[outer].inner.get(name) {
            return slot;
        }
        let slot = Slot(self.slots.len());
        let name = Arc::<str>::from(name);
        self[outer].inner.insert(name.clone(), slot);
        self.slots.push(Facts { name, parent: Some(outer), ..Facts::default() });
        slot
    }

    /// Whether it is a field that the variants of an untagged enum may give different types.
    pub(super) fn is_in_untagged_variant(&self, slot: Slot) -> bool {
        let container = self[slot].parent.filter(|_| self[slot].field == Field::Buffered);
        container.is_some_and(|container| {
            self[container].wants.as_ref().is_some_and(|wants| wants.len() > 1)
        })
    }

    pub(super) fn has_want(&self, slot: Slot, wanted: Want) -> bool {
        self[slot].wants.iter().flatten().any(|&(_, want)| want == wanted)
    }

    pub(super) fn expects(&self, slot: Slot, expected: &str) -> bool {
        self[slot].wants.iter().flatten().any(|(wording, _)| wording == expected)
    }

    pub(super) fn add_field(&mut self, slot: Slot, field: Field) {
        if matches!(self[slot].field, Field::Unknown | Field::No)
            && let Some(parent) = self[slot].parent.filter(|_| !self[slot].name.starts_with('\0'))
        {
            self[slot].field = field;
            self[parent].fields.push(slot);
        }
    }

    /// Notes that no type has refused a probe here.
    pub(super) fn ignore(&mut self, slot: Slot) {
        let clock = self.clock;
        let facts = &mut self[slot];
        match facts.field {
            Field::Unknown if facts.parent.is_some() && !facts.name.starts_with('\0') => {
                facts.field = Field::No
            }
            _ => _ = facts.wants.get_or_insert_default(),
        }
        facts.ignored_at = clock;
    }

    /// Notes that the type of this wording wants `right` and not `wrong`, and says whether that is new.
    pub(super) fn correct(&mut self, slot: Slot, expected: &str, wrong: Want, right: Want) -> bool {
        let mut wants = self[slot].wants.iter_mut().flatten();
        let known = wants.find(|(wording, want)| wording == expected && *want == wrong);
        known.map(|(_, want)| *want = right).is_some()
    }

    /// What the type of this wording is known to want here.
    pub(super) fn want(&self, slot: Slot, expected: &str) -> Option<Want> {
        self[slot]
            .wants
            .iter()
            .flatten()
            .find(|(wording, _)| wording == expected)
            .map(|known| known.1)
    }

    pub(super) fn set_tag(&mut self, slot: Slot) {
        if let Some(parent) = self[slot].parent.filter(|_| !self[slot].name.starts_with('\0')) {
            self[parent].tag.get_or_insert(slot);
        }
    }

    /// A slot has turned out to have two types, so an enum beside or above it may be an adjacent tag.
    /// Says whether there is one that is not taken for a tag yet.
    pub(super) fn find_tag_for(&mut self, slot: Slot) -> bool {
        let is_enum = |field: &Slot| self.has_want(*field, Want::Enum);
        let mut path = core::iter::successors(Some(slot), |&slot| self[slot].parent);
        let found = path.find_map(|inner| {
            let container = &self[self[inner].parent?];
            container
                .fields
                .iter()
                .copied()
                .filter(|&field| field != inner && container.tag.is_none())
                .find(is_enum)
        });
        found.inspect(|&tag| self.set_tag(tag)).is_some()
    }

    pub(super) fn set_wants(&mut self, slot: Slot, expected: Vec<String>) {
        let wants: Vec<(String, Want)> =
            expected.into_iter().map(|text| (text.clone(), Want::of(&text))).collect();
        let above: Vec<Slot> =
            core::iter::successors(self[slot].parent, |&slot| self[slot].parent).collect();

        // An adjacent tag is asked for as any enum is. Where such an enum is flattened, nothing tells
        // the two apart, so at the top all enums count as tags.
        let holder = above
            .iter()
            .find(|&&slot| !self[slot].name.starts_with(VARIANT) || self[slot].wants.is_some());
        let may_be_adjacent = holder.is_some_and(|&holder| match &self[holder].wants {
            Some(wants) if self[holder].parent.is_some() => {
                wants.iter().any(|(text, _)| internals::is_adjacently_tagged(text))
            }
            _ => true,
        });
        if wants
            .iter()
            .any(|&(_, want)| want == Want::Tag || (want == Want::Enum && may_be_adjacent))
        {
            self.set_tag(slot);
        }

        // Else a recursive type would have a slot for each path in the input, and each costs attempts.
        let names_a_type =
            wants.len() > 1 || wants.iter().any(|(text, _)| internals::names_a_type(text));
        let is_same = |other: &Slot| {
            let known = self[*other].wants.as_ref();
            known.is_some_and(|known| {
                known.iter().map(|want| &want.0).eq(wants.iter().map(|want| &want.0))
            }) && (names_a_type
                || (self[slot].name.starts_with(VARIANT) && self[slot].name == self[*other].name))
        };
        self[slot].same_as = above.into_iter().find(is_same);
        self[slot].wants = Some(wants);
    }

    pub(super) fn required(&self, visitor: TypeId) -> Vec<Arc<str>> {
        self.required
            .iter()
            .filter(|(known, _)| *known == visitor)
            .map(|(_, field)| field.clone())
            .collect()
    }

    pub(super) fn add_required(&mut self, visitor: TypeId, field: &str) {
        if !self.required.iter().any(|known| known.0 == visitor && *known.1 == *field) {
            self.required.push((visitor, field.into()));
        }
    }
}
