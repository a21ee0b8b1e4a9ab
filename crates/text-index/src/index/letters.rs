//! Reading and comparing the letters of an index of any kind.

use std::cmp::Ordering;

use super::{Arrays, TextIndex};
use crate::Alphabet;
use crate::system::prefetch::prefetch;
use crate::text::{Letters, with_letters};

impl TextIndex {
    /// What the text is taken for: DNA, RNA, protein or something else.
    pub fn alphabet(&self) -> Alphabet {
        let judge = || Alphabet::of_windows(self.len(), |range| self.extract(range));
        *self.alphabet.get_or_init(judge)
    }

    /// As [`extract`](Self::extract), into `letters`, from position `start` on.
    ///
    /// # Panics
    /// If the text ends before `letters` is full.
    #[inline]
    #[track_caller]
    pub fn extract_into(&self, start: usize, letters: &mut [u8]) {
        let room = self.len().checked_sub(start);
        assert!(
            room >= Some(letters.len()),
            "the letters are not all in the text"
        );
        match &self.arrays {
            Arrays::Full(full) => letters.copy_from_slice(&full.text[start..][..letters.len()]),
            Arrays::Compact(compact) | Arrays::Fm(compact, _) => {
                compact.text.copy_into(start, letters)
            }
        }
    }

    /// Starts to bring the letter at `position` into the cache. A position out of range is harmless.
    #[inline]
    pub fn prefetch(&self, position: usize) {
        match &self.arrays {
            Arrays::Full(full) => prefetch(&full.text, position),
            Arrays::Compact(compact) | Arrays::Fm(compact, _) => {
                with_letters!(&compact.text, it => it.prefetch(position))
            }
        }
    }

    /// The order that the suffixes at `i` and `j` have in the suffix array, in O(1).
    ///
    /// # Panics
    /// If a position is not below [`len`](Self::len).
    #[inline]
    #[track_caller]
    pub fn compare_suffixes(&self, i: usize, j: usize) -> Ordering {
        self.assert_in_range(i.max(j));
        match &self.arrays {
            Arrays::Full(full) => full.rank.array().get(i).cmp(&full.rank.array().get(j)),
            Arrays::Compact(compact) | Arrays::Fm(compact, _) => {
                with_letters!(&compact.text, letters => compact.compare(letters, i, j).order)
            }
        }
    }
}
