//! Times contenders side by side and insists that they agree.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, ensure};

/// Runs `work` and gives its result with the seconds that it took.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let result = black_box(work());
    (result, start.elapsed().as_secs_f64())
}

/// Runs `work` so many times, and gives its last result with its best time.
pub fn fastest<T>(rounds: usize, mut work: impl FnMut() -> T) -> (T, f64) {
    (1..rounds).fold(timed(&mut work), |(_, best), _| {
        let (result, seconds) = timed(&mut work);
        (result, best.min(seconds))
    })
}

/// A checksum of answers that depends on their order and costs two additions an answer.
#[derive(Debug, Default)]
pub struct Checksum {
    sum: u64,
    weighted: u64,
}

impl Checksum {
    /// Takes in the next answer.
    #[inline(always)]
    pub fn add(&mut self, answer: usize) {
        self.sum = self.sum.wrapping_add(answer as u64);
        self.weighted = self.weighted.wrapping_add(self.sum);
    }

    /// The checksum of the answers so far.
    #[inline]
    pub fn value(&self) -> u64 {
        self.weighted ^ self.sum.rotate_left(32)
    }
}

/// The [`Checksum`] of `answers`.
#[inline]
pub fn checksum(answers: impl IntoIterator<Item = usize>) -> u64 {
    let mut sum = Checksum::default();
    for answer in answers {
        sum.add(answer);
    }
    sum.value()
}

type Contender<'a> = Box<dyn FnMut() -> u64 + 'a>;

/// Contenders that do the same work and return the checksum of their answers.
#[derive(Default)]
pub struct Contest<'a> {
    contenders: Vec<(String, Contender<'a>)>,
}

impl<'a> Contest<'a> {
    /// A contest with no contender yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Enters a contender.
    pub fn enter(&mut self, name: &str, contender: impl FnMut() -> u64 + 'a) -> &mut Self {
        self.contenders.push((name.to_owned(), Box::new(contender)));
        self
    }

    /// The contenders' names, in the order of entry.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.contenders.iter().map(|(name, _)| name.as_str())
    }

    /// Runs the contenders in turn, `rounds` times over so that drift hits all alike, and gives
    /// each one's best time in seconds. Fails if any two checksums differ.
    pub fn run(&mut self, rounds: usize) -> Result<Vec<f64>> {
        let mut best = vec![f64::INFINITY; self.contenders.len()];
        let mut agreed = None;
        for _ in 0..rounds {
            for ((name, contender), best) in self.contenders.iter_mut().zip(&mut best) {
                let (found, seconds) = timed(contender);
                let expected = *agreed.get_or_insert(found);
                ensure!(
                    found == expected,
                    "{name} has checksum {found:x}, the first contender {expected:x}"
                );
                *best = best.min(seconds);
            }
        }
        Ok(best)
    }
}
