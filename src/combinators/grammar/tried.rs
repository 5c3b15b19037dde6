//! The rules that a traced grammar has tried.

use alloc::vec::Vec;

#[derive(Default)]
pub(super) struct Trace {
    pub entries: Vec<Entry>,
    pub depth: usize,
}

pub(super) struct Entry {
    pub name: &'static str,
    pub depth: usize,
    pub start: usize,
    /// What came of it, and the offset that this refers to.
    pub result: (&'static str, usize),
}

impl Trace {
    /// Gives the index of the new entry.
    pub fn enter(&mut self, name: &'static str, start: usize) -> usize {
        self.entries.push(Entry { name, depth: self.depth, start, result: ("still at", start) });
        self.depth += 1;
        self.entries.len() - 1
    }
}
