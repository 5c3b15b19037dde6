//! A log of what types have refused.
//!
//! A flattened `Option` and an untagged enum swallow errors, but each error is first made by one of
//! our constructors. Those are given no context, so the log belongs to the thread.

use alloc::string::String;
use alloc::vec::Vec;
use core::hash::BuildHasher;

use once_cell::race::OnceBox;
use serde::de::Unexpected;

/// A value that no input holds. Whichever type is given it refuses it, and so says what it wants.
/// It comes as a character and as bytes, since a few types take one of the two.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Probe(pub u32);

impl Probe {
    /// The start of the two private planes of Unicode.
    const FIRST: u32 = 0xF_0000;
    pub const COUNT: usize = 0x2_0000;

    pub fn as_char(self) -> char {
        char::from_u32(Self::FIRST + self.0).unwrap_or(char::MAX)
    }

    /// They are no UTF-8, which a string would accept.
    pub fn as_bytes(self) -> [u8; 5] {
        let [a, b, c, d] = self.0.to_le_bytes();
        [0xFF, a, b, c, d]
    }

    pub fn within(text: &str) -> Option<Self> {
        text.chars().find_map(|character| u32::from(character).checked_sub(Self::FIRST)).map(Self)
    }
}

/// Enough of a value to find it again among those that were offered.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Found {
    Text(u64),
    Bool(bool),
    Number(u64),
    Unit,
    List,
    Map,
    Other,
}

pub(super) fn fingerprint(value: impl core::hash::Hash) -> u64 {
    static HASHER: OnceBox<hashbrown::DefaultHashBuilder> = OnceBox::new();
    HASHER.get_or_init(Default::default).hash_one(value)
}

impl Found {
    pub fn text(text: &str) -> Self {
        Self::Text(fingerprint(text))
    }

    pub fn number(value: f64) -> Self {
        Self::Number(value.to_bits())
    }
}

pub(super) struct Refusal {
    pub reason: Reason,
    /// What the type expected, the field that it missed, or its own message.
    pub wording: String,
    /// The probe that it may be about.
    pub probe: Option<Probe>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Reason {
    Type(Found),
    Value(Found),
    MissingField,
    /// With the keys or variants that it knows.
    UnknownName(&'static [&'static str]),
    /// serde's buffer can't hold what the type needs, whatever the input.
    Unbufferable,
    Other,
}

impl Refusal {
    pub fn of_value(found: Unexpected<'_>, reason: fn(Found) -> Reason, wording: String) -> Self {
        let (found, probe) = match found {
            Unexpected::Str(text) => {
                (Found::text(text), Probe::within(text).filter(|_| text.len() == 4))
            }
            Unexpected::Char(character) => {
                (Found::Other, Probe::within(character.encode_utf8(&mut [0; 4])))
            }
            Unexpected::Bytes(&[0xFF, a, b, c, d]) => {
                (Found::Other, Some(Probe(u32::from_le_bytes([a, b, c, d]))))
            }
            Unexpected::Bool(value) => (Found::Bool(value), None),
            Unexpected::Unsigned(value) => (Found::number(value as f64), None),
            Unexpected::Signed(value) => (Found::number(value as f64), None),
            Unexpected::Float(value) => (Found::number(value), None),
            Unexpected::Unit => (Found::Unit, None),
            Unexpected::Seq => (Found::List, None),
            Unexpected::Map => (Found::Map, None),
            _ => (Found::Other, None),
        };
        Self { reason: reason(found), wording, probe }
    }
}

struct Level {
    /// The address of a local variable of the reading that it belongs to.
    reading: usize,
    /// Otherwise only [`Reason::Unbufferable`] is kept.
    keeps_all: bool,
    refusals: Vec<Refusal>,
}

#[cfg(feature = "std")]
fn with_levels<R>(act: impl FnOnce(&mut Vec<Level>) -> R) -> Option<R> {
    std::thread_local!(static LEVELS: core::cell::RefCell<Vec<Level>> = const { core::cell::RefCell::new(Vec::new()) });
    LEVELS.try_with(|levels| act(&mut levels.borrow_mut())).ok()
}

#[cfg(not(feature = "std"))]
fn with_levels<R>(act: impl FnOnce(&mut Vec<Level>) -> R) -> Option<R> {
    static LEVELS: spin::mutex::SpinMutex<Vec<Level>> = spin::mutex::SpinMutex::new(Vec::new());
    Some(act(&mut LEVELS.lock()))
}

/// The innermost level of this thread. Without `std` all threads share the list, and a thread's
/// reading is the nearest one up its stack.
fn innermost(levels: &mut [Level]) -> Option<&mut Level> {
    if cfg!(feature = "std") {
        return levels.last_mut();
    }
    let here = 0_u8;
    let here = core::ptr::from_ref(core::hint::black_box(&here)).addr();
    levels.iter_mut().rev().filter(|level| level.reading > here).min_by_key(|level| level.reading)
}

/// `refusal` is called only if someone listens.
pub(super) fn record(is_unbufferable: bool, refusal: impl FnOnce() -> Refusal) {
    let is_wanted = |levels: &mut Vec<Level>| {
        innermost(levels)
            .is_some_and(|level| level.keeps_all || (is_unbufferable && level.refusals.is_empty()))
    };
    if with_levels(is_wanted) == Some(true) {
        // It runs the type's own code, so the list must not be held meanwhile.
        let mut refusal = refusal();
        refusal.reason = if is_unbufferable { Reason::Unbufferable } else { refusal.reason };
        with_levels(|levels| innermost(levels).map(|level| level.refusals.push(refusal)));
    }
}

/// Gathers this thread's refusals for as long as it lives, except while a later one does.
pub(super) struct Log(usize);

impl Log {
    /// `reading` is the address of a local variable that outlives it, in a caller of all that is logged.
    pub fn open(reading: usize, keeps_all: bool) -> Self {
        with_levels(|levels| levels.push(Level { reading, keeps_all, refusals: Vec::new() }));
        Self(reading)
    }

    /// The refusals since the last call.
    pub fn take(&self) -> Vec<Refusal> {
        let take = |levels: &mut Vec<Level>| {
            let level = levels.iter_mut().rfind(|level| level.reading == self.0)?;
            Some(core::mem::take(&mut level.refusals))
        };
        with_levels(take).flatten().unwrap_or_default()
    }
}

impl Drop for Log {
    fn drop(&mut self) {
        with_levels(|levels| {
            levels.iter().rposition(|level| level.reading == self.0).map(|at| levels.remove(at))
        });
    }
}
