//! Remembers which elements have mixed content, or copying each child of one would take quadratic time.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicU8, Ordering};

use once_cell::race::OnceBox;

#[derive(Default)]
pub(in crate::model) struct MixedContent(OnceBox<Vec<AtomicU8>>);

impl MixedContent {
    const UNKNOWN: u8 = 0;
    const NO: u8 = 1;
    const YES: u8 = 2;

    /// `count` is that of the records, and `judge` gives the answer if it is not known.
    pub fn get(&self, element: u32, count: usize, judge: impl FnOnce() -> bool) -> bool {
        let unknown = (0..count).map(|_| AtomicU8::new(Self::UNKNOWN));
        let answers = self.0.get_or_init(|| Box::new(unknown.collect()));
        let Some(answer) = answers.get(element as usize) else { return judge() };
        if answer.load(Ordering::Relaxed) == Self::UNKNOWN {
            answer.store(if judge() { Self::YES } else { Self::NO }, Ordering::Relaxed);
        }
        answer.load(Ordering::Relaxed) == Self::YES
    }

    pub fn forget(&self, element: u32) {
        if let Some(answer) = self.0.get().and_then(|answers| answers.get(element as usize)) {
            answer.store(Self::UNKNOWN, Ordering::Relaxed);
        }
    }
}
