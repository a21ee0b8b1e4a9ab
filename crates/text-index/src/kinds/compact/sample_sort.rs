//! Sorts the sampled suffixes and no others, by Burkhardt and Kärkkäinen's method.
//!
//! They are sorted by a period's letters, which settles most. Those that tie are named after these
//! letters. Such a suffix then reads as the names of every period-th suffix from it on, up to the
//! first that does not tie, so a suffix sort of the names finishes the order.

use std::ops::{Range, RangeInclusive};

use rayon::prelude::*;

use super::difference_cover::DifferenceCover;
use crate::progress::{Meter, Monitor};
use crate::sort::strings::{Order, StringSorter, Suffixes};
use crate::storage::word::Word;
use crate::system::pages::Pages;
use crate::system::prefetch::{pipeline, prefetch};
use crate::text::{Comparison, Letters};
use crate::{Result, Stage, sort};

/// The most memory that [`sort_sample`] holds for each sample, in bytes, which is while it sorts
/// names: five arrays of 32 bits, a short LCP and a mark.
pub(super) const PEAK_BYTES_PER_SAMPLE: usize = 5 * 4 + 2 + 1;

/// The rank of each sample among the samples, and the LCP array of the samples in that order.
pub(super) fn sort_sample<L: Letters>(
    letters: &L,
    cover: &DifferenceCover,
    monitor: &Monitor,
) -> Result<(Pages<u32>, Pages<u64>)> {
    let sample = Sample::new(letters, cover);
    // Sorting by a period's letters, breaking ties and extending the LCPs take about as long.
    let meter = monitor.start(Stage::Sample, 3 * sample.len as u64)?;
    let (mut order, short_lcp) = sample.sort_by_letters(&meter)?;
    sample.break_ties(&mut order, &short_lcp)?;
    meter.advance(sample.len)?;

    let rank = sort::inverse(&order, &Meter::unheard())?;
    let mut lcp = Pages::<u64>::zeroed(sample.len)?;
    let widened = lcp.par_iter_mut().zip(&*short_lcp);
    widened.for_each(|(lcp, &short)| *lcp = short.into());
    sample.extend_lcp(&order, &rank, &mut lcp, &meter)?;
    Ok((rank, lcp))
}

/// The sampled suffixes. Those with one residue are a *class*.
struct Sample<'a, L> {
    letters: &'a L,
    cover: &'a DifferenceCover,
    len: usize,
    classes: usize,
    /// The letters that a name stands for. With one more than a period the last suffix of a class
    /// has a name of its own, so no comparison of names runs on into the next class.
    name_len: usize,
}

impl<'a, L: Letters> Sample<'a, L> {
    fn new(letters: &'a L, cover: &'a DifferenceCover) -> Self {
        let (len, classes) = (cover.samples_before(letters.len()), cover.members().len());
        Self {
            letters,
            cover,
            len,
            classes,
            name_len: cover.period() + 1,
        }
    }

    /// The samples' numbers in the order of their first `name_len` letters, and the LCP array up
    /// to there.
    fn sort_by_letters(&self, meter: &Meter) -> Result<(Pages<u32>, Pages<u16>)> {
        let (mut positions, mut lcp) = (
            Pages::<u64>::zeroed(self.len)?,
            Pages::<u32>::zeroed(self.len)?,
        );
        StringSorter::new(self).sort_into(self, &mut positions, &mut lcp, meter)?;
        let (mut order, mut short_lcp) = (Pages::zeroed(self.len)?, Pages::zeroed(self.len)?);
        let samples =
            (&mut order[..], &mut short_lcp[..], &positions[..], &lcp[..]).into_par_iter();
        samples.for_each(|(number, short, position, lcp)| {
            *number = self.cover.samples_before(position.get()) as u32;
            *short = lcp.get().min(self.name_len) as u16;
        });
        Ok((order, short_lcp))
    }

    /// Puts the samples that agree for `name_len` letters in their true order.
    fn break_ties(&self, order: &mut [u32], lcp: &[u16]) -> Result<()> {
        let is_tie = |rank: usize| usize::from(lcp[rank]) == self.name_len;
        // A name is needed by each sample that ties, and by the next of its class.
        let mut is_named = Pages::<u8>::zeroed(self.len)?;
        for rank in (1..self.len).filter(|&rank| is_tie(rank)) {
            for number in [order[rank - 1].get(), order[rank].get()] {
                (is_named[number], is_named[number + self.classes]) = (1, 1);
            }
        }
        let needs_name = |number: &u32| is_named[number.get()] != 0;
        let (mut names, mut name, mut count) = (Pages::<u32>::zeroed(self.len)?, 0, 0);
        for (rank, number) in order
            .iter()
            .enumerate()
            .filter(|(_, number)| needs_name(number))
        {
            name += u32::from(!is_tie(rank));
            names[number.get()] = name;
            count += 1;
        }
        if count == 0 {
            return Ok(());
        }

        let (mut named, mut text) = (Pages::<u32>::zeroed(count)?, Pages::zeroed(count)?);
        let by_class = (0..self.classes as u32)
            .flat_map(|class| (class..self.len as u32).step_by(self.classes));
        for (k, number) in by_class.filter(needs_name).enumerate() {
            (named[k], text[k]) = (number, names[number.get()]);
        }
        drop(names);
        let sorted = sort::integer_suffix_array(&mut text)?;
        for (number, k) in order
            .iter_mut()
            .filter(|number| needs_name(number))
            .zip(&*sorted)
        {
            *number = named[k.get()];
        }
        Ok(())
    }

    /// Completes the LCPs that reached `name_len`, by Kasai's algorithm within each class: a
    /// suffix keeps all but a period of the LCP of the one before it in its class.
    fn extend_lcp(
        &self,
        order: &[u32],
        rank: &[u32],
        lcp: &mut [u64],
        meter: &Meter,
    ) -> Result<()> {
        let lcp = u64::share(lcp);
        (0..self.classes).into_par_iter().try_for_each(|class| {
            let mut common = 0usize;
            for number in (class..self.len).step_by(self.classes) {
                prefetch(rank, number + 32 * self.classes);
                if let Some(ahead) = rank.get(number + 16 * self.classes) {
                    prefetch(lcp, ahead.get());
                    prefetch(order, ahead.get());
                }
                let rank = rank[number].get();
                if u64::load(&lcp[rank]) < self.name_len {
                    common = 0;
                    continue;
                }
                common = common
                    .saturating_sub(self.cover.period())
                    .max(self.name_len);
                let [i, j] =
                    [number, order[rank - 1].get()].map(|k| self.cover.position(k) + common);
                common += self.letters.compare(i, j, usize::MAX).common;
                u64::store(&lcp[rank], common);
            }
            meter.advance(self.len.div_ceil(self.classes))
        })
    }
}

impl<L: Letters> Order for &Sample<'_, L> {
    type Letters = L;
    const IS_TOTAL: bool = false;

    #[inline(always)]
    fn letters(&self) -> &L {
        self.letters
    }

    #[inline(always)]
    fn horizon(&self) -> usize {
        self.name_len
    }

    fn compare(&self, i: usize, j: usize) -> Comparison {
        self.letters.compare(i, j, self.name_len)
    }

    fn compare_batch(
        &self,
        pairs: &[(usize, usize)],
        depth: usize,
        comparisons: &mut [Comparison],
    ) {
        let fetch = |&(i, j): &(usize, usize)| {
            self.letters.prefetch(i);
            self.letters.prefetch(j);
        };
        let limit = self.name_len.saturating_sub(depth);
        pipeline(pairs, fetch, |k, &(i, j)| {
            comparisons[k] = self.letters.compare(i, j, limit)
        });
    }
}

impl<L: Letters> Suffixes for Sample<'_, L> {
    fn keys(&self) -> RangeInclusive<u64> {
        0..=u64::MAX
    }

    fn expected(&self) -> usize {
        self.len
    }

    fn list(&self, range: Range<usize>, mut visit: impl FnMut(usize, u64)) {
        let period = self.cover.period();
        for start in (range.start / period * period..range.end).step_by(period) {
            let positions = self
                .cover
                .members()
                .iter()
                .map(|&member| start + usize::from(member));
            for position in positions.filter(|position| range.contains(position)) {
                visit(position, self.letters.key(position));
            }
        }
    }
}
