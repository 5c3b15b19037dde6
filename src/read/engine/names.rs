//! The names of open elements and the keys of open containers.

use alloc::string::String;
use alloc::vec::Vec;
use core::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::{Anchors, TextCursor};

use crate::combinators::scan;
use crate::error::span::offset_in;
use crate::{Name, Span};

/// A stack of names. It finds repeated keys in constant time and allocates nothing for each key.
#[derive(Clone, Default)]
pub(crate) struct Names {
    held: Vec<Held>,
    /// The names that the window does not hold, or may not hold for long.
    copies: String,
    /// One for each open scope with more than `FEW` keys.
    tables: Vec<Table>,
    /// The index of the key that was inserted or found last.
    latest: usize,
}

#[derive(Clone, Copy)]
struct Held {
    span: Span,
    /// An offset in the window, or one in `copies` with the `COPIED` bit set.
    at: usize,
    length: usize,
    fingerprint: u32,
}

const COPIED: usize = 1 << (usize::BITS - 1);

#[derive(Clone)]
struct Table {
    first: usize,
    hasher: DefaultHashBuilder,
    indices: HashTable<usize>,
}

/// One container's part of the stack.
#[derive(Clone, Copy)]
pub(crate) struct Scope {
    first: usize,
    copied: usize,
    /// One bit for each key's fingerprint. Most new keys find theirs clear and need no search.
    filter: u64,
}

impl Scope {
    pub const EMPTY: Self = Self { first: 0, copied: 0, filter: 0 };
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn fingerprint(key: &[u8]) -> u32 {
    let sample = match (key.first_chunk::<4>(), key.last_chunk::<4>(), key) {
        (Some(head), Some(tail), _) => {
            u64::from(u32::from_le_bytes(*head)) << 32 | u64::from(u32::from_le_bytes(*tail))
        }
        (.., [first, .., last]) => {
            u64::from(*first) << 16 | u64::from(key[1]) << 8 | u64::from(*last)
        }
        (.., [only]) => u64::from(*only),
        (.., []) => 0,
    };
    (sample.wrapping_add(key.len() as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
}

impl Names {
    const FEW: usize = 64;

    /// Starts a scope above everything that is held now.
    #[inline]
    pub fn scope(&self) -> Scope {
        Scope { first: self.held.len(), copied: self.copies.len(), filter: 0 }
    }

    /// Drops all that was added since `scope` started.
    #[inline(always)]
    pub fn close(&mut self, scope: &Scope) {
        if self.held.len() - scope.first >= Self::FEW {
            while self.tables.pop_if(|table| table.first >= scope.first).is_some() {}
        }
        self.held.truncate(scope.first);
        if self.copies.len() > scope.copied {
            self.copies.truncate(scope.copied);
        }
    }

    #[inline(always)]
    fn hold(&mut self, name: Name<'_>, fingerprint: u32, cursor: &TextCursor<'_>) {
        let at = match offset_in(cursor.window, name.text) {
            Some(at) if !cursor.is_partial => at,
            _ => self.copy(name.text),
        };
        self.held.push(Held { span: name.span, at, length: name.text.len(), fingerprint });
    }

    #[inline(never)]
    fn copy(&mut self, text: &str) -> usize {
        self.copies.push_str(text);
        (self.copies.len() - text.len()) | COPIED
    }

    /// Holds an element's name.
    #[inline(always)]
    pub fn push(&mut self, name: Name<'_>, cursor: &TextCursor<'_>) {
        self.hold(name, 0, cursor);
    }

    /// Drops the name that was added last.
    #[inline(always)]
    pub fn pop(&mut self) {
        if let Some(held) = self.held.pop()
            && held.at & COPIED != 0
        {
            self.copies.truncate(held.at & !COPIED);
        }
    }

    /// The name that was added last.
    #[inline(always)]
    pub fn last<'a>(&'a self, window: &'a str) -> Name<'a> {
        self.name(self.held.len() - 1, window)
    }

    /// What follows in `text`, if that starts with the name that was added last and a `>`.
    #[inline(always)]
    pub fn after_last<'t>(&self, text: &'t str, window: &str) -> Option<&'t str> {
        let held = self.held.last()?;
        let from_name = match window.as_bytes().get(held.at..) {
            Some(from_name) => from_name,
            None => self.copies.as_bytes().get(held.at & !COPIED..)?,
        };
        let is_end_tag = text.as_bytes().get(held.length) == Some(&b'>')
            && scan::start_alike(from_name, text.as_bytes(), held.length);
        if is_end_tag { text[held.length..].strip_prefix('>') } else { None }
    }

    /// The end tags for its names, from the latest on.
    #[cfg(feature = "recovery")]
    pub fn end_tags(&self, window: &str) -> impl Iterator<Item = String> {
        (0..self.held.len()).rev().map(|index| ["</", self.name(index, window).text, ">"].concat())
    }

    /// The key that was inserted or found last, if that is still held.
    pub fn latest_key<'a>(&'a self, window: &'a str) -> Option<&'a str> {
        (self.latest < self.held.len()).then(|| self.name(self.latest, window).text)
    }

    #[inline(always)]
    fn name<'a>(&'a self, index: usize, window: &'a str) -> Name<'a> {
        let held = &self.held[index];
        let text = if held.at & COPIED == 0 { window } else { &self.copies };
        let at = held.at & !COPIED;
        Name::new(&text[at..at + held.length], held.span)
    }

    /// Adds a key to the innermost scope. If it is there already, gives that one's span instead.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn insert(
        &mut self,
        scope: &mut Scope,
        key: Name<'_>,
        cursor: &TextCursor<'_>,
    ) -> Option<Span> {
        let fingerprint = fingerprint(key.text.as_bytes());
        let bit = 1 << (fingerprint >> 26);
        if (scope.filter & bit != 0 || self.held.len() - scope.first >= Self::FEW)
            && let Some(index) = self.search(scope.first, key.text, fingerprint, cursor.window)
        {
            self.latest = index;
            return Some(self.held[index].span);
        }
        self.latest = self.held.len();
        scope.filter |= bit;
        self.hold(key, fingerprint, cursor);
        None
    }

    #[inline(never)]
    fn search(&mut self, first: usize, key: &str, fingerprint: u32, window: &str) -> Option<usize> {
        let count = self.held.len();
        if count - first < Self::FEW {
            let mut held = (first..).zip(&self.held[first..]);
            let is_same = |index: usize| self.name(index, window).text == key;
            return held.find_map(|(index, held)| {
                (held.fingerprint == fingerprint && is_same(index)).then_some(index)
            });
        }
        let mut table = self.tables.pop_if(|table| table.first == first).unwrap_or_else(|| Table {
            first,
            hasher: DefaultHashBuilder::default(),
            indices: HashTable::with_capacity(4 * Self::FEW),
        });
        let hash_of = |&index: &usize| table.hasher.hash_one(self.name(index, window).text);
        for index in first + table.indices.len()..count {
            table.indices.insert_unique(hash_of(&index), index, hash_of);
        }
        let is_same = |&index: &usize| self.name(index, window).text == key;
        let found = table.indices.find(table.hasher.hash_one(key), is_same).copied();
        self.tables.push(table);
        found
    }

    pub fn anchors(&self, anchors: &mut Anchors) {
        anchors.add(self.held.iter().map(|held| held.span.start));
    }
}
