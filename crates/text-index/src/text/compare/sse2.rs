//! Comparison with SSE2, which is part of x86-64.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use bytemuck::{Zeroable, cast};

use super::{BLOCK, Compare, WORD};

#[derive(Clone, Copy)]
pub(crate) struct Sse2 {
    /// Or-ed into the letters: 0 if zero bytes are separators, and 1 if they are letters too.
    lift: __m128i,
}

impl Compare for Sse2 {
    #[inline(always)]
    fn new(separated: bool) -> Self {
        Self {
            lift: cast([u8::from(!separated); 16]),
        }
    }

    #[inline(always)]
    fn word(self, a: &[u8; WORD], b: &[u8; WORD]) -> Option<usize> {
        let widen = |word: &[u8; WORD]| cast([u64::from_le_bytes(*word), 0]);
        let stops = self.stops(widen(a), widen(b));
        (stops as u8 != 0).then(|| stops.trailing_zeros() as usize)
    }

    #[inline(always)]
    fn block(self, a: &[u8; BLOCK], b: &[u8; BLOCK]) -> Option<usize> {
        let (a, b): ([__m128i; 2], [__m128i; 2]) = (cast(*a), cast(*b));
        let stops = self.stops(a[0], b[0]) | self.stops(a[1], b[1]) << 16;
        (stops != 0).then(|| stops.trailing_zeros() as usize)
    }

    #[inline(always)]
    fn shifted_eq(a: &[u8; BLOCK], b: &[u8; BLOCK + 1], shift: u32) -> bool {
        let load = |bytes: &[u8]| bytemuck::pod_read_unaligned::<__m128i>(&bytes[..16]);
        // SAFETY: every x86-64 processor has these instructions, and they touch no memory.
        unsafe {
            // Bytes cannot be shifted one by one, so what spills between them is masked away.
            let (left, right) = (
                _mm_cvtsi32_si128(shift as i32),
                _mm_cvtsi32_si128(8 - shift as i32),
            );
            let mask = _mm_set1_epi8(-1 << shift);
            let same = |k: usize| {
                let high = _mm_and_si128(mask, _mm_sll_epi64(load(&b[k..]), left));
                let low = _mm_andnot_si128(mask, _mm_srl_epi64(load(&b[k + 1..]), right));
                _mm_cmpeq_epi8(load(&a[k..]), _mm_or_si128(high, low))
            };
            _mm_movemask_epi8(_mm_and_si128(same(0), same(16))) == 0xffff
        }
    }
}

impl Sse2 {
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
