//! Times two pieces of work in turns.

use std::hint::black_box;
use std::time::Instant;

/// How many samples of each side one method takes.
const SAMPLES: usize = 41;

/// Does some work a number of times, and gives the seconds for each.
pub trait Timer: FnMut(u32) -> f64 {}

impl<F: FnMut(u32) -> f64> Timer for F {}

/// Times the work, with the dropping of its result.
pub fn timer<T>(mut work: impl FnMut() -> T) -> impl Timer {
    move |repeats: u32| {
        let start = Instant::now();
        for _ in 0..repeats {
            drop(black_box(work()));
        }
        start.elapsed().as_secs_f64() / f64::from(repeats)
    }
}

/// The second side's median time over the first's, by two methods.
#[derive(Clone, Copy)]
pub struct Ratio {
    /// Each sample follows one of the other side, and finds the caches and the heap as that left them.
    pub strict: f64,
    /// Each sample follows an untimed run of its own side.
    pub warm: f64,
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

fn sample(timer: &mut impl Timer, repeats: u32, is_warm: bool) -> f64 {
    if is_warm {
        timer(1);
    }
    timer(repeats)
}

/// A sample repeats short work until it lasts about two milliseconds.
pub fn race_timers(mut first: impl Timer, mut second: impl Timer) -> Ratio {
    let longer = (0..3).map(|_| first(1).max(second(1))).fold(f64::MAX, f64::min);
    let repeats = (0.002 / longer).ceil() as u32;
    let mut ratio = |is_warm: bool| {
        let turn =
            |_| (sample(&mut first, repeats, is_warm), sample(&mut second, repeats, is_warm));
        let (firsts, seconds) = (0..SAMPLES).map(turn).unzip();
        median(seconds) / median(firsts)
    };
    Ratio { strict: ratio(false), warm: ratio(true) }
}

pub fn race<A, B>(first: impl FnMut() -> A, second: impl FnMut() -> B) -> Ratio {
    race_timers(timer(first), timer(second))
}

/// Times two ways to the same result.
pub fn race_alike<T: PartialEq>(
    mut first: impl FnMut() -> T,
    mut second: impl FnMut() -> T,
) -> Ratio {
    assert!(first() == second(), "the results differ");
    race(first, second)
}
