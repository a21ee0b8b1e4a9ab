//! Queries on a compact index. Callers have checked that the positions are in the text.

use std::cmp::Ordering;

use super::Compact;
use crate::system::prefetch::{pipeline, prefetch};
use crate::text::{Comparison, Letters, with_letters};

/// Pairs that go through the stages of a batch together.
const GROUP: usize = 512;

/// Where two suffixes reach sampled ones.
#[derive(Clone, Copy)]
struct Meeting {
    shift: usize,
    /// The samples' numbers.
    samples: [usize; 2],
}

impl Compact {
    #[inline(always)]
    pub(crate) fn lce(&self, i: usize, j: usize) -> usize {
        with_letters!(&self.text, letters => match letters.compare_words(i, j) {
            Some(comparison) => self.cut(letters, i, comparison),
            None => self.compare_far(letters, i, j).common.min(self.remaining(i)),
        })
    }

    /// The caller has checked that there is a length for each pair.
    pub(crate) fn lce_batch(&self, pairs: &[(usize, usize)], lengths: &mut [usize]) {
        with_letters!(&self.text, letters => self.compare_in_stages(
            letters,
            pairs,
            lengths,
            |lengths, k, comparison| lengths[k] = self.cut(letters, pairs[k].0, comparison),
            |lengths, k, comparison| lengths[k] = comparison.common.min(self.remaining(pairs[k].0)),
        ));
    }

    /// Compares two suffixes of the joined text, through any separators, in O(1). `letters` are
    /// this index's own.
    #[inline(always)]
    pub(crate) fn compare(&self, letters: &impl Letters, i: usize, j: usize) -> Comparison {
        let far = || self.compare_far(letters, i, j);
        letters.compare_words(i, j).unwrap_or_else(far)
    }

    /// As [`compare`](Self::compare), for many pairs. The `depth` letters before the two positions
    /// of each are known to agree.
    pub(crate) fn compare_batch(
        &self,
        letters: &impl Letters,
        pairs: &[(usize, usize)],
        depth: usize,
        comparisons: &mut [Comparison],
    ) {
        if depth >= self.cover.period() {
            return self.compare_by_earlier_samples(pairs, comparisons);
        }
        let set = |comparisons: &mut [_], k: usize, comparison| comparisons[k] = comparison;
        self.compare_in_stages(letters, pairs, comparisons, set, set);
    }

    /// Compares pairs that follow a period of agreeing letters. That holds two sampled suffixes, so
    /// no letter is read.
    fn compare_by_earlier_samples(&self, pairs: &[(usize, usize)], comparisons: &mut [Comparison]) {
        let period = self.cover.period();
        let meet = |&(i, j): &(usize, usize)| self.meeting(i - period, j - period);
        let meetings: Vec<_> = pairs.iter().map(meet).collect();
        let ranks: Vec<_> = meetings.iter().map(|&at| self.ranks(at)).collect();
        let fetch = |&[a, b]: &[usize; 2]| self.lcp.prefetch_between(a, b);
        pipeline(&ranks, fetch, |k, &[a, b]| {
            comparisons[k] = if a == b {
                Comparison::SAME
            } else {
                let Comparison { common, order } = self.compare_ranks([a, b]);
                let common = common - (period - meetings[k].shift);
                Comparison { common, order }
            };
        });
    }

    /// The order of two suffixes that agree for a period.
    #[inline(always)]
    pub(super) fn order_of_samples(&self, i: usize, j: usize) -> Ordering {
        let [a, b] = self.ranks(self.meeting(i, j));
        a.cmp(&b)
    }

    /// The distance from `position` to the end of its record, in O(1).
    #[inline(always)]
    pub(crate) fn remaining(&self, position: usize) -> usize {
        let starts = &self.record_starts;
        let next = starts.positions.get(starts.first_above(position));
        let end = next.map_or(usize::MAX, |&next| (next as usize).wrapping_sub(1));
        end.min(self.text.len()).saturating_sub(position)
    }

    /// The LCE at `position`, given a comparison of words.
    #[inline(always)]
    fn cut<L: Letters>(&self, _: &L, position: usize, comparison: Comparison) -> usize {
        if L::WORDS_HOLD_SEPARATORS && self.record_starts.positions.len() > 1 {
            return comparison.common.min(self.remaining(position));
        }
        comparison.common
    }

    /// Compares letters up to two sampled suffixes, and those by their ranks and the LCP array.
    #[inline(never)]
    fn compare_far(&self, letters: &impl Letters, i: usize, j: usize) -> Comparison {
        let meeting = self.meeting(i, j);
        self.prefetch_ranks(meeting);
        let by_sample = || self.compare_ranks(self.ranks(meeting)).after(meeting.shift);
        compare_before(letters, i, j, meeting).unwrap_or_else(by_sample)
    }

    /// Takes the steps of [`compare`](Self::compare) for many pairs at a time, so that each step's
    /// cache misses overlap. A pair's number and result go to `near` if words were enough, and
    /// otherwise to `far`.
    #[inline(always)]
    fn compare_in_stages<L: Letters, T>(
        &self,
        letters: &L,
        pairs: &[(usize, usize)],
        results: &mut [T],
        near: impl Fn(&mut [T], usize, Comparison),
        far: impl Fn(&mut [T], usize, Comparison),
    ) {
        let room = pairs.len().min(GROUP);
        let [mut open, mut tied] = [(); 2].map(|()| Vec::with_capacity(room));
        let mut ranked = Vec::with_capacity(room);
        for (group, first) in pairs.chunks(GROUP).zip((0..).step_by(GROUP)) {
            let fetch = |&(i, j): &(usize, usize)| {
                letters.prefetch(i);
                letters.prefetch(j);
            };
            pipeline(group, fetch, |k, &(i, j)| {
                match letters.compare_words(i, j) {
                    Some(comparison) => near(results, first + k, comparison),
                    None => open.push((first + k, self.meeting(i, j))),
                }
            });

            let fetch = |&(k, meeting): &(usize, Meeting)| {
                // A fixed number of lines keeps the loop predictable.
                for offset in (1..=6).map(|line| meeting.shift.min(line * L::LINE)) {
                    letters.prefetch(pairs[k].0 + offset);
                    letters.prefetch(pairs[k].1 + offset);
                }
            };
            pipeline(&open, fetch, |_, &(k, meeting)| {
                match compare_before(letters, pairs[k].0, pairs[k].1, meeting) {
                    Some(comparison) => far(results, k, comparison),
                    None => tied.push((k, meeting)),
                }
            });

            let fetch = |&(_, meeting): &(usize, Meeting)| self.prefetch_ranks(meeting);
            pipeline(&tied, fetch, |_, &(k, meeting)| {
                ranked.push((k, meeting.shift, self.ranks(meeting)));
            });

            let fetch = |&(_, _, [a, b]): &(_, _, [usize; 2])| self.lcp.prefetch_between(a, b);
            pipeline(&ranked, fetch, |_, &(k, shift, ranks)| {
                far(results, k, self.compare_ranks(ranks).after(shift));
            });
            open.clear();
            tied.clear();
            ranked.clear();
        }
    }

    #[inline(always)]
    fn meeting(&self, i: usize, j: usize) -> Meeting {
        let shift = self.cover.shift(i, j);
        let number = |position: usize| self.cover.samples_before(position + shift);
        let samples = [number(i), number(j)];
        Meeting { shift, samples }
    }

    #[inline(always)]
    fn prefetch_ranks(&self, meeting: Meeting) {
        for sample in meeting.samples {
            prefetch(&self.rank, sample);
        }
    }

    #[inline(always)]
    fn ranks(&self, meeting: Meeting) -> [usize; 2] {
        let [a, b] = meeting.samples;
        [self.rank[a] as usize, self.rank[b] as usize]
    }

    #[inline(always)]
    fn compare_ranks(&self, [a, b]: [usize; 2]) -> Comparison {
        let (common, order) = (self.lcp.between(a, b), a.cmp(&b));
        Comparison { common, order }
    }
}

/// Compares two suffixes if that needs no sample. Otherwise both samples are in the text.
#[inline(always)]
fn compare_before(
    letters: &impl Letters,
    i: usize,
    j: usize,
    meeting: Meeting,
) -> Option<Comparison> {
    if i == j {
        return Some(Comparison::SAME);
    }
    Some(letters.compare(i, j, meeting.shift + 1)).filter(|found| found.common <= meeting.shift)
}
