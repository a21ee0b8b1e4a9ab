//! Range minima without the values, on balanced parentheses.

mod directory;
mod excess;
mod parentheses;

use std::ops::RangeBounds;

use self::directory::Directory;
pub(crate) use self::parentheses::Parentheses;
use crate::method::{MAX_LEN, Method};
use crate::simd::{Backend, Simd, with_simd};
use crate::{Error, RangeMin, Rmq, range};

/// Answers without the values, from `BITS` bits for each and a small directory. Build O(n), query
/// O(1).
///
/// - `Succinct<2>` is the 2n + o(n)-bit encoding, 2.2 bits a value in all.
/// - `Succinct<4>` is Sadakane's 4n + o(n)-bit encoding, 4.5 bits a value, which spells out the
///   Cartesian tree. It is larger and slower.
///
/// A range of up to about a thousand values costs a cache miss in the directory and one in the
/// parentheses. A wider one seldom leaves the directory.
///
/// ```
/// use rmq_core::{RangeMin, Succinct};
///
/// let values = vec![31, 41, 59, 26, 53];
/// let succinct = Succinct::<2>::new(&values);
/// drop(values);
/// assert_eq!(succinct.argmin(1..), Some(3));
/// ```
#[derive(Clone, Debug)]
pub struct Succinct<const BITS: usize> {
    directory: Directory<BITS>,
    /// The least depth in each block, or `u32::MAX` if it has no mark.
    depths: Rmq<Vec<u32>>,
    backend: Backend,
}

impl<const BITS: usize> Succinct<BITS> {
    /// Encodes the values, which need not be kept.
    ///
    /// # Panics
    ///
    /// If there are more than 2³² - 2 values, or than an eighth of `usize::MAX`.
    #[track_caller]
    pub fn new<T: Ord>(values: &[T]) -> Self {
        Error::or_panic(Self::build(values.len(), |i| &values[i]))
    }

    #[cfg(feature = "serde")]
    pub(crate) fn parentheses(&self) -> &Parentheses<BITS> {
        &self.directory.parentheses
    }

    #[inline(always)]
    fn locate(&self, first: usize, last: usize) -> usize {
        let directory = &self.directory;
        let (head, tail) = (directory.block_of(first), directory.block_of(last));
        if tail - head < 2 {
            return shallowest(directory, (head, first), (tail, last)).1;
        }
        // The least depth of whole blocks is usually within the range.
        let (_, mark) = self.over_blocks(head, tail);
        if (first..=last).contains(&mark) {
            return mark;
        }
        let mut best = self.over_blocks(head + 1, tail - 1);
        let marks_before = |block: usize| directory.blocks[block].marks_before as usize;
        let ends = [
            (head, first, marks_before(head + 1) - 1),
            (tail, marks_before(tail), last),
        ];
        for (block, from, to) in ends {
            if (self.depths.values()[block], from) < best {
                best = best.min(shallowest(directory, (block, from), (block, to)));
            }
        }
        best.1
    }

    /// The least depth in the blocks `first..=last`, and its leftmost mark.
    #[inline(always)]
    fn over_blocks(&self, first: usize, last: usize) -> (u32, usize) {
        let number = self.depths.argmin(first..last + 1).unwrap_or(first);
        let block = self.directory.blocks[number];
        (
            self.depths.values()[number],
            block.marks_before as usize + usize::from(block.shallowest),
        )
    }
}

/// The least depth from one mark to another, each given with its block, and its leftmost mark.
#[inline(always)]
fn shallowest<const BITS: usize>(
    directory: &Directory<BITS>,
    (head, first): (usize, usize),
    (tail, last): (usize, usize),
) -> (u32, usize) {
    let (start, end) = (directory.select(head, first), directory.select(tail, last));
    let (change, len) = excess::least(&directory.parentheses.words, start, end);
    let mark = if BITS == 2 {
        // The prefix ends at a mark, and the excess tells how many of its parentheses close.
        first + len.wrapping_add_signed(-change) / 2 - 1
    } else {
        // The prefix ends at the node's leaf, or at its left subtree just before that leaf.
        directory.rank(start + len - 1)
    };
    (
        directory
            .excess_before(first, start)
            .wrapping_add_signed(change) as u32,
        mark,
    )
}

impl<const BITS: usize> Method for Succinct<BITS> {
    fn build<K: Ord + Copy>(len: usize, at: impl Fn(usize) -> K + Copy) -> Result<Self, Error> {
        Error::check_len(len, MAX_LEN.min(usize::MAX / 8))?;
        let mut directory = Directory::new(Parentheses::encode(len, at)?);
        let mut depths = vec![u32::MAX; directory.blocks.len() - 1];
        for (block, depth) in depths.iter_mut().enumerate() {
            let [start, end] =
                [block, block + 1].map(|block| directory.blocks[block].marks_before as usize);
            if start < end {
                let (least, mark) = shallowest(&directory, (block, start), (block, end - 1));
                *depth = least;
                directory.blocks[block].shallowest = (mark - start) as u16;
            }
        }
        Ok(Self {
            directory,
            depths: Rmq::new(depths),
            backend: Backend::detect(),
        })
    }

    #[inline]
    fn search<K: Ord + Copy>(
        &self,
        _: impl Fn(usize) -> K + Copy,
        first: usize,
        last: usize,
    ) -> usize {
        // The back end brings the instructions that count and shift bits.
        with_simd!(self.backend, |simd| simd.run(
            self,
            (first, last),
            #[inline(always)]
            |this, (first, last)| this.locate(first, last)
        ))
    }

    fn heap_bytes(&self) -> usize {
        self.directory.heap_bytes()
            + size_of_val(self.depths.values())
            + self.depths.size_in_bytes()
    }
}

impl<const BITS: usize> RangeMin for Succinct<BITS> {
    fn len(&self) -> usize {
        self.directory.parentheses.len
    }

    #[inline]
    fn argmin(&self, range: impl RangeBounds<usize>) -> Option<usize> {
        let (first, last) = range::ends(range, self.len())?;
        Some(self.search(|_| (), first, last))
    }

    fn size_in_bytes(&self) -> usize {
        self.heap_bytes()
    }
}
