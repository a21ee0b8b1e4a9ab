//! The questions that matching asks of an index.

use std::ops::Range;

use text_index::common_prefix;

use crate::gallop::gallop;
use crate::view::View;

impl<'a> View<'a> {
    /// The longest that a match is expected to be by chance in DNA: the logarithm to base 4.
    pub(crate) fn chance_length(&self) -> usize {
        self.len().max(1).ilog2() as usize / 2 + 1
    }

    /// The text from `position` on, which is nothing if that is past its end.
    #[inline]
    pub(super) fn tail(&self, position: usize) -> &'a [u8] {
        self.text.get(position..).unwrap_or_default()
    }

    #[inline]
    pub(super) fn letter_before(&self, position: usize) -> Option<u8> {
        self.text.get(position.wrapping_sub(1)).copied()
    }

    /// The ranks of the suffixes that share `depth` letters with the one at `rank`: their LCP
    /// interval. O(log) of its size.
    #[inline]
    pub(crate) fn interval(&self, rank: usize, depth: usize) -> Range<usize> {
        let share = |low: usize, high: usize| {
            self.lcp.get(high) >= depth
                && (high == low + 1 || self.lcp.between(low, high) >= Some(depth))
        };
        let below = gallop(rank, |step| share(rank - step, rank));
        let above = gallop(self.len() - 1 - rank, |step| share(rank, rank + step));
        rank - below..rank + above + 1
    }

    /// Whether the `len` letters at `position` occur nowhere else.
    #[inline]
    pub(super) fn is_unique(&self, position: usize, len: usize) -> bool {
        let rank = self.rank_of(position);
        self.lcp_at(rank).max(self.lcp_at(rank + 1)) < len
    }

    /// The position and length of an occurrence of the longest prefix of `pattern` that the text
    /// holds, by binary search among `ranks`, whose suffixes all begin with `pattern[..depth]`.
    pub(crate) fn longest_prefix(
        &self,
        pattern: &[u8],
        ranks: Range<usize>,
        depth: usize,
    ) -> (usize, usize) {
        let (mut low, mut high) = (ranks.start, ranks.end);
        let (mut low_len, mut high_len) = (depth, depth);
        let mut best = (0, 0);
        while low < high {
            let middle = low.midpoint(high);
            // The next step reads one of these two, whichever way this one goes.
            self.sa.prefetch(low.midpoint(middle));
            self.sa.prefetch((middle + 1).midpoint(high));

            let position = self.position(middle);
            let known = low_len.min(high_len);
            let len = known + common_prefix(&pattern[known..], self.tail(position + known));
            if len >= best.1 {
                best = (position, len);
            }
            if len == pattern.len() {
                break;
            }
            if self.text.get(position + len) < pattern.get(len) {
                (low, low_len) = (middle + 1, len);
            } else {
                (high, high_len) = (middle, len);
            }
        }
        best
    }

    /// How many suffixes at the front of `ranks` follow the same letter as the first does: the
    /// length of a run in the Burrows-Wheeler transform, in O(log) of that length.
    ///
    /// Two suffixes after the same letter keep their distance in rank when that letter is put in
    /// front of them exactly if all the suffixes between them follow it too.
    #[inline]
    pub(super) fn run_length(&self, ranks: Range<usize>) -> usize {
        let first = self.position(ranks.start);
        let Some(letter) = self.letter_before(first) else {
            return 1;
        };
        1 + gallop(ranks.len() - 1, |step| {
            let other = self.position(ranks.start + step);
            self.letter_before(other) == Some(letter)
                && (step == 1 || self.rank_of(other - 1) == self.rank_of(first - 1) + step)
        })
    }
}
