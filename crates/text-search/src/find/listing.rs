//! Document listing by range minima (Muthukrishnan's method), over blocks of ranks.

use std::iter;
use std::ops::Range;

use rmq_core::{RangeMin, Rmq};

use crate::access::Suffixes;

/// Finds, in any range of ranks, the first suffix of each record.
///
/// A suffix is the first of its record in a range if the record's previous suffix lies before the
/// range. Keeping only the least such predecessor of each block takes a quarter of a byte a letter.
#[derive(Debug)]
pub(super) struct Listing {
    /// For each block, the least rank from which on one of its suffixes is the first of its record.
    first_from: Rmq<Vec<usize>>,
    block: usize,
}

impl Listing {
    /// Whether a range is long enough for the listing to skip any of it.
    pub(super) fn helps(suffixes: &Suffixes, ranks: &Range<usize>) -> bool {
        ranks.len() >= 2 * suffixes.text.tuning.listing_block
    }

    pub(super) fn new(suffixes: &Suffixes) -> Self {
        let (records, block) = (suffixes.text.records, suffixes.text.tuning.listing_block);
        let mut after_previous = vec![0; records.len()];
        let mut first_from = vec![usize::MAX; suffixes.len().div_ceil(block)];
        for (rank, position) in suffixes.positions(0..suffixes.len()).enumerate() {
            let (record, _) = records.locate(position);
            let least = &mut first_from[rank / block];
            *least = after_previous[record].min(*least);
            after_previous[record] = rank + 1;
        }
        Self {
            first_from: Rmq::new(first_from),
            block,
        }
    }

    /// Some of `ranks`, among them one of each record that has any: at most a block for each
    /// record, and the two ends. The range must be one that the listing [`helps`](Self::helps).
    pub(super) fn witnesses(&self, ranks: Range<usize>) -> impl Iterator<Item = usize> {
        let len = self.block;
        let whole = ranks.start.div_ceil(len)..ranks.end / len;
        let ends = (ranks.start..whole.start * len).chain(whole.end * len..ranks.end);
        let mut pending = vec![whole];
        let blocks = iter::from_fn(move || {
            loop {
                let blocks = pending.pop()?;
                if let Some(block) = self.first_from.argmin(blocks.clone())
                    && self.first_from.values()[block] <= ranks.start
                {
                    pending.extend([block + 1..blocks.end, blocks.start..block]);
                    return Some(block * len..(block + 1) * len);
                }
            }
        });
        ends.chain(blocks.flatten())
    }
}

#[cfg(test)]
mod tests {
    use text_index::{Builder, Text};

    use super::*;

    #[test]
    fn the_work_follows_the_records_and_not_the_occurrences() {
        let text = Text::from_records(vec![("r", "AC".repeat(500)); 3]).unwrap();
        let index = Builder::new().build(text).unwrap();
        let listing = Listing::new(&Suffixes::new(&index).unwrap());
        assert!((3..=5 * listing.block).contains(&listing.witnesses(2..1502).count()));
    }
}
