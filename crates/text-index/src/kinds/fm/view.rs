//! What an fm index lends to searches.

use std::fmt;
use std::ops::Range;

use super::bwt::with_stride;
use super::{FmIndex, Found};
use crate::system::popcount::with_popcount;

/// The suffixes of an [fm](crate::IndexKind::Fm) index, in the order and with the ranks that a full
/// index gives them. See [`TextIndex::fm`](crate::TextIndex::fm).
///
/// A *step* puts one letter before some suffixes. It costs one cache miss in DNA, and two or three
/// in other text. The calls that take slices overlap their misses, and are several times faster
/// with hundreds of items than with one.
///
/// The separator is a letter like any other here. On a damaged file answers may be wrong, but ranks
/// and positions stay in range. A method panics if it is given one that is not.
///
/// ```
/// use text_index::{Builder, IndexKind, Text};
///
/// let index = Builder::new().kind(IndexKind::Fm).build(Text::from_bytes("bananaban$"))?;
/// let fm = index.fm().unwrap();
/// let ranks = fm.step(fm.step(fm.start(b'a'), b'n'), b'a'); // "ana", from its end
/// let mut found: Vec<_> = ranks.collect();
/// fm.locate(&mut found);
/// assert_eq!(found, [3, 1]);
/// # Ok::<(), text_index::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Fm<'a>(pub(crate) &'a FmIndex);

impl Fm<'_> {
    /// Sets `found[k]` to where `patterns[k]` occurs, on the calling thread.
    ///
    /// A pattern takes a step for each letter from its end, until it occurs once; about eight steps
    /// later the rest is compared with the text. Once an index of DNA has been asked for very many
    /// patterns, it makes a table of short words in memory: at most 0.5 bytes a base, and 128 MiB.
    ///
    /// # Panics
    /// If the slices differ in length.
    #[track_caller]
    pub fn search(self, patterns: &[impl AsRef<[u8]>], found: &mut [Found]) {
        assert_eq!(patterns.len(), found.len(), "each pattern needs one answer");
        with_stride!(self.0, stride => self.0.search(stride, patterns, found));
    }

    /// The ranks of the suffixes that start with `letter`. A search begins with this, since a
    /// [`step`](Self::step) from all ranks would miss the text's last letter.
    #[inline]
    pub fn start(self, letter: u8) -> Range<usize> {
        self.0.bwt.start(letter)
    }

    /// Given the ranks of the suffixes that start with some letters, those that start with `letter`
    /// and then the same.
    #[inline]
    #[track_caller]
    pub fn step(self, ranks: Range<usize>, letter: u8) -> Range<usize> {
        self.assert_ranks(&ranks);
        with_popcount!(self.0.popcount, self.0.bwt.step(ranks, letter))
    }

    /// The letter before the suffix of this rank, and the rank of the suffix that it starts: the BWT
    /// and the LF mapping. `None` for the whole text. One step.
    #[inline]
    #[track_caller]
    pub fn letter_before(self, rank: usize) -> Option<(u8, usize)> {
        self.assert_below_len(&[rank]);
        with_popcount!(self.0.popcount, self.0.bwt.letter_before(rank))
    }

    /// The rank of the suffix that is one letter shorter: the function Ψ. `None` for the last
    /// letter. A search of O(log n) steps, most of them in cache.
    #[track_caller]
    pub fn rank_after(self, rank: usize) -> Option<usize> {
        self.assert_below_len(&[rank]);
        with_popcount!(self.0.popcount, self.0.bwt.rank_after(rank))
    }

    /// Replaces each rank by the position of its suffix, in 7.5 steps on average and 15 at most.
    #[track_caller]
    pub fn locate(self, ranks: &mut [usize]) {
        self.assert_below_len(ranks);
        with_stride!(self.0, stride => self.0.locate(stride, ranks));
    }

    /// Replaces each position by the rank of its suffix, in 64 steps on average and 127 at most.
    /// Consecutive positions in increasing order take one step each.
    #[track_caller]
    pub fn rank(self, positions: &mut [usize]) {
        self.assert_below_len(positions);
        with_stride!(self.0, stride => self.0.rank(stride, positions));
    }

    /// As [`Lcp::argmin`](crate::Lcp::argmin): the rank of the leftmost smallest LCP value in a
    /// range, or `None` if it is empty. It takes no step. The value at rank `r` is the
    /// [`lce`](crate::TextIndex::lce) of the positions of `r - 1` and `r`.
    #[track_caller]
    pub fn lcp_argmin(self, ranks: Range<usize>) -> Option<usize> {
        self.assert_ranks(&ranks);
        let (first, last) = (ranks.start, ranks.last()?);
        Some(with_popcount!(
            self.0.popcount,
            self.0.shape.argmin(first, last)
        ))
    }

    #[inline(always)]
    #[track_caller]
    fn assert_ranks(self, &Range { start, end }: &Range<usize>) {
        let len = self.0.bwt.len();
        assert!(
            start <= end && end <= len,
            "ranks {start}..{end} are out of range for a text of length {len}"
        );
    }

    #[inline(always)]
    #[track_caller]
    fn assert_below_len(self, values: &[usize]) {
        let len = self.0.bwt.len();
        if let Some(value) = values.iter().find(|&&value| value >= len) {
            panic!("{value} is out of range for a text of length {len}");
        }
    }
}

impl fmt::Debug for Fm<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fm")
            .field("len", &self.0.bwt.len())
            .finish_non_exhaustive()
    }
}
