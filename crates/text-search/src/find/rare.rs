//! Locating the rare patterns of a batch together.
//!
//! In an fm index a position is a walk of some cache misses, each of which waits for the last. One
//! pattern with a few occurrences has too few walks to overlap them.

use std::ops::Range;
use std::sync::OnceLock;

use crate::access::Suffixes;

/// The occurrences of some patterns, which are all located when the first is asked for.
#[derive(Debug)]
pub(super) struct Rare {
    ranks: Vec<Range<usize>>,
    positions: OnceLock<Vec<usize>>,
}

impl Rare {
    /// Whether a pattern with these ranks gains by being located with others.
    pub(super) fn takes(suffixes: &Suffixes, ranks: &Range<usize>) -> bool {
        suffixes.locate_cost() > 0 && (1..=suffixes.text.tuning.batch).contains(&ranks.len())
    }

    pub(super) fn new(ranks: Vec<Range<usize>>) -> Self {
        let positions = OnceLock::new();
        Self { ranks, positions }
    }

    /// Those of the first pattern, then those of the second, and so on.
    pub(super) fn positions(&self, suffixes: &Suffixes) -> &[usize] {
        self.positions.get_or_init(|| {
            let mut positions: Vec<_> = self.ranks.iter().cloned().flatten().collect();
            suffixes.locate(&mut positions);
            positions
        })
    }
}
