//! Telling on which side of a bucket's bound a suffix lies.

use std::cmp::Ordering;

use crate::compact::Comparison;

/// Compares suffixes, given in text order, with one fixed suffix.
///
/// In a run or a tandem repeat nearly all of them match it at length. As in the Z algorithm, a
/// suffix that starts inside the previous match is then compared as the splitter's own suffix was.
pub(super) struct Splitter {
    position: usize,
    previous: Option<(usize, Comparison)>,
    /// How the suffix so many letters into the splitter compares with it, once that is known.
    shifted: [Option<Comparison>; 256],
    /// From the previous suffix up to `repeat_end`, each letter equals the one `period` before it.
    period: usize,
    repeat_end: usize,
}

impl Splitter {
    pub(super) fn new(position: usize) -> Self {
        Self {
            position,
            previous: None,
            shifted: [None; 256],
            period: 0,
            repeat_end: 0,
        }
    }

    /// Whether the splitter is below the suffix at `position`.
    #[inline(never)]
    pub(super) fn is_below(
        &mut self,
        position: usize,
        compare: impl Fn(usize, usize) -> Comparison,
    ) -> bool {
        if position == self.position {
            return false;
        }
        let compare_from = |known| compare(position + known, self.position + known).after(known);
        let comparison = match self.previous {
            Some((start, previous))
                if position - start < previous.common.min(self.shifted.len()) =>
            {
                let shift = position - start;
                let own = || compare(self.position + shift, self.position);
                let own = *self.shifted[shift].get_or_insert_with(own);
                let common = previous.common - shift;
                match own.common.cmp(&common) {
                    Ordering::Less => own,
                    Ordering::Equal => {
                        if shift != self.period || position >= self.repeat_end {
                            self.period = shift;
                            self.repeat_end = position + compare(position, start).common;
                        }
                        // Inside a repeat, one suffix fares as the one a period before it did.
                        if position + previous.common < self.repeat_end {
                            previous
                        } else {
                            compare_from(common)
                        }
                    }
                    Ordering::Greater => Comparison { common, ..previous },
                }
            }
            _ => compare_from(0),
        };
        self.previous = Some((position, comparison));
        comparison.order.is_gt()
    }
}
