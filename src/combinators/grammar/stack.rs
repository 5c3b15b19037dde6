//! How much of the thread's stack a grammar has taken, and may take.

use core::cell::Cell;

/// Up to this use, any thread is taken to have room, and the system is not asked.
const SURELY_FREE: usize = 256 << 10;

/// What is left to the innermost rule and its error.
const RESERVE: usize = 128 << 10;

#[derive(Default)]
pub(super) struct Stack {
    /// The address at the outermost nested rule.
    start: Cell<usize>,
    /// How much is known to be free from there.
    allowance: Cell<usize>,
}

#[inline(always)]
fn address() -> usize {
    let marker = 0_u8;
    core::ptr::from_ref(&marker).addr()
}

impl Stack {
    #[inline(always)]
    pub fn start(&self) {
        self.start.set(address());
        self.allowance.set(SURELY_FREE);
    }

    /// Whether one more level fits. A user who has not kept the default limit has said that the stack is large.
    #[inline(always)]
    pub fn has_room(&self, limit: impl FnOnce() -> usize, is_default: bool) -> bool {
        let used = self.start.get().abs_diff(address());
        used <= self.allowance.get() || used <= self.widen(limit(), is_default)
    }

    #[cold]
    #[inline(never)]
    fn widen(&self, limit: usize, is_default: bool) -> usize {
        if self.allowance.get() == SURELY_FREE {
            let room = room_below(self.start.get(), is_default)
                .map_or(limit, |room| room.saturating_sub(RESERVE));
            self.allowance.set(room.min(limit));
        }
        self.allowance.get()
    }
}

/// How far the stack can grow from `address`, if that is known.
#[cfg(feature = "std")]
fn room_below(address: usize, is_default: bool) -> Option<usize> {
    if cfg!(windows) {
        let is_main = std::thread::current().name() == Some("main");
        return (is_main && is_default).then_some(1 << 20);
    }
    if !cfg!(target_os = "linux") {
        return None;
    }
    let maps = std::fs::read_to_string("/proc/self/maps").ok()?;
    let (range, is_main) = maps.lines().find_map(|line| {
        let (low, high) = line.split(' ').next()?.split_once('-')?;
        let range = usize::from_str_radix(low, 16).ok()?..usize::from_str_radix(high, 16).ok()?;
        range.contains(&address).then(|| (range, line.ends_with("[stack]")))
    })?;
    if !is_main {
        return Some(address - range.start);
    }
    // The main thread's stack is mapped only as far as it has been used.
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    let soft_limit = limits
        .lines()
        .find_map(|line| line.strip_prefix("Max stack size"))?
        .split_whitespace()
        .next()?;
    soft_limit.parse::<usize>().ok()?.checked_sub(range.end - address)
}

#[cfg(not(feature = "std"))]
fn room_below(_: usize, _: bool) -> Option<usize> {
    None
}
