//! What sorting and querying need from a text, whichever way it is stored.

use std::cmp::Ordering;
use std::ops::{Range, RangeInclusive};

use crate::common_prefix;
use crate::storage::buffer::Buffer;
use crate::system::prefetch::prefetch;

/// How two strings compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Comparison {
    /// The length of their longest common prefix.
    pub(crate) common: usize,
    pub(crate) order: Ordering,
}

impl Comparison {
    /// Of a suffix with itself, whatever its length.
    pub(crate) const SAME: Self = Self {
        common: usize::MAX,
        order: Ordering::Equal,
    };

    /// The comparison of the same strings with `letters` equal letters put before both.
    #[inline(always)]
    pub(crate) fn after(self, letters: usize) -> Self {
        Self {
            common: self.common.saturating_add(letters),
            ..self
        }
    }
}

/// The highest bits of a [key](Letters::key), which hold its letters.
pub(crate) const KEY_BITS: u32 = 56;

/// The lowest bit of a key. It is set if some of the key's letters only stand in for the suffix's
/// own, because the text ends or has a letter that a key cannot hold.
pub(crate) const INEXACT: u64 = 1;

/// A joined text, in which a separator is a letter like any other.
///
/// Every position given may be the text's length: the empty suffix.
pub(crate) trait Letters: Sync {
    /// The bits of a letter in a key.
    const BITS: u32;

    /// The letters in a cache line.
    const LINE: usize;

    /// Whether [`compare_words`](Self::compare_words) may match a separator.
    const WORDS_HOLD_SEPARATORS: bool;

    fn len(&self) -> usize;

    /// Compares the first `limit` letters of two suffixes, or all of a suffix that is shorter.
    fn compare(&self, i: usize, j: usize, limit: usize) -> Comparison;

    /// Compares two suffixes if one word or one run of each is enough, as it is for most pairs.
    fn compare_words(&self, i: usize, j: usize) -> Option<Comparison>;

    /// A suffix's first few letters as an integer. Suffixes whose keys have different letters are
    /// in the order of their keys.
    fn key(&self, position: usize) -> u64;

    /// Whether it is plain at a glance that no separator is among `len` letters from `position`.
    fn is_unbroken(&self, _position: usize, _len: usize) -> bool {
        false
    }

    /// Visits, in text order, the position and key of each suffix whose key is among `keys`.
    ///
    /// Of a run of one letter whose suffixes share a key, it may leave out what `trim` cuts off.
    fn scan(
        &self,
        range: Range<usize>,
        keys: &RangeInclusive<u64>,
        trim: impl Fn(Range<usize>) -> Range<usize>,
        visit: impl FnMut(usize, u64),
    );

    /// Starts to bring a letter into the cache. A position out of range is harmless.
    fn prefetch(&self, position: usize);
}

impl Letters for Buffer<u8> {
    const BITS: u32 = u8::BITS;
    const LINE: usize = 64;
    const WORDS_HOLD_SEPARATORS: bool = true;

    #[inline(always)]
    fn len(&self) -> usize {
        <[u8]>::len(self)
    }

    #[inline]
    fn compare(&self, i: usize, j: usize, limit: usize) -> Comparison {
        let prefix = |start: usize| &self[start..][..limit.min(self.len() - start)];
        let (a, b) = (prefix(i), prefix(j));
        let common = common_prefix(a, b);
        let order = a.get(common).cmp(&b.get(common));
        Comparison { common, order }
    }

    #[inline(always)]
    fn compare_words(&self, i: usize, j: usize) -> Option<Comparison> {
        let word = |start: usize| self[start..].first_chunk().copied().map(u64::from_be_bytes);
        let (a, b) = (word(i)?, word(j)?);
        let (common, order) = ((a ^ b).leading_zeros() as usize / 8, a.cmp(&b));
        (a != b).then_some(Comparison { common, order })
    }

    #[inline(always)]
    fn key(&self, position: usize) -> u64 {
        let suffix = &self[position..];
        if let Some(&word) = suffix.first_chunk() {
            return u64::from_be_bytes(word) & !(u64::MAX >> KEY_BITS);
        }
        let mut word = [0; 8];
        word[..suffix.len()].copy_from_slice(suffix);
        u64::from_be_bytes(word) | INEXACT
    }

    #[inline(always)]
    fn scan(
        &self,
        range: Range<usize>,
        keys: &RangeInclusive<u64>,
        _: impl Fn(Range<usize>) -> Range<usize>,
        mut visit: impl FnMut(usize, u64),
    ) {
        let (first, span) = (*keys.start(), keys.end() - keys.start());
        // A branch on each key could not be predicted, so the hits of a block are gathered first.
        for start in range.clone().step_by(64) {
            let block = (start..range.end.min(start + 64)).rev();
            let is_hit = |position| self.key(position).wrapping_sub(first) <= span;
            let mut hits = block.fold(0, |hits, at| hits << 1 | u64::from(is_hit(at)));
            while hits != 0 {
                let position = start + hits.trailing_zeros() as usize;
                visit(position, self.key(position));
                hits &= hits - 1;
            }
        }
    }

    #[inline(always)]
    fn prefetch(&self, position: usize) {
        prefetch(self, position);
    }
}
