//! A subtree that is being copied from a reader.

use alloc::boxed::Box;

use crate::error::position::Locator;
use crate::model::Tape;

/// How far a subtree has been read.
pub(super) enum Unfinished {
    /// Its key has been given.
    BeforeValue,
    /// The depth around it, and what has been copied if it is being taken.
    Inside(usize, Option<Box<Record>>),
}

pub(crate) struct Record {
    pub(super) tape: Tape<'static>,
    pub(super) origin: Locator,
    /// The offset at which its latest event ends.
    pub(super) end: u64,
}

#[cfg(any(feature = "xpath", feature = "jsonpath"))]
impl Record {
    /// The index of its latest node.
    pub fn latest(&self) -> u32 {
        self.tape.count() as u32
    }
}
