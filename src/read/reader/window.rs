//! The part of the input that a reader holds, and what it remembers of the part before.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use crate::Error;
use crate::error::Site;
use crate::error::position::{LineIndex, Locator};
use crate::error::span::truncated;
use crate::read::engine::Anchors;

pub(super) struct Window<'a> {
    pub text: Cow<'a, str>,
    /// How much of it the machine has committed.
    pub consumed: usize,
    /// Where it starts.
    pub origin: Locator,
    /// The offset of a record that is being taken, from which nothing may be dropped.
    pub keep_from: Option<u64>,
    /// The latest place that was looked up.
    latest: Locator,
    /// The sites of open containers and keys whose text may be gone, by offset.
    saved: Vec<(u64, Site)>,
    saved_up_to: u64,
    /// The lines of the text, with the offset and the length that it had when they were indexed.
    lines: Option<((u64, usize), LineIndex)>,
}

impl<'a> Window<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text: Cow::Borrowed(text),
            consumed: 0,
            origin: Locator::START,
            keep_from: None,
            latest: Locator::START,
            saved: Vec::new(),
            saved_up_to: 0,
            lines: None,
        }
    }

    /// The index in `text` nearest to `offset`.
    pub fn index(&self, offset: u64) -> usize {
        offset.saturating_sub(self.origin.offset).min(self.text.len() as u64) as usize
    }

    /// The locator at `offset`, or the first after it that is still known. Calls must not go back.
    pub fn seek(&mut self, offset: u64) -> Locator {
        if self.latest.offset < self.origin.offset {
            self.latest = self.origin;
        }
        let range = self.index(self.latest.offset)..self.index(offset.max(self.latest.offset));
        self.latest.advance(&self.text.as_bytes()[range]);
        self.latest
    }

    pub fn locate(&mut self, error: Error) -> Error {
        let text = self.text.as_bytes();
        let extent = (self.origin.offset, self.text.len());
        self.lines.take_if(|(indexed, _)| *indexed != extent);
        let (_, lines) =
            self.lines.get_or_insert_with(|| (extent, LineIndex::new(text, self.origin)));
        error.locate_with(&|offset| match offset.checked_sub(self.origin.offset) {
            Some(at) => {
                let at = usize::try_from(at).ok()?;
                Site::new(&self.text, at, lines.position(text, at)?)
            }
            None => {
                let index = self.saved.binary_search_by_key(&offset, |&(offset, _)| offset).ok()?;
                Some(self.saved[index].1.clone())
            }
        })
    }

    /// Drops the committed text once that is half of the window.
    pub fn slide(&mut self, anchors_of: impl FnOnce(&mut Anchors)) {
        /// Stays, for the excerpt in an error.
        const CONTEXT: usize = 200;

        let limit = self.keep_from.map_or(self.consumed, |offset| self.index(offset));
        let cut = truncated(&self.text, limit.saturating_sub(CONTEXT)).len();
        if cut <= self.text.len() / 2 {
            return;
        }
        let mut anchors = Anchors { from: self.saved_up_to, fresh: Vec::new(), last_kept: None };
        anchors_of(&mut anchors);
        self.saved
            .truncate(self.saved.partition_point(|&(offset, _)| Some(offset) <= anchors.last_kept));
        anchors.fresh.sort_unstable();
        let bytes = self.text.as_bytes();
        let mut locator = self.origin;
        let mut at = 0;
        for offset in anchors.fresh {
            let index = self.index(offset);
            if index >= cut {
                break;
            }
            locator.advance(&bytes[at..index]);
            at = index;
            self.saved
                .extend(Site::new(&self.text, at, locator.position).map(|site| (offset, site)));
        }
        locator.advance(&bytes[at..cut]);
        self.origin = locator;
        self.saved_up_to = locator.offset;
        self.consumed -= cut;
        let text = self.text.to_mut();
        text.drain(..cut);
        text.shrink_to(2 * text.len() + (1 << 20));
    }
}
