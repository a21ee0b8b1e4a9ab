//! Finding the suffixes to sort: a random draw, or those of one bucket.

use std::ops::{Range, RangeInclusive};

use super::splitter::Splitter;
use crate::kinds::compact::Compact;
use crate::sort::strings::{Suffixes, scramble};
use crate::text::{INEXACT, Letters};

/// One suffix at random from each of `draws` equal parts of the text.
pub(super) struct Draw<'a, L> {
    pub(super) letters: &'a L,
    pub(super) draws: usize,
}

impl<L: Letters> Suffixes for Draw<'_, L> {
    fn keys(&self) -> RangeInclusive<u64> {
        0..=u64::MAX
    }

    fn expected(&self) -> usize {
        self.draws
    }

    fn list(&self, range: Range<usize>, mut visit: impl FnMut(usize, u64)) {
        let len = self.letters.len().max(1);
        let start_of = |part: usize| part * len / self.draws;
        let parts = range.start * self.draws / len..(range.end * self.draws).div_ceil(len) + 1;
        for part in parts.filter(|&part| part < self.draws) {
            let width = start_of(part + 1) - start_of(part);
            let position = start_of(part) + scramble(part as u64) % width;
            if range.contains(&position) {
                visit(position, self.letters.key(position));
            }
        }
    }
}

/// The suffixes above the one at `after`, up to and with the one at `last`.
pub(super) struct Bucket<'a, L> {
    pub(super) index: &'a Compact,
    pub(super) letters: &'a L,
    pub(super) after: Option<usize>,
    pub(super) last: Option<usize>,
    pub(super) expected: usize,
}

impl<L: Letters> Suffixes for Bucket<'_, L> {
    fn keys(&self) -> RangeInclusive<u64> {
        let key = |position| self.letters.key(position);
        self.after.map_or(0, key) & !INEXACT..=self.last.map_or(u64::MAX, key) | INEXACT
    }

    fn expected(&self) -> usize {
        self.expected
    }

    fn list(&self, range: Range<usize>, mut visit: impl FnMut(usize, u64)) {
        let keys = self.keys();
        let compare = |i, j| self.index.compare(self.letters, i, j);
        let [mut after, mut last] = [self.after, self.last].map(|at| at.map(Splitter::new));
        let trim = |run: Range<usize>| {
            let side = |at, above| Splitter::new(at).part_of_run(run.clone(), above, compare);
            let above = self.after.map_or(run.clone(), |at| side(at, true));
            let below = self.last.map_or(run.clone(), |at| side(at, false));
            above.start.max(below.start)..above.end.min(below.end)
        };
        let (first, end) = (*keys.start(), *keys.end());
        let mut is_inside = {
            #[cold]
            #[inline(never)]
            |position, key| {
                let is_above = |splitter: &mut Splitter| splitter.is_below(position, compare);
                (key & !INEXACT != first || after.as_mut().is_none_or(is_above))
                    && (key | INEXACT != end || !last.as_mut().is_some_and(is_above))
            }
        };
        self.letters.scan(
            range,
            &keys,
            trim,
            #[inline(always)]
            move |position, key| {
                // Only a suffix with a splitter's own key needs a closer look.
                if key & !INEXACT != first && key | INEXACT != end || is_inside(position, key) {
                    visit(position, key);
                }
            },
        );
    }
}
