//! Finding patterns: exactly or with errors, on either strand, one or many at a time.

mod circle;
mod hamming;
mod kangaroo;
mod levenshtein;
mod listing;
mod motif;
mod notices;
mod occurrences;
mod rare;
mod seeds;
mod sites;
mod sorted_set;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use text_index::TextIndex;

use self::listing::Listing;
use self::motif::{Class, Motif};
use self::occurrences::Places;
pub use self::occurrences::{Hit, Occurrences};
use self::seeds::Census;
use self::sites::Sites;
use crate::access::{PrefixTable, Suffixes};
use crate::chunks::map_in_waves;
use crate::deferred::Deferred;
use crate::dna::{base_prefix, check_strands};
use crate::error::{at_least, at_most};
use crate::{Error, Result, Strand, Strands};

/// How many patterns are searched in step.
const GROUP: usize = 64;

/// With so many edits a scan of the text takes some 30 steps a letter.
const MOST_EDITS: usize = 1000;

/// Finds patterns in an index.
///
/// Unless [`iupac`](Self::iupac) is set, letters are compared literally, so N matches only N.
/// Patterns are upper-cased if the text was, and in DNA or RNA their T and U stand for the text's
/// own. No occurrence passes from one record into another. All options combine, except mismatches
/// with edits.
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
    edits: usize,
    iupac: bool,
    /// Before the pattern and after it.
    pams: [Vec<Class>; 2],
    circular: bool,
    census: OnceLock<Census>,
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
            edits: 0,
            iupac: false,
            pams: Default::default(),
            circular: false,
            census: OnceLock::new(),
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

    /// Allows up to this many substitutions, insertions and deletions.
    ///
    /// Each end in the text then has a distance, the least of any site that ends there. A hit is an
    /// end at which that is within the allowance and a local minimum: of a level run, the last.
    /// Its start is the earliest that gives this distance. "End" and "start" are along the strand.
    pub fn edits(self, edits: usize) -> Self {
        Self { edits, ..self }
    }

    /// Lets an IUPAC code in a pattern match any of its bases at no cost. A code in the text, N
    /// included, then matches nothing.
    ///
    /// ```
    /// # use {text_index::TextIndex, text_search::Finder};
    /// let index = TextIndex::from_bytes(b"GATCATGGGATCCTTGGATCNTGG")?;
    /// let finder = Finder::new(&index)?.iupac(true)?;
    /// assert_eq!(finder.search("GATCM")?.count(), 2);
    /// assert_eq!(finder.pam("NGG")?.search("GATCM")?.count(), 1);
    /// # Ok::<(), text_search::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it is set for a text that is neither DNA nor RNA.
    pub fn iupac(self, iupac: bool) -> Result<Self> {
        if iupac && !self.suffixes.text.alphabet().is_nucleic() {
            return Err(Error::NoBases);
        }
        Ok(Self { iupac, ..self })
    }

    /// Keeps to sites that are followed on their strand by `pam`, with no error. It is written in
    /// IUPAC codes, and is no part of a hit. An empty one asks for nothing.
    ///
    /// # Errors
    /// If it holds another letter, or the text is neither DNA nor RNA.
    pub fn pam(mut self, pam: impl AsRef<[u8]>) -> Result<Self> {
        self.pams[1] = self.pam_classes(pam.as_ref())?;
        Ok(self)
    }

    /// As [`pam`](Self::pam), for the letters that come before a site.
    ///
    /// # Errors
    /// As for [`pam`](Self::pam).
    pub fn pam_before(mut self, pam: impl AsRef<[u8]>) -> Result<Self> {
        self.pams[0] = self.pam_classes(pam.as_ref())?;
        Ok(self)
    }

    /// Takes each record for a circle. A hit across the origin starts within the record, and ends
    /// past it. This adds time for each pattern and record.
    pub fn circular(self, circular: bool) -> Self {
        Self { circular, ..self }
    }

    /// The occurrences of `pattern`.
    ///
    /// An exact search for m letters takes O(m log n). One with K errors takes from O(K m log n),
    /// if the pattern is long for its K, up to the O(K n) of testing every position.
    ///
    /// # Errors
    /// If the pattern is empty; or if there are edits, and also mismatches, or more than 1,000 of
    /// them, or as many as the pattern has letters.
    pub fn search(&self, pattern: impl AsRef<[u8]>) -> Result<Occurrences<'_>> {
        let patterns = [pattern];
        self.check(&patterns)?;
        Ok(self.search_group(&patterns, self.prefixes(1)).remove(0))
    }

    /// The occurrences of each pattern in turn, found on the calling thread. For exact patterns
    /// this is several times faster than calling [`search`](Self::search) on each.
    ///
    /// # Errors
    /// As for [`search`](Self::search).
    pub fn search_batch<'s, P: AsRef<[u8]>>(
        &'s self,
        patterns: &[P],
    ) -> Result<impl Iterator<Item = Occurrences<'s>>> {
        self.check(patterns)?;
        Ok(self.search_groups(patterns, self.prefixes(patterns.len())))
    }

    /// As [`search_batch`](Self::search_batch), on the threads of rayon's current pool. The
    /// patterns are searched a wave at a time, as the iterator needs them.
    ///
    /// # Errors
    /// As for [`search`](Self::search).
    pub fn par_search_batch<'s, P: AsRef<[u8]> + Sync>(
        &'s self,
        patterns: &[P],
    ) -> Result<impl Iterator<Item = Occurrences<'s>>> {
        self.check(patterns)?;
        let prefixes = self.prefixes(patterns.len());
        let task = if self.is_exact() && !self.iupac {
            16 * GROUP
        } else {
            1
        };
        let search = move |task| Vec::from_iter(self.search_groups(task, prefixes));
        let held = |found: &Vec<Occurrences>| found.iter().map(Occurrences::held).sum();
        let most = self.suffixes.text.tuning.wave;
        Ok(map_in_waves(patterns.chunks(task), search, held, most).flatten())
    }

    fn holds_t_and_u(&self) -> bool {
        let look = || self.suffixes.text.holds_t_and_u();
        *self.holds_t_and_u.get_or_init(look)
    }

    /// What a search on one strand is expected to cost for a pattern of so many bases, in units of
    /// testing one position.
    pub(crate) fn expected_cost(&self, len: usize) -> f64 {
        self.seeder(&self.motif(&b"A".repeat(len))).expected_cost()
    }

    /// Whether the occurrences of a pattern without codes are an interval of the suffix array.
    fn is_exact(&self) -> bool {
        let has_errors = self.mismatches > 0 || self.edits > 0;
        !has_errors && !self.circular && self.pams.iter().all(Vec::is_empty)
    }

    fn check(&self, patterns: &[impl AsRef<[u8]>]) -> Result<()> {
        let edits = self.edits;
        if edits > 0 && self.mismatches > 0 {
            return Err(Error::MismatchesAndEdits);
        }
        let lens = patterns.iter().map(|pattern| pattern.as_ref().len());
        if let Some(len) = lens.min().filter(|&len| len <= edits) {
            at_least("the length of a pattern", 1, len)?;
            return Err(Error::TooManyEdits { len, edits });
        }
        at_most("the number of edits", MOST_EDITS, edits)
    }

    fn pam_classes(&self, pam: &[u8]) -> Result<Vec<Class>> {
        let text = &self.suffixes.text;
        if !pam.is_empty() && !text.alphabet().is_nucleic() {
            return Err(Error::NoBases);
        }
        let mut letters = Vec::new();
        let spelling = self.spell(&[pam], Strand::Forward, &mut letters)[0];
        Class::of_pam(spelling, text.alphabet())
    }

    /// A pattern, as it is spelled for the forward strand, between the PAMs.
    fn motif(&self, spelling: &[u8]) -> Motif {
        let class = |&letter| {
            let code = self
                .iupac
                .then(|| Class::of_code(letter, self.suffixes.text.alphabet()));
            let choice = code.flatten().filter(|class| class.letters().len() > 1);
            choice.unwrap_or(Class::literal(letter))
        };
        let [before, after] = self.pams.each_ref().map(|pam| pam.iter().copied());
        Motif {
            site: before.len()..before.len() + spelling.len(),
            classes: before
                .chain(spelling.iter().map(class))
                .chain(after)
                .collect(),
        }
    }

    fn census(&self) -> &Census {
        self.census.get_or_init(|| Census::new(&self.suffixes))
    }

    fn prefixes(&self, searches: usize) -> Option<&PrefixTable> {
        let build = || PrefixTable::new(&self.suffixes);
        self.prefixes.get(searches, build)?.as_ref()
    }

    fn search_groups<'s, P: AsRef<[u8]>>(
        &'s self,
        patterns: &[P],
        prefixes: Option<&PrefixTable>,
    ) -> impl Iterator<Item = Occurrences<'s>> {
        // Sites that are tested take memory, so they are found only when they are wanted.
        let groups = patterns.chunks(if self.is_exact() && !self.iupac {
            GROUP
        } else {
            1
        });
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
        let is_plain = |it: &[u8]| !self.iupac || base_prefix(it) == it.len();
        let are_intervals = self.is_exact() && patterns.iter().all(|it| is_plain(it.as_ref()));
        let mut letters = Vec::new();
        for strand in self.strands.unwrap_or_default().iter() {
            let slots = found.iter_mut().map(|it| &mut it.strands[strand as usize]);
            if are_intervals {
                let spellings = self.spell(patterns, strand, &mut letters);
                let ranks = self.suffixes.ranks_of(&spellings, prefixes);
                for (slot, places) in slots.zip(Places::exact(&self.suffixes, ranks)) {
                    *slot = places;
                }
            } else {
                let spellings = self.spell(patterns, Strand::Forward, &mut letters);
                for (slot, spelling) in slots.zip(spellings) {
                    *slot =
                        Places::Tested(Box::new(Sites::new(self, self.motif(spelling), strand)));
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
