//! Text that waits to be joined with the next piece.

use alloc::string::String;
use core::ops::Range;

use crate::Span;
use crate::error::span::offset_in;

/// A single piece stays a range of a whole text, so that the tree can borrow it.
#[derive(Default)]
pub(super) struct JoinedText {
    borrowed: Range<usize>,
    copy: String,
    /// Present unless it is empty.
    span: Option<Span>,
}

impl JoinedText {
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.span.is_none()
    }

    pub fn len(&self) -> usize {
        self.copy.len()
    }

    /// `window` is present if it will not move.
    #[inline(never)]
    pub fn push(&mut self, piece: &str, span: Span, window: Option<&str>) {
        match window.and_then(|window| offset_in(window, piece)) {
            Some(start) if self.is_empty() => self.borrowed = start..start + piece.len(),
            _ => {
                self.detach(window.unwrap_or_default());
                self.copy.push_str(piece);
            }
        }
        self.span = Some(Span { start: self.span.unwrap_or(span).start, end: span.end });
    }

    /// Copies what it has borrowed from `window`.
    pub fn detach(&mut self, window: &str) {
        self.copy.push_str(&window[core::mem::take(&mut self.borrowed)]);
    }

    pub fn get<'t>(&'t self, window: &'t str) -> (&'t str, Span) {
        let text = if self.copy.is_empty() { &window[self.borrowed.clone()] } else { &self.copy };
        (text, self.span.unwrap_or_default())
    }

    pub fn clear(&mut self) {
        self.borrowed = 0..0;
        self.copy.clear();
        self.span = None;
    }
}
