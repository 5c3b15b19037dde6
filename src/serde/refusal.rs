//! A log of what types have refused.
//!
//! A flattened `Option` and an untagged enum swallow errors, but each error is first made by one of
//! our constructors. Those are given no context, so the log belongs to the thread.

use alloc::string::String;
use alloc::vec::Vec;
use core::hash::BuildHasher;

use once_cell::race::OnceBox;
use serde::de::Unexpected;

/// The two kinds of probe, which a refusal tells apart.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Probe {
    /// It stands for a value whose type is not known, and is refused as a newtype.
    Value,
    /// It stands under a key that no field has, and is refused as an option.
    Key,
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
            Unexpected::NewtypeStruct => (Found::Other, Some(Probe::Value)),
            Unexpected::Option => (Found::Unit, Some(Probe::Key)),
            Unexpected::Str(text) => (Found::text(text), None),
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

pub(super) fn is_reading() -> bool {
    with_levels(|levels| innermost(levels).is_some()) == Some(true)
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
