//! Document listing by range minima (Muthukrishnan's method), over blocks of ranks.

use std::iter;
use std::ops::Range;

use rmq_core::{RangeMin, Rmq};

use crate::view::View;

const BLOCK: usize = if cfg!(test) { 2 } else { 32 };

/// Finds, in any range of ranks, the first suffix of each record.
///
/// A suffix is the first of its record in a range if the record's previous suffix lies before the
/// range. Keeping only the least such predecessor of each block takes a quarter of a byte a letter.
#[derive(Debug)]
pub(super) struct Listing {
    /// For each block, the least rank from which on one of its suffixes is the first of its record.
    first_from: Rmq<Vec<usize>>,
}

impl Listing {
    /// Whether a range is long enough for the listing to skip any of it.
    pub(super) fn helps(ranks: &Range<usize>) -> bool {
        ranks.len() >= 2 * BLOCK
    }

    pub(super) fn new(view: &View) -> Self {
        let mut after_previous = vec![0; view.records.len()];
        let mut first_from = vec![usize::MAX; view.len().div_ceil(BLOCK)];
        for rank in 0..view.len() {
            let (record, _) = view.records.locate(view.position(rank));
            let least = &mut first_from[rank / BLOCK];
            *least = after_previous[record].min(*least);
            after_previous[record] = rank + 1;
        }
        Self {
            first_from: Rmq::new(first_from),
        }
    }

    /// Some of `ranks`, among them one of each record that has any: at most a block for each
    /// record, and the two ends. The range must be one that the listing [`helps`](Self::helps).
    pub(super) fn witnesses(&self, ranks: Range<usize>) -> impl Iterator<Item = usize> {
        let whole = ranks.start.div_ceil(BLOCK)..ranks.end / BLOCK;
        let ends = (ranks.start..whole.start * BLOCK).chain(whole.end * BLOCK..ranks.end);
        let mut pending = vec![whole];
        let blocks = iter::from_fn(move || {
            loop {
                let blocks = pending.pop()?;
                if let Some(block) = self.first_from.argmin(blocks.clone())
                    && self.first_from.values()[block] <= ranks.start
                {
                    pending.extend([block + 1..blocks.end, blocks.start..block]);
                    return Some(block * BLOCK..(block + 1) * BLOCK);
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
        let listing = Listing::new(&View::new(&index).unwrap());
        assert!((3..=5 * BLOCK).contains(&listing.witnesses(2..1502).count()));
    }
}
