//! The errors that a grammar has recovered from.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use crate::Error;

/// The errors of one parse. Their lines and columns are looked up at the end.
#[derive(Default)]
pub(super) struct Log {
    /// Each error, and the offset at which parsing went on after it.
    pub(super) errors: RefCell<Vec<(Error, usize)>>,
    /// The first of all. A parse without recovery would have ended with it.
    pub(super) first: RefCell<Option<Error>>,
    pub(super) has_errors: Cell<bool>,
    /// A `Fault` can't hold a message that was built at run time, so that waits here with its offset.
    pub(super) detailed: RefCell<Option<(usize, Error)>>,
    pub(super) searched_in_vain: Cell<usize>,
}
