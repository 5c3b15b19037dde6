//! Finds the end of a run of bytes, sixteen at a time.
//!
//! Each token starts its own scan. Vectors of 32 bytes, and masks of 64 bytes that are kept from token to token,
//! both make trees slower.

use core::ops::{BitAnd, BitOr, Not};

#[cfg(any(not(target_feature = "sse2"), tagnom_portable))]
use wide::u8x16 as Vector;

#[cfg(all(target_feature = "sse2", not(tagnom_portable)))]
use super::sse2::Vector;

/// Sixteen bytes of input.
#[derive(Clone, Copy)]
pub(crate) struct Block(Vector);

/// Which bytes of a [`Block`] passed a test.
#[derive(Clone, Copy)]
pub(crate) struct Hits(Vector);

impl Block {
    #[inline]
    pub(crate) fn is(self, byte: u8) -> Hits {
        Hits(self.0.simd_eq(Vector::splat(byte)))
    }

    #[inline]
    pub(crate) fn at_most(self, byte: u8) -> Hits {
        Hits(self.0.min(Vector::splat(byte)).simd_eq(self.0))
    }

    #[inline]
    pub(crate) fn within(self, low: u8, high: u8) -> Hits {
        #[cfg(all(target_feature = "sse2", not(tagnom_portable)))]
        return Hits(self.0.within(low, high));
        #[cfg(any(not(target_feature = "sse2"), tagnom_portable))]
        return Block(self.0 - Vector::splat(low)).at_most(high - low);
    }

    #[inline]
    pub(crate) fn letters(self) -> Hits {
        Block(self.0 | Vector::splat(0x20)).within(b'a', b'z')
    }

    #[inline]
    pub(crate) fn controls(self) -> Hits {
        self.at_most(0x1F)
    }
}

impl Hits {
    /// These, and `more` if that is `wanted`. With a constant for it the test costs nothing.
    #[inline]
    pub(crate) fn or_if(self, wanted: bool, more: Self) -> Self {
        if wanted { self | more } else { self }
    }
}

impl BitOr for Hits {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Hits {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Not for Hits {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(!self.0)
    }
}

/// The index of the first byte that `stop` picks, or the length of `bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn until(bytes: &[u8], stop: impl Fn(Block) -> Hits) -> usize {
    let hits = |block: &[u8; 16]| stop(Block(Vector::from_array(*block))).0.to_bitmask();
    let mut at = 0;
    // Most tokens end in their first block, which needs no counting.
    if let Some(first) = bytes.first_chunk() {
        let found = hits(first);
        if found != 0 {
            return found.trailing_zeros() as usize;
        }
        at = 16;
        while let Some(block) = bytes[at..].first_chunk() {
            let found = hits(block);
            if found != 0 {
                return at + found.trailing_zeros() as usize;
            }
            at += 16;
        }
    }
    let rest = &bytes[at..];
    at + (hits(&padded(rest).to_le_bytes()) | 1 << rest.len()).trailing_zeros() as usize
}

/// Whether `test` picks any byte. Unlike [`until`], it is quick on a text shorter than a block.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn has(bytes: &[u8], test: impl Fn(Block) -> Hits) -> bool {
    let hits = |block: [u8; 16]| test(Block(Vector::from_array(block))).0.to_bitmask() != 0;
    if let Some(last) = bytes.last_chunk::<16>() {
        return bytes.as_chunks::<16>().0.iter().any(|block| hits(*block)) || hits(*last);
    }
    // The block is filled with pieces that overlap.
    let join = |first: u64, last: u64| (u128::from(first) << 64 | u128::from(last)).to_le_bytes();
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        return hits(join(u64::from_le_bytes(*first), u64::from_le_bytes(*last)));
    }
    let [first, last] = match (bytes.first_chunk(), bytes.last_chunk(), bytes) {
        (Some(first), Some(last), _) => [*first, *last],
        (.., [first, ..]) => [[*first, *first, bytes[bytes.len() / 2], bytes[bytes.len() - 1]]; 2],
        (.., []) => return false,
    };
    let word = u64::from(u32::from_le_bytes(first)) << 32 | u64::from(u32::from_le_bytes(last));
    hits(join(word, word))
}

/// Whether both start with the same `length` bytes. The bytes after those spare a short text a `memcmp` call.
#[inline(always)]
pub(crate) fn start_alike(one: &[u8], other: &[u8], length: usize) -> bool {
    match (one.first_chunk::<16>(), other.first_chunk::<16>()) {
        (Some(one), Some(other)) if length <= 16 => {
            let same = Vector::from_array(*one).simd_eq(Vector::from_array(*other));
            same.to_bitmask().trailing_ones() as usize >= length
        }
        _ => one.get(..length).is_some_and(|start| other.starts_with(start)),
    }
}

/// Fewer than sixteen bytes, and zeros. Overlapping loads spare a `memcpy` call.
#[cold]
#[inline(never)]
fn padded(tail: &[u8]) -> u128 {
    let length = tail.len();
    let (low, high) = match (tail.first_chunk::<8>(), tail.last_chunk::<8>()) {
        (Some(first), Some(last)) => {
            let overlap = 8 * (16 - length as u32);
            (u64::from_le_bytes(*first), u64::from_le_bytes(*last).unbounded_shr(overlap))
        }
        _ => (tail.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)), 0),
    };
    u128::from(high) << 64 | u128::from(low)
}

/// The index of the first `needle`. It beats a general search on short tokens, having no set-up.
#[inline]
pub(crate) fn find(bytes: &[u8], needle: &str) -> Option<usize> {
    let Some(&first) = needle.as_bytes().first() else { return Some(0) };
    let mut at = 0;
    while at < bytes.len() {
        at += until(&bytes[at..], |block| block.is(first));
        if bytes[at..].starts_with(needle.as_bytes()) {
            return Some(at);
        }
        at += 1;
    }
    None
}

/// The index of the first `wanted` in a text as short as a name, eight bytes at a time.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn position(text: &str, wanted: u8) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xFF;
    let bytes = text.as_bytes();
    let Some(last) = bytes.len().checked_sub(8) else {
        let is_there = has(bytes, |block| block.is(wanted));
        return if is_there { bytes.iter().position(|&byte| byte == wanted) } else { None };
    };
    let mut at = 0;
    loop {
        let word = u64::from_le_bytes(*bytes[at..].first_chunk()?) ^ (ONES * u64::from(wanted));
        match word.wrapping_sub(ONES) & !word & (ONES << 7) {
            0 if at == last => return None,
            0 => at = last.min(at + 8),
            hits => return Some(at + hits.trailing_zeros() as usize / 8),
        }
    }
}
