//! Finds an array's items by position. It is made once walking has cost as much as it does, and is dropped
//! at an edit.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::sync::atomic::Ordering;

use super::Node;
use super::store::positions::{LazyPositions, Positions};

impl<'a> Node<'a> {
    /// The indices of an array's or a list's items, without pragmas, if they have been gathered.
    #[inline]
    pub(crate) fn indexed_items(self) -> Option<&'a [u32]> {
        let Positions { starts, items } = self.document.store.index.positions.table.get()?;
        let id = Some(self.id as usize).filter(|_| self.kind().is_sequence())?;
        items.get(*starts.get(id)? as usize..*starts.get(id + 1)? as usize)
    }

    /// Says that `count` of its items have been passed one by one.
    #[inline]
    pub(crate) fn note_walk(self, count: usize) {
        let LazyPositions { table, walked } = &self.document.store.index.positions;
        if count > 16
            && walked.fetch_add(count, Ordering::Relaxed) > 4 * self.document.record_count()
        {
            table.get_or_init(|| self.gather_positions());
        }
    }

    #[cold]
    fn gather_positions(self) -> Box<Positions> {
        let mut starts = Vec::from([0, 0]);
        let mut items = Vec::new();
        for node in (1..self.document.record_count() as u32).map(|id| self.document.at(id)) {
            if node.kind().is_sequence() {
                items.extend(
                    node.children().filter(|item| !item.kind().is_remark()).map(|item| item.id),
                );
            }
            starts.push(items.len() as u32);
        }
        Box::new(Positions { starts, items })
    }
}
