//! Keeps the events in the shape of a tree, though some were skipped.

use alloc::vec::Vec;

use crate::model::event::Receiver;
use crate::model::{Container, Latest, Level};
use crate::{Event, Name, Span};

pub(super) struct Shape {
    pub level: Level,
    outer: Vec<Level>,
    pub has_root: bool,
    /// The offset at which the furthest event ends.
    end: u64,
}

impl Shape {
    pub fn new() -> Self {
        Self { level: Level::TOP, outer: Vec::new(), has_root: false, end: 0 }
    }

    pub fn has_key(&self) -> bool {
        self.level.latest == Latest::Key
    }

    /// Gives `null` to a key whose value could not be read.
    pub fn end_member(&mut self, out: &mut dyn Receiver) {
        if self.has_key() {
            self.give(Event::Null, Span::at(self.end, 0), out);
        }
    }

    pub fn give(&mut self, mut event: Event<'_>, mut span: Span, out: &mut dyn Receiver) {
        let nowhere = Span::at(span.start, 0);
        match event {
            Event::Key(_) | Event::Attribute(_) | Event::End => self.end_member(out),
            _ if self.level.container == Some(Container::Object) && !self.has_key() => {
                self.give(Event::Key(Name::new("", nowhere)), nowhere, out);
            }
            _ => {}
        }
        match event {
            Event::Attribute(key) if self.level.has_child => event = Event::Key(key),
            Event::End if span == nowhere => span = Span::at(self.end, 0),
            _ => {}
        }
        // A reader of many values has many roots.
        if self.outer.is_empty() {
            self.level = Level::TOP;
        }
        if self.level.admit(&event).is_err() {
            return;
        }
        self.has_root |= self.level.latest == Latest::Value;
        if let Some(inner) = Level::inside(&event) {
            self.outer.push(core::mem::replace(&mut self.level, inner));
        } else if let Event::End = event {
            self.level = self.outer.pop().unwrap_or(Level::TOP);
        }
        self.end = self.end.max(span.end);
        out.event(event, span);
    }
}
