//! Plain arrays, in branch-free loops that the compiler vectorises for any target.

use std::array;

use super::{LANES, Simd};
use crate::key::{Coding, Word};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

impl Simd for Portable {
    type Vector<W: Word> = [W; LANES];

    const HAS_LANE_MASKS: bool = false;

    // Where there is another back end, this one must not swell its callers.
    #[cfg_attr(any(target_arch = "x86_64", target_arch = "aarch64"), inline(never))]
    #[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), inline)]
    fn run<A, B, R>(self, a: A, b: B, f: impl FnOnce(A, B) -> R) -> R {
        f(a, b)
    }

    #[inline(always)]
    fn load<W: Word>(self, bits: &[W; LANES], coding: Coding) -> [W; LANES] {
        array::from_fn(|lane| coding.key(bits[lane]))
    }

    #[inline(always)]
    fn min<W: Word>(self, a: [W; LANES], b: [W; LANES]) -> [W; LANES] {
        array::from_fn(|lane| a[lane].min(b[lane]))
    }

    #[inline(always)]
    fn keep<W: Word>(self, keys: [W; LANES], count: usize) -> [W; LANES] {
        let fill = &W::FILL[LANES - count.min(LANES)..][..LANES];
        array::from_fn(|lane| keys[lane] | fill[lane])
    }

    #[inline(always)]
    fn least<W: Word>(self, keys: [W; LANES]) -> W {
        keys.into_iter().fold(W::MAX, W::min)
    }

    #[inline(always)]
    fn at_most<W: Word>(self, keys: [W; LANES], key: W) -> u32 {
        let flags = u64::from_le_bytes(keys.map(|lane| u8::from(lane <= key)));
        // The multiplication moves the low bit of byte `i` to bit `56 + i`.
        (flags.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32
    }
}
