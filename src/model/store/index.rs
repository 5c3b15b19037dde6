//! Finds a member of a large container by its key. It is made once searches have cost as much as it does.

use alloc::boxed::Box;
use core::hash::BuildHasher;
use core::sync::atomic::{AtomicUsize, Ordering};

use hashbrown::{DefaultHashBuilder, HashTable};
use once_cell::race::OnceBox;

use super::{DETACHED, Key, NONE, Store};

#[derive(Default)]
pub(in crate::model) struct LazyIndex {
    /// As a look-up has made it.
    index: OnceBox<Index>,
    /// An edit moves it here, since a `OnceBox` gives no way to change it.
    edited: Option<Box<Index>>,
    /// How many members of large containers have been searched one by one.
    searched: AtomicUsize,
    pub mixed_content: super::mixed_content::MixedContent,
    #[cfg(feature = "xpath")]
    pub outline: OnceBox<super::outline::Outline>,
    #[cfg(feature = "jsonpath")]
    pub positions: super::positions::LazyPositions,
}

impl LazyIndex {
    /// Drops what an edit makes wrong, and that is not kept up to date.
    #[inline]
    pub fn note_edit(&mut self) {
        #[cfg(feature = "xpath")]
        {
            self.outline = OnceBox::new();
        }
        #[cfg(feature = "jsonpath")]
        {
            self.positions = Default::default();
        }
    }
}

impl Clone for LazyIndex {
    fn clone(&self) -> Self {
        Self::default()
    }
}

#[derive(Clone, Default)]
struct Index {
    hasher: DefaultHashBuilder,
    table: HashTable<Entry>,
}

/// The members of one container under one key.
#[derive(Clone)]
struct Entry {
    parent: u32,
    key: Key,
    count: u32,
    /// The exclusive or of their indices, which for one member is its index.
    members: u32,
}

/// The parent, whether the member is an attribute, and its key.
type Query<'a> = (u32, bool, &'a str);

impl Store<'_> {
    fn query(&self, parent: u32, key: Key) -> Query<'_> {
        (parent, key.is_attribute(), self.key(key).map_or("", |name| name.text))
    }

    /// The only member under a key, or `NONE` if there is none. Gives `None` if the caller has to
    /// search, which takes `cost` steps.
    pub fn only_member(&self, query: Query<'_>, cost: impl FnOnce() -> usize) -> Option<u32> {
        if self.index.edited.is_none() && self.index.index.get().is_none() {
            let cost = Some(cost()).filter(|&cost| cost > 16)?;
            if self.index.searched.fetch_add(cost, Ordering::Relaxed) < 4 * self.records.len() {
                return None;
            }
        }
        let build = || {
            let keyed = || {
                (0..)
                    .zip(&self.records)
                    .filter(|(_, record)| record.parent != DETACHED && record.key().is_present())
            };
            let mut index =
                Index { table: HashTable::with_capacity(keyed().count()), ..Index::default() };
            keyed().for_each(|(id, _)| index.count(self, id, 1));
            Box::new(index)
        };
        let index =
            self.index.edited.as_deref().unwrap_or_else(|| self.index.index.get_or_init(build));
        match index.table.find(index.hasher.hash_one(query), |entry| {
            self.query(entry.parent, entry.key) == query
        }) {
            Some(entry) => (entry.count == 1).then_some(entry.members),
            None => Some(NONE),
        }
    }

    /// Tells the index that the member `id` has come (1) or is about to go (-1).
    pub fn update_index(&mut self, id: u32, change: i32) {
        self.index.note_edit();
        if self.record(id).kind != crate::model::Kind::Element {
            self.index.mixed_content.forget(self.record(id).parent);
        }
        if let Some(index) = self.index.index.get() {
            self.index =
                LazyIndex { edited: Some(Box::new(index.clone())), ..LazyIndex::default() };
        }
        if self.record(id).key().is_present()
            && let Some(mut index) = self.index.edited.take()
        {
            index.count(self, id, change);
            self.index.edited = Some(index);
        }
    }
}

impl Index {
    fn count(&mut self, store: &Store<'_>, id: u32, change: i32) {
        let parent = store.record(id).parent;
        let key = store.record(id).key();
        let query = store.query(parent, key);
        let query_of = |entry: &Entry| store.query(entry.parent, entry.key);
        let slot = self.table.entry(
            self.hasher.hash_one(query),
            |entry| query_of(entry) == query,
            |entry| self.hasher.hash_one(query_of(entry)),
        );
        let mut slot = slot.or_insert(Entry { parent, key, count: 0, members: 0 });
        let entry = slot.get_mut();
        entry.count = entry.count.wrapping_add_signed(change);
        entry.members ^= id;
        if entry.count == 0 {
            slot.remove();
        }
    }
}
