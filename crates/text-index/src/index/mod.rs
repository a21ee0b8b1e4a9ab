//! The index and its queries.

mod letters;
mod persist;
mod serialize;
pub(crate) mod tokens;

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rmq_core::RangeMin;

use crate::kinds::compact::{Compact, PackedShortcut};
use crate::kinds::fm::FmIndex;
use crate::kinds::full::{Full, Shortcut};
use crate::sort::formula::ranks_between;
use crate::text::About;
use crate::{Alphabet, Array, Error, Fm, IndexFile, IndexKind, Lcp, Records, Result, Source};

/// An indexed text, built in memory or mapped from a file.
///
/// A full index takes about 13.5 bytes a letter. A query costs two cache misses when the
/// positions differ within a few letters, as most do, and about five otherwise. A
/// [compact](IndexKind::Compact) index of DNA takes under 0.5, and reads up to 14 more cache lines for a
/// long match.
///
/// Positions are 0-based offsets into the joined text. No match crosses the end of a record, so a
/// separator position agrees with nothing. Cloning shares the arrays.
#[derive(Clone)]
pub struct TextIndex {
    pub(crate) about: About,
    pub(crate) alphabet: OnceLock<Alphabet>,
    pub(crate) arrays: Arrays,
    pub(crate) file: Option<IndexFile>,
    pub(crate) shortcut: Shortcut,
    pub(crate) packed_shortcut: PackedShortcut,
}

#[derive(Clone)]
pub(crate) enum Arrays {
    Full(Full),
    Compact(Compact),
    /// With the compact index that it holds, so that an LCE query follows no pointer.
    Fm(Compact, Arc<FmIndex>),
}

impl Arrays {
    pub(crate) fn fm(index: FmIndex) -> Self {
        Self::Fm(index.compact.clone(), Arc::new(index))
    }
}

impl TextIndex {
    pub(crate) fn new(about: About, arrays: Arrays) -> Self {
        let (shortcut, packed_shortcut) = match &arrays {
            Arrays::Full(full) => (Shortcut::new(full), PackedShortcut::default()),
            Arrays::Compact(compact) | Arrays::Fm(compact, _) => {
                (Shortcut::none(), compact.shortcut())
            }
        };
        Self {
            shortcut,
            packed_shortcut,
            about,
            arrays,
            file: None,
            alphabet: OnceLock::new(),
        }
    }

    /// The longest common extension: how many letters agree from positions `i` and `j` on. O(1).
    ///
    /// `lce(i, i)` is the distance to the end of the record, which takes O(log records).
    ///
    /// # Panics
    /// If a position is not below [`len`](Self::len).
    #[inline(always)]
    #[track_caller]
    pub fn lce(&self, i: usize, j: usize) -> usize {
        if let Some(length) = self.shortcut.lce(i, j) {
            return length;
        }
        if let Some(length) = self.packed_shortcut.lce(i, j) {
            return length;
        }
        self.assert_in_range(i.max(j));
        match &self.arrays {
            Arrays::Full(full) => full.lce(i, j),
            Arrays::Compact(compact) | Arrays::Fm(compact, _) => compact.lce(i, j),
        }
    }

    /// As [`lce`](Self::lce), for positions that may be out of range.
    ///
    /// # Errors
    /// [`Error::OutOfRange`].
    #[inline]
    pub fn try_lce(&self, i: usize, j: usize) -> Result<usize> {
        self.records().check_position(i.max(j))?;
        Ok(self.lce(i, j))
    }

    /// Sets `lengths[k]` to the [`lce`](Self::lce) of `pairs[k]`, on the calling thread. Faster
    /// than single calls, because it prefetches.
    ///
    /// # Panics
    /// If a position is out of range, or the slices differ in length.
    #[track_caller]
    pub fn lce_batch(&self, pairs: &[(usize, usize)], lengths: &mut [usize]) {
        /// Pairs stay in cache between being checked and being answered.
        const PIECE: usize = 1 << 12;
        assert_eq!(pairs.len(), lengths.len(), "each pair needs one length");
        for (pairs, lengths) in pairs.chunks(PIECE).zip(lengths.chunks_mut(PIECE)) {
            self.assert_in_range(pairs.iter().fold(0, |last, &(i, j)| last.max(i.max(j))));
            match &self.arrays {
                Arrays::Full(full) => full.lce_batch(pairs, lengths),
                Arrays::Compact(compact) | Arrays::Fm(compact, _) => {
                    compact.lce_batch(pairs, lengths)
                }
            }
        }
    }

    /// As [`lce_batch`](Self::lce_batch), on the threads of rayon's current pool.
    ///
    /// # Panics
    /// If a position is out of range, or the slices differ in length.
    #[track_caller]
    pub fn par_lce_batch(&self, pairs: &[(usize, usize)], lengths: &mut [usize]) {
        const PIECE: usize = 1 << 13;
        assert_eq!(pairs.len(), lengths.len(), "each pair needs one length");
        let pieces = pairs.par_chunks(PIECE).zip(lengths.par_chunks_mut(PIECE));
        pieces.for_each(|(pairs, lengths)| self.lce_batch(pairs, lengths));
    }

    /// As [`try_lce`](Self::try_lce), from the rank and LCP arrays alone, comparing no letters.
    ///
    /// # Errors
    /// If a position is out of range, or the index is not full.
    #[inline]
    pub fn lce_by_formula(&self, i: usize, j: usize) -> Result<usize> {
        self.records().check_position(i.max(j))?;
        Ok(self.full()?.lce_by_formula(i, j))
    }

    /// As [`lce_by_formula`](Self::lce_by_formula), with a range-minimum structure of your choice,
    /// built over this index's LCP array.
    ///
    /// # Errors
    /// If a position is out of range, or the index is not full.
    ///
    /// # Panics
    /// If `rmq` is not as long as the text.
    #[inline]
    #[track_caller]
    pub fn lce_with(&self, rmq: &impl RangeMin, i: usize, j: usize) -> Result<usize> {
        assert_eq!(
            rmq.len(),
            self.len(),
            "the structure must cover the LCP array"
        );
        self.records().check_position(i.max(j))?;
        let (rank, lcp) = (self.rank()?, self.lcp()?);
        let ranks = ranks_between(rank.get(i), rank.get(j), self.len());
        let smallest = ranks.and_then(|ranks| rmq.argmin(ranks));
        Ok(smallest.map_or_else(|| self.records().remaining(i), |rank| lcp.get(rank)))
    }

    /// The number of positions, separators included.
    #[inline]
    pub fn len(&self) -> usize {
        self.records().text_len()
    }

    /// Whether there is no position.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The records' names and extents.
    #[inline]
    pub fn records(&self) -> &Records {
        &self.about.records
    }

    /// Whether the letters were upper-cased as they were read. If so, patterns should be too.
    pub fn is_upper_cased(&self) -> bool {
        self.about.upper_cased
    }

    /// What the index stores, and so what it can answer.
    pub fn kind(&self) -> IndexKind {
        match self.arrays {
            Arrays::Full(_) => IndexKind::Full,
            Arrays::Compact(_) => IndexKind::Compact,
            Arrays::Fm(..) => IndexKind::Fm,
        }
    }

    /// Whether the index is compact, and so has no [`text`](Self::text) or arrays to lend.
    pub fn is_compact(&self) -> bool {
        self.kind() == IndexKind::Compact
    }

    /// The files that the text was read from.
    pub fn sources(&self) -> &[Source] {
        &self.about.sources
    }

    /// The letters at a range of positions, from an index of any kind.
    ///
    /// # Panics
    /// Where slicing the text would.
    #[track_caller]
    pub fn extract(&self, range: Range<usize>) -> Cow<'_, [u8]> {
        match &self.arrays {
            Arrays::Full(full) => Cow::Borrowed(&full.text[range]),
            Arrays::Compact(compact) | Arrays::Fm(compact, _) => compact.text.extract(range),
        }
    }

    /// The joined text. The separator is the byte 0.
    ///
    /// An fm index of DNA unpacks it at the first call, and keeps it: a byte a base.
    /// [`extract`](Self::extract) gives a part with no such cost.
    ///
    /// # Errors
    /// If the index is compact, or there is no memory to unpack into.
    #[inline]
    pub fn text(&self) -> Result<&[u8]> {
        match &self.arrays {
            Arrays::Fm(_, fm) => fm.text(),
            _ => Ok(&self.full()?.text),
        }
    }

    /// Backward search and the suffix array's values, if the index is of the kind
    /// [fm](IndexKind::Fm).
    #[inline]
    pub fn fm(&self) -> Option<Fm<'_>> {
        match &self.arrays {
            Arrays::Fm(_, fm) => Some(Fm(fm)),
            _ => None,
        }
    }

    /// The suffix array: every position, ordered by the suffix that starts there. There is no
    /// added sentinel, and a proper prefix sorts first.
    ///
    /// # Errors
    /// Unless the index is full.
    #[inline]
    pub fn sa(&self) -> Result<Array<'_>> {
        Ok(self.full()?.sa.array())
    }

    /// The inverse of the suffix array: `rank[sa[r]] = r`.
    ///
    /// # Errors
    /// Unless the index is full.
    #[inline]
    pub fn rank(&self) -> Result<Array<'_>> {
        Ok(self.full()?.rank.array())
    }

    /// The LCP array and its range minima.
    ///
    /// # Errors
    /// Unless the index is full.
    #[inline]
    pub fn lcp(&self) -> Result<Lcp<'_>> {
        Ok(self.full()?.lcp.view())
    }

    #[inline]
    fn full(&self) -> Result<&Full> {
        match &self.arrays {
            Arrays::Full(full) => Ok(full),
            Arrays::Compact(_) => Err(Error::NeedsFullIndex),
            Arrays::Fm(..) => Err(Error::NeedsWholeArrays),
        }
    }

    #[inline(always)]
    #[track_caller]
    fn assert_in_range(&self, position: usize) {
        #[cold]
        #[track_caller]
        fn out_of_range(position: usize, len: usize) -> ! {
            panic!("{}", Error::OutOfRange { position, len })
        }
        if position >= self.len() {
            out_of_range(position, self.len());
        }
    }
}

impl fmt::Debug for TextIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TextIndex")
            .field("len", &self.len())
            .field("records", &self.records().len())
            .field("kind", &self.kind())
            .finish_non_exhaustive()
    }
}
