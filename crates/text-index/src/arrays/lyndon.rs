//! Lyndon words, which are smaller than each of their other rotations.

use std::array;
use std::ops::Range;

use super::{ArrayBuf, Integer, Sequence};
use crate::Result;
use crate::storage::array::{Column, either_width};
use crate::storage::word::Word;
use crate::system::pages::Pages;
use crate::text::common_integers;

/// For each position, the length of the longest Lyndon word that starts there; 0 on a separator.
/// O(n).
///
/// ```
/// assert_eq!(text_index::arrays::lyndon_array(b"banana")?.to_vec(), [1, 2, 1, 2, 1, 1]);
/// # Ok::<(), text_index::Error>(())
/// ```
pub fn lyndon_array(sequence: &(impl Sequence + ?Sized)) -> Result<ArrayBuf> {
    /// The word ends where the next smaller suffix starts (Hohlweg and Reutenauer).
    fn of<W: Word>(rank: &[W], records: impl Iterator<Item = Range<usize>>) -> Result<ArrayBuf> {
        let mut lengths = Pages::<W>::zeroed(rank.len())?;
        for record in records {
            let (rank, lengths) = (&rank[record.clone()], &mut lengths[record]);
            for start in (0..rank.len()).rev() {
                let mut end = start + 1;
                while rank.get(end).is_some_and(|&later| later > rank[start]) {
                    end += lengths[end].get();
                }
                lengths[start] = W::new(end - start);
            }
        }
        Ok(ArrayBuf::new(lengths))
    }
    either_width!(Column, &sequence.rank()?.0, rank => of(rank, sequence.records()))
}

/// Where the smallest rotation of `letters` starts: the first place if there are several, and 0 if
/// there is no letter. O(n) time and no memory, for it needs no suffix array.
///
/// For a record of an index, pass what [`extract`](crate::TextIndex::extract) gives.
///
/// ```
/// assert_eq!(text_index::arrays::least_rotation(b"banana"), 5); // abanan
/// ```
pub fn least_rotation<T: Integer>(letters: &[T]) -> usize {
    let len = letters.len();
    // Every start below `next`, but for `best`, is known not to be the answer.
    let (mut best, mut next) = (0, 1);
    while next < len {
        let block = next;
        for candidate in may_precede(letters, block, best).map(|offset| block + offset) {
            if candidate < next || candidate >= len {
                continue;
            }
            // If they agree for so long and then differ, so do the starts that follow both.
            match compare_rotations(letters, best, candidate) {
                None => return best,
                Some((same, true)) => next = candidate + same + 1,
                Some((same, false)) => {
                    best = candidate.max(best + same + 1);
                    next = best + 1;
                }
            }
        }
        next = next.max(block + BLOCK);
    }
    best
}

const BLOCK: usize = 64;

/// The offsets in a block of starts at which a few letters are not above those at `best`. It has no
/// branch on a letter, so it is vectorised.
#[inline]
fn may_precede<T: Integer>(
    letters: &[T],
    block: usize,
    best: usize,
) -> impl Iterator<Item = usize> {
    const FEW: usize = 6;
    let mut passes = [1u8; BLOCK];
    let ahead = letters[block..].first_chunk::<{ BLOCK + FEW }>();
    if let Some((ahead, prefix)) = ahead.zip(letters[best..].first_chunk::<FEW>()) {
        for (k, &letter) in prefix.iter().enumerate().rev() {
            passes = array::from_fn(|at| {
                u8::from(ahead[at + k] < letter) | u8::from(ahead[at + k] == letter) & passes[at]
            });
        }
    }
    // The product gathers the low bits of eight bytes in its highest.
    let gather = |&flags| u64::from_le_bytes(flags).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    let mut bits = passes
        .as_chunks()
        .0
        .iter()
        .rfold(0, |bits, flags| bits << 8 | gather(flags));
    std::iter::from_fn(move || {
        let offset = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(offset)
    })
}

/// The common prefix of two rotations, and whether the first is the smaller; `None` if they are
/// equal.
#[inline]
fn compare_rotations<T: Integer>(letters: &[T], i: usize, j: usize) -> Option<(usize, bool)> {
    let len = letters.len();
    let from = |start: usize| &letters[if start < len { start } else { start - len }..];
    let mut same = 0;
    while same < len {
        let (a, b) = (from(i + same), from(j + same));
        let more = common_integers(a, b, false);
        same += more;
        if let Some((x, y)) = a.get(more).zip(b.get(more)) {
            return Some((same, x < y));
        }
    }
    None
}
