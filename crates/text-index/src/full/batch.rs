//! Many LCE queries at once, in stages, so that each stage's cache misses overlap.

use super::Full;
use crate::memory::{pipeline, prefetch};

/// Pairs that go through the stages together.
const GROUP: usize = 1024;

impl Full {
    /// The caller has checked that there is a length for each pair, and each position is in range.
    pub(crate) fn lce_batch(&self, pairs: &[(usize, usize)], lengths: &mut [usize]) {
        let rank = self.rank.array();
        let mut open = [0; GROUP];
        let mut ranks = [(0, 0); GROUP];
        for (pairs, lengths) in pairs.chunks(GROUP).zip(lengths.chunks_mut(GROUP)) {
            let mut count = 0;
            pipeline(
                pairs,
                |&(i, j)| {
                    prefetch(&self.text, i);
                    prefetch(&self.text, j);
                },
                |k, &(i, j)| {
                    lengths[k] = self.compare_word(i, j);
                    open[count] = k;
                    count += usize::from(lengths[k] == 8);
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
