//! Joins pieces of text that adjoin into one string.

use alloc::string::String;

use crate::combinators::inlining::rarely;
use crate::{Event, Sink, Span};

#[derive(Default)]
pub(crate) struct PendingText {
    text: String,
    pub span: Span,
}

impl PendingText {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// The buffer to which the piece at `span` is to be added.
    #[inline]
    pub fn extend(&mut self, span: Span) -> &mut String {
        self.span.start = if self.is_empty() { span.start } else { self.span.start };
        self.span.end = span.end;
        &mut self.text
    }

    /// Gives what has been gathered, if anything, as one string.
    #[inline(always)]
    pub fn flush(&mut self, out: &mut (impl Sink + ?Sized)) {
        if !self.is_empty() {
            rarely();
            self.give(out);
        }
    }

    #[inline(never)]
    fn give(&mut self, out: &mut (impl Sink + ?Sized)) {
        out.event(Event::String(&self.text), self.span);
        self.text.clear();
    }
}
