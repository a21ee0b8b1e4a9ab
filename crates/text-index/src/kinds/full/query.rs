//! One LCE query. Callers have checked that both positions are in the text.

use super::Full;
use crate::text::compare::BLOCK;
use crate::text::{Integer, common_integers};

/// Comparing this many letters costs less than a range minimum over distant ranks. The bound keeps
/// the query O(1).
const COMPARED: usize = 4 * BLOCK;

impl<T: Integer> Full<T> {
    #[inline(never)]
    pub(crate) fn lce(&self, i: usize, j: usize) -> usize {
        let head = &self.text[i..self.text.len().min(i + COMPARED)];
        match common_integers(head, &self.text[j..], self.records.are_separated()) {
            COMPARED => self.lce_by_formula(i, j),
            same => same,
        }
    }

    /// LCE(i, j) = LCP\[RMQ(min(R\[i\], R\[j\]) + 1, max(R\[i\], R\[j\]))\]
    #[inline]
    pub(crate) fn lce_by_formula(&self, i: usize, j: usize) -> usize {
        if i == j {
            return self.records.remaining(i);
        }
        let rank = self.rank.array();
        let (a, b) = (rank.get(i), rank.get(j));
        self.lcp.between(a, b)
    }
}
