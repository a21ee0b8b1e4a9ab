use super::{MAX_LEN, Method, leftmost};
use crate::Error;

/// The method of [`crate::SparseTable`].
#[derive(Clone, Debug)]
pub struct SparseTable {
    len: usize,
    /// For each `k` from 1, a row with the minimum's position for every run of `2^k` values.
    positions: Vec<u32>,
}

impl SparseTable {
    /// The entries before row `k`. Row `j` has `len + 1 - 2^j`.
    #[inline]
    fn row_start(len: usize, k: u32) -> usize {
        (k as usize - 1) * (len + 1) + 2 - (1 << k)
    }

    #[inline]
    fn run(&self, k: u32, start: usize) -> usize {
        if k == 0 {
            start
        } else {
            self.positions[Self::row_start(self.len, k) + start] as usize
        }
    }
}

impl Method for SparseTable {
    fn build<K: Ord + Copy>(len: usize, at: impl Fn(usize) -> K + Copy) -> Result<Self, Error> {
        Error::check_len(len, MAX_LEN)?;
        let rows = len.checked_ilog2().unwrap_or(0);
        let mut table = Self {
            len,
            positions: Vec::with_capacity(Self::row_start(len, rows + 1)),
        };
        for k in 1..=rows {
            for start in 0..=len - (1 << k) {
                let (left, right) = (
                    table.run(k - 1, start),
                    table.run(k - 1, start + (1 << (k - 1))),
                );
                table.positions.push(leftmost(at, left, right) as u32);
            }
        }
        Ok(table)
    }

    #[inline]
    fn search<K: Ord + Copy>(
        &self,
        at: impl Fn(usize) -> K + Copy,
        first: usize,
        last: usize,
    ) -> usize {
        let k = (last - first + 1).ilog2();
        leftmost(at, self.run(k, first), self.run(k, last + 1 - (1 << k)))
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&self.positions[..])
    }
}
