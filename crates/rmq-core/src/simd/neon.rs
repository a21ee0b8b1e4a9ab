//! NEON, which is part of AArch64.

#![allow(unsafe_code)]

use std::arch::aarch64::*;
use std::array::from_fn;

use super::{LANES, Simd};
use crate::key::{Coding, Word};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Neon(());

impl Neon {
    #[inline]
    pub fn detect() -> Option<Self> {
        cfg!(target_feature = "neon").then_some(Self(()))
    }
}

/// Eight keys. Their width decides the variant, so an optimised build never tests it.
#[derive(Clone, Copy)]
pub(crate) enum Keys {
    /// Keys of up to 32 bits, widened to 32.
    Narrow([uint32x4_t; 2]),
    Wide([uint64x2_t; 4]),
}

use Keys::{Narrow, Wide};

impl Simd for Neon {
    type Vector<W: Word> = Keys;

    const HAS_LANE_MASKS: bool = true;

    #[inline(always)]
    fn run<A, B, R>(self, a: A, b: B, f: impl FnOnce(A, B) -> R) -> R {
        f(a, b)
    }

    #[inline(always)]
    fn load<W: Word>(self, bits: &[W; LANES], coding: Coding) -> Keys {
        let bits = bits.as_ptr();
        // SAFETY: every AArch64 processor has NEON, and each arm reads exactly the eight words.
        unsafe {
            let widen = |eight| [vmovl_u16(vget_low_u16(eight)), vmovl_high_u16(eight)];
            let narrow = match size_of::<W>() {
                1 => widen(vmovl_u8(vld1_u8(bits.cast()))),
                2 => widen(vld1q_u16(bits.cast())),
                4 => from_fn(|k| vld1q_u32(bits.add(4 * k).cast())),
                _ => {
                    return Wide(from_fn(|k| {
                        wide_keys(vld1q_u64(bits.add(2 * k).cast()), coding)
                    }));
                }
            };
            Narrow(from_fn(|k| narrow_keys(narrow[k], coding)))
        }
    }

    #[inline(always)]
    fn min<W: Word>(self, a: Keys, b: Keys) -> Keys {
        match (a, b) {
            // SAFETY: every AArch64 processor has NEON.
            (Narrow(a), Narrow(b)) => Narrow(from_fn(|k| unsafe { vminq_u32(a[k], b[k]) })),
            (Wide(a), Wide(b)) => Wide(from_fn(|k| wide_min(a[k], b[k]))),
            _ => unreachable!("both hold keys of type `W`"),
        }
    }

    #[inline(always)]
    fn keep<W: Word>(self, keys: Keys, count: usize) -> Keys {
        let skipped = LANES - count.min(LANES);
        // SAFETY: every AArch64 processor has NEON, and eight words of `FILL` follow those skipped.
        unsafe {
            match keys {
                Narrow(keys) => {
                    let fill = u32::FILL[skipped..].as_ptr();
                    Narrow(from_fn(|k| vorrq_u32(keys[k], vld1q_u32(fill.add(4 * k)))))
                }
                Wide(keys) => {
                    let fill = u64::FILL[skipped..].as_ptr();
                    Wide(from_fn(|k| vorrq_u64(keys[k], vld1q_u64(fill.add(2 * k)))))
                }
            }
        }
    }

    #[inline(always)]
    fn least<W: Word>(self, keys: Keys) -> W {
        // SAFETY: every AArch64 processor has NEON.
        W::truncate(unsafe {
            match keys {
                Narrow([low, high]) => vminvq_u32(vminq_u32(low, high)).into(),
                Wide([a, b, c, d]) => {
                    let two = wide_min(wide_min(a, b), wide_min(c, d));
                    vgetq_lane_u64::<0>(two).min(vgetq_lane_u64::<1>(two))
                }
            }
        })
    }

    #[inline(always)]
    fn at_most<W: Word>(self, keys: Keys, key: W) -> u32 {
        const LANE_BITS: [u16; LANES] = [1, 2, 4, 8, 16, 32, 64, 128];
        // SAFETY: every AArch64 processor has NEON, and the one load reads `LANE_BITS`.
        unsafe {
            let [low, high] = match keys {
                Narrow(keys) => from_fn(|k| vcleq_u32(keys[k], vdupq_n_u32(key.into() as u32))),
                Wide(keys) => {
                    let flags = |k: usize| vcleq_u64(keys[k], vdupq_n_u64(key.into()));
                    from_fn(|k| vmovn_high_u64(vmovn_u64(flags(2 * k)), flags(2 * k + 1)))
                }
            };
            // No instruction gathers a bit from each lane, so each keeps its own and they are summed.
            let flags = vmovn_high_u32(vmovn_u32(low), high);
            vaddvq_u16(vandq_u16(flags, vld1q_u16(LANE_BITS.as_ptr()))).into()
        }
    }
}

#[inline(always)]
fn narrow_keys(mut bits: uint32x4_t, coding: Coding) -> uint32x4_t {
    // SAFETY: every AArch64 processor has NEON.
    unsafe {
        if coding.float {
            let negative = vcltzq_s32(vreinterpretq_s32_u32(bits));
            bits = veorq_u32(bits, vshrq_n_u32::<1>(negative));
        }
        veorq_u32(bits, vdupq_n_u32(coding.flip as u32))
    }
}

#[inline(always)]
fn wide_keys(mut bits: uint64x2_t, coding: Coding) -> uint64x2_t {
    // SAFETY: every AArch64 processor has NEON.
    unsafe {
        if coding.float {
            let negative = vcltzq_s64(vreinterpretq_s64_u64(bits));
            bits = veorq_u64(bits, vshrq_n_u64::<1>(negative));
        }
        veorq_u64(bits, vdupq_n_u64(coding.flip))
    }
}

#[inline(always)]
fn wide_min(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
    // SAFETY: every AArch64 processor has NEON.
    unsafe { vbslq_u64(vcgtq_u64(a, b), b, a) }
}
