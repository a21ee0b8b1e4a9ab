//! Splitting the suffixes into buckets, and sorting them (Kärkkäinen's blockwise suffix sorting).

mod listing;
mod splitter;

use std::ops::Range;

use self::listing::{Bucket, Draw};
use crate::Result;
use crate::kinds::compact::{Compact, WholeSuffixes};
use crate::progress::{Meter, Monitor};
use crate::sort::strings::{Anchors, Entry, Sink, StringSorter};
use crate::storage::buffer::Buffer;
use crate::storage::word::Word;
use crate::system::budget::Budget;
use crate::system::pages::Pages;
use crate::text::with_letters;

/// The suffixes that [`Buckets::sort_in_parts`] hands on at once. They stay in cache meanwhile.
pub(crate) const PART: usize = 1 << 17;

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
    pub(crate) anchors: Option<Anchors>,
}

impl Buckets {
    /// Makes buckets that fit `budget`, and `at_least` so many if there are enough suffixes. They
    /// are for one process to sort, which then gains by anchors.
    pub(crate) fn new(
        index: Compact,
        at_least: usize,
        budget: Budget,
        monitor: &Monitor,
    ) -> Result<Self> {
        let spare = budget.less(index.size() + least_memory(&index));
        let anchors = index.anchors(spare.room() / 2, monitor)?;
        let budget = budget.less(anchors.as_ref().map_or(0, |anchors| anchors.size));
        Ok(Self {
            anchors,
            ..Self::to_share(index, at_least, budget)?
        })
    }

    /// As [`new`](Self::new), for processes that each sort a few.
    pub(crate) fn to_share(index: Compact, at_least: usize, budget: Budget) -> Result<Self> {
        let beside_index = budget.less(index.size());
        beside_index.check(least_memory(&index))?;
        let needed = memory_for(index.text.len()).div_ceil(beside_index.room().max(1));
        Self::split(index, needed.max(at_least))
    }

    /// Makes so many buckets, if there are enough suffixes.
    pub(crate) fn split(index: Compact, count: usize) -> Result<Self> {
        let len = index.text.len();
        let count = count.min(MOST_BUCKETS).min(len).max(1);
        let draws = (count * DRAWS_PER_BUCKET).min(MOST_DRAWS).min(len);
        let (mut drawn, mut lcp) = (Pages::<u64>::zeroed(draws)?, Pages::<u32>::zeroed(draws)?);
        with_letters!(&index.text, letters => {
            let sorter = StringSorter::new(WholeSuffixes { index: &index, letters, anchors: None });
            sorter.sort_into(&Draw { letters, draws }, &mut drawn, &mut lcp, &Meter::unheard())?;
        });
        let last_of = |bucket: usize| drawn[bucket * draws / count - 1];
        let splitters = (1..count).map(last_of).collect::<Vec<_>>().into();
        Ok(Self {
            index,
            splitters,
            anchors: None,
        })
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

    /// Sorts some buckets in order, on the threads of the current pool. Gives the memory that it
    /// sorted in, which costs less than new memory.
    pub(crate) fn sort(
        &self,
        buckets: Range<usize>,
        meter: &Meter,
        sink: &mut Sink<'_>,
    ) -> Result<Pages<Entry>> {
        let splitter = |k: usize| self.splitters.get(k).map(|&position| position as usize);
        let (index, expected) = (&self.index, self.mean_size());
        let mut memory = Pages::zeroed(0)?;
        for bucket in buckets {
            let (after, last) = (bucket.checked_sub(1).and_then(splitter), splitter(bucket));
            with_letters!(&index.text, letters => {
                let suffixes = Bucket { index, letters, after, last, expected };
                let sorter = StringSorter::new(WholeSuffixes { index, letters, anchors: self.anchors.as_ref() });
                sorter.sort(&suffixes, after, &mut memory, meter, sink)?;
            });
        }
        Ok(memory)
    }

    /// As [`sort`](Self::sort), giving `sink` a [`PART`] of the suffix array and of the LCP array
    /// at a time, and then what is left.
    pub(crate) fn sort_in_parts<W: Word, L: Word>(
        &self,
        buckets: Range<usize>,
        meter: &Meter,
        mut sink: impl FnMut(&[W], &[L]) -> Result<()> + Send,
    ) -> Result<Pages<Entry>> {
        let room = PART.min(self.index.text.len());
        let (mut positions, mut lcp, mut len) =
            (vec![W::zeroed(); room], vec![L::zeroed(); room], 0);
        let memory = self.sort(buckets, meter, &mut |mut sorted| {
            while !sorted.is_empty() {
                len += sorted.take(&mut positions[len..], &mut lcp[len..]);
                if len == room {
                    len = 0;
                    sink(&positions, &lcp)?;
                }
            }
            Ok(())
        })?;
        if len > 0 {
            sink(&positions[..len], &lcp[..len])?;
        }
        Ok(memory)
    }
}

/// With so many buckets the largest takes just over the memory that ranks of type `W` do, and can
/// leave it to them.
pub(super) fn count_to_fit_ranks<W>() -> usize {
    size_of::<Entry>() / size_of::<W>()
}

/// The bytes to allow for buckets of this mean size.
fn memory_for(suffixes: usize) -> usize {
    (suffixes + suffixes / 10) * size_of::<Entry>()
}

/// The bytes to allow for the smallest buckets that are worth making.
fn least_memory(index: &Compact) -> usize {
    let len = index.text.len();
    let smallest = len.div_ceil(MOST_BUCKETS_FOR_MEMORY).max(DRAWS_PER_BUCKET);
    memory_for(smallest.min(len))
}
