//! The errors that a grammar has recovered from, and what it has reported.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use crate::Error;

/// The errors of one parse. Their lines and columns are looked up at the end.
#[derive(Default)]
pub(super) struct Log {
    /// Those that were recovered from.
    pub errors: RefCell<Vec<Entry>>,
    /// The first of those. A parse without recovery would have ended with it.
    pub first: RefCell<Option<Error>>,
    pub reports: RefCell<Vec<Entry>>,
    /// Whether either list may have an entry.
    pub is_in_use: Cell<bool>,
    /// A `Fault` can't hold a message that was built at run time, so that waits here with its offset.
    pub detailed: RefCell<Option<(usize, Error)>>,
    /// How many bytes have been looked at in a search for a closer, and must be read again.
    pub searched_in_vain: Cell<usize>,
    /// The offset from which recovery has skipped all, to keep time linear.
    pub gave_up_at: Cell<Option<usize>>,
    /// The offset of the latest recovery that skipped nothing, and how many there have been there.
    pub empty_skips: Cell<(usize, u8)>,
}

pub(super) struct Entry {
    pub error: Error,
    /// The offset at which parsing went on after it.
    pub resumed_at: usize,
    /// The offset at which the parser's input ends. That may be a part of the source.
    pub input_end: usize,
}

impl Log {
    /// Drops what was found in the input from `start` to `end`.
    #[cold]
    pub fn forget(&self, start: usize, end: usize) {
        for entries in [&self.errors, &self.reports] {
            let mut entries = entries.borrow_mut();
            while entries
                .pop_if(|entry| entry.resumed_at > start && entry.input_end <= end)
                .is_some()
            {}
        }
    }
}
