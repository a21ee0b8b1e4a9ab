use super::{Method, leftmost};
use crate::Error;

/// The method of [`crate::FullTable`].
#[derive(Clone, Debug)]
pub struct FullTable {
    /// A triangle, whose row `last` holds the answers for `first` in `0..=last`.
    answers: Vec<u16>,
}

/// The entries before a row. Halving first keeps this within a 32-bit `usize`.
#[inline]
fn triangle(row: usize) -> usize {
    row.div_ceil(2) * (row | 1)
}

impl Method for FullTable {
    fn build<K: Ord + Copy>(len: usize, at: impl Fn(usize) -> K + Copy) -> Result<Self, Error> {
        Error::check_len(len, 1 << u16::BITS)?;
        let mut answers = Vec::new();
        let entries = triangle(len);
        answers
            .try_reserve_exact(entries)
            .map_err(|_| Error::OutOfMemory {
                bytes: 2 * entries as u64,
            })?;
        for last in 0..len {
            for first in 0..last {
                let without_last = usize::from(answers[triangle(last - 1) + first]);
                answers.push(leftmost(at, without_last, last) as u16);
            }
            answers.push(last as u16);
        }
        Ok(Self { answers })
    }

    #[inline]
    fn search<K: Ord + Copy>(
        &self,
        _: impl Fn(usize) -> K + Copy,
        first: usize,
        last: usize,
    ) -> usize {
        self.answers[triangle(last) + first].into()
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&self.answers[..])
    }
}
