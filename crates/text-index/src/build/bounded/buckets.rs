//! Splitting the suffixes into buckets, and sorting one (Kärkkäinen's blockwise suffix sorting).

use std::ops::{Range, RangeInclusive};

use super::splitter::Splitter;
use crate::kinds::compact::Compact;
use crate::progress::Meter;
use crate::sort::strings::{BYTES_PER_SUFFIX, Entry, StringSorter, Suffixes, scramble};
use crate::storage::buffer::Buffer;
use crate::system::budget::Budget;
use crate::system::pages::Pages;
use crate::text::About;
use crate::text::{Comparison, Letters, with_letters};
use crate::{Builder, Result, Text};

/// More buckets than this would spend all their time looking for their suffixes.
const MOST_BUCKETS: usize = 1 << 14;

/// A memory budget that would call for more is too small.
const MOST_BUCKETS_FOR_MEMORY: usize = 256;

/// Suffixes drawn for each bucket to choose the splitters. A bucket's size then has a standard
/// deviation of at most 1.6%, whatever the text, and it is allowed 10%.
const DRAWS_PER_BUCKET: usize = 1 << 12;
const MOST_DRAWS: usize = DRAWS_PER_BUCKET * MOST_BUCKETS_FOR_MEMORY;

/// A text whose suffixes are divided into consecutive ranges of the suffix array.
///
/// The splitters are whole suffixes and not prefixes, so they cut a run of N as evenly as
/// anything else.
pub(crate) struct Buckets {
    /// Orders any two suffixes in O(1).
    pub(crate) index: Compact,
    /// The position of the last suffix of every bucket but the last.
    pub(crate) splitters: Buffer<u64>,
}

impl Buckets {
    /// Makes buckets that fit `budget`, and `at_least` so many if there are enough suffixes.
    pub(crate) fn new(
        text: Text,
        at_least: usize,
        options: &Builder,
        budget: Budget,
    ) -> Result<(Self, About)> {
        let Text { bytes, about } = text;
        let index = Compact::build(
            bytes,
            &about.records,
            options.cover,
            options.thresholds,
            budget,
            &options.monitor,
        )?;
        Ok((Self::of(index, at_least, budget)?, about))
    }

    /// As [`new`](Self::new), given the text's compact index.
    pub(crate) fn of(index: Compact, at_least: usize, budget: Budget) -> Result<Self> {
        let len = index.text.len();
        let beside_index = budget.less(index.size());
        let smallest = len
            .div_ceil(MOST_BUCKETS_FOR_MEMORY)
            .max(DRAWS_PER_BUCKET)
            .min(len);
        beside_index.check(memory_for(smallest))?;
        let needed = memory_for(len).div_ceil(beside_index.room().max(1));
        let count = needed.max(at_least).min(MOST_BUCKETS).min(len).max(1);

        let draws = (count * DRAWS_PER_BUCKET).min(MOST_DRAWS).min(len);
        let mut memory = Pages::zeroed(0)?;
        let sorted = with_letters!(&index.text, letters => {
            sorter(&index, letters).sort(&Draw { letters, draws }, None, &mut memory, &Meter::unheard())?
        });
        let last_of = |bucket: usize| sorted[bucket * draws / count - 1].position() as u64;
        let splitters = (1..count).map(last_of).collect::<Vec<_>>().into();
        Ok(Self { index, splitters })
    }

    pub(crate) fn len(&self) -> usize {
        self.splitters.len() + 1
    }

    /// About how many suffixes a bucket has.
    pub(crate) fn mean_size(&self) -> usize {
        self.index.text.len() / self.len()
    }

    /// The bytes that the index and one bucket take.
    pub(crate) fn memory_to_sort(&self) -> usize {
        self.index.size() + memory_for(self.mean_size())
    }

    /// Sorts one bucket in `memory`, on the threads of the current pool.
    pub(crate) fn sort<'a>(
        &self,
        bucket: usize,
        memory: &'a mut Pages<Entry>,
        meter: &Meter,
    ) -> Result<&'a [Entry]> {
        let splitter = |k: usize| self.splitters.get(k).map(|&position| position as usize);
        let (after, last) = (bucket.checked_sub(1).and_then(splitter), splitter(bucket));
        let (index, expected) = (&self.index, self.mean_size());
        with_letters!(&index.text, letters => {
            let suffixes = Bucket { index, letters, after, last, expected };
            sorter(index, letters).sort(&suffixes, after, memory, meter)
        })
    }

    /// The LCP value of a sorted entry, cut at the end of its record.
    #[inline(always)]
    pub(crate) fn lcp(&self, entry: Entry) -> usize {
        entry.lcp().min(self.index.remaining(entry.position()))
    }
}

/// The bytes to allow for buckets of this mean size.
fn memory_for(suffixes: usize) -> usize {
    (suffixes + suffixes / 10) * BYTES_PER_SUFFIX
}

/// Sorts whole suffixes.
#[expect(clippy::type_complexity, reason = "a closure's type has no name")]
fn sorter<'a, L: Letters>(
    index: &'a Compact,
    letters: &'a L,
) -> StringSorter<'a, L, impl Fn(&[(usize, usize)], usize, &mut [Comparison]) + Sync> {
    StringSorter {
        letters,
        limit: usize::MAX,
        compare_batch: move |pairs: &[_], depth, comparisons: &mut [_]| {
            index.compare_batch(letters, pairs, depth, comparisons);
        },
    }
}

/// One suffix at random from each of `draws` equal parts of the text.
struct Draw<'a, L> {
    letters: &'a L,
    draws: usize,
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
struct Bucket<'a, L> {
    index: &'a Compact,
    letters: &'a L,
    after: Option<usize>,
    last: Option<usize>,
    expected: usize,
}

impl<L: Letters> Suffixes for Bucket<'_, L> {
    fn keys(&self) -> RangeInclusive<u64> {
        let key = |position| self.letters.key(position);
        self.after.map_or(0, key)..=self.last.map_or(u64::MAX, key)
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
        self.letters.scan(range, &keys, trim, |position, key| {
            // Only a suffix with a splitter's own key needs a closer look.
            let is_above = |splitter: &mut Splitter| splitter.is_below(position, compare);
            if (key != *keys.start() || after.as_mut().is_none_or(is_above))
                && (key != *keys.end() || !last.as_mut().is_some_and(is_above))
            {
                visit(position, key);
            }
        });
    }
}
