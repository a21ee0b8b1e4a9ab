//! A full index's file, from a library's suffix array. Each array is written while the next is made.

use std::mem;
use std::path::Path;

use super::assembly::Assembly;
use crate::file::Destination;
use crate::kinds::full::PermutedLcp;
use crate::progress::Meter;
use crate::storage::buffer::Buffer;
use crate::storage::word::Word;
use crate::text::StoredText;
use crate::{Builder, Result, Sorter, Stage, Text, sort};

/// The LCP array is made and written in about so many parts, and is never whole.
const PARTS: usize = 32;

/// Writes the full index of `text` to `destination`, which messages call `path`.
pub(super) fn build_file<W: Word, L: Word>(
    text: Text,
    destination: &Destination,
    path: &Path,
    sorter: Sorter,
    options: &Builder,
) -> Result<()> {
    let (len, monitor) = (text.len(), &options.monitor);
    monitor.start(Stage::Sort, 0)?;
    let (about, letters) = (text.about, Buffer::on_huge_pages(text.bytes));
    let (text, separated) = (
        StoredText::Bytes(letters.clone()),
        about.records.are_separated(),
    );
    destination.write_behind(|file| {
        let (sa, assembly) = rayon::join(
            || sort::suffix_array::<W>(&letters, sorter, options.thresholds),
            || Assembly::<W, L>::start(file, path, &about, &text, &Meter::unheard()),
        );
        let (sa, mut assembly) = (sa?, assembly?);

        let meter = monitor.start(Stage::Lcp, PermutedLcp::<W>::work(len))?;
        let parts = sa.chunks(len.div_ceil(PARTS).max(1));
        let write = |part| assembly.extend_sa(part).and_then(|()| meter.advance(0));
        let (permuted, written) = rayon::join(
            || PermutedLcp::new(&letters, separated, &sa, &meter),
            || parts.clone().try_for_each(write),
        );
        let mut permuted = written.and(permuted)?;

        let (mut ready, mut next) = (Vec::new(), Vec::new());
        for part in parts {
            next.resize(part.len(), L::zeroed());
            let (made, written) = rayon::join(
                || permuted.take(&mut next, &meter),
                || assembly.extend_lcp(&ready),
            );
            made.and(written)?;
            mem::swap(&mut ready, &mut next);
        }
        assembly.extend_lcp(&ready)?;

        let mut ranks = assembly.into_ranks()?;
        ranks.extend(
            &permuted.into_ranks(),
            &monitor.start(Stage::Write, len as u64)?,
        )?;
        ranks.finish()?;
        monitor.start(Stage::Sync, 0).map(drop)
    })
}
