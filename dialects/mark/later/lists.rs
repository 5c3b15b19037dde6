//! A list of no item is null, and one of a single item is that item. So a list's events wait until it has
//! a second item, or ends.

use alloc::vec::Vec;

use crate::read::engine::Held;
use crate::read::engine::hooks::Filter;
use crate::{Event, Sink, Span};

#[derive(Clone)]
struct List {
    /// The place that is reserved for its start.
    start: usize,
    item_count: usize,
    /// How many other containers are open inside it.
    depth: usize,
}

#[derive(Clone, Default)]
pub(in crate::dialects::mark) struct Lists {
    open: Vec<List>,
    undecided: usize,
    held: Held,
}

impl Filter for Lists {
    #[inline(always)]
    fn give(
        &mut self,
        event: Event<'_>,
        span: Span,
        out: &mut impl Sink,
    ) -> Result<(), &'static str> {
        if self.open.is_empty() && !matches!(event, Event::StartList) {
            out.event(event, span);
        } else {
            self.give_in_list(event, span, out);
        }
        Ok(())
    }

    fn held_length(&self) -> usize {
        self.held.length()
    }
}

impl Lists {
    #[inline(never)]
    fn give_in_list(&mut self, event: Event<'_>, span: Span, out: &mut dyn Sink) {
        match (event, self.open.last_mut()) {
            (Event::End, Some(List { depth: 0, .. })) => return self.close(span, out),
            (Event::End, Some(list)) => list.depth -= 1,
            (_, Some(list)) => {
                let is_item = list.depth == 0;
                list.item_count += usize::from(is_item);
                list.depth += usize::from(event.opens() && !matches!(event, Event::StartList));
                if is_item && list.item_count == 2 {
                    self.held.fill(list.start, Event::StartList, 0);
                    self.decide(out);
                }
            }
            (_, None) => {}
        }
        if matches!(event, Event::StartList) {
            self.open.push(List { start: self.held.reserve(span), item_count: 0, depth: 0 });
            self.undecided += 1;
        } else {
            self.pass_on(event, span, out);
        }
    }

    fn close(&mut self, span: Span, out: &mut dyn Sink) {
        match self.open.pop() {
            Some(List { start, item_count: 0, .. }) => {
                self.held.fill(start, Event::Null, span.end);
                self.decide(out);
            }
            Some(List { item_count: 1, .. }) => self.decide(out),
            _ => self.pass_on(Event::End, span, out),
        }
    }

    fn pass_on(&mut self, event: Event<'_>, span: Span, out: &mut dyn Sink) {
        if self.undecided == 0 { out.event(event, span) } else { self.held.push(event, span) }
    }

    fn decide(&mut self, out: &mut dyn Sink) {
        self.undecided -= 1;
        if self.undecided == 0 {
            self.held.release(out);
        }
    }
}
