//! Queries on a compact index. Callers have checked that the positions are in the text.

use super::{Compact, Comparison, Letters, with_letters};
use crate::memory::{pipeline, prefetch};

/// Pairs that go through the stages of a batch together.
const GROUP: usize = 512;

/// How far comparing letters got with two suffixes.
#[derive(Clone, Copy)]
enum Outcome {
    Differ(Comparison),
    /// They agree up to two sampled suffixes, `shift` letters on, with these ranks.
    Sampled {
        shift: usize,
        ranks: [usize; 2],
    },
}

impl Compact {
    #[inline(always)]
    pub(crate) fn lce(&self, i: usize, j: usize) -> usize {
        with_letters!(&self.text, letters => {
            self.short_lce(letters, i, j).unwrap_or_else(|| self.long_lce(letters, i, j))
        })
    }

    /// The caller has checked that there is a length for each pair.
    pub(crate) fn lce_batch(&self, pairs: &[(usize, usize)], lengths: &mut [usize]) {
        for (pairs, lengths) in pairs.chunks(GROUP).zip(lengths.chunks_mut(GROUP)) {
            with_letters!(&self.text, letters => self.lce_group(letters, pairs, lengths));
        }
    }

    /// Compares two different suffixes of the joined text, through any separators, in O(1).
    /// `letters` are this index's own.
    #[inline(always)]
    pub(crate) fn compare(&self, letters: &impl Letters, i: usize, j: usize) -> Comparison {
        let by_sample = || self.conclude(self.walk_to_sample(letters, i, j));
        letters.compare_words(i, j).unwrap_or_else(by_sample)
    }

    /// The distance from `position` to the end of its record, in O(1).
    #[inline(always)]
    pub(crate) fn remaining(&self, position: usize) -> usize {
        let starts = &self.record_starts;
        let next = starts.positions.get(starts.first_above(position));
        let end = next.map_or(usize::MAX, |&next| (next as usize).wrapping_sub(1));
        end.min(self.text.len()).saturating_sub(position)
    }

    #[inline(always)]
    fn short_lce<L: Letters>(&self, letters: &L, i: usize, j: usize) -> Option<usize> {
        let common = letters.compare_words(i, j)?.common;
        let may_cross = L::WORDS_HOLD_SEPARATORS && self.record_starts.positions.len() > 1;
        Some(if may_cross {
            common.min(self.remaining(i))
        } else {
            common
        })
    }

    #[inline(never)]
    fn long_lce(&self, letters: &impl Letters, i: usize, j: usize) -> usize {
        let remaining = self.remaining(i);
        if i == j {
            return remaining;
        }
        remaining.min(self.conclude(self.walk_to_sample(letters, i, j)).common)
    }

    /// Compares letters until two different suffixes differ or reach sampled ones.
    #[inline(always)]
    fn walk_to_sample(&self, letters: &impl Letters, i: usize, j: usize) -> Outcome {
        let shift = self.cover.shift(i, j);
        let samples = [i, j].map(|position| self.cover.samples_before(position + shift));
        samples
            .iter()
            .for_each(|&sample| prefetch(&self.rank, sample));
        // One letter more shows that both samples exist.
        let comparison = letters.compare(i, j, shift + 1);
        if comparison.common <= shift {
            return Outcome::Differ(comparison);
        }
        let ranks = samples.map(|sample| self.rank[sample] as usize);
        Outcome::Sampled { shift, ranks }
    }

    #[inline(always)]
    fn conclude(&self, outcome: Outcome) -> Comparison {
        match outcome {
            Outcome::Differ(comparison) => comparison,
            Outcome::Sampled {
                shift,
                ranks: [a, b],
            } => {
                let (common, order) = (self.lcp.between(a, b), a.cmp(&b));
                Comparison { common, order }.after(shift)
            }
        }
    }

    /// Answers at most [`GROUP`] pairs in stages, so that each stage's cache misses overlap.
    fn lce_group<L: Letters>(&self, letters: &L, pairs: &[(usize, usize)], lengths: &mut [usize]) {
        let (mut open, mut count) = ([0; GROUP], 0);
        pipeline(
            pairs,
            |&(i, j)| {
                letters.prefetch(i);
                letters.prefetch(j);
            },
            |k, &(i, j)| {
                let length = self.short_lce(letters, i, j);
                lengths[k] = length.unwrap_or(0);
                open[count] = k;
                count += usize::from(length.is_none());
            },
        );

        let mut sampled = Vec::with_capacity(count);
        pipeline(
            &open[..count],
            |&k| self.prefetch_walk(letters, pairs[k]),
            |_, &k| {
                let (i, j) = pairs[k];
                lengths[k] = self.remaining(i);
                if i != j {
                    match self.walk_to_sample(letters, i, j) {
                        Outcome::Differ(comparison) => {
                            lengths[k] = lengths[k].min(comparison.common)
                        }
                        Outcome::Sampled { shift, ranks } => sampled.push((k, shift, ranks)),
                    }
                }
            },
        );

        pipeline(
            &sampled,
            |&(_, _, [a, b])| self.lcp.prefetch_between(a, b),
            |_, &(k, shift, ranks)| {
                lengths[k] =
                    lengths[k].min(self.conclude(Outcome::Sampled { shift, ranks }).common);
            },
        );
    }

    /// Starts to fetch what [`walk_to_sample`](Self::walk_to_sample) will read.
    #[inline(always)]
    fn prefetch_walk<L: Letters>(&self, letters: &L, (i, j): (usize, usize)) {
        let shift = self.cover.shift(i, j);
        for position in [i, j] {
            prefetch(&self.rank, self.cover.samples_before(position + shift));
            // A fixed number of lines keeps the loop predictable.
            (1..=6).for_each(|line| letters.prefetch(position + shift.min(line * L::LINE)));
        }
    }
}
