//! Sorts the sampled suffixes and no others, by Burkhardt and Kärkkäinen's method.
//!
//! They are sorted by a period's letters and named after them. A sampled suffix then reads as the
//! names of every period-th suffix from it on, so a suffix sort of the names finishes the order.

use std::ops::{Range, RangeInclusive};

use rayon::prelude::*;

use super::difference_cover::DifferenceCover;
use crate::progress::{Meter, Monitor};
use crate::sort::strings::{BYTES_PER_SUFFIX, StringSorter, Suffixes};
use crate::storage::word::Word;
use crate::system::pages::Pages;
use crate::system::prefetch::{pipeline, prefetch};
use crate::text::Letters;
use crate::{Result, Stage, sort};

/// The most memory that [`sort_sample`] holds for each sample, in bytes: an entry of the string
/// sort, a name and a short LCP.
pub(super) const PEAK_BYTES_PER_SAMPLE: usize = BYTES_PER_SUFFIX + 4 + 2;

/// The rank of each sample among the samples, and the LCP array of the samples in that order.
pub(super) fn sort_sample<L: Letters>(
    letters: &L,
    cover: &DifferenceCover,
    monitor: &Monitor,
) -> Result<(Pages<u32>, Pages<u64>)> {
    let sample = Sample::new(letters, cover);
    // Sorting by a period's letters, sorting the names and extending the LCPs take about as long.
    let meter = monitor.start(Stage::Sample, 3 * sample.len as u64)?;
    let (names, short_lcp) = sample.name(&meter)?;
    let padded_order = sample.order(names)?;
    // The padding sorts first.
    let order = &padded_order[padded_order.len() - sample.len..];
    meter.advance(sample.len)?;

    let mut rank = Pages::<u32>::zeroed(sample.len)?;
    let shared = u32::share(&mut rank);
    let ranked = order.par_iter().enumerate();
    ranked.for_each(|(rank, number)| u32::store(&shared[number.get()], rank));

    let mut lcp = Pages::<u64>::zeroed(sample.len)?;
    for (lcp, &short) in lcp.iter_mut().zip(&*short_lcp) {
        *lcp = short.into();
    }
    sample.extend_lcp(order, &rank, &mut lcp, &meter)?;
    Ok((rank, lcp))
}

/// The sampled suffixes. Those with one residue are a *class*.
struct Sample<'a, L> {
    letters: &'a L,
    cover: &'a DifferenceCover,
    len: usize,
    classes: usize,
    /// The size of the largest class.
    class_len: usize,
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
            class_len: len.div_ceil(classes),
            name_len: cover.period() + 1,
        }
    }

    /// The names, class after class and padded with 0, and the LCP array up to `name_len`.
    fn name(&self, meter: &Meter) -> Result<(Pages<u32>, Pages<u16>)> {
        let sorter = StringSorter {
            letters: self.letters,
            limit: self.name_len,
            compare_batch: |pairs: &[_], _, comparisons: &mut [_]| {
                let fetch = |&(i, j): &(usize, usize)| {
                    self.letters.prefetch(i);
                    self.letters.prefetch(j);
                };
                let compare = |i, j| self.letters.compare(i, j, self.name_len);
                pipeline(pairs, fetch, |k, &(i, j)| comparisons[k] = compare(i, j));
            },
        };
        let mut entries = Pages::zeroed(0)?;
        let sorted = sorter.sort(self, None, &mut entries, meter)?;
        let mut names = Pages::zeroed(self.classes * self.class_len)?;
        let mut lcp = Pages::zeroed(self.len)?;
        let mut name = 0;
        for (entry, lcp) in sorted.iter().zip(&mut *lcp) {
            name += u32::from(entry.lcp() < self.name_len);
            let number = self.cover.samples_before(entry.position());
            names[number % self.classes * self.class_len + number / self.classes] = name;
            *lcp = entry.lcp().min(self.name_len) as u16;
        }
        Ok((names, lcp))
    }

    /// The samples' numbers in the order of their suffixes.
    fn order(&self, mut names: Pages<u32>) -> Result<Pages<u32>> {
        let mut order = sort::integer_suffix_array(&mut names)?;
        let (classes, class_len) = (self.classes as u32, self.class_len as u32);
        let renumber = |at: &mut u32| *at = *at % class_len * classes + *at / class_len;
        order.par_iter_mut().for_each(renumber);
        Ok(order)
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
            meter.advance(self.class_len)
        })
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
        for number in self.cover.samples_before(range.start)..self.cover.samples_before(range.end) {
            let position = self.cover.position(number);
            visit(position, self.letters.key(position));
        }
    }
}
