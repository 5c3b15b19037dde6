//! Events that must wait for later ones.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::{Event, Name, Sink, Span};

#[derive(Clone)]
struct Entry {
    /// Without its text. A place that was reserved has none until it is filled.
    event: Option<Event<'static>>,
    text: Range<usize>,
    span: Span,
    name_span: Span,
}

#[derive(Clone, Default)]
pub(crate) struct Held {
    entries: Vec<Entry>,
    texts: String,
}

impl Held {
    /// Roughly how many bytes of input they stand for.
    pub fn length(&self) -> usize {
        self.texts.len() + self.entries.len()
    }

    /// `event` has at most one text, and so is no instruction and no part of a prolog.
    #[inline(never)]
    pub fn push(&mut self, event: Event<'_>, span: Span) {
        let start = self.texts.len();
        self.texts.push_str(&event.text());
        self.entries.push(Entry {
            event: Some(event.with_name(Name::new("", span))),
            text: start..self.texts.len(),
            span,
            name_span: event.name().map_or(span, |name| name.span),
        });
    }

    /// Keeps a place for an event that may yet turn out to be due, and gives its index.
    #[cfg(feature = "mark")]
    pub fn reserve(&mut self, span: Span) -> usize {
        self.entries.push(Entry { event: None, text: 0..0, span, name_span: span });
        self.entries.len() - 1
    }

    /// Puts an event without text in a reserved place, whose span then reaches `end` at least.
    #[cfg(feature = "mark")]
    pub fn fill(&mut self, index: usize, event: Event<'static>, end: u64) {
        let entry = &mut self.entries[index];
        entry.event = Some(event);
        entry.span.end = entry.span.end.max(end);
    }

    pub fn release(&mut self, out: &mut dyn Sink) {
        for Entry { event, text, span, name_span } in self.entries.drain(..) {
            let name = Name::new(&self.texts[text], name_span);
            event.inspect(|event| out.event(event.with_name(name), span));
        }
        self.texts.clear();
    }
}
