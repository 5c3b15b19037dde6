//! Whether a parser has looked at the end of a stream's window, and for what.

use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;

/// The last bytes of the text that would most likely end an unfinished token. It may be empty.
#[derive(Clone, Copy, Default)]
pub(crate) struct Awaited([u8; 3]);

impl Awaited {
    pub fn new(text: &str) -> Self {
        let mut bytes = [0; 3];
        let last = &text.as_bytes()[text.len().saturating_sub(3)..];
        bytes[..last.len()].copy_from_slice(last);
        Self(bytes)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0[..self.0.iter().position(|&byte| byte == 0).unwrap_or(3)]
    }
}

/// Its first byte says whether the end was seen, and the others what is [`Awaited`]. It is atomic so that a
/// format's `Input` is `Send`.
#[derive(Default)]
pub(crate) struct EndSeen(AtomicU32);

impl EndSeen {
    const SEEN: u8 = 1;
    /// Seen, unless the input is split next.
    const MEASURED: u8 = 2;

    #[inline(always)]
    pub fn is_set(&self) -> bool {
        self.0.load(Relaxed) != 0
    }

    #[inline]
    pub fn set(&self) {
        self.0.store(Self::SEEN.into(), Relaxed);
    }

    #[cold]
    pub fn set_awaiting(&self, text: &str) {
        let Awaited([first, second, third]) = Awaited::new(text);
        self.0.store(u32::from_le_bytes([Self::SEEN, first, second, third]), Relaxed);
    }

    pub fn awaited(&self) -> Option<Awaited> {
        let [_, awaited @ ..] = self.0.load(Relaxed).to_le_bytes();
        self.is_set().then_some(Awaited(awaited))
    }

    /// Notes that nom's `length_value` compares the input's length with one that it has read.
    pub fn note_measured(&self) {
        if !self.is_set() {
            self.0.store(Self::MEASURED.into(), Relaxed);
        }
    }

    /// `length_value` has found enough input.
    #[inline(always)]
    pub fn note_split(&self) {
        if self.0.load(Relaxed) == Self::MEASURED.into() {
            self.0.store(0, Relaxed);
        }
    }
}
