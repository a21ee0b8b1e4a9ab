//! Seeded values and ranges.

use std::fmt;

use fastrand::Rng;
use rmq_core::RangeMin;

/// The first and last positions of a range.
pub type Query = (u32, u32);

#[derive(Clone, Copy)]
pub enum Width {
    Exactly(u32),
    /// Both ends are uniformly random.
    Uniform,
}

pub const WIDTHS: [Width; 4] = [
    Width::Exactly(16),
    Width::Exactly(256),
    Width::Exactly(4096),
    Width::Uniform,
];

impl Width {
    pub fn queries(self, len: usize, count: usize) -> Vec<Query> {
        let (mut random, len) = (Rng::with_seed(2), len as u32);
        let query = |_| match self {
            Self::Exactly(width) => {
                let first = random.u32(..=len - width);
                (first, first + width - 1)
            }
            Self::Uniform => {
                let (a, b) = (random.u32(..len), random.u32(..len));
                (a.min(b), a.max(b))
            }
        };
        (0..count).map(query).collect()
    }
}

impl fmt::Display for Width {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exactly(width) => write!(f, "{width}"),
            Self::Uniform => write!(f, "uniform"),
        }
    }
}

pub fn random_values(len: usize) -> Vec<u32> {
    let mut random = Rng::with_seed(1);
    (0..len).map(|_| random.u32(..)).collect()
}

/// The checksum of what `argmin(first, last)` answers.
#[inline(never)]
pub fn answer(queries: &[Query], argmin: impl Fn(usize, usize) -> usize) -> u64 {
    bench::checksum(queries.iter().map(
        #[inline(always)]
        |&(first, last)| argmin(first as usize, last as usize),
    ))
}

pub fn answer_with(queries: &[Query], structure: &impl RangeMin) -> u64 {
    answer(
        queries,
        #[inline(always)]
        |first, last| structure.argmin(first..=last).unwrap_or(0),
    )
}

/// A structure, and the seconds that the fastest of `rounds` builds took. Copying the input for a
/// structure that must own it is not counted.
pub fn best_build<I, R>(rounds: usize, input: impl Fn() -> I, build: impl Fn(I) -> R) -> (R, f64) {
    let once = || {
        let input = input();
        bench::timed(|| build(input))
    };
    let earlier = (1..rounds).map(|_| once().1).fold(f64::INFINITY, f64::min);
    let (structure, seconds) = once();
    (structure, seconds.min(earlier))
}
