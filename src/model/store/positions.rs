//! The table of arrays' items. `model::positions` fills it.

use alloc::vec::Vec;
use core::sync::atomic::AtomicUsize;

use once_cell::race::OnceBox;

#[derive(Default)]
pub(in crate::model) struct LazyPositions {
    pub table: OnceBox<Positions>,
    /// How many items of long arrays have been passed one by one.
    pub walked: AtomicUsize,
}

pub(in crate::model) struct Positions {
    /// For each node, where its items start in `items`. They end where those of the next node start.
    pub starts: Vec<u32>,
    pub items: Vec<u32>,
}
