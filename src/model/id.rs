//! Ids that know their document.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering};

/// Names a node without borrowing its document, so that it can be edited.
///
/// It stays valid through edits, and in a clone that is made after the node. Any other document
/// refuses it, even one that was read from the same text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId {
    pub(crate) index: u32,
    owner: usize,
}

/// Which document made each node: this one, or one that it was cloned from.
pub(super) struct Owners {
    own: usize,
    /// For each document that this one descends from, how many nodes it had when it was cloned.
    earlier: Vec<(u32, usize)>,
}

impl Owners {
    #[inline]
    pub fn new() -> Self {
        static NEXT: AtomicUsize = AtomicUsize::new(0);
        Self { own: NEXT.fetch_add(1, Ordering::Relaxed), earlier: Vec::new() }
    }

    /// Those of a clone of a document with `count` nodes.
    pub fn of_clone(&self, count: u32) -> Self {
        let mut earlier = self.earlier.clone();
        if earlier.last().is_none_or(|&(end, _)| end < count) {
            earlier.push((count, self.own));
        }
        Self { earlier, ..Self::new() }
    }

    #[inline]
    pub fn id(&self, index: u32) -> NodeId {
        let maker = self.earlier.get(self.earlier.partition_point(|&(end, _)| end <= index));
        NodeId { index, owner: maker.map_or(self.own, |&(_, owner)| owner) }
    }
}
