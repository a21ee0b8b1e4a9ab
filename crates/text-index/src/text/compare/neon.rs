//! Comparison with NEON, which is part of AArch64.
#![allow(unsafe_code)]

use std::arch::aarch64::*;

use super::portable::Portable;
use super::{BLOCK, Compare, WORD};

#[derive(Clone, Copy)]
pub(crate) struct Neon {
    /// One word is not worth the trip to a vector register and back.
    words: Portable,
    /// Or-ed into the letters: 0 if zero bytes are separators, and 1 if they are letters too.
    lift: uint8x16_t,
}

impl Compare for Neon {
    #[inline(always)]
    fn new(separated: bool) -> Self {
        Self {
            words: Portable::new(separated),
            lift: load(&[u8::from(!separated); 16]),
        }
    }

    #[inline(always)]
    fn word(self, a: &[u8; WORD], b: &[u8; WORD]) -> Option<usize> {
        self.words.word(a, b)
    }

    #[inline(always)]
    fn block(self, a: &[u8; BLOCK], b: &[u8; BLOCK]) -> Option<usize> {
        let stops = |k: usize| u128::from(self.stops(load(&a[k..]), load(&b[k..])));
        let stops = stops(0) | stops(16) << 64;
        (stops != 0).then(|| stops.trailing_zeros() as usize / 4)
    }

    #[inline(always)]
    fn shifted_eq(a: &[u8; BLOCK], b: &[u8; BLOCK + 1], shift: u32) -> bool {
        // SAFETY: every AArch64 processor has these instructions, and they touch no memory.
        unsafe {
            // A negative count shifts to the right.
            let (left, right) = (vdupq_n_s8(shift as i8), vdupq_n_s8(shift as i8 - 8));
            let differences = |k: usize| {
                let high = vshlq_u8(load(&b[k..]), left);
                let low = vshlq_u8(load(&b[k + 1..]), right);
                veorq_u8(load(&a[k..]), vorrq_u8(high, low))
            };
            let differences = vorrq_u8(differences(0), differences(16));
            vmaxvq_u32(vreinterpretq_u32_u8(differences)) == 0
        }
    }
}

impl Neon {
    /// Four bits for each lane that holds two different letters, or a separator.
    #[inline(always)]
    fn stops(self, a: uint8x16_t, b: uint8x16_t) -> u64 {
        // SAFETY: every AArch64 processor has these instructions, and they touch no memory.
        unsafe {
            let matches = vtstq_u8(vceqq_u8(a, b), vorrq_u8(a, self.lift));
            // The middle byte of each pair of lanes holds half of either.
            let halves = vshrn_n_u16::<4>(vreinterpretq_u16_u8(matches));
            !vget_lane_u64::<0>(vreinterpret_u64_u8(halves))
        }
    }
}

#[inline(always)]
fn load(bytes: &[u8]) -> uint8x16_t {
    // SAFETY: every AArch64 processor has this instruction, which reads the 16 bytes of the slice.
    unsafe { vld1q_u8(bytes[..16].as_ptr()) }
}
