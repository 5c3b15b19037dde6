//! The tables of a tree as XPath sees it. `model::outline` fills them.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Root,
    Element,
    Attribute,
    Text,
    Comment,
    Instruction,
}

/// An element's attributes come right after it, and then all below it.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub class: Class,
    /// Whether its name is its node's key, or `item`, and not the node's own.
    pub is_wrapper: bool,
    /// An index in `names`. For text, how many nodes it joins.
    pub name: u32,
    pub node: u32,
    pub parent: u32,
    /// The entry after all that are below it.
    pub end: u32,
    /// The nearest earlier entry that is no ancestor, or 0.
    pub before: u32,
    /// Its previous sibling, or 0.
    pub previous: u32,
}

#[derive(Default)]
pub(crate) struct Outline {
    pub entries: Vec<Entry>,
    /// For each node, its outermost entry or else its parent's.
    pub places: Vec<u32>,
    /// URIs and local names.
    pub names: Vec<(Option<Arc<str>>, Box<str>)>,
    pub(in crate::model) table: HashTable<u32>,
    pub(in crate::model) hasher: DefaultHashBuilder,
}

impl Outline {
    pub fn find_name(&self, uri: Option<&str>, local: &str) -> Option<u32> {
        let is_same = |&index: &u32| {
            self.names[index as usize].0.as_deref() == uri
                && *self.names[index as usize].1 == *local
        };
        self.table.find(self.hasher.hash_one((uri, local)), is_same).copied()
    }
}

impl Entry {
    /// How many nodes a text joins.
    pub fn piece_count(self) -> usize {
        self.name as usize
    }
}
