//! How long the seeds are, and how far apart.

use crate::access::Letters;

#[derive(Clone, Copy, Debug)]
pub(super) struct Sampling {
    pub(super) seed_len: usize,
    pub(super) reference_step: usize,
    pub(super) query_step: usize,
}

impl Sampling {
    /// The cheapest that finds every match of `min_len` letters in `searched` letters of query.
    pub(super) fn new(reference: &Letters, searched: usize, min_len: usize) -> Self {
        /// A longer seed has hardly fewer false hits.
        const LONGEST_SEED: usize = 48;
        /// A longer period saves hardly any time.
        const LONGEST_PERIOD: usize = 1024;

        // Short seeds can lie further apart, but hit more repeats that are too short to report.
        let selective = (3 * min_len.min(LONGEST_PERIOD) / 4).max(reference.chance_length() + 3);
        let seed_len = selective.min(LONGEST_SEED).min(min_len);
        let room = (min_len - seed_len + 1).min(LONGEST_PERIOD);
        let with_step = |reference_step| {
            let mut steps = (1..=room / reference_step).rev();
            Self {
                seed_len,
                reference_step,
                query_step: steps.find(|&it| gcd(it, reference_step) == 1).unwrap_or(1),
            }
        };
        // In look-ups. An entry of a large table also takes memory that may be short.
        let entry_cost = 4 + (reference.len() >> 27);
        let cost = |it: &Self| {
            entry_cost * (reference.len() / it.reference_step) + searched / it.query_step
        };
        let cheapest = (1..=room).map(with_step).min_by_key(cost);
        cheapest.expect("a step of 1 always has room")
    }

    /// The distance, along a match, between the places where two seeds face each other.
    pub(super) fn period(&self) -> usize {
        self.reference_step * self.query_step
    }
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}
