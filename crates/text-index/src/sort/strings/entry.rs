//! A suffix being sorted, in one word.

use crate::text::{Comparison, INEXACT};

/// From the highest bit down: a key, a flag, and the suffix's position.
///
/// The key is what the current round sorts by. After the round it is the LCP with the entry
/// before. The flag says that a key of letters is [`INEXACT`].
pub(crate) type Entry = u64;

/// The widest key, which is as much as a radix sort orders.
pub(super) const MOST_KEY_BITS: u32 = 33;

/// Where the parts of an [`Entry`] lie.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    /// Of the key's lowest bit.
    shift: u32,
    key_mask: u64,
    flag: u64,
}

impl Layout {
    /// The widest keys that leave room for positions below `len`.
    pub(crate) fn new(len: usize) -> Self {
        Self::with_key_bits(MOST_KEY_BITS.min((len as u64).leading_zeros() - 1))
    }

    pub(super) fn with_key_bits(bits: u32) -> Self {
        let shift = u64::BITS - bits;
        Self {
            shift,
            key_mask: u64::MAX << shift,
            flag: 1 << (shift - 1),
        }
    }

    #[inline(always)]
    pub(super) fn key_bits(self) -> u32 {
        u64::BITS - self.shift
    }

    #[inline(always)]
    pub(super) fn position(self, entry: Entry) -> usize {
        (entry & (self.flag - 1)) as usize
    }

    #[inline(always)]
    pub(super) fn key(self, entry: Entry) -> usize {
        (entry >> self.shift) as usize
    }

    #[inline(always)]
    pub(super) fn is_tie(self, a: Entry, b: Entry) -> bool {
        (a ^ b) & self.key_mask == 0
    }

    #[inline(always)]
    pub(super) fn is_inexact(self, entry: Entry) -> bool {
        entry & self.flag != 0
    }

    /// The LCP that says only "compare the two suffixes". Any that is too long is stored as this.
    #[inline(always)]
    pub(super) fn unknown(self) -> usize {
        self.key(u64::MAX) / 2
    }

    /// Keeps the flag and the position.
    #[inline(always)]
    pub(super) fn with_lcp(self, entry: Entry, lcp: usize) -> Entry {
        (lcp.min(self.unknown()) as u64) << self.shift | entry & !self.key_mask
    }

    /// An entry keyed by a suffix's [letters](crate::text::Letters::key), less their first
    /// `skipped` bits.
    #[inline(always)]
    pub(super) fn by_letters(self, position: usize, letters: u64, skipped: u32) -> Entry {
        ((letters << skipped) & self.key_mask) | ((letters & INEXACT) * self.flag) | position as u64
    }

    /// How many leading bits two keys of letters share.
    #[inline(always)]
    pub(super) fn common_bits(self, a: Entry, b: Entry) -> u32 {
        // Without the instruction that baseline x86-64 lacks, counting zeros is slower than reading
        // them off a float's exponent.
        let differing = ((a ^ b) >> (self.shift - 1) | 1) as i64 as f64;
        self.key_bits() + 1023 - (differing.to_bits() >> 52) as u32
    }

    /// An entry keyed by how its suffix compares with a pivot: by their common prefix if it is
    /// below, and by the complement of that if it is above. So keys rise as suffixes do.
    #[inline(always)]
    pub(super) fn by_pivot(self, position: usize, comparison: Comparison) -> Entry {
        let complement = u64::from(comparison.order.is_gt()).wrapping_neg() & self.key_mask;
        self.with_lcp(position as u64, comparison.common) ^ complement
    }

    /// The common prefix with the pivot.
    #[inline(always)]
    pub(super) fn shared_with_pivot(self, entry: Entry) -> usize {
        self.key(entry.min(!entry))
    }
}
