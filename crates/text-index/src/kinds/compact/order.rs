//! A compact index as the order of its text's suffixes.

use std::cmp::Ordering;

use super::Compact;
use crate::sort::strings::Order;
use crate::text::{Comparison, Letters};

/// Compares any two suffixes in O(1), through any separators.
pub(crate) struct WholeSuffixes<'a, L> {
    pub(crate) index: &'a Compact,
    /// The index's own.
    pub(crate) letters: &'a L,
}

impl<L: Letters> Order for WholeSuffixes<'_, L> {
    type Letters = L;
    const IS_TOTAL: bool = true;

    #[inline(always)]
    fn letters(&self) -> &L {
        self.letters
    }

    #[inline(always)]
    fn horizon(&self) -> usize {
        self.index.cover.period()
    }

    #[inline(always)]
    fn compare(&self, i: usize, j: usize) -> Comparison {
        self.index.compare(self.letters, i, j)
    }

    fn compare_batch(
        &self,
        pairs: &[(usize, usize)],
        depth: usize,
        comparisons: &mut [Comparison],
    ) {
        self.index
            .compare_batch(self.letters, pairs, depth, comparisons);
    }

    #[inline(always)]
    fn order(&self, i: usize, j: usize, depth: usize) -> Ordering {
        match depth >= self.horizon() {
            true => self.index.order_of_samples(i, j),
            false => self.compare(i + depth, j + depth).order,
        }
    }

    fn has_records(&self) -> bool {
        self.index.record_starts.positions.len() > 1
    }

    #[inline(always)]
    fn cut(&self, position: usize, lcp: usize) -> usize {
        match self.letters.is_unbroken(position, lcp) {
            true => lcp,
            false => lcp.min(self.index.remaining(position)),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::ops::{Range, RangeInclusive};

    use super::*;
    use crate::Text;
    use crate::progress::{Meter, Monitor};
    use crate::sort::strings::{StringSorter, Suffixes};
    use crate::storage::widths::Thresholds;
    use crate::system::budget::Budget;
    use crate::text::with_letters;

    struct Every<'a, L>(&'a L);

    impl<L: Letters> Suffixes for Every<'_, L> {
        fn keys(&self) -> RangeInclusive<u64> {
            0..=u64::MAX
        }

        fn expected(&self) -> usize {
            self.0.len()
        }

        fn list(&self, range: Range<usize>, mut visit: impl FnMut(usize, u64)) {
            range.for_each(|position| visit(position, self.0.key(position)));
        }
    }

    /// Random letters, runs, tandem repeats and copies of what came before.
    fn patchwork(rng: &mut fastrand::Rng, common: &[u8], rare: &[u8]) -> Vec<u8> {
        let mut text = vec![common[0]];
        for _ in 0..rng.usize(1..12) {
            let len = rng.usize(1..400);
            match rng.u8(..5) {
                0 => text.extend((0..len).map(|_| common[rng.usize(..common.len())])),
                1 => text.extend(vec![rare[rng.usize(..rare.len())]; rng.usize(1..=len)]),
                2 => text.push(rare[rng.usize(..rare.len())]),
                kind => {
                    let far = if kind == 3 {
                        text.len().min(9)
                    } else {
                        text.len()
                    };
                    let distance = rng.usize(1..=far);
                    (0..len).for_each(|_| text.push(text[text.len() - distance]));
                }
            }
        }
        text
    }

    #[test]
    fn the_string_sorter_agrees_with_brute_force_however_narrow_its_keys_and_cache() {
        let covers: [Option<&[u16]>; 3] = [
            None,
            Some(&[7, 0, 1, 3]),
            Some(&[57, 0, 1, 3, 13, 32, 36, 43, 52]),
        ];
        for seed in 0..240 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let common: &[u8] = [&b"ACGT"[..], b"GT", b"\0\x01ab\xff"][rng.usize(..3)];
            let letters = patchwork(&mut rng, common, b"\0$ABNZ");
            let mut expected: Vec<_> = (0..letters.len() as u32).collect();
            expected.sort_by_key(|&i| &letters[i as usize..]);
            let shared = |pair: &[u32]| {
                crate::common_prefix(&letters[pair[0] as usize..], &letters[pair[1] as usize..])
                    as u32
            };
            let expected_lcp: Vec<_> = [0]
                .into_iter()
                .chain(expected.windows(2).map(shared))
                .collect();

            let Text { bytes, about } = Text::from_bytes(letters.clone());
            let (cover, budget) = (covers[rng.usize(..3)], Budget::new(u64::MAX, 0));
            let index = Compact::build(
                bytes,
                &about.records,
                cover,
                Thresholds::default(),
                budget,
                &Monitor::default(),
            )
            .unwrap();
            for (key_bits, cached) in [(33, 1 << 17), (33, 16), (31, 500), (9, 1 << 17), (8, 40)] {
                let (mut sa, mut lcp) = (vec![0u32; letters.len()], vec![0u32; letters.len()]);
                with_letters!(&index.text, letters => {
                    let sorter = StringSorter::new(WholeSuffixes { index: &index, letters }).shrunk(key_bits, cached);
                    sorter.sort_into(&Every(letters), &mut sa, &mut lcp, &Meter::unheard()).unwrap();
                });
                assert!(
                    sa == expected && lcp == expected_lcp,
                    "{seed} {key_bits} {cached}"
                );
            }
        }
    }
}
