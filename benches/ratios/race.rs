//! Timing jobs in turns, and printing their ratios.

use std::hint::black_box;
use std::time::{Duration, Instant};

pub const NO_TARGET: f64 = f64::INFINITY;
const LEAST_TURNS: usize = 5;
const LEAST_TIME: Duration = Duration::from_secs(2);

/// The least time of each job, in seconds, over turns in which each runs once.
pub fn race<const N: usize>(mut jobs: [&mut dyn FnMut(); N]) -> [f64; N] {
    let (start, mut best, mut turns) = (Instant::now(), [f64::MAX; N], 0);
    while turns < LEAST_TURNS || start.elapsed() < LEAST_TIME {
        for (job, best) in jobs.iter_mut().zip(&mut best) {
            let start = Instant::now();
            job();
            *best = best.min(start.elapsed().as_secs_f64());
        }
        turns += 1;
    }
    best
}

/// A job that does `work` on each input, and drops the result.
pub fn each<T, R>(inputs: &[T], mut work: impl FnMut(&T) -> R) -> impl FnMut() {
    move || inputs.iter().for_each(|input| drop(black_box(work(black_box(input)))))
}

pub fn all<T, R>(inputs: &[T], work: impl FnMut(&T) -> R) -> Vec<R> {
    inputs.iter().map(work).collect()
}

/// Prints a ratio, and on standard error the two times in nanoseconds for each of `units`.
pub fn report(name: &str, ours: f64, peer: f64, units: usize, target: f64) {
    println!("ratio {name} {:.2} {target}", ours / peer);
    let [ours, peer] = [ours, peer].map(|seconds| seconds * 1e9 / units as f64);
    eprintln!("      {ours:.1} ns against {peer:.1} ns");
}
