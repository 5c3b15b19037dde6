//! A list of no item is null, and one of a single item is that item. So a list's events wait until it has
//! a second item, or ends.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::{Event, Name, Sink, Span};

struct Held {
    /// Without its text. Absent for the start of a list that is undecided, or has turned out to be none.
    event: Option<Event<'static>>,
    text: Range<usize>,
    span: Span,
    name_span: Span,
}

#[derive(Default)]
pub(super) struct Lists {
    /// For each open list, where its start is in `held`, and how many items it has.
    open: Vec<(usize, usize)>,
    undecided: usize,
    held: Vec<Held>,
    texts: String,
}

impl Lists {
    pub fn held_length(&self) -> usize {
        self.texts.len() + self.held.len()
    }

    #[inline(always)]
    pub fn give(&mut self, event: Event<'_>, span: Span, out: &mut impl Sink) {
        if self.undecided == 0 { out.event(event, span) } else { self.hold(event, span) }
    }

    #[inline(never)]
    fn hold(&mut self, event: Event<'_>, span: Span) {
        let (start, name) = (self.texts.len(), event.name());
        self.texts.push_str(&event.text());
        self.held.push(Held {
            event: Some(event.with_name(Name::new("", span))),
            text: start..self.texts.len(),
            span,
            name_span: name.map_or(span, |name| name.span),
        });
    }

    pub fn open(&mut self, span: Span) {
        self.open.push((self.held.len(), 0));
        self.held.push(Held { event: None, text: 0..0, span, name_span: span });
        self.undecided += 1;
    }

    /// Says that an item of the innermost list is about to be given.
    pub fn count_item(&mut self, out: &mut impl Sink) {
        let Some((start, count)) = self.open.last_mut() else { return };
        *count += 1;
        if *count == 2 {
            self.held[*start].event = Some(Event::StartList);
            self.decide(out);
        }
    }

    pub fn close(&mut self, span: Span, out: &mut impl Sink) {
        match self.open.pop() {
            Some((start, 0)) => {
                let held = &mut self.held[start];
                (held.event, held.span.end) = (Some(Event::Null), span.end);
                self.decide(out);
            }
            Some((_, 1)) => self.decide(out),
            _ => self.give(Event::End, span, out),
        }
    }

    fn decide(&mut self, out: &mut dyn Sink) {
        self.undecided -= 1;
        if self.undecided > 0 {
            return;
        }
        for Held { event, text, span, name_span } in self.held.drain(..) {
            let name = Name::new(&self.texts[text], name_span);
            event.inspect(|event| out.event(event.with_name(name), span));
        }
        self.texts.clear();
    }
}
