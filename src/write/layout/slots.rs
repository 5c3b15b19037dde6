//! Matches the members of an edited list with the places of those in the source.

use alloc::vec::Vec;
use core::ops::Range;

use hashbrown::HashMap;

use super::changes::Changes;
use super::source::Source;
use crate::Node;

/// A member in the source, and what becomes of it.
pub(super) struct Slot<'a> {
    pub old: Node<'a>,
    pub range: Range<usize>,
    /// The `,` or `;` after it.
    pub separator: Option<usize>,
    /// Whether `range` holds an entity's nodes that have to be written out.
    pub is_expanded: bool,
    pub new: Option<Node<'a>>,
    /// The members that are added after it, and for the first that stays, before it.
    pub after: Vec<Node<'a>>,
    pub before: Vec<Node<'a>>,
}

impl<'a> Slot<'a> {
    pub fn new(old: Node<'a>, source: &Source<'_>) -> Self {
        let start = source.start(old);
        Self {
            old,
            range: start..source.value_end(old).max(start),
            separator: None,
            is_expanded: false,
            new: None,
            after: Vec::new(),
            before: Vec::new(),
        }
    }
}

/// Gives each new member its own slot, or a removed one's with the same key, or puts it beside one.
pub(super) fn assign<'a>(
    slots: &mut [Slot<'a>],
    members: &[Node<'a>],
    changes: &Changes<'_>,
    is_markup: bool,
) {
    let positions: HashMap<u32, usize> = slots
        .iter()
        .enumerate()
        .filter(|(_, slot)| !slot.is_expanded)
        .map(|(at, slot)| (slot.old.id, at))
        .collect();
    // A member keeps its slot only if that is in order: of `[a, b]` turned into `[b, a]`, only `b` does.
    let mut next = 0;
    let mut own = |member: &Node<'_>| {
        positions
            .get(&changes.first_form(*member)?.id)
            .copied()
            .filter(|&at| at >= next)
            .inspect(|at| next = at + 1)
    };
    let places: Vec<Option<usize>> = members.iter().map(&mut own).collect();
    for (place, &member) in places.iter().zip(members) {
        if let Some(at) = *place {
            slots[at].new = Some(member);
        }
    }
    let mut latest = None;
    let mut leading = Vec::new();
    for (place, &member) in places.into_iter().zip(members) {
        // Only a few slots are tried, to keep time linear.
        let mut free = (latest.map_or(0, |at| at + 1)..slots.len())
            .take(8)
            .take_while(|&at| slots[at].new.is_none());
        let is_like = |slot: &Slot<'_>| {
            slot.old.key() == member.key()
                && (!is_markup || slot.old.is_text() == member.is_text())
                && member.range().is_empty()
        };
        match (place.or_else(|| free.find(|&at| is_like(&slots[at]))), latest) {
            (Some(at), _) => {
                slots[at].new = Some(member);
                latest = Some(at);
            }
            (None, Some(at)) => slots[at].after.push(member),
            (None, None) => leading.push(member),
        }
    }
    match slots.iter().position(|slot| slot.new.is_some()) {
        Some(first) => slots[first].before = leading,
        None if leading.is_empty() => {}
        None => {
            slots[0].new = Some(leading[0]);
            slots[0].after = leading.split_off(1);
        }
    }
}
