//! A table that replaces most steps of a binary search with one look-up.

use std::ops::Range;

use rmq_core::prefetch;

use super::{Arrays, Letters, Suffixes};

/// Letter frequencies are counted in this many parts.
const SHARES: usize = 1 << 12;

/// The length of the interval that strings are mapped into.
const WHOLE: u64 = 1 << 60;

/// Caps the table at 128 MiB.
const MAX_SAMPLES: usize = 1 << 24;

/// Maps the first letters of a pattern to a short range of ranks that holds its occurrences.
///
/// Arithmetic coding sends strings to numbers in a way that keeps their order and spreads the
/// text's suffixes about evenly, whatever the alphabet. The table counts, for each bucket of
/// numbers, the sampled suffixes that fall before it.
#[derive(Debug)]
pub(crate) struct PrefixTable {
    /// For each letter, the shares of all smaller letters and its own.
    shares: [(u16, u16); 256],
    /// How many letters it takes to tell buckets apart.
    letters: usize,
    bucket_shift: u32,
    samples_before: Vec<u32>,
    stride: usize,
    text_len: usize,
}

impl PrefixTable {
    /// The number of searches in which the table saves what it costs to build.
    pub(crate) fn price(text: &Letters) -> usize {
        text.len() / stride(text) / 8
    }

    /// `None` if there is no suffix array to search.
    pub(crate) fn new(suffixes: &Suffixes) -> Option<Self> {
        const AHEAD: usize = 16;

        let arrays = suffixes.arrays().filter(|arrays| arrays.len() > 0)?;
        let stride = stride(&suffixes.text);
        let samples = arrays.len().div_ceil(stride);
        let bucket_bits = samples.ilog2() + 1;
        let shares = shares(arrays);
        let mut table = Self {
            shares,
            letters: (f64::from(bucket_bits + 2) / entropy(&shares)).min(32.0) as usize,
            bucket_shift: WHOLE.ilog2() - bucket_bits,
            samples_before: vec![0; (1 << bucket_bits) + 2],
            stride,
            text_len: arrays.len(),
        };
        for rank in (0..arrays.len()).step_by(stride) {
            arrays.sa.prefetch(rank + 2 * AHEAD * stride);
            let later = (rank + AHEAD * stride).min(arrays.len() - 1);
            prefetch(arrays.text, arrays.position(later));
            let bucket = table.buckets(arrays.suffix(rank)).start;
            table.samples_before[bucket + 1] += 1;
        }
        let mut total = 0;
        for count in &mut table.samples_before {
            total += *count;
            *count = total;
        }
        Some(table)
    }

    /// The buckets of the strings that start with `pattern`. Their entries start to load.
    #[inline]
    pub(super) fn buckets(&self, pattern: &[u8]) -> Range<usize> {
        let (mut low, mut width) = (0, WHOLE);
        for &letter in pattern.iter().take(self.letters) {
            let (before, own) = self.shares[usize::from(letter)];
            let share = width / SHARES as u64;
            low += share * u64::from(before);
            width = share * u64::from(own);
        }
        let is_short = pattern.len() < self.letters;
        let high = if is_short { low + width } else { low };
        let [first, last] = [low, high].map(|code| (code >> self.bucket_shift) as usize);
        prefetch(&self.samples_before, first);
        first..last + 1
    }

    /// The ranks between the last sample before `buckets` and the first after them.
    #[inline]
    pub(super) fn ranks(&self, buckets: Range<usize>) -> Range<usize> {
        let [start, end] =
            [buckets.start, buckets.end].map(|b| self.samples_before[b] as usize * self.stride);
        (start + 1).saturating_sub(self.stride)..end.min(self.text_len)
    }
}

fn stride(text: &Letters) -> usize {
    text.tuning.prefix_stride.max(text.len() / MAX_SAMPLES)
}

fn shares(arrays: &Arrays) -> [(u16, u16); 256] {
    let mut counts = [0; 256];
    for k in 0..SHARES as u64 {
        let rank = k * arrays.len() as u64 / SHARES as u64;
        counts[usize::from(arrays.suffix(rank as usize)[0])] += 1;
    }
    let mut total = 0;
    counts.map(|count| {
        total += count;
        (total - count, count)
    })
}

/// In bits a letter.
fn entropy(shares: &[(u16, u16)]) -> f64 {
    let present = shares.iter().filter(|(_, own)| *own > 0);
    let odds = present.map(|&(_, own)| SHARES as f64 / f64::from(own));
    odds.map(|odds| odds.log2() / odds).sum()
}
