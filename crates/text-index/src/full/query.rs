//! One LCE query. Callers have checked that both positions are in the text.

use super::Full;
use crate::compare;

impl Full {
    /// Most pairs differ within a few letters, and looking at those costs two cache misses where
    /// the formula costs many. The comparison is bounded, so the query is still O(1).
    #[inline(always)]
    pub(crate) fn lce(&self, i: usize, j: usize) -> usize {
        match self.compare_word(i, j) {
            same @ ..8 => same,
            _ => self.lce_by_formula(i, j),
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

    /// The answer if it is below 8. Otherwise, or too near the end of the text to tell, 8.
    #[inline(always)]
    pub(super) fn compare_word(&self, i: usize, j: usize) -> usize {
        match (self.text[i..].first_chunk(), self.text[j..].first_chunk()) {
            (Some(a), Some(b)) => compare::word(a, b, self.records.are_separated()),
            _ => 8,
        }
    }
}
