//! A quick test of whether a start tag's keys all differ.

use alloc::vec::Vec;

use crate::Name;
use crate::read::engine::TextCursor;

/// A name's bit in a filter of 64. If that is clear, the name is none of those in the filter.
#[inline(always)]
pub(super) fn filter_bit(name: &str) -> u64 {
    let byte = |byte: Option<u8>| usize::from(byte.unwrap_or(0));
    let mixed = 9 * byte(name.bytes().next()) + byte(name.bytes().next_back()) + 4 * name.len();
    1 << (mixed % 64)
}

/// The keys so far of the start tag that is being read.
#[derive(Default)]
pub(super) struct Keys {
    /// The offset and the length of each.
    places: Vec<(u64, usize)>,
    filter: u64,
}

impl Keys {
    /// Comparing more than this many with each other would take too long.
    const FEW: usize = 128;

    #[inline(always)]
    pub fn clear(&mut self) {
        self.places.clear();
        self.filter = 0;
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// Adds a key that stands in the tag at the cursor, and says whether it is known to be new.
    #[inline(always)]
    pub fn insert(&mut self, key: Name<'_>, cursor: &TextCursor<'_>) -> bool {
        let bit = filter_bit(key.text);
        if self.filter & bit != 0
            && self.may_have(key.text, cursor.rest, cursor.offset(cursor.rest))
        {
            return false;
        }
        self.filter |= bit;
        self.places.push((key.span.start, key.text.len()));
        true
    }

    #[cold]
    #[inline(never)]
    fn may_have(&self, key: &str, tag: &str, tag_start: u64) -> bool {
        let is_same = |&(start, length): &(u64, usize)| {
            length == key.len() && tag[(start - tag_start) as usize..].starts_with(key)
        };
        self.len() > Self::FEW || self.places.iter().any(is_same)
    }
}
