//! A full index's file, written in one process while its buckets are sorted.

use std::path::Path;

use super::inversion::write_ranks;
use crate::build::assembly::Assembly;
use crate::build::buckets::{Buckets, count_to_fit_ranks};
use crate::file::Destination;
use crate::storage::word::Word;
use crate::system::budget::Budget;
use crate::{Builder, Result, Stage, Text};

/// Writes the full index of `text` to `destination`, which messages call `path`.
pub(crate) fn build_file<W: Word, L: Word>(
    text: Text,
    destination: &Destination,
    path: &Path,
    options: &Builder,
    budget: Budget,
) -> Result<()> {
    let (len, monitor) = (text.len(), &options.monitor);
    let Text { bytes, about } = text;
    let index = options.compact_index(bytes, &about.records, budget)?;
    // With more room to sort in than the ranks need, clearing it would cost more than it saves.
    let at_least = options.buckets.max(count_to_fit_ranks::<W>());
    let buckets = Buckets::new(
        index,
        at_least,
        budget.less(Assembly::<W, L>::memory(len)),
        monitor,
    )?;
    destination.write_behind(|file| {
        let meter = monitor.start(Stage::Write, len as u64)?;
        let mut assembly =
            Assembly::<W, L>::start(file, path, &about, &buckets.index.text, &meter)?;
        let meter = monitor.start(Stage::Sort, len as u64)?;
        let memory = buckets.sort_in_parts(0..buckets.len(), &meter, |positions, lcp| {
            assembly.extend_lcp(lcp)?;
            assembly.extend_sa(positions)
        })?;
        // The rank array needs their memory.
        drop(buckets);
        write_ranks(assembly.into_ranks()?, memory.cast(), budget, monitor)?;
        monitor.start(Stage::Sync, 0).map(drop)
    })
}
