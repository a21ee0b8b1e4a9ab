//! How far two positions pair, one going left and the other right.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use text_index::Alphabet::Dna;

use crate::access::{Letters, Window, work};
use crate::dna::is_base;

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
    text: Letters<'a>,
    /// Stems shorter than this are compared directly and not remembered.
    long: usize,
    /// Disjoint stretches, by start, none shorter than `long`.
    mirrors: Mutex<BTreeMap<usize, Mirror>>,
}

impl<'a> Stems<'a> {
    pub(super) fn new(text: Letters<'a>) -> Self {
        Self {
            text,
            long: text.tuning.direct,
            mirrors: Mutex::default(),
        }
    }

    /// How many letters before `left`, up to `limit`, pair with those from `right` on. `near`
    /// saves reading the letters that it holds.
    #[inline]
    pub(super) fn len(&self, near: &Window, left: usize, right: usize, limit: usize) -> usize {
        let first = limit.min(self.long);
        let len = match (near.get(left - first..left), near.get(right..right + first)) {
            (Some(before), Some(after)) => pairs(before, after),
            _ => self.compare(left, right, first),
        };
        if len == self.long {
            return self.long_len(left, right, limit);
        }
        len
    }

    fn compare(&self, left: usize, right: usize, limit: usize) -> usize {
        self.text.count_while(right..right + limit, |done, after| {
            let before = left - done - after.len()..left - done;
            self.text.with(before, |before| pairs(before, after))
        })
    }

    fn long_len(&self, left: usize, right: usize, limit: usize) -> usize {
        let mut mirrors = self.mirrors.lock().unwrap_or_else(PoisonError::into_inner);
        let mut len = self.long;
        while len < limit {
            let (at, rest) = (left - len, limit - len);
            let (found, wanted) = match mirrors.range(..at).next_back() {
                Some((&start, mirror)) if mirror.end >= at => {
                    let wanted = rest.min(at - start);
                    let found = self.text.lce(right + len, mirror.axis - (at - 1));
                    (found.min(wanted), wanted)
                }
                earlier => {
                    let wanted = rest.min(at - earlier.map_or(0, |(_, mirror)| mirror.end));
                    (self.compare(at, right + len, wanted), wanted)
                }
            };
            len += found;
            if found < wanted {
                // An LCE also stops between T and U, which pair alike.
                if self.compare(left - len, right + len, 1) == 0 {
                    break;
                }
                len += 1;
            }
        }
        remember(&mut mirrors, left - len..left, left - 1 + right, self.long);
        len
    }
}

/// How many letters at the end of `before` pair with those at the front of `after`.
#[inline]
fn pairs(before: &[u8], after: &[u8]) -> usize {
    let facing = before.iter().rev().zip(after);
    let len = facing
        .take_while(|&(&x, &y)| is_base(x) && Dna.complement(x) == Dna.respell(y))
        .count();
    work::count(len);
    len
}

fn remember(mirrors: &mut BTreeMap<usize, Mirror>, arm: Range<usize>, axis: usize, long: usize) {
    while let Some((&start, &old)) = mirrors.range(..arm.end).next_back()
        && old.end > arm.start
    {
        mirrors.remove(&start);
        for Range { start, end } in [start..arm.start, arm.end..old.end] {
            if start + long <= end {
                mirrors.insert(start, Mirror { end, ..old });
            }
        }
    }
    let end = arm.end;
    mirrors.insert(arm.start, Mirror { end, axis });
}
