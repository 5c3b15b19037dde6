//! The errors that a grammar has recovered from, and what it has reported.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::ops::Range;

use crate::Error;

/// The errors of one parse. Their lines and columns are looked up at the end.
#[derive(Default)]
pub(super) struct Log {
    /// Those that were recovered from.
    pub errors: RefCell<Entries>,
    /// The first of those. A parse without recovery would have ended with it.
    pub first: RefCell<Option<Error>>,
    pub reports: RefCell<Entries>,
    /// A lexer's errors, each with the offset of its token.
    pub bad_tokens: RefCell<Vec<(u64, Error)>>,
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

impl Log {
    /// Drops what was found in this input.
    #[cold]
    pub fn forget(&self, input: Range<usize>) {
        self.errors.borrow_mut().forget(&input);
        self.reports.borrow_mut().forget(&input);
    }
}

#[derive(Clone)]
pub(super) struct Entry {
    pub error: Error,
    /// The offset at which parsing went on after it.
    pub resumed_at: usize,
    /// The offset at which the parser's input ends. That may be a part of the source.
    pub input_end: usize,
}

/// A stack of entries. It shares those of a memoized rule with the memo, so that nested rules need no copies.
#[derive(Default)]
pub(super) struct Entries(Vec<Part>);

#[derive(Clone)]
enum Part {
    One(Entry),
    Shared(Shared),
}

/// The entries of one try of a rule.
#[derive(Clone)]
pub(super) struct Shared {
    parts: Arc<[Part]>,
    reach: Reach,
}

/// What decides whether some entries are forgotten.
#[derive(Clone, Copy)]
struct Reach {
    earliest_resumed_at: usize,
    last_resumed_at: usize,
    input_end: usize,
}

impl Part {
    fn reach(&self) -> Reach {
        match *self {
            Self::One(Entry { resumed_at, input_end, .. }) => {
                Reach { earliest_resumed_at: resumed_at, last_resumed_at: resumed_at, input_end }
            }
            Self::Shared(Shared { reach, .. }) => reach,
        }
    }
}

impl Entries {
    pub fn push(&mut self, entry: Entry) {
        self.0.push(Part::One(entry));
    }

    pub fn last(&self) -> Option<&Entry> {
        let mut last = self.0.last()?;
        loop {
            match last {
                Part::One(entry) => return Some(entry),
                Part::Shared(shared) => last = shared.parts.last()?,
            }
        }
    }

    pub fn last_mut(&mut self) -> Option<&mut Entry> {
        while let Some(Part::Shared(shared)) = self.0.pop_if(|last| matches!(last, Part::Shared(_)))
        {
            self.0.extend_from_slice(&shared.parts);
        }
        match self.0.last_mut()? {
            Part::One(entry) => Some(entry),
            Part::Shared(_) => None,
        }
    }

    pub fn into_vec(mut self) -> Vec<Entry> {
        let mut all = Vec::new();
        while let Some(part) = self.0.pop() {
            match part {
                Part::One(entry) => all.push(entry),
                Part::Shared(shared) => self.0.extend_from_slice(&shared.parts),
            }
        }
        all.reverse();
        all
    }

    fn forget(&mut self, input: &Range<usize>) {
        let is_inside = |part: &mut Part| {
            part.reach().last_resumed_at > input.start && part.reach().input_end <= input.end
        };
        while let Some(part) = self.0.pop_if(is_inside) {
            if let Part::Shared(shared) = part
                && shared.reach.earliest_resumed_at <= input.start
            {
                self.0.extend_from_slice(&shared.parts);
            }
        }
    }

    /// A mark for [`share_from`](Self::share_from).
    pub fn mark(&self) -> usize {
        self.0.len()
    }

    /// The entries that have come since `mark`, if there are any.
    pub fn share_from(&mut self, mark: usize) -> Option<Shared> {
        let reach = self.0.get(mark..)?.iter().map(Part::reach).reduce(|earlier, later| Reach {
            earliest_resumed_at: earlier.earliest_resumed_at.min(later.earliest_resumed_at),
            last_resumed_at: later.last_resumed_at,
            input_end: earlier.input_end.max(later.input_end),
        })?;
        let shared = Shared { parts: self.0.drain(mark..).collect(), reach };
        self.push_shared(&shared);
        Some(shared)
    }

    pub fn push_shared(&mut self, shared: &Shared) {
        self.0.push(Part::Shared(shared.clone()));
    }
}
