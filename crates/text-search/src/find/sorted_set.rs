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
    pub(super) fn new(bound: usize, mut numbers: impl Iterator<Item = usize>) -> Self {
        let words = bound.div_ceil(BITS);
        let mut list: Vec<_> = numbers.by_ref().take(words + 1).collect();
        let mut bitmap = Vec::new();
        if list.len() > words {
            bitmap = vec![0; words];
            let all = std::mem::take(&mut list).into_iter().chain(numbers);
            all.for_each(|number| bitmap[number / BITS] |= 1 << (number % BITS));
        }
        list.sort_unstable();
        list.dedup();
        Self { list, bitmap }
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
