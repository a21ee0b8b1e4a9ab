//! A set of integers that finds its nearest member on either side of any integer.

/// A bit vector under a tree of summaries, in which a bit says that a word of the level below is
/// not zero. A search reads one word if the member is near, and at most two a level.
pub(super) struct BitTree {
    levels: Vec<Vec<u64>>,
}

/// The word whose bits, from the lowest, are `bits`.
#[inline]
pub(super) fn word_of(bits: impl Iterator<Item = bool>) -> u64 {
    bits.enumerate()
        .fold(0, |word, (k, bit)| word | u64::from(bit) << k)
}

/// The numbers of the ones in a word, rising.
#[inline]
pub(super) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    (0..word.count_ones()).map(move |_| {
        let lowest = word.trailing_zeros();
        word &= word - 1;
        lowest as usize
    })
}

impl BitTree {
    /// Bit `k % 64` of word `k / 64` says whether `k` is a member.
    pub(super) fn new(words: Vec<u64>) -> Self {
        let summarise = |level: &Vec<u64>| {
            let summary = |words: &[u64]| word_of(words.iter().map(|&word| word != 0));
            (level.len() > 1).then(|| level.chunks(64).map(summary).collect())
        };
        Self {
            levels: std::iter::successors(Some(words), summarise).collect(),
        }
    }

    pub(super) fn words(&self) -> &[u64] {
        &self.levels[0]
    }

    /// The least member that is at least `from`.
    #[inline]
    pub(super) fn successor(&self, mut from: usize) -> Option<usize> {
        for (height, level) in self.levels.iter().enumerate() {
            let bits = level.get(from / 64)? >> (from % 64);
            if bits != 0 {
                return Some(self.descend(
                    height,
                    from + bits.trailing_zeros() as usize,
                    u64::trailing_zeros,
                ));
            }
            from = from / 64 + 1;
        }
        None
    }

    /// The greatest member that is at most `from`, which must lie within the words.
    #[inline]
    pub(super) fn predecessor(&self, mut from: usize) -> Option<usize> {
        for (height, level) in self.levels.iter().enumerate() {
            let bits = level[from / 64] << (63 - from % 64);
            if bits != 0 {
                return Some(self.descend(
                    height,
                    from - bits.leading_zeros() as usize,
                    u64::ilog2,
                ));
            }
            from = (from / 64).checked_sub(1)?;
        }
        None
    }

    /// From a bit at `height` down to a member, taking the bit that `pick` names in each word.
    #[inline]
    fn descend(&self, height: usize, bit: usize, pick: impl Fn(u64) -> u32) -> usize {
        let below = self.levels[..height].iter();
        below.rfold(bit, |word, level| 64 * word + pick(level[word]) as usize)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn agrees_with_an_ordered_set() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (words, members) in [
            (1, 0),
            (1, 5),
            (2, 1),
            (64, 3),
            (65, 500),
            (4100, 2),
            (4100, 40),
        ] {
            let set: BTreeSet<_> = (0..members).map(|_| rng.usize(..64 * words)).collect();
            let word = |word| word_of((0..64).map(|bit| set.contains(&(64 * word + bit))));
            let tree = BitTree::new((0..words).map(word).collect());
            for from in 0..64 * words {
                assert_eq!(tree.successor(from), set.range(from..).next().copied());
                assert_eq!(
                    tree.predecessor(from),
                    set.range(..=from).next_back().copied()
                );
            }
            assert_eq!(tree.successor(64 * words), None);
            assert!(ones(tree.words()[0]).eq(set.range(..64).copied()));
        }
    }
}
