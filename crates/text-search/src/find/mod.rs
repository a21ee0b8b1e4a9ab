//! Finding patterns: exactly or with mismatches, on either strand, one or many at a time.

mod hamming;
mod listing;
mod occurrences;
mod sorted_set;
mod suffix_filter;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use rayon::prelude::*;
use text_index::TextIndex;

use self::listing::Listing;
use self::occurrences::Places;
pub use self::occurrences::{Hit, Occurrences};
use crate::access::{PrefixTable, Suffixes};
use crate::deferred::Deferred;
use crate::dna::{base_prefix, check_strands};
use crate::error::at_least;
use crate::{Notice, Result, Strand, Strands};

/// How many patterns are searched in step.
const GROUP: usize = 64;

/// Finds patterns in an index.
///
/// Letters are compared literally, so N matches only N. Patterns are upper-cased if the text was,
/// and in DNA or RNA their T and U stand for the text's own. No occurrence crosses the end of a record.
///
/// Making a finder costs nothing. Keep it for many searches, and share it between threads: it
/// builds tables that speed them up, once there have been enough to pay for that.
///
/// ```
/// use text_index::TextIndex;
/// use text_search::{Finder, Strands};
///
/// let index = TextIndex::from_bytes(b"GATTACATGTAATCGATCACA")?;
/// assert_eq!(Finder::new(&index)?.search("ACA")?.count(), 2);
///
/// let finder = Finder::new(&index)?.strands(Strands::Both)?.mismatches(1);
/// let hits: Vec<_> = finder
///     .search("GATTACA")?
///     .hits()
///     .map(|hit| (hit.start, hit.strand.as_str(), hit.mismatches))
///     .collect();
/// assert_eq!(hits, [(0, "+", 0), (7, "-", 0), (14, "+", 1)]);
/// # Ok::<(), text_search::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Finder<'a> {
    suffixes: Suffixes<'a>,
    /// `None` until they are chosen.
    strands: Option<Strands>,
    holds_t_and_u: OnceLock<bool>,
    mismatches: usize,
    prefixes: Deferred<Option<PrefixTable>>,
    listing: Deferred<Listing>,
}

impl<'a> Finder<'a> {
    /// A finder of exact occurrences on the forward strand.
    ///
    /// # Errors
    /// If the index is compact.
    pub fn new(index: &'a TextIndex) -> Result<Self> {
        Suffixes::new(index).map(Self::of)
    }

    pub(crate) fn of(suffixes: Suffixes<'a>) -> Self {
        Self {
            suffixes,
            strands: None,
            holds_t_and_u: OnceLock::new(),
            mismatches: 0,
            prefixes: Deferred::new(PrefixTable::price(&suffixes.text)),
            listing: Deferred::new(suffixes.len()),
        }
    }

    /// Searches these strands.
    ///
    /// # Errors
    /// If the reverse strand is asked of a text that is neither DNA nor RNA.
    pub fn strands(self, strands: Strands) -> Result<Self> {
        check_strands(self.suffixes.text.alphabet(), strands)?;
        let strands = Some(strands);
        Ok(Self { strands, ..self })
    }

    /// Allows up to this many letters to differ. There are no insertions or deletions.
    pub fn mismatches(self, mismatches: usize) -> Self {
        Self { mismatches, ..self }
    }

    /// The occurrences of `pattern`.
    ///
    /// An exact search for m letters takes O(m log n). One with K mismatches takes from
    /// O(K m log n), if the pattern is long for its K, up to the O(K n) of testing every position.
    ///
    /// # Errors
    /// If the pattern is empty.
    pub fn search(&self, pattern: impl AsRef<[u8]>) -> Result<Occurrences<'_>> {
        let patterns = [pattern];
        check_patterns(&patterns)?;
        Ok(self.search_group(&patterns, self.prefixes(1)).remove(0))
    }

    /// The occurrences of each pattern in turn, found on the calling thread. For exact patterns
    /// this is several times faster than calling [`search`](Self::search) on each.
    ///
    /// # Errors
    /// If a pattern is empty.
    pub fn search_batch<'s, P: AsRef<[u8]>>(
        &'s self,
        patterns: &[P],
    ) -> Result<impl Iterator<Item = Occurrences<'s>>> {
        check_patterns(patterns)?;
        Ok(self.search_groups(patterns, self.prefixes(patterns.len())))
    }

    /// As [`search_batch`](Self::search_batch), on the threads of rayon's current pool. The
    /// patterns are searched a wave at a time, as the iterator needs them.
    ///
    /// # Errors
    /// If a pattern is empty.
    pub fn par_search_batch<'s, P: AsRef<[u8]> + Sync>(
        &'s self,
        patterns: &[P],
    ) -> Result<impl Iterator<Item = Occurrences<'s>>> {
        check_patterns(patterns)?;
        let prefixes = self.prefixes(patterns.len());
        let task = if self.mismatches == 0 { 16 * GROUP } else { 1 };
        let waves = patterns.chunks(8 * task * rayon::current_num_threads());
        Ok(waves.flat_map(move |wave| {
            let search = |task| Vec::from_iter(self.search_groups(task, prefixes));
            let found: Vec<_> = wave.par_chunks(task).map(search).collect();
            found.into_iter().flatten()
        }))
    }

    /// What to tell the user who searches for these patterns. [`Notice::add_to`] joins the
    /// notices of several batches.
    pub fn notices<P: AsRef<[u8]>>(&self, patterns: &[P]) -> Vec<Notice> {
        if !self.suffixes.text.alphabet().is_nucleic() || patterns.is_empty() {
            return Vec::new();
        }
        let all = patterns.iter().map(AsRef::as_ref);
        let mut odd = all.filter(|it| base_prefix(it) < it.len());
        let odd = odd.next().map(|first| Notice::OddPatterns {
            count: 1 + odd.count(),
            first: first[..first.len().min(60)].escape_ascii().to_string(),
        });
        let mixed = self.holds_t_and_u().then_some(Notice::BothTAndU);
        let is_partial = self.strands.is_none() && self.may_be_on_reverse_strand(patterns);
        let partial = is_partial.then_some(Notice::OneStrand);
        [odd, mixed, partial].into_iter().flatten().collect()
    }

    /// Whether the reverse strand may hold places that the forward one lacks. It is searched only
    /// where that costs next to nothing.
    fn may_be_on_reverse_strand(&self, patterns: &[impl AsRef<[u8]>]) -> bool {
        let (mut letters, mut others) = (Vec::new(), Vec::new());
        patterns.chunks(GROUP).any(|group| {
            let forward = self.spell(group, Strand::Forward, &mut letters);
            let mut reverse = self.spell(group, Strand::Reverse, &mut others);
            let mut forward = forward.iter();
            reverse.retain(|it| forward.next() != Some(it));
            if self.mismatches > 0 || patterns.len() > 4 * GROUP {
                return !reverse.is_empty();
            }
            let found = self.suffixes.ranks_of(&reverse, None);
            found.iter().any(|ranks| !ranks.is_empty())
        })
    }

    fn holds_t_and_u(&self) -> bool {
        let look = || self.suffixes.text.holds_t_and_u();
        *self.holds_t_and_u.get_or_init(look)
    }

    fn prefixes(&self, searches: usize) -> Option<&PrefixTable> {
        if self.mismatches > 0 {
            return None;
        }
        let build = || PrefixTable::new(&self.suffixes);
        self.prefixes.get(searches, build)?.as_ref()
    }

    fn search_groups<'s, P: AsRef<[u8]>>(
        &'s self,
        patterns: &[P],
        prefixes: Option<&PrefixTable>,
    ) -> impl Iterator<Item = Occurrences<'s>> {
        // Occurrences with mismatches take memory, so they are found only when they are wanted.
        let groups = patterns.chunks(if self.mismatches == 0 { GROUP } else { 1 });
        groups.flat_map(move |group| self.search_group(group, prefixes))
    }

    fn search_group(
        &self,
        patterns: &[impl AsRef<[u8]>],
        prefixes: Option<&PrefixTable>,
    ) -> Vec<Occurrences<'_>> {
        let nowhere = |pattern: &[u8]| Occurrences {
            finder: self,
            pattern_len: pattern.len(),
            strands: [Places::NONE; 2],
        };
        let mut found: Vec<_> = patterns.iter().map(|it| nowhere(it.as_ref())).collect();
        let mut letters = Vec::new();
        for strand in self.strands.unwrap_or_default().iter() {
            let spellings = self.spell(patterns, strand, &mut letters);
            let slots = found.iter_mut().map(|it| &mut it.strands[strand as usize]);
            if self.mismatches == 0 {
                for (slot, ranks) in slots.zip(self.suffixes.ranks_of(&spellings, prefixes)) {
                    *slot = Places::Exact(ranks);
                }
            } else {
                for (slot, spelling) in slots.zip(spellings) {
                    *slot = Places::approximate(&self.suffixes, spelling.to_vec(), self.mismatches);
                }
            }
        }
        found
    }

    /// The patterns as the text would have them on this strand, stored in `letters`.
    fn spell<'l>(
        &self,
        patterns: &[impl AsRef<[u8]>],
        strand: Strand,
        letters: &'l mut Vec<u8>,
    ) -> Vec<&'l [u8]> {
        let text = &self.suffixes.text;
        let alphabet = text.alphabet();
        letters.clear();
        for pattern in patterns.iter().map(AsRef::as_ref) {
            match strand {
                Strand::Forward => letters.extend_from_slice(pattern),
                Strand::Reverse => {
                    letters.extend(pattern.iter().rev().map(|&x| alphabet.complement(x)))
                }
            }
        }
        if text.finds_foreign(letters) && !self.holds_t_and_u() {
            letters.iter_mut().for_each(|x| *x = alphabet.respell(*x));
        }
        if text.index.is_upper_cased() {
            letters.make_ascii_uppercase();
        }
        let mut rest = &letters[..];
        let take = |len| {
            let spelling;
            (spelling, rest) = rest.split_at(len);
            spelling
        };
        let lens = patterns.iter().map(|pattern| pattern.as_ref().len());
        lens.map(take).collect()
    }
}

fn check_patterns(patterns: &[impl AsRef<[u8]>]) -> Result<()> {
    let mut lens = patterns.iter().map(|pattern| pattern.as_ref().len());
    lens.try_for_each(|len| at_least("the length of a pattern", 1, len))
}
