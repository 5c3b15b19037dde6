//! Removes members from a list, with their comments, their separators and the whitespace that only they needed.

use alloc::vec::Vec;
use core::ops::Range;

use super::slots::Slot;
use super::source::Source;
use crate::Node;

struct Cut {
    range: Range<usize>,
    /// Whether a later member is to take its place.
    is_followed: bool,
    /// Whether a comment comes before it in the new text, which must still end its line.
    is_after_comment: bool,
    /// Whether it is a separator with no member left before it.
    is_first: bool,
}

pub(super) struct Removal<'s> {
    source: &'s Source<'s>,
    /// Where the list starts, if that is a block. Its first member may share a line with a marker.
    block_start: Option<usize>,
    is_text: bool,
    cuts: Vec<Cut>,
}

impl<'s> Removal<'s> {
    pub fn new(source: &'s Source<'s>, container: Option<Node<'_>>, is_text: bool) -> Self {
        let block = container.filter(|&container| source.is_block(container));
        let block_start = block.map(|block| source.value_range(block).start);
        Self { source, block_start, is_text, cuts: Vec::new() }
    }

    fn cut(&mut self, range: Range<usize>) -> &mut Cut {
        let index = self.cuts.len();
        self.cuts.push(Cut { range, is_followed: false, is_after_comment: false, is_first: false });
        &mut self.cuts[index]
    }

    pub fn remove_comments(&mut self, slot: &Slot<'_>) {
        let line_end = self.source.line_end_of(slot.old);
        for comment in line_end.iter().flat_map(|line_end| line_end.comments) {
            self.cut(comment.clone());
        }
    }

    /// Removes the slots at the start of a list, and all their separators.
    pub fn remove_first(&mut self, slots: &[Slot<'_>], is_followed: bool) {
        for slot in slots {
            self.cut(slot.range.clone()).is_followed = is_followed;
            self.remove_comments(slot);
            if let Some(at) = slot.separator {
                let cut = self.cut(at..at + 1);
                cut.is_first = true;
                cut.is_followed = is_followed;
            }
        }
    }

    /// Removes the slots of `run` after its first, and all its separators but one.
    pub fn remove_after(
        &mut self,
        run: &[Slot<'_>],
        kept_separator: Option<usize>,
        is_followed: bool,
        is_after_comment: bool,
    ) {
        for slot in &run[1..] {
            let cut = self.cut(slot.range.clone());
            cut.is_followed = is_followed;
            cut.is_after_comment = is_after_comment || run[0].old.kind().is_remark();
            self.remove_comments(slot);
        }
        for at in
            run.iter().filter_map(|slot| slot.separator).filter(|&at| Some(at) != kept_separator)
        {
            let starts_line = self.source.margin(at).is_some();
            self.cut(at..at + 1).is_followed = is_followed && starts_line;
        }
    }

    pub fn ranges(mut self) -> Vec<Range<usize>> {
        let mut cuts = core::mem::take(&mut self.cuts);
        if self.is_text {
            return cuts.into_iter().map(|cut| cut.range).collect();
        }
        cuts.sort_by_key(|cut| cut.range.start);
        cuts.dedup_by(|next, cut| {
            let gap = cut.range.end..next.range.start;
            let is_joined = self.source.spaces(gap.clone()).is_some()
                || (self.source.is_one_step(gap) && (next.is_first || self.starts_line(cut)));
            if is_joined {
                cut.range.end = next.range.end;
                cut.is_followed |= next.is_followed;
                cut.is_after_comment |= next.is_after_comment;
            }
            is_joined
        });
        cuts.iter().map(|cut| self.with_whitespace(cut)).collect()
    }

    fn starts_line(&self, cut: &Cut) -> bool {
        self.source.margin(cut.range.start).is_some() || Some(cut.range.start) == self.block_start
    }

    fn with_whitespace(&self, cut: &Cut) -> Range<usize> {
        let source = self.source;
        let Range { start, end } = cut.range;
        let ends_line = source.is_at_line_end(source.after_spaces(end));
        let before_margin = &source.text[..source.before_spaces(start)];
        let previous_line =
            ["\r\n", "\n", "\r"].iter().find_map(|end| before_margin.strip_suffix(end));
        match previous_line.filter(|_| Some(start) != self.block_start) {
            // With the line break before it, since what is added after a member goes before the next one.
            Some(previous) if ends_line => previous.len()..source.after_spaces(end),
            None if ends_line && self.starts_line(cut) => {
                let next = source.after_whitespace(end);
                let would_join_marker =
                    source.comment_at(next).is_some() && source.margin(start).is_none();
                start..if would_join_marker || !cut.is_followed { end } else { next }
            }
            _ if cut.is_followed && !ends_line => start..source.after_spaces(end),
            // The closer goes up to the line before, unless a comment ends that.
            Some(_) if cut.is_after_comment || source.comment_before(start).is_some() => {
                start..source.after_spaces(end)
            }
            Some(_) if source.comment_at(source.after_spaces(end)).is_some() => {
                start..source.after_spaces(end)
            }
            Some(_) => source.before_whitespace(start)..end,
            None => before_margin.len()..end,
        }
    }
}
