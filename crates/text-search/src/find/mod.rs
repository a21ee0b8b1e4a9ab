//! Finding patterns: exactly or with mismatches, on either strand, one or many at a time.

mod hamming;
mod listing;
mod occurrences;
mod sorted_set;
mod suffix_filter;
#[cfg(test)]
mod tests;

use std::ops::Range;

use text_index::TextIndex;

use self::listing::Listing;
use self::occurrences::Places;
pub use self::occurrences::{Hit, Occurrences};
use crate::binary_search::{Search, search_together};
use crate::deferred::Deferred;
use crate::dna::{check_strands, complement};
use crate::error::at_least;
use crate::prefix_table::PrefixTable;
use crate::view::View;
use crate::{Result, Strand, Strands};

/// How many patterns are searched in step.
const GROUP: usize = 64;

/// Finds patterns in an index.
///
/// Letters are compared literally, so N matches only N. Patterns are upper-cased if the text was.
/// No occurrence crosses the end of a record.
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
pub struct Finder<'a> {
    view: View<'a>,
    strands: Strands,
    mismatches: usize,
    prefixes: Deferred<PrefixTable>,
    listing: Deferred<Listing>,
}

impl<'a> Finder<'a> {
    /// A finder of exact occurrences on the forward strand.
    ///
    /// # Errors
    /// If the index is compact.
    pub fn new(index: &'a TextIndex) -> Result<Self> {
        Ok(Self {
            view: View::new(index)?,
            strands: Strands::Forward,
            mismatches: 0,
            prefixes: Deferred::new(PrefixTable::price(index.len())),
            listing: Deferred::new(index.len()),
        })
    }

    /// Searches these strands.
    ///
    /// # Errors
    /// If the reverse strand is asked of a text that is not DNA.
    pub fn strands(self, strands: Strands) -> Result<Self> {
        check_strands(self.view.text, strands)?;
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
        let prefixes = self.prefixes(patterns.len());
        // Occurrences with mismatches take memory, so they are found only when they are wanted.
        let groups = patterns.chunks(if self.mismatches == 0 { GROUP } else { 1 });
        Ok(groups.flat_map(move |group| self.search_group(group, prefixes)))
    }

    fn prefixes(&self, searches: usize) -> Option<&PrefixTable> {
        if self.mismatches > 0 || self.view.text.is_empty() {
            return None;
        }
        self.prefixes.get(searches, || PrefixTable::new(&self.view))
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
        for strand in self.strands.iter() {
            let spellings = self.spell(patterns, strand, &mut letters);
            let slots = found.iter_mut().map(|it| &mut it.strands[strand as usize]);
            if self.mismatches == 0 {
                for (slot, ranks) in slots.zip(self.exact_ranks(&spellings, prefixes)) {
                    *slot = Places::Exact(ranks);
                }
            } else {
                for (slot, spelling) in slots.zip(spellings) {
                    *slot = Places::approximate(self.view, spelling.to_vec(), self.mismatches);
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
        letters.clear();
        for pattern in patterns.iter().map(AsRef::as_ref) {
            match strand {
                Strand::Forward => letters.extend_from_slice(pattern),
                Strand::Reverse => letters.extend(pattern.iter().rev().copied().map(complement)),
            }
        }
        if self.view.index.is_upper_cased() {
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

    fn exact_ranks(&self, patterns: &[&[u8]], prefixes: Option<&PrefixTable>) -> Vec<Range<usize>> {
        let bounds: Vec<_> = match prefixes {
            Some(table) => {
                // All the entries are on their way before the first is read.
                let buckets: Vec<_> = patterns.iter().map(|it| table.buckets(it)).collect();
                buckets.into_iter().map(|it| table.ranks(it)).collect()
            }
            None => vec![0..self.view.len(); patterns.len()],
        };
        let start = |(&pattern, ranks)| {
            let is_absent = self.view.holds_separator(pattern);
            Search::new(pattern, if is_absent { 0..0 } else { ranks })
        };
        let mut searches: Vec<_> = patterns.iter().zip(bounds).map(start).collect();
        search_together(&self.view, &mut searches);
        searches.iter().map(Search::ranks).collect()
    }
}

fn check_patterns(patterns: &[impl AsRef<[u8]>]) -> Result<()> {
    let mut lens = patterns.iter().map(|pattern| pattern.as_ref().len());
    lens.try_for_each(|len| at_least("the length of a pattern", 1, len))
}
