//! A Bloom filter of the reference's q-grams, which rules out most of a query without a search.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;
use text_index::prefetch;

/// The q-grams of a text, in one byte per letter. A test costs one cache miss.
pub(super) struct GramFilter {
    words: Vec<AtomicU64>,
    gram_len: usize,
}

impl GramFilter {
    /// The hash reads a q-gram as three words of eight letters, which may overlap.
    pub(super) const SHORTEST_GRAM: usize = 8;
    pub(super) const LONGEST_GRAM: usize = 24;

    pub(super) fn new(text: &[u8], gram_len: usize) -> Self {
        const TASK: usize = 1 << 16;
        const BATCH: usize = 64;
        debug_assert!((Self::SHORTEST_GRAM..=Self::LONGEST_GRAM).contains(&gram_len));

        let words = (0..text.len() / 8 + 1).into_par_iter();
        let filter = Self {
            words: words.map(|_| AtomicU64::new(0)).collect(),
            gram_len,
        };
        let tasks = (0..text.len()).into_par_iter().step_by(TASK);
        tasks.for_each(|start| {
            let end = text.len().min(start + TASK + gram_len - 1);
            let mut grams = text[start..end].windows(gram_len);
            let mut batch = Vec::with_capacity(BATCH);
            while grams.len() > 0 {
                // The words of a whole batch are on their way before the first is needed.
                let slots = grams.by_ref().take(BATCH).map(|gram| filter.slot(gram));
                batch.extend(slots.inspect(|&(word, _)| prefetch(&filter.words, word)));
                for (word, bits) in batch.drain(..) {
                    filter.words[word].fetch_or(bits, Relaxed);
                }
            }
        });
        filter
    }

    pub(super) fn gram_len(&self) -> usize {
        self.gram_len
    }

    /// Whether the text may hold the q-gram at the front of `letters`. "No" is certain.
    #[inline]
    pub(super) fn may_hold(&self, letters: &[u8]) -> bool {
        let (word, bits) = self.slot(&letters[..self.gram_len]);
        self.words[word].load(Relaxed) & bits == bits
    }

    /// The word that stands for a q-gram, and three bits of it.
    #[inline(always)]
    fn slot(&self, gram: &[u8]) -> (usize, u64) {
        let read = |at: usize| {
            gram[at..]
                .first_chunk()
                .map_or(0, |&w| u64::from_le_bytes(w))
        };
        let mix = |a: u64, b: u64| {
            let product =
                u128::from(a ^ 0x9e37_79b9_7f4a_7c15) * u128::from(b ^ 0xd6e8_feb8_6659_fd93);
            product as u64 ^ (product >> 64) as u64
        };
        let last = gram.len() - 8;
        let hash = mix(mix(read(0), read(last)), read(last / 2));
        let word = (u128::from(hash) * self.words.len() as u128) >> 64;
        let bits = 1 << (hash & 63) | 1 << (hash >> 6 & 63) | 1 << (hash >> 12 & 63);
        (word as usize, bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn passes_every_gram_of_the_text_and_few_others() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut bases = |len| (0..len).map(|_| b"ACGT"[rng.usize(..4)]).collect();
        let (text, other): (Vec<u8>, Vec<u8>) = (bases(150_000), bases(10_000));
        for gram_len in [14, 16, 17, 24] {
            let filter = GramFilter::new(&text, gram_len);
            assert!(text.windows(gram_len).all(|gram| filter.may_hold(gram)));
            let passed = other.windows(gram_len).filter(|gram| filter.may_hold(gram));
            assert!(passed.count() < other.len() / 20);
        }
    }
}
