//! Every suffix in sorted order, for work that needs no whole array.

use super::Builder;
use super::buckets::{Buckets, PART};
use crate::index::Arrays;
use crate::progress::Meter;
use crate::storage::array::Slice;
use crate::{Array, IndexFile, Result, Stage, TextIndex};

/// Suffixes with consecutive ranks: a part of the suffix array and the same part of the LCP array.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SortedSuffixes<'a> {
    /// The rank of the first.
    pub first_rank: usize,
    /// Where each starts.
    pub positions: Array<'a>,
    /// What each shares with the suffix ranked before it, up to the end of its record.
    pub lcp: Array<'a>,
}

impl Builder {
    /// Gives `sink` every suffix of an index of any kind in sorted order, some thousands at
    /// a time. An index that has no suffix array is sorted again, with these options' threads,
    /// memory and listener, and no whole array is ever held.
    ///
    /// # Errors
    /// The first error of `sink`; or if memory is short, or an index to be sorted is damaged.
    pub fn for_each_sorted(
        &self,
        index: &TextIndex,
        mut sink: impl FnMut(SortedSuffixes<'_>) -> Result<()> + Send,
    ) -> Result<()> {
        let len = index.len();
        let compact = match &index.arrays {
            Arrays::Compact(compact) | Arrays::Fm(compact, _) => compact,
            Arrays::Full(full) => {
                return (0..len).step_by(PART).try_for_each(|first_rank| {
                    let ranks = first_rank..len.min(first_rank + PART);
                    sink(SortedSuffixes {
                        first_rank,
                        positions: full.sa.array().slice(ranks.clone()),
                        lcp: full.lcp.view().values().slice(ranks),
                    })
                });
            }
        };
        // Sorting, unlike a query, relies on comparisons that agree with each other.
        index.file().map_or(Ok(()), IndexFile::verify)?;
        self.within_budget(index.records(), compact.size(), |budget| {
            let buckets = Buckets::new(compact.clone(), self.buckets, budget, &self.monitor)?;
            buckets.stream(&self.monitor.start(Stage::Sort, len as u64)?, sink)
        })
    }
}

impl Buckets {
    /// Sorts all the buckets in order, and gives them to `sink` a part at a time.
    pub(super) fn stream(
        &self,
        meter: &Meter,
        mut sink: impl FnMut(SortedSuffixes<'_>) -> Result<()> + Send,
    ) -> Result<()> {
        let mut first_rank = 0;
        self.sort_in_parts(0..self.len(), meter, |positions, lcp| {
            sink(SortedSuffixes {
                first_rank,
                positions: Array(Slice::U64(positions)),
                lcp: Array(Slice::U64(lcp)),
            })?;
            first_rank += positions.len();
            Ok(())
        })?;
        Ok(())
    }
}
