//! A compact index as the order of its text's suffixes.

use std::cmp::Ordering;

use super::Compact;
use crate::Result;
use crate::progress::Monitor;
use crate::sort::strings::{Anchors, Order, StringSorter, scramble};
use crate::text::{Comparison, Letters, with_letters};

impl Compact {
    /// The anchors with which to sort all suffixes, if they pay and fit in `room`. Making
    /// them takes up to twice that.
    pub(crate) fn anchors(&self, room: usize, monitor: &Monitor) -> Result<Option<Anchors>> {
        with_letters!(&self.text, letters => {
            let order = WholeSuffixes { index: self, letters, anchors: None };
            match order.are_mostly_copies() {
                true => Anchors::new(&StringSorter::new(order), room, monitor),
                false => Ok(None),
            }
        })
    }
}

/// Compares any two suffixes in O(1), through any separators.
pub(crate) struct WholeSuffixes<'a, L> {
    pub(crate) index: &'a Compact,
    /// The index's own.
    pub(crate) letters: &'a L,
    pub(crate) anchors: Option<&'a Anchors>,
}

impl<L: Letters> WholeSuffixes<'_, L> {
    /// Whether suffixes have half a long copy each or more, to judge by a few samples.
    fn are_mostly_copies(&self) -> bool {
        const DRAWS: usize = 1 << 12;
        const LONG: usize = 128;
        let Compact {
            cover, rank, lcp, ..
        } = self.index;
        let is_long = |at: usize| at < rank.len() && lcp.view().get(at) >= LONG;
        let has_copy = |&number: &usize| {
            let (position, rank) = (cover.position(number), rank[number] as usize);
            let is_run = || self.compare(position, position + 1).common >= LONG;
            (is_long(rank) || is_long(rank + 1)) && !is_run()
        };
        let draws = DRAWS.min(rank.len());
        let drawn = (0..draws).map(|k| scramble(k as u64) % rank.len());
        // A copy at a given distance is itself sampled for only one member of the cover.
        2 * drawn.filter(has_copy).count() * cover.members().len() > draws
    }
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

    #[inline(always)]
    fn anchors(&self) -> Option<&Anchors> {
        self.anchors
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
    use crate::progress::Meter;
    use crate::sort::strings::Suffixes;
    use crate::storage::widths::Thresholds;
    use crate::system::budget::Budget;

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

    fn index_of(Text { bytes, about }: Text, cover: Option<&[u16]>) -> Compact {
        let (thresholds, budget) = (Thresholds::default(), Budget::new(u64::MAX, 0));
        Compact::build(
            bytes,
            &about.records,
            cover,
            thresholds,
            budget,
            &Monitor::default(),
        )
        .unwrap()
    }

    fn brute_force(letters: &[u8], separated: bool) -> [Vec<u32>; 2] {
        let suffix = |i: u32| &letters[i as usize..];
        let mut sa: Vec<_> = (0..letters.len() as u32).collect();
        sa.sort_by_key(|&i| suffix(i));
        let shared = |pair: &[u32]| {
            let letters = suffix(pair[0]).iter().zip(suffix(pair[1]));
            letters
                .take_while(|&(a, b)| a == b && !(separated && *a == 0))
                .count() as u32
        };
        let lcp = [0].into_iter().chain(sa.windows(2).map(shared)).collect();
        [sa, lcp]
    }

    #[test]
    fn the_string_sorter_agrees_with_brute_force_however_narrow_its_keys_and_cache() {
        let covers: [Option<&[u16]>; 3] = [
            None,
            Some(&[7, 0, 1, 3]),
            Some(&[57, 0, 1, 3, 13, 32, 36, 43, 52]),
        ];
        let sizes = [(33, 1 << 17), (33, 16), (31, 500), (9, 1 << 17), (8, 40)];
        let mut anchored = 0;
        for seed in 0..240 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let common: &[u8] = [&b"ACGT"[..], b"GT", b"\0\x01ab\xff"][rng.usize(..3)];
            let mut letters = patchwork(&mut rng, common, b"\0$ABNZ");
            letters.extend_from_within(rng.usize(..=letters.len())..);
            let records = letters
                .split(|&letter| letter == 0)
                .filter(|it| !it.is_empty());
            let records: Vec<_> = records
                .enumerate()
                .map(|(k, it)| (k.to_string(), it))
                .collect();
            let separated = records.len() > 1 && rng.bool();
            let text = match separated {
                true => Text::from_records(records).unwrap(),
                false => Text::from_bytes(letters.clone()),
            };
            let (len, expected) = (text.len(), brute_force(text.as_bytes(), separated));
            let index = &index_of(text, covers[rng.usize(..3)]);
            with_letters!(&index.text, letters => {
                let sorter = |anchors| StringSorter::new(WholeSuffixes { index, letters, anchors });
                let anchors = Anchors::new(&sorter(None), usize::MAX, &Monitor::default()).unwrap();
                anchored += usize::from(anchors.is_some());
                for (key_bits, cached) in sizes {
                    for anchors in [None, anchors.as_ref()] {
                        let (mut sa, mut lcp) = (vec![0u32; len], vec![0u32; len]);
                        let sorter = sorter(anchors).shrunk(key_bits, cached);
                        sorter.sort_into(&Every(letters), &mut sa, &mut lcp, &Meter::unheard()).unwrap();
                        assert!([sa, lcp] == expected, "{seed} {key_bits} {cached}");
                    }
                }
            });
        }
        assert!(anchored > 120, "{anchored}");
    }

    #[test]
    fn only_copies_get_anchors_and_only_within_the_room() {
        const LEN: usize = 300_000;
        let mut rng = fastrand::Rng::with_seed(1);
        let bases: Vec<_> = (0..LEN).map(|_| b"ACGT"[rng.usize(..4)]).collect();
        let size = |letters: Vec<u8>, room| {
            let anchors =
                index_of(Text::from_bytes(letters), None).anchors(room, &Monitor::default());
            anchors.unwrap().map(|anchors| anchors.size)
        };
        let copies = bases[..LEN / 3].repeat(3);
        assert!(size(copies.clone(), LEN).is_some_and(|size| size > LEN / 2 && size <= LEN));
        assert!(size(copies.clone(), LEN / 2).is_some_and(|size| size <= LEN / 2));
        assert_eq!(size(copies, LEN / 4), None);
        assert_eq!(
            size([&bases[..], &[b'N'; LEN / 2]].concat(), usize::MAX),
            None
        );
        assert_eq!(size(bases, usize::MAX), None);
    }
}
