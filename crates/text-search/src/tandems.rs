//! Maximal tandem repeats (runs), from Lyndon roots.
//!
//! By the runs theorem (Bannai and others), each run of period p has a position i whose next
//! suffix of smaller rank, or else whose next suffix of greater rank, starts at i + p. That gives
//! 2n candidates, and extending each in both directions tells whether it lies in a run.

use std::ops::Range;

use text_index::TextIndex;

use crate::Result;
use crate::chunks::map_chunks;
use crate::dna::{acgt_prefix, is_dna};
use crate::error::at_least;
use crate::extension::common_suffix;
use crate::view::View;

const CHUNK: usize = if cfg!(test) { 8 } else { 1 << 16 };

/// Masks that, XORed into ranks, keep their order and reverse it.
const ORDERS: [usize; 2] = [0, usize::MAX];

/// A run: at least two copies of a unit, back to back, that cannot be extended either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Tandem {
    /// The first position, in the joined text.
    pub start: usize,
    /// The position after the last. The last copy may be partial.
    pub end: usize,
    /// The length of the shortest unit.
    pub period: usize,
}

/// Finds all exact tandem repeats, of any period.
///
/// ```
/// use text_index::TextIndex;
/// use text_search::Tandems;
///
/// let index = TextIndex::from_bytes(b"TTCAGCAGCAGCATTTTTTG")?;
/// let runs = Tandems::new(6).find(&index)?;
/// let runs: Vec<_> = runs.map(|run| (run.start..run.end, run.period)).collect();
/// assert_eq!(runs, [(2..13, 3), (13..19, 1)]);
/// # Ok::<(), text_search::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Tandems {
    min_len: usize,
    min_period: usize,
    max_period: usize,
    min_copies: usize,
    all_letters: bool,
}

impl Tandems {
    /// Runs of at least `min_len` letters in all. On DNA, only runs of A, C, G and T.
    pub fn new(min_len: usize) -> Self {
        Self {
            min_len,
            min_period: 1,
            max_period: usize::MAX,
            min_copies: 2,
            all_letters: false,
        }
    }

    /// Keeps the runs whose period is at least this.
    pub fn min_period(self, min_period: usize) -> Self {
        Self { min_period, ..self }
    }

    /// Keeps the runs whose period is at most this.
    pub fn max_period(self, max_period: usize) -> Self {
        Self { max_period, ..self }
    }

    /// Keeps the runs with at least this many whole copies of their unit.
    pub fn min_copies(self, min_copies: usize) -> Self {
        Self { min_copies, ..self }
    }

    /// Treats N and the other ambiguity codes as ordinary letters.
    pub fn all_letters(self, all_letters: bool) -> Self {
        Self {
            all_letters,
            ..self
        }
    }

    /// The runs, by start and then by end, found on the current thread pool.
    ///
    /// Each position takes O(1), and each candidate that extends backwards by L letters O(log L).
    /// The memory is that of the runs in a few chunks of the text, and of those that join two chunks.
    ///
    /// # Errors
    /// If the index is compact, the length or a period is 0, the periods allowed are none, or the
    /// number of copies is below 2.
    pub fn find(self, index: &TextIndex) -> Result<impl Iterator<Item = Tandem>> {
        at_least("the minimum length", 1, self.min_len)?;
        at_least("the minimum period", 1, self.min_period)?;
        at_least("the maximum period", self.min_period, self.max_period)?;
        at_least("the minimum number of copies", 2, self.min_copies)?;
        let view = View::new(index)?;
        let scan = Scan {
            view,
            wanted: self,
            acgt_only: !self.all_letters && is_dna(view.text),
        };

        // A run whose root joins two chunks may start far back, so those are all found first.
        let mut joining = scan.runs_between_chunks().into_iter().peekable();
        let chunks = map_chunks(view.len(), CHUNK, move |chunk| {
            (chunk.start, scan.runs_within(chunk))
        });
        // Any other starts in the chunk of its root or in the one before.
        let mut held = Vec::new();
        let last = (usize::MAX, Vec::new());
        Ok(chunks.chain([last]).flat_map(move |(settled, runs)| {
            held.extend(runs);
            held.extend(std::iter::from_fn(|| {
                joining.next_if(|run| run.start < settled)
            }));
            held.sort();
            let later = held.split_off(held.partition_point(|run| run.start < settled));
            std::mem::replace(&mut held, later)
        }))
    }
}

#[derive(Clone, Copy)]
struct Scan<'a> {
    view: View<'a>,
    wanted: Tandems,
    acgt_only: bool,
}

impl Scan<'_> {
    /// The runs of the candidates that lie inside `chunk`, in order.
    fn runs_within(&self, chunk: Range<usize>) -> Vec<Tandem> {
        let mut runs = Vec::new();
        let mut waiting: Vec<(usize, usize)> = Vec::new();
        for order in ORDERS {
            waiting.clear();
            for j in chunk.clone() {
                let key = self.view.rank.get(j) ^ order;
                while let Some((i, _)) = waiting.pop_if(|(_, earlier)| *earlier > key) {
                    if self.may_be_root(i, j) {
                        runs.extend(self.run_of_root(i, j));
                    }
                }
                waiting.push((j, key));
            }
        }
        runs.sort_unstable();
        runs
    }

    /// The runs of the candidates whose ends are in different chunks, in order.
    fn runs_between_chunks(&self) -> Vec<Tandem> {
        let (len, rank) = (self.view.len(), self.view.rank);
        let mut runs = Vec::new();
        for order in ORDERS {
            let least = |chunk| rank.slice(chunk).iter().map(|rank| rank ^ order).min();
            let minima: Vec<_> = map_chunks(len, CHUNK, least).flatten().collect();
            let leaving = |chunk| self.runs_leaving(chunk, order, &minima);
            runs.extend(map_chunks(len, CHUNK, leaving).flatten());
        }
        runs.sort_unstable();
        runs
    }

    /// The positions with no smaller key later in their chunk have, from right to left, ever
    /// smaller keys. So one sweep to the right finds the next smaller key of each.
    fn runs_leaving(&self, chunk: Range<usize>, order: usize, minima: &[usize]) -> Vec<Tandem> {
        let key = |position| self.view.rank.get(position) ^ order;
        let mut runs = Vec::new();
        let (mut least, mut j) = (usize::MAX, chunk.end);
        for i in chunk.rev() {
            if key(i) > least {
                continue;
            }
            least = key(i);
            let Some(skipped) = minima[j / CHUNK..].iter().position(|&min| min < least) else {
                break;
            };
            let from = j.max((j / CHUNK + skipped) * CHUNK);
            let Some(next) = (from..self.view.len()).find(|&j| key(j) < least) else {
                break;
            };
            j = next;
            if self.may_be_root(i, j) {
                runs.extend(self.run_of_root(i, j));
            }
        }
        runs
    }

    /// Rules out most candidates by the eight letters on each side of `i` and `j`.
    #[inline(always)]
    fn may_be_root(&self, i: usize, j: usize) -> bool {
        let text = self.view.text;
        let around = |at: usize| text.get(at.checked_sub(8)?..)?.first_chunk::<16>();
        let (Some(&a), Some(&b)) = (around(i), around(j)) else {
            return true;
        };
        let difference = u128::from_le_bytes(a) ^ u128::from_le_bytes(b);
        let before = (difference as u64).leading_zeros() as usize / 8;
        let after = ((difference >> 64) as u64).trailing_zeros() as usize / 8;
        let period = j - i;
        let needed = period.max(self.wanted.min_len.saturating_sub(period));
        (before < period) & ((before == 8) | (after == 8) | (before + after >= needed))
    }

    /// The run, if it is wanted, in which `i..j` is the first unit that starts as it does.
    fn run_of_root(&self, i: usize, j: usize) -> Option<Tandem> {
        let (view, wanted, period) = (&self.view, &self.wanted, j - i);
        let record = view.record_around(i);
        if !(wanted.min_period..=wanted.max_period).contains(&period) || j >= record.end {
            return None;
        }
        let room = i.saturating_sub(record.start);
        let before = common_suffix(view.index, i, j, period.min(room));
        if before == period {
            return None;
        }
        let (start, end) = (i - before, j + view.lce(i, j));
        let is_long = end - start >= wanted.min_len.max(period.saturating_mul(wanted.min_copies));
        let is_clean = || !self.acgt_only || acgt_prefix(&view.text[i..j]) == period;
        (is_long && is_clean()).then_some(Tandem { start, end, period })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dna::is_acgt;
    use crate::samples;

    fn all_runs(index: &TextIndex) -> Vec<Tandem> {
        let text = index.text().unwrap();
        let mut runs = Vec::new();
        for record in index.records().iter() {
            for period in 1..=record.len / 2 {
                let repeats = |at: &usize| text[*at] == text[at + period];
                let positions: Vec<_> = (record.start..record.end() - period).collect();
                for stretch in positions.chunk_by(|a, b| repeats(a) == repeats(b)) {
                    if repeats(&stretch[0]) && stretch.len() >= period {
                        let (start, end) = (stretch[0], stretch[0] + stretch.len() + period);
                        runs.push(Tandem { start, end, period });
                    }
                }
            }
        }
        runs.sort();
        runs.dedup_by_key(|run| (run.start, run.end));
        runs
    }

    #[test]
    fn runs_equal_the_definition() {
        let choices = [
            Tandems::new(1),
            Tandems::new(2).all_letters(true),
            Tandems::new(7),
            Tandems::new(20).all_letters(true),
            Tandems::new(4).min_period(2).max_period(5),
            Tandems::new(1).min_copies(3),
        ];
        for index in samples::indexes() {
            let text = index.text().unwrap();
            for wanted in choices {
                let mut expected = all_runs(&index);
                expected.retain(|run| {
                    let letters = &text[run.start..run.end];
                    letters.len() >= wanted.min_len
                        && letters.len() / run.period >= wanted.min_copies
                        && (wanted.min_period..=wanted.max_period).contains(&run.period)
                        && (wanted.all_letters
                            || !is_dna(text)
                            || letters.iter().all(|&x| is_acgt(x)))
                });
                let found: Vec<_> = wanted.find(&index).unwrap().collect();
                assert_eq!(found, expected, "{wanted:?} {}", text.escape_ascii());
            }
        }
    }

    #[test]
    fn meaningless_bounds_are_errors() {
        let index = TextIndex::from_bytes(b"ACAC").unwrap();
        let any = Tandems::new(1);
        let none = any.min_period(3).max_period(2);
        for wanted in [Tandems::new(0), any.min_period(0), any.min_copies(1), none] {
            assert!(wanted.find(&index).is_err());
        }
    }
}
