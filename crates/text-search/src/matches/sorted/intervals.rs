//! The LCP intervals of one depth, marked out so that walking them costs no more than it yields.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;
use rmq_core::prefetch;

use super::bit_tree::{BitTree, ones, word_of};
use crate::access::Arrays;

/// The groups of suffixes that share their first `depth` letters. Three bits a letter.
pub(super) struct Intervals {
    /// The rank at which each interval begins, and every rank past the last.
    borders: BitTree,
    /// The ranks inside an interval whose suffix follows another letter than the one before does.
    run_heads: BitTree,
    /// The positions of the suffixes in the left-diverse intervals: those with a run head.
    left_diverse: BitTree,
}

impl Intervals {
    /// One pass over the LCP array, and one look at the text for each suffix that is not alone.
    pub(super) fn new(reference: &Arrays, depth: usize) -> Self {
        let (lcp, n) = (reference.lcp.values(), reference.len());
        let words = || (0..n / 64 + 1).into_par_iter().with_min_len(256);
        let border_word = |word: usize| {
            let values = lcp.slice(64 * word..n.min(64 * word + 64));
            !word_of(values.iter().map(|shared| shared >= depth)) | u64::from(word == 0)
        };
        let borders = BitTree::new(words().map(border_word).collect());

        let zeros = || words().map(|_| AtomicU64::new(0)).collect::<Vec<_>>();
        let (run_heads, left_diverse) = (zeros(), zeros());
        let insert = |set: &[AtomicU64], k: usize| _ = set[k / 64].fetch_or(1 << (k % 64), Relaxed);
        let mark = |interval: Range<usize>| {
            let letter_before = |rank| reference.letter_before(rank);
            let (mut previous, mut is_diverse) = (letter_before(interval.start), false);
            for rank in interval.start + 1..interval.end {
                if letter_before(rank) != previous {
                    (previous, is_diverse) = (letter_before(rank), true);
                    insert(&run_heads, rank);
                }
            }
            if is_diverse {
                interval.for_each(|rank| insert(&left_diverse, reference.position(rank)));
            }
        };
        // The ranks of a word that are the first of their interval, and those that are the last.
        let ends = |word: usize| {
            let bits = |word| borders.words().get(word).copied().unwrap_or(u64::MAX);
            (bits(word), bits(word) >> 1 | bits(word + 1) << 63)
        };
        words().for_each(|word| {
            let (first, last) = ends(word + 1);
            for bit in ones(!(first & last)) {
                prefetch(reference.text, reference.position(64 * (word + 1) + bit));
            }
            let (first, last) = ends(word);
            for start in ones(first & !last).map(|bit| 64 * word + bit) {
                mark(start..borders.successor(start + 1).unwrap_or(n));
            }
        });

        let finish = |set: Vec<AtomicU64>| {
            BitTree::new(set.into_iter().map(AtomicU64::into_inner).collect())
        };
        Self {
            borders,
            run_heads: finish(run_heads),
            left_diverse: finish(left_diverse),
        }
    }

    /// As `Suffixes::interval`, in constant time.
    #[inline]
    pub(super) fn around(&self, rank: usize) -> Range<usize> {
        let start = self.borders.predecessor(rank).unwrap_or(rank);
        start..self.borders.successor(rank + 1).unwrap_or(rank + 1)
    }

    /// As `Suffixes::run_length`, in constant time. `ranks` lies inside one interval.
    #[inline]
    pub(super) fn run_length(&self, ranks: Range<usize>) -> usize {
        let next = self.run_heads.successor(ranks.start + 1);
        next.map_or(ranks.end, |next| next.min(ranks.end)) - ranks.start
    }

    /// The first position from `position` on whose letters also occur after another letter. While a
    /// query runs along a match, only such a position can start another.
    #[inline]
    pub(super) fn next_left_diverse(&self, position: usize) -> Option<usize> {
        self.left_diverse.successor(position)
    }
}
