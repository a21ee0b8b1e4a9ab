//! Maximal tandem repeats (runs).

mod lyndon;

use text_index::TextIndex;

use self::lyndon::Roots;
use crate::access::{Letters, Suffixes};
use crate::chunks::map_chunks;
use crate::dna::base_prefix;
use crate::error::at_least;
use crate::{Notice, Result};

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
        Ok(self.find_in(Suffixes::new(index)?.text))
    }

    /// What to tell the user of this search. It reads the text once.
    pub fn notices(self, index: &TextIndex) -> Vec<Notice> {
        Notice::of_text(&Letters::new(index), self.all_letters)
    }

    pub(crate) fn find_in(self, text: Letters) -> impl Iterator<Item = Tandem> {
        let roots = Roots::new(text, self.min_len);
        let bases_only = !self.all_letters && text.alphabet().is_nucleic();
        let run = move |i, j| self.run_of_root(&text, bases_only, i, j);

        // A run whose root joins two chunks may start far back, so those are all found first.
        let mut joining = roots.between_chunks(run).into_iter().peekable();
        let chunks = map_chunks(text.len(), text.tuning.chunk, move |chunk| {
            (chunk.start, roots.within(chunk, run))
        });
        // Any other starts in the chunk of its root or in the one before.
        let mut held = Vec::new();
        let last = (usize::MAX, Vec::new());
        chunks.chain([last]).flat_map(move |(settled, runs)| {
            held.extend(runs);
            held.extend(std::iter::from_fn(|| {
                joining.next_if(|run| run.start < settled)
            }));
            held.sort();
            let later = held.split_off(held.partition_point(|run| run.start < settled));
            std::mem::replace(&mut held, later)
        })
    }

    /// The run, if it is wanted, in which `i..j` is the first unit that starts as it does.
    fn run_of_root(&self, text: &Letters, bases_only: bool, i: usize, j: usize) -> Option<Tandem> {
        let (record, period) = (text.record_around(i), j - i);
        if !(self.min_period..=self.max_period).contains(&period) || j >= record.end {
            return None;
        }
        let room = i.saturating_sub(record.start);
        let before = text.common_suffix(i, j, period.min(room));
        if before == period {
            return None;
        }
        let (start, end) = (i - before, j + text.lce(i, j));
        let is_long = end - start >= self.min_len.max(period.saturating_mul(self.min_copies));
        let is_clean = || !bases_only || text.with(i..j, base_prefix) == period;
        (is_long && is_clean()).then_some(Tandem { start, end, period })
    }
}

#[cfg(test)]
mod tests {
    use text_index::Text;

    use super::*;
    use crate::dna::{is_base, is_dna};
    use crate::samples;

    fn all_runs(text: &Text) -> Vec<Tandem> {
        let (text, records) = (text.as_bytes(), text.records());
        let mut runs = Vec::new();
        for record in records.iter() {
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
        samples::for_each(|sample| {
            let text = sample.text.as_bytes();
            for wanted in choices {
                let mut expected = all_runs(&sample.text);
                expected.retain(|run| {
                    let letters = &text[run.start..run.end];
                    letters.len() >= wanted.min_len
                        && letters.len() / run.period >= wanted.min_copies
                        && (wanted.min_period..=wanted.max_period).contains(&run.period)
                        && (wanted.all_letters
                            || !is_dna(text)
                            || letters.iter().all(|&x| is_base(x)))
                });
                for way in sample.ways() {
                    let found: Vec<_> = wanted.find_in(way.text).collect();
                    assert_eq!(found, expected, "{wanted:?} {}", text.escape_ascii());
                }
            }
        });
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
