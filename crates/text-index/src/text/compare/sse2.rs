//! Comparison with SSE2, which is part of x86-64.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use bytemuck::{Zeroable, cast};

use super::{BLOCK, WORD};

/// Finds where two strings stop matching.
#[derive(Clone, Copy)]
pub(crate) struct Matcher {
    /// Or-ed into the letters: 0 if zero bytes are separators, and 1 if they are letters too.
    lift: __m128i,
}

impl Matcher {
    #[inline(always)]
    pub(crate) fn new(separated: bool) -> Self {
        Self {
            lift: cast([u8::from(!separated); 16]),
        }
    }

    /// How many leading letters match, or `None` if all do.
    #[inline(always)]
    pub(crate) fn word(self, a: &[u8; WORD], b: &[u8; WORD]) -> Option<usize> {
        let widen = |word: &[u8; WORD]| cast([u64::from_le_bytes(*word), 0]);
        let stops = self.stops(widen(a), widen(b));
        (stops as u8 != 0).then(|| stops.trailing_zeros() as usize)
    }

    /// As [`word`](Self::word).
    #[inline(always)]
    pub(crate) fn block(self, a: &[u8; BLOCK], b: &[u8; BLOCK]) -> Option<usize> {
        let (a, b): ([__m128i; 2], [__m128i; 2]) = (cast(*a), cast(*b));
        let stops = self.stops(a[0], b[0]) | self.stops(a[1], b[1]) << 16;
        (stops != 0).then(|| stops.trailing_zeros() as usize)
    }

    /// A bit for each lane that holds two different letters, or a separator.
    #[inline(always)]
    fn stops(self, a: __m128i, b: __m128i) -> u32 {
        // SAFETY: every x86-64 processor has these instructions, and they touch no memory.
        unsafe {
            let matches = _mm_and_si128(_mm_cmpeq_epi8(a, b), _mm_or_si128(a, self.lift));
            _mm_movemask_epi8(_mm_cmpeq_epi8(matches, __m128i::zeroed())) as u32
        }
    }
}
