//! How far two positions pair, one going left and the other right.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use crate::dna::{complement, is_acgt};
use crate::view::View;

/// Stems shorter than this are compared directly and not remembered.
const LONG: usize = if cfg!(test) { 2 } else { 64 };

/// A stretch of the text whose reverse complement is known to occur too: each position `x` of it
/// pairs with `axis - x`.
#[derive(Clone, Copy)]
struct Mirror {
    end: usize,
    axis: usize,
}

/// Measures stems, the unbroken runs of base pairs, in amortised O(log n) each.
///
/// The index does not hold the reverse strand, and comparing letters would be quadratic on a text
/// such as ATATAT… So the left arm of every long stem is remembered. Its right arm spells the
/// reverse strand there, which turns a later stem over the same letters into a plain LCE query. A
/// stem that crosses several remembered arms replaces them, and so pays for having crossed them.
pub(super) struct Stems<'a> {
    view: View<'a>,
    /// Disjoint stretches, by start, none shorter than [`LONG`].
    mirrors: Mutex<BTreeMap<usize, Mirror>>,
}

impl<'a> Stems<'a> {
    pub(super) fn new(view: View<'a>) -> Self {
        Self {
            view,
            mirrors: Mutex::default(),
        }
    }

    /// How many letters before `left`, up to `limit`, pair with those from `right` on.
    #[inline]
    pub(super) fn len(&self, left: usize, right: usize, limit: usize) -> usize {
        match self.compare(left, right, limit.min(LONG)) {
            LONG => self.long_len(left, right, limit),
            short => short,
        }
    }

    #[inline]
    fn compare(&self, left: usize, right: usize, limit: usize) -> usize {
        let text = self.view.text;
        let pairs = text[left - limit..left].iter().rev().zip(&text[right..]);
        pairs
            .take_while(|&(&x, &y)| is_acgt(x) && complement(x) == y)
            .count()
    }

    fn long_len(&self, left: usize, right: usize, limit: usize) -> usize {
        let mut mirrors = self.mirrors.lock().unwrap_or_else(PoisonError::into_inner);
        let mut len = LONG;
        while len < limit {
            let (at, rest) = (left - len, limit - len);
            let (found, wanted) = match mirrors.range(..at).next_back() {
                Some((&start, mirror)) if mirror.end >= at => {
                    let wanted = rest.min(at - start);
                    let found = self.view.lce(right + len, mirror.axis - (at - 1));
                    (found.min(wanted), wanted)
                }
                earlier => {
                    let wanted = rest.min(at - earlier.map_or(0, |(_, mirror)| mirror.end));
                    (self.compare(at, right + len, wanted), wanted)
                }
            };
            len += found;
            if found < wanted {
                break;
            }
        }
        remember(&mut mirrors, left - len..left, left - 1 + right);
        len
    }
}

fn remember(mirrors: &mut BTreeMap<usize, Mirror>, arm: Range<usize>, axis: usize) {
    while let Some((&start, &old)) = mirrors.range(..arm.end).next_back()
        && old.end > arm.start
    {
        mirrors.remove(&start);
        for Range { start, end } in [start..arm.start, arm.end..old.end] {
            if start + LONG <= end {
                mirrors.insert(start, Mirror { end, ..old });
            }
        }
    }
    let end = arm.end;
    mirrors.insert(arm.start, Mirror { end, axis });
}
