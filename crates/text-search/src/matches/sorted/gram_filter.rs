//! A Bloom filter of the reference's q-grams, which rules out most of a query without a search.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;
use rmq_core::prefetch;

use crate::access::Letters;

/// The q-grams that start at every `stride`-th position of a text, in at most a byte a letter.
///
/// Any `stride` consecutive q-grams of the text include one of those. The filter tests such a
/// *span* as a whole, at one cache miss a q-gram.
pub(super) struct GramFilter {
    words: Vec<AtomicU64>,
    gram_len: usize,
    stride: usize,
}

impl GramFilter {
    /// The hash reads a q-gram as three words of eight letters, which may overlap.
    pub(super) const SHORTEST_GRAM: usize = 8;
    pub(super) const LONGEST_GRAM: usize = 24;

    /// The stride with the fewest cache misses, in building the filter and in scanning a query for
    /// windows of `grams` q-grams. A longer stride makes fewer entries but shorter skips.
    pub(super) fn best_stride(text_len: usize, query_len: usize, grams: usize) -> usize {
        const LONGEST: usize = 12;
        // A test is dearer than an insertion, whose wait can be hidden.
        let misses =
            |&stride: &usize| text_len / stride + 3 * stride * (query_len / (grams + 1 - stride));
        (1..=LONGEST.min(grams)).min_by_key(misses).unwrap_or(1)
    }

    pub(super) fn new(text: &Letters, gram_len: usize, stride: usize) -> Self {
        const BATCH: usize = 64;
        debug_assert!((Self::SHORTEST_GRAM..=Self::LONGEST_GRAM).contains(&gram_len));

        // The q-grams of a span share its false positives, so they get twice the bits.
        let grams = (text.len() + 1).saturating_sub(gram_len).div_ceil(stride);
        let words = (0..grams * stride.min(2) / 8 + 1).into_par_iter();
        let filter = Self {
            words: words.map(|_| AtomicU64::new(0)).collect(),
            gram_len,
            stride,
        };
        let batches = (0..grams.div_ceil(BATCH)).into_par_iter();
        batches.with_min_len(256).for_each(|batch| {
            // The words of a whole batch are on their way before the first is needed.
            let mut slots = [(0, 0); BATCH];
            let window =
                text.window(batch * BATCH * stride..(batch + 1) * BATCH * stride + gram_len);
            for (slot, gram) in slots.iter_mut().zip(batch * BATCH..grams) {
                *slot = filter.slot(window.from(gram * stride));
                prefetch(&filter.words, slot.0);
            }
            for (word, bits) in slots {
                filter.words[word].fetch_or(bits, Relaxed);
            }
        });
        filter
    }

    pub(super) fn stride(&self) -> usize {
        self.stride
    }

    pub(super) fn span_len(&self) -> usize {
        self.gram_len + self.stride - 1
    }

    /// Whether the text may hold the span at the front of `letters`. "No" is certain.
    #[inline]
    pub(super) fn may_hold(&self, letters: &[u8]) -> bool {
        (0..self.stride).any(|start| {
            let (word, bits) = self.slot(&letters[start..]);
            self.words[word].load(Relaxed) & bits == bits
        })
    }

    /// The word that stands for the q-gram at the front of `letters`, and three bits of it.
    #[inline(always)]
    fn slot(&self, letters: &[u8]) -> (usize, u64) {
        let gram = &letters[..self.gram_len];
        let last = gram.len() - 8;
        let read = |at: usize| u64::from_le_bytes(gram[at..at + 8].try_into().expect("8 letters"));
        let a = read(0) ^ read(last / 2).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let product = u128::from(a) * u128::from(read(last) ^ 0xd6e8_feb8_6659_fd93);
        let hash = product as u64 ^ (product >> 64) as u64;

        let word = (u128::from(hash) * self.words.len() as u128) >> 64;
        let bits = 1 << (hash & 63) | 1 << (hash >> 6 & 63) | 1 << (hash >> 12 & 63);
        (word as usize, bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn passes_every_span_of_the_text_and_few_others() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut bases = |len| (0..len).map(|_| b"ACGT"[rng.usize(..4)]).collect();
        let (text, other): (Vec<u8>, Vec<u8>) = (bases(150_000), bases(10_000));
        let index = text_index::TextIndex::from_bytes(&text[..]).unwrap();
        for (gram_len, stride) in [(14, 1), (16, 1), (17, 2), (24, 5)] {
            let filter = GramFilter::new(&Letters::new(&index), gram_len, stride);
            let spans = |letters| <[u8]>::windows(letters, filter.span_len());
            assert!(spans(&text).all(|span| filter.may_hold(span)));
            let passed = spans(&other).filter(|span| filter.may_hold(span)).count();
            assert!(passed < other.len() / 20, "{passed}");
        }
    }
}
