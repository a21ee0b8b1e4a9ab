//! Building an fm index: the buckets are sorted in order, and each is folded in and forgotten.

use super::Builder;
use super::buckets::Buckets;
use crate::index::Arrays;
use crate::kinds::fm::FmBuilder;
use crate::storage::array::{Slice, either_width};
use crate::{Result, Stage, Text, TextIndex};

/// Unless it is given a limit, a build sorts in this much memory, or in a third of a byte a letter
/// if that is more. Whoever asks for this kind is short of memory, and more would gain little.
const ROOM_TO_SORT: usize = 512 << 20;

impl Builder {
    pub(super) fn build_fm(&self, text: Text) -> Result<TextIndex> {
        let Text { bytes, about } = text;
        let (len, records, monitor) = (bytes.len(), &about.records, &self.monitor);
        let index = self.within_budget(records, len, |budget| {
            let compact = self.compact_index(bytes, records, budget)?;
            let mut builder = FmBuilder::new(compact.clone())?;
            let mut budget = budget.less(builder.size());
            if self.memory.is_none() {
                let wanted = compact.size() + ROOM_TO_SORT.max(len / 3);
                budget = budget.less(budget.room().saturating_sub(wanted));
            }
            let buckets = Buckets::new(compact, self.buckets, budget, monitor)?;
            buckets.stream(&monitor.start(Stage::Sort, len as u64)?, |sorted| {
                either_width!(Slice, sorted.positions.0, positions => {
                    either_width!(Slice, sorted.lcp.0, lcp => builder.push(positions, lcp));
                });
                Ok(())
            })?;
            builder.finish(self.thresholds)
        })?;
        Ok(TextIndex::new(about, Arrays::fm(index)))
    }
}
