//! The commonest query on packed DNA, in as few instructions as can be.
//!
//! As in [a full index](crate::kinds::full::Shortcut), that lets more queries wait for memory at once.
#![allow(unsafe_code)]

use crate::storage::buffer::Buffer;
use crate::text::packed_dna::{BLOCK, PackedDna};
use crate::text::two_bit::{first_difference, word_from};

/// The bases of a packed text and its bitmap of runs. The default answers nothing.
#[derive(Clone)]
pub(crate) struct PackedShortcut {
    /// From any position below this, `bases` has eight bytes and `near_run` a bit.
    limit: usize,
    bases: Buffer<u8>,
    near_run: Buffer<u8>,
}

impl Default for PackedShortcut {
    fn default() -> Self {
        Self::new(0, Vec::new().into(), Vec::new().into())
    }
}

impl PackedShortcut {
    pub(super) fn of(dna: &PackedDna) -> Self {
        Self::new(dna.len, dna.bases.0.clone(), dna.near_run.clone())
    }

    fn new(len: usize, bases: Buffer<u8>, near_run: Buffer<u8>) -> Self {
        let with_word = bases.len().saturating_sub(8).saturating_mul(4);
        let with_bit = near_run.len().saturating_mul(8 * BLOCK);
        Self {
            limit: len.min(with_word).min(with_bit),
            bases,
            near_run,
        }
    }

    /// Answers if the positions are away from runs and differ within a word, as most random pairs
    /// do. Any positions may be given.
    #[inline(always)]
    pub(crate) fn lce(&self, i: usize, j: usize) -> Option<usize> {
        if i >= self.limit || j >= self.limit {
            return None;
        }
        let near_run = |position: usize| {
            // SAFETY: both positions are below `limit`.
            let bits = unsafe { *self.near_run.get_unchecked(position / BLOCK / 8) };
            u32::from(bits) >> (position / BLOCK % 8)
        };
        if (near_run(i) | near_run(j)) & 1 != 0 {
            return None;
        }
        let word = |position: usize| {
            // SAFETY: both positions are below `limit`, and a byte array needs no alignment.
            let bytes = unsafe { *self.bases.as_ptr().add(position / 4).cast() };
            word_from(bytes, position)
        };
        first_difference(word(i), word(j)).map(|found| found.common)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn answers_away_from_runs_and_is_never_wrong() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut text: Vec<u8> = (0..20 * BLOCK)
            .map(|_| b"AAAAAAAT"[rng.usize(..8)])
            .collect();
        text[14 * BLOCK + 5..][..3].fill(b'N');
        let shortcut = PackedShortcut::of(&PackedDna::new(&text).unwrap().unwrap());
        for i in 0..=text.len() {
            let j = rng.usize(..text.len());
            for (i, j) in [(i, j), (j, i)] {
                let pairs = text[i..].iter().zip(&text[j..]);
                let common = pairs.take_while(|(a, b)| a == b).count();
                match shortcut.lce(i, j) {
                    Some(length) => assert_eq!(length, common, "{i} {j}"),
                    None => assert!(common > 28 || i.max(j) >= 13 * BLOCK, "{i} {j}"),
                }
            }
        }
    }

    #[test]
    fn stays_inside_arrays_that_are_too_short() {
        for (bases, near_run, limit) in [(7, 1, 0), (10, 1, 8), (BLOCK * 9, 1, BLOCK * 8)] {
            let [bases, near_run] = [bases, near_run].map(|len| vec![0; len].into());
            let shortcut = PackedShortcut::new(usize::MAX, bases, near_run);
            assert_eq!(shortcut.limit, limit);
        }
    }
}
