//! Times two pieces of work in turns.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// The work, with the dropping of its result.
fn seconds<T>(repeats: u32, work: &mut impl FnMut() -> T) -> f64 {
    let start = Instant::now();
    for _ in 0..repeats {
        drop(black_box(work()));
    }
    start.elapsed().as_secs_f64() / f64::from(repeats)
}

/// An allocator may put off the work of freeing. After an untimed run, each side pays for its own.
fn sample<T>(repeats: u32, work: &mut impl FnMut() -> T) -> f64 {
    seconds(1, work);
    seconds(repeats, work)
}

fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// The median seconds of each. A sample repeats short work until it lasts about two milliseconds.
pub fn race<A, B>(
    samples: usize,
    mut first: impl FnMut() -> A,
    mut second: impl FnMut() -> B,
) -> (f64, f64) {
    let warm = (0..3)
        .map(|_| seconds(1, &mut first).max(seconds(1, &mut second)))
        .fold(f64::MAX, f64::min);
    let repeats = (Duration::from_millis(2).as_secs_f64() / warm).ceil() as u32;
    let (firsts, seconds) =
        (0..samples).map(|_| (sample(repeats, &mut first), sample(repeats, &mut second))).unzip();
    (median(firsts), median(seconds))
}
