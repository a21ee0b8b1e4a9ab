//! Comparison in ordinary 64-bit registers.

use super::{BLOCK, Compare, WORD};

const ONES: u64 = u64::from_le_bytes([1; WORD]);

#[derive(Clone, Copy)]
pub(crate) struct Portable {
    /// The top bit of every byte if zero bytes are separators, and otherwise nothing.
    separators: u64,
}

impl Compare for Portable {
    #[inline(always)]
    fn new(separated: bool) -> Self {
        Self {
            separators: if separated { ONES << 7 } else { 0 },
        }
    }

    #[inline(always)]
    fn word(self, a: &[u8; WORD], b: &[u8; WORD]) -> Option<usize> {
        let (a, b) = (u64::from_le_bytes(*a), u64::from_le_bytes(*b));
        // Marks the first zero byte of `a`. Marks after it may be wrong, and do not matter.
        let zeros = a.wrapping_sub(ONES) & !a;
        let stops = (a ^ b) | (zeros & self.separators);
        (stops != 0).then(|| stops.trailing_zeros() as usize / 8)
    }

    #[inline(always)]
    fn block(self, a: &[u8; BLOCK], b: &[u8; BLOCK]) -> Option<usize> {
        let words = a.as_chunks().0.iter().zip(b.as_chunks().0);
        // Folding from the back needs selects only, where stopping early would need branches.
        let same = words.rfold(0, |later, (a, b)| self.word(a, b).unwrap_or(WORD + later));
        (same < BLOCK).then_some(same)
    }

    #[inline(always)]
    fn shifted_eq(a: &[u8; BLOCK], b: &[u8; BLOCK + 1], shift: u32) -> bool {
        let word = |bytes: &[u8]| u64::from_be(bytemuck::pod_read_unaligned(&bytes[..8]));
        let shifted = |k: usize| word(&b[k..]) << shift | u64::from(b[k + 8]) >> (8 - shift);
        let differences = (0..BLOCK).step_by(8).map(|k| word(&a[k..]) ^ shifted(k));
        differences.fold(0, |all, bits| all | bits) == 0
    }
}
