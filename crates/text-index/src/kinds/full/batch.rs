//! Many LCE queries at once, in stages, so that each stage's cache misses overlap.

use super::Full;
use crate::system::prefetch::{pipeline, prefetch};
use crate::text::compare::{Compare, Matcher, WORD};

/// Pairs that go through the stages together.
const GROUP: usize = 1024;

impl Full {
    /// The caller has checked that there is a length for each pair, and each position is in range.
    pub(crate) fn lce_batch(&self, pairs: &[(usize, usize)], lengths: &mut [usize]) {
        let (text, rank) = (&*self.text, self.rank.array());
        let matcher = Matcher::new(self.records.are_separated());
        let mut open = [0; GROUP];
        let mut ranks = [(0, 0); GROUP];
        for (pairs, lengths) in pairs.chunks(GROUP).zip(lengths.chunks_mut(GROUP)) {
            let mut count = 0;
            pipeline(
                pairs,
                |&(i, j)| {
                    // A word may lie across two cache lines.
                    for position in [i, j, i + WORD - 1, j + WORD - 1] {
                        prefetch(text, position);
                    }
                },
                |k, &(i, j)| {
                    let words = text[i..].first_chunk().zip(text[j..].first_chunk());
                    let same = words.and_then(|(a, b)| matcher.word(a, b));
                    lengths[k] = same.unwrap_or(0);
                    // Lists the pairs that need the formula, without a branch to mispredict.
                    open[count] = k;
                    count += usize::from(same.is_none());
                },
            );
            pipeline(
                &open[..count],
                |&k| {
                    rank.prefetch(pairs[k].0);
                    rank.prefetch(pairs[k].1);
                },
                |slot, &k| ranks[slot] = (rank.get(pairs[k].0), rank.get(pairs[k].1)),
            );
            pipeline(
                &ranks[..count],
                |&(a, b)| self.lcp.prefetch_between(a, b),
                |slot, &(a, b)| {
                    let k = open[slot];
                    lengths[k] = if a == b {
                        self.records.remaining(pairs[k].0)
                    } else {
                        self.lcp.between(a, b)
                    };
                },
            );
        }
    }
}
