//! Holds all of one small value in the queue, so that serde can read it without a tree.

use core::ops::Range;

use super::Events;
use crate::Event;

impl Events<'_> {
    /// The most events of one value that are queued.
    const MAX_QUEUED: usize = 4096;

    /// Where the value that the latest event started is in the queue. It must have only JSON's shapes,
    /// and its text must have come.
    pub fn queue_plain_value(&mut self) -> Option<Range<usize>> {
        if self.unfinished.is_some() || self.conventions.multimaps || self.conventions.is_all_text {
            return None;
        }
        let (mut length, mut depth) = (0, 0);
        loop {
            let start = self.given.checked_sub(1)?;
            if let Some(end) = self.queue.end_of_plain(start + length, &mut depth)? {
                return Some(start..end);
            }
            length = self.queue.len() - start;
            if length > Self::MAX_QUEUED || !self.extend_queue() {
                return None;
            }
        }
    }

    #[inline(always)]
    pub fn queued(&self, index: usize) -> Event<'_> {
        self.queue.get(index, &self.window.text).0
    }

    /// Moves to the last event of a value from [`queue_plain_value`](Self::queue_plain_value).
    pub fn pass_queued(&mut self, value: Range<usize>) {
        if self.queue.step(value.start) == 1 {
            self.depth -= 1;
            self.scopes.close();
        }
        self.given = value.end;
    }
}
