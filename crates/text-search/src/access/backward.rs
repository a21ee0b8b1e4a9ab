//! An fm index, which finds strings from their end and has to walk to a position.

use std::ops::Range;

use text_index::{Fm, Found};

use super::work;

/// The steps that finding a suffix's position takes on average.
const LOCATE_STEPS: usize = 8;

/// A search often learns the position of a lone occurrence and not its rank. Such a suffix gets a
/// *stand-in* rank, its position plus the length of the text, which these methods all accept.
#[derive(Clone, Copy)]
pub(super) struct Backward<'a> {
    pub(super) fm: Fm<'a>,
    pub(super) len: usize,
}

impl Backward<'_> {
    /// The position for which a rank stands in, if it does.
    #[inline]
    pub(super) fn stood_for(&self, rank: usize) -> Option<usize> {
        rank.checked_sub(self.len)
    }

    /// The ranks of each pattern, among them stand-ins.
    pub(super) fn search(&self, patterns: &[&[u8]]) -> Vec<Range<usize>> {
        work::count(patterns.iter().map(|it| it.len()).sum());
        let mut found = vec![Found::default(); patterns.len()];
        self.fm.search(patterns, &mut found);
        let ranks = |found| match found {
            Found::Ranks(ranks) => ranks,
            Found::At(position) => self.len + position..self.len + position + 1,
        };
        found.into_iter().map(ranks).collect()
    }

    /// The true ranks of a string.
    #[inline]
    pub(super) fn steps(&self, letters: &[u8]) -> Range<usize> {
        match letters.split_last() {
            Some((&last, rest)) => self.prepend(rest, self.fm.start(last)),
            None => 0..self.len,
        }
    }

    /// The ranks of `letters` followed by the string that has `ranks`.
    #[inline]
    pub(super) fn prepend(&self, letters: &[u8], ranks: Range<usize>) -> Range<usize> {
        work::count(letters.len());
        let step =
            |ranks: Range<usize>, &letter| (!ranks.is_empty()).then(|| self.fm.step(ranks, letter));
        letters.iter().try_rfold(ranks, step).unwrap_or(0..0)
    }

    /// Replaces each rank with its position.
    #[inline]
    pub(super) fn locate(&self, ranks: &mut [usize]) {
        work::count(LOCATE_STEPS * ranks.len());
        if ranks.iter().all(|&rank| rank < self.len) {
            return self.fm.locate(ranks);
        }
        let mut unknown: Vec<_> = ranks.iter().copied().filter(|&it| it < self.len).collect();
        self.fm.locate(&mut unknown);
        let mut found = unknown.into_iter();
        for rank in ranks {
            *rank = self.stood_for(*rank).or_else(|| found.next()).unwrap_or(0);
        }
    }

    /// The positions of a few ranks, found together.
    #[inline]
    pub(super) fn positions<const N: usize>(&self, mut ranks: [usize; N]) -> [usize; N] {
        self.locate(&mut ranks);
        ranks
    }

    /// Eight times as dear as a position.
    #[inline]
    pub(super) fn rank_of(&self, position: usize) -> usize {
        work::count(8 * LOCATE_STEPS);
        let mut rank = [position.min(self.len - 1)];
        self.fm.rank(&mut rank);
        rank[0]
    }
}
