//! Making an fm index from the suffixes in sorted order, which are seen once and not kept.

use super::FmIndex;
use super::bwt::BwtBuilder;
use super::samples::{Intervals, SamplesBuilder};
use super::shape::ShapeBuilder;
use crate::Result;
use crate::kinds::compact::Compact;
use crate::storage::widths::Thresholds;
use crate::storage::word::Word;

pub(crate) struct FmBuilder {
    compact: Compact,
    bwt: BwtBuilder,
    samples: SamplesBuilder,
    shape: ShapeBuilder,
}

impl FmBuilder {
    /// Maps the memory of all parts. It is not touched until the suffixes come.
    pub(crate) fn new(compact: Compact) -> Result<Self> {
        let len = compact.text.len();
        Ok(Self {
            bwt: BwtBuilder::new(&compact.text)?,
            samples: SamplesBuilder::new(len, Intervals::STANDARD)?,
            shape: ShapeBuilder::new(len)?,
            compact,
        })
    }

    /// About the bytes that it adds to the compact index.
    pub(crate) fn size(&self) -> usize {
        self.bwt.size() + self.samples.samples.size() + self.shape.size()
    }

    /// Takes the next part of the suffix array and the same part of the LCP array.
    pub(crate) fn push<W: Word, L: Word>(&mut self, positions: &[W], lcp: &[L]) {
        let interval = self.samples.samples.intervals.positions;
        rayon::join(
            || self.bwt.push(positions, interval),
            || {
                self.shape.push(lcp);
                self.samples.push(positions);
            },
        );
    }

    /// Every suffix must have been pushed.
    pub(crate) fn finish(self, thresholds: Thresholds) -> Result<FmIndex> {
        let (bwt, shape) = rayon::join(|| self.bwt.finish(), || self.shape.finish(thresholds));
        Ok(FmIndex::new(
            self.compact,
            bwt,
            self.samples.finish(),
            shape?,
        ))
    }
}
