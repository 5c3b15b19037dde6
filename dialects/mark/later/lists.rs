//! A list of no item is null, and one of a single item is that item. So a list's events wait until it has
//! a second item, or ends.

use alloc::vec::Vec;

use crate::read::engine::Held;
use crate::{Event, Sink, Span};

struct Open {
    /// The place that is reserved for its start.
    start: usize,
    item_count: usize,
}

#[derive(Default)]
pub(super) struct Lists {
    open: Vec<Open>,
    undecided: usize,
    held: Held,
}

impl Lists {
    pub fn held_length(&self) -> usize {
        self.held.length()
    }

    #[inline(always)]
    pub fn give(&mut self, event: Event<'_>, span: Span, out: &mut impl Sink) {
        if self.undecided == 0 { out.event(event, span) } else { self.held.push(event, span) }
    }

    pub fn open(&mut self, span: Span) {
        self.open.push(Open { start: self.held.reserve(span), item_count: 0 });
        self.undecided += 1;
    }

    /// Says that an item of the innermost list is about to be given.
    pub fn count_item(&mut self, out: &mut impl Sink) {
        let Some(list) = self.open.last_mut() else { return };
        list.item_count += 1;
        if list.item_count == 2 {
            self.held.fill(list.start, Event::StartList, 0);
            self.decide(out);
        }
    }

    pub fn close(&mut self, span: Span, out: &mut impl Sink) {
        match self.open.pop() {
            Some(Open { start, item_count: 0 }) => {
                self.held.fill(start, Event::Null, span.end);
                self.decide(out);
            }
            Some(Open { item_count: 1, .. }) => self.decide(out),
            _ => self.give(Event::End, span, out),
        }
    }

    fn decide(&mut self, out: &mut dyn Sink) {
        self.undecided -= 1;
        if self.undecided == 0 {
            self.held.release(out);
        }
    }
}
