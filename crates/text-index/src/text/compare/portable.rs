//! Comparison in ordinary 64-bit registers.

use super::{BLOCK, WORD};

const ONES: u64 = u64::from_le_bytes([1; WORD]);

/// Finds where two strings stop matching.
#[derive(Clone, Copy)]
pub(crate) struct Matcher {
    /// The top bit of every byte if zero bytes are separators, and otherwise nothing.
    separators: u64,
}

impl Matcher {
    #[inline(always)]
    pub(crate) fn new(separated: bool) -> Self {
        Self {
            separators: if separated { ONES << 7 } else { 0 },
        }
    }

    /// How many leading letters match, or `None` if all do.
    #[inline(always)]
    pub(crate) fn word(self, a: &[u8; WORD], b: &[u8; WORD]) -> Option<usize> {
        let (a, b) = (u64::from_le_bytes(*a), u64::from_le_bytes(*b));
        // Marks the first zero byte of `a`. Marks after it may be wrong, and do not matter.
        let zeros = a.wrapping_sub(ONES) & !a;
        let stops = (a ^ b) | (zeros & self.separators);
        (stops != 0).then(|| stops.trailing_zeros() as usize / 8)
    }

    /// As [`word`](Self::word).
    #[inline(always)]
    pub(crate) fn block(self, a: &[u8; BLOCK], b: &[u8; BLOCK]) -> Option<usize> {
        let words = a.as_chunks().0.iter().zip(b.as_chunks().0);
        // Folding from the back needs selects only, where stopping early would need branches.
        let same = words.rfold(0, |later, (a, b)| self.word(a, b).unwrap_or(WORD + later));
        (same < BLOCK).then_some(same)
    }
}
