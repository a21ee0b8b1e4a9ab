//! Sorting positions or record numbers in bounded memory.

use std::iter;

const BITS: usize = u64::BITS as usize;

/// A set of numbers below a bound, which takes at most one bit for each possible number.
#[derive(Clone, Debug)]
pub(super) struct SortedSet {
    /// The members in order, unless there are so many that `bitmap` holds them.
    list: Vec<usize>,
    bitmap: Vec<u64>,
}

impl SortedSet {
    /// The `numbers` may repeat, and must be below `bound`.
    pub(super) fn new(bound: usize, numbers: impl Iterator<Item = usize>) -> Self {
        let mut gatherer = Gatherer::new(bound);
        numbers.for_each(|number| gatherer.add(number));
        gatherer.finish()
    }

    pub(super) fn len(&self) -> usize {
        let ones = self.bitmap.iter().map(|word| word.count_ones() as usize);
        self.list.len() + ones.sum::<usize>()
    }

    /// The members in increasing order.
    pub(super) fn into_sorted(self) -> impl Iterator<Item = usize> {
        let words = self.bitmap.into_iter().enumerate();
        let ones = words.flat_map(|(k, mut word)| {
            iter::from_fn(move || {
                let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
                word &= word - 1;
                Some(k * BITS + bit)
            })
        });
        self.list.into_iter().chain(ones)
    }
}

/// A [`SortedSet`] in the making.
pub(super) struct Gatherer {
    words: usize,
    set: SortedSet,
}

impl Gatherer {
    pub(super) fn new(bound: usize) -> Self {
        let (list, bitmap) = Default::default();
        Self {
            words: bound.div_ceil(BITS),
            set: SortedSet { list, bitmap },
        }
    }

    #[inline]
    pub(super) fn add(&mut self, number: usize) {
        if !self.set.bitmap.is_empty() {
            self.set.bitmap[number / BITS] |= 1 << (number % BITS);
            return;
        }
        self.set.list.push(number);
        if self.set.list.len() > self.words {
            self.turn_to_bitmap();
        }
    }

    #[cold]
    fn turn_to_bitmap(&mut self) {
        self.set.bitmap = vec![0; self.words];
        let list = std::mem::take(&mut self.set.list);
        list.into_iter().for_each(|number| self.add(number));
    }

    pub(super) fn finish(mut self) -> SortedSet {
        self.set.list.sort_unstable();
        self.set.list.dedup();
        self.set
    }
}
