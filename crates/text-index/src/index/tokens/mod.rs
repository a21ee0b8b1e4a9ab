//! The index of tokens: a full index whose letters are wider than a byte.

mod search;

use std::fmt;
use std::ops::Range;
use std::path::Path;

use crate::file::{Destination, IndexFile, Stamp, Writer};
use crate::kinds::full::Full;
use crate::kinds::text_sections::TEXT;
use crate::progress::Meter;

use crate::system::mapping::Paging;
use crate::text::{About, Code, Coding};
use crate::{Array, Error, FormatError, Lcp, Records, Result, Source};

/// The section that holds the [`Coding`].
const GAP: &str = "token.gap";

/// Indexed documents of 16- or 32-bit tokens, built in memory or mapped from a file.
///
/// It has the arrays of a full [`TextIndex`](crate::TextIndex), and takes 14.3 bytes a token, or
/// 16.3 if the tokens need more than 16 bits. Positions are 0-based offsets into the joined text,
/// which has a separator position between documents. No match crosses the end of a document.
/// Cloning shares the arrays.
///
/// ```
/// use text_index::TokenIndex;
///
/// let index = TokenIndex::from_documents([&[7u16, 0, 9, 7, 0][..], &[7, 0, 4]])?;
/// assert_eq!(index.lce(0, 6), 2);
/// assert_eq!(index.count(&[7u16, 0]), 3);
/// assert_eq!(index.find(&[7u16, 0]), [0, 3, 6]);
/// assert_eq!(index.next_counts(&[7u16, 0]), [(4, 1), (9, 1)]);
/// # Ok::<(), text_index::Error>(())
/// ```
#[derive(Clone)]
pub struct TokenIndex {
    pub(crate) about: About,
    pub(crate) coding: Coding,
    pub(crate) full: Wide,
    pub(crate) file: Option<IndexFile>,
}

#[derive(Clone)]
pub(crate) enum Wide {
    U16(Full<u16>),
    U32(Full<u32>),
}

/// Evaluates `$body` with `$full` bound to the arrays of a `&TokenIndex`.
macro_rules! with_full {
    ($index:expr, $full:ident => $body:expr) => {
        match &$index.full {
            $crate::index::tokens::Wide::U16($full) => $body,
            $crate::index::tokens::Wide::U32($full) => $body,
        }
    };
}
pub(crate) use with_full;

impl TokenIndex {
    /// The longest common extension: how many tokens agree from positions `i` and `j` on. O(1).
    ///
    /// # Panics
    /// If a position is not below [`len`](Self::len).
    #[inline]
    #[track_caller]
    pub fn lce(&self, i: usize, j: usize) -> usize {
        assert!(i.max(j) < self.len(), "{}", self.out_of_range(i.max(j)));
        with_full!(self, full => full.lce(i, j))
    }

    /// Sets `lengths[k]` to the [`lce`](Self::lce) of `pairs[k]`, on the calling thread. Faster
    /// than single calls, because it prefetches.
    ///
    /// # Errors
    /// [`Error::OutOfRange`].
    ///
    /// # Panics
    /// If the slices differ in length.
    #[track_caller]
    pub fn try_lce_batch(&self, pairs: &[(usize, usize)], lengths: &mut [usize]) -> Result<()> {
        assert_eq!(pairs.len(), lengths.len(), "each pair needs one length");
        let mut positions = pairs.iter().flat_map(|&(i, j)| [i, j]);
        if let Some(position) = positions.find(|&position| position >= self.len()) {
            return Err(self.out_of_range(position));
        }
        with_full!(self, full => full.lce_batch(pairs, lengths));
        Ok(())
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

    /// The documents' names and extents.
    #[inline]
    pub fn records(&self) -> &Records {
        &self.about.records
    }

    /// The files that the tokens were read from.
    pub fn sources(&self) -> &[Source] {
        &self.about.sources
    }

    /// The tokens at a range of positions, with 0 at a separator.
    ///
    /// # Panics
    /// Where slicing would.
    #[track_caller]
    pub fn extract(&self, range: Range<usize>) -> Vec<u32> {
        with_full!(self, full => full.text[range].iter().map(|&code| self.coding.decode(Code::get(code))).collect())
    }

    /// The suffix array. A separator sorts below every token, and a proper prefix first.
    #[inline]
    pub fn sa(&self) -> Array<'_> {
        with_full!(self, full => &full.sa).array()
    }

    /// The inverse of the suffix array: `rank[sa[r]] = r`.
    #[inline]
    pub fn rank(&self) -> Array<'_> {
        with_full!(self, full => &full.rank).array()
    }

    /// The LCP array and its range minima.
    #[inline]
    pub fn lcp(&self) -> Lcp<'_> {
        with_full!(self, full => &full.lcp).view()
    }

    /// Writes the index as [`TextIndex::save`](crate::TextIndex::save) does: whole or not at all.
    ///
    /// # Errors
    /// If writing fails, or `path` holds something other than an index or an empty file.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        // Fresh checksums over damaged bytes would hide the damage for good.
        self.file().map_or(Ok(()), IndexFile::verify)?;
        let destination = Destination::new(path)?;
        destination.write_behind(|file| {
            let mut writer = Writer::new(file, path, Stamp::TOKENS, &self.about, Meter::unheard())?;
            writer.section(GAP, &[self.coding.gap])?;
            with_full!(self, full => full.write(&mut writer))?;
            writer.finish().map(drop)
        })?;
        destination.commit().map(drop)
    }

    /// Maps a saved index as [`TextIndex::open`](crate::TextIndex::open) does, with the same checks
    /// and the same need to leave the file alone.
    ///
    /// # Errors
    /// If the file cannot be read, is not an index of tokens, is truncated, or has a newer format.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path.as_ref(), Paging::Ahead)
    }

    /// As [`open`](Self::open), for a few small requests: see
    /// [`TextIndex::open_on_demand`](crate::TextIndex::open_on_demand).
    ///
    /// # Errors
    /// As for `open`.
    pub fn open_on_demand(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path.as_ref(), Paging::OnDemand)
    }

    fn open_with(path: &Path, paging: Paging) -> Result<Self> {
        let file = IndexFile::open(path, paging)?;
        Self::read(&file).map_err(|cause| cause.at(file.path()))
    }

    /// The file that the index was opened from, if it was.
    pub fn file(&self) -> Option<&IndexFile> {
        self.file.as_ref()
    }

    fn read(file: &IndexFile) -> Result<Self, FormatError> {
        match file.kind() {
            Err(FormatError::HoldsTokens) => {}
            other => return other.and(Err(FormatError::HoldsText)),
        }
        let about = file.about()?;
        let full = match file.find(TEXT)?.width() {
            2 => Wide::U16(Full::read(file, &about.records)?),
            _ => Wide::U32(Full::read(file, &about.records)?),
        };
        let coding = Coding {
            gap: file.section_of_len(GAP, 1)?[0],
        };
        Ok(Self {
            about,
            coding,
            full,
            file: Some(file.clone()),
        })
    }

    fn out_of_range(&self, position: usize) -> Error {
        Error::OutOfRange {
            position,
            len: self.len(),
        }
    }
}

impl fmt::Debug for TokenIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TokenIndex")
            .field("len", &self.len())
            .field("records", &self.records().len())
            .finish_non_exhaustive()
    }
}
