//! A full index in memory, from the stream of sorted buckets.

use super::buckets::{Buckets, count_to_fit_ranks};
use crate::kinds::compact::Compact;
use crate::kinds::full::Full;
use crate::kinds::lcp::LcpTable;
use crate::progress::Monitor;
use crate::storage::word::Word;
use crate::system::pages::Pages;
use crate::{Records, Result, Stage, sort};

/// Positions and ranks are `W`s, and LCP values `L`s.
pub(super) fn full_index<W: Word, L: Word>(
    index: Compact,
    records: &Records,
    monitor: &Monitor,
) -> Result<Full> {
    let len = records.text_len();
    // The compact index and the anchors take the room that the text and the range minima will.
    let for_anchors = (len + len / 2).saturating_sub(index.size());
    let buckets = Buckets {
        anchors: index.anchors(for_anchors, monitor)?,
        ..Buckets::split(index, count_to_fit_ranks::<W>())?
    };
    let (mut sa, mut lcp, mut done) = (Pages::<W>::zeroed(len)?, Pages::<L>::zeroed(len)?, 0);
    let meter = monitor.start(Stage::Sort, len as u64)?;
    let memory = buckets.sort(0..buckets.len(), &meter, &mut |mut sorted| {
        done += sorted.take(&mut sa[done..], &mut lcp[done..]);
        Ok(())
    })?;

    let meter = monitor.start(Stage::Lcp, len as u64)?;
    // The anchors and the sample are freed before the text is unpacked.
    let text = { buckets }.index.text;
    let text = text.into_bytes()?;
    let mut rank = memory.cast();
    rank.truncate(len);
    let (lcp, ranked) = rayon::join(
        || LcpTable::new(L::column(lcp.into())),
        || sort::invert(&sa, &mut rank, &meter),
    );
    ranked.map(|()| Full::new(text, sa, rank, lcp, records))
}
