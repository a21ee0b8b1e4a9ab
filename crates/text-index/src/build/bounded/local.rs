//! The bounded build in one process.
//!
//! Buckets are sorted in order, so the suffix array goes straight into the index file. Only the
//! LCP array, which comes after the rank array there, waits in a temporary file.

use std::path::Path;

use super::assembly::Assembly;
use super::buckets::Buckets;
use super::extent::Extent;
use crate::file::Destination;
use crate::kinds::full::Full;
use crate::storage::widths::with_widths;
use crate::storage::word::Word;
use crate::system::budget::Budget;
use crate::system::limits::check_disks;
use crate::system::pages::Pages;
use crate::system::temporary::Temporary;
use crate::{Builder, Error, Result, Stage, Text};

/// Writes the full index of `text` to `destination`, which messages call `path`.
pub(crate) fn build_file(
    text: Text,
    destination: &Destination,
    path: &Path,
    options: &Builder,
    budget: Budget,
) -> Result<()> {
    let widths = text.records().widths(options.thresholds);
    with_widths!(widths, build_as(text, destination, path, options, budget))
}

fn build_as<W: Word, L: Word>(
    text: Text,
    destination: &Destination,
    path: &Path,
    options: &Builder,
    budget: Budget,
) -> Result<()> {
    let (len, monitor) = (text.len(), &options.monitor);
    let directory = options
        .tmp_dir
        .as_deref()
        .unwrap_or(destination.directory());
    let parked = Temporary::file_in(directory).map_err(Error::io("write in", directory))?;
    check_disks(&[
        (
            destination.directory(),
            Full::size(text.records(), options.thresholds),
        ),
        (directory, (len * size_of::<L>()) as u64),
    ])?;

    let (buckets, about) = Buckets::new(text, options.buckets, options, budget)?;
    let mut assembly =
        Assembly::<W, L>::start(destination, path, &about, &buckets.index.text, monitor)?;
    let meter = monitor.start(Stage::Sort, len as u64)?;
    let (mut memory, mut lcp) = (Pages::zeroed(0)?, Vec::new());
    for bucket in 0..buckets.len() {
        let sorted = buckets.sort(bucket, &mut memory, &meter)?;
        let (appended, extent) = rayon::join(
            || assembly.append_sorted(sorted),
            || {
                Extent::append::<L>(parked.file(), parked.path(), sorted, |entry| {
                    buckets.lcp(entry)
                })
            },
        );
        appended?;
        lcp.push(extent?);
    }
    // The rank array needs their memory.
    drop((buckets, memory));
    assembly.finish(&lcp, budget)
}
