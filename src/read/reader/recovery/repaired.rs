//! A text with the repairs that have been found, and the way back to its source.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::Span;

/// A text to put in place of a range.
#[derive(Clone)]
pub(super) struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

impl Edit {
    /// What is before it, what it replaces, and what is after it.
    pub fn parts<'t>(&self, text: &'t str) -> (&'t str, &'t str, &'t str) {
        (&text[..self.range.start], &text[self.range.clone()], &text[self.range.end..])
    }

    /// Where `offset` in the edited text was before the edit.
    pub fn undo(&self, offset: usize) -> usize {
        match offset.checked_sub(self.range.start + self.text.len()) {
            Some(after) => self.range.end + after,
            None => offset.min(self.range.start),
        }
    }
}

/// An edit that has been made: where its text is now, and what of the source that has replaced.
struct Made {
    new: Range<usize>,
    old: Range<usize>,
}

pub(super) struct Repaired<'src> {
    pub text: Cow<'src, str>,
    /// In the order of the text.
    made: Vec<Made>,
}

impl<'src> Repaired<'src> {
    pub fn new(source: &'src str) -> Self {
        Self { text: source.into(), made: Vec::new() }
    }

    /// Whether `range` overlaps no earlier edit. Repairs don't repair each other.
    pub fn is_free(&self, range: &Range<usize>) -> bool {
        let next = self.made.get(self.made.partition_point(|made| made.new.end <= range.start));
        next.is_none_or(|made| made.new.start >= range.end)
    }

    pub fn apply(&mut self, Edit { range, text }: &Edit) {
        let old = self.in_source(Span::from(range.clone())).range();
        let index = self.made.partition_point(|made| made.new.end <= range.start);
        let moved = |offset: usize| offset + text.len() - range.len();
        for Made { new, .. } in &mut self.made[index..] {
            *new = moved(new.start)..moved(new.end);
        }
        self.made.insert(index, Made { new: range.start..range.start + text.len(), old });
        self.text.to_mut().replace_range(range.clone(), text);
    }

    /// The span of the source that `span` stands for.
    pub fn in_source(&self, span: Span) -> Span {
        let Range { start, end } = span.range();
        let latest = |count: usize| self.made[..count].last();
        let end = latest(self.made.partition_point(|made| made.new.start < end))
            .map_or(end, |made| made.old.end + end.saturating_sub(made.new.end));
        let start = match latest(self.made.partition_point(|made| made.new.start <= start)) {
            _ if span.start >= span.end => end,
            Some(made) if start < made.new.end => made.old.start,
            Some(made) => made.old.end + (start - made.new.end),
            None => start,
        };
        Span::from(start..end)
    }
}
