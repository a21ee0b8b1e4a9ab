//! Comparing two blocks of bits that do not start at the same place in a byte.
#![allow(unsafe_code)]

/// The bytes handled at once.
pub(super) const BLOCK: usize = 32;

#[cfg(not(target_arch = "x86_64"))]
pub(super) use portable_shifted_eq as shifted_eq;

/// Whether `a` equals `b` without its first `shift` bits, the highest. `shift` is below 8.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(super) fn shifted_eq(a: &[u8; BLOCK], b: &[u8; BLOCK + 1], shift: u32) -> bool {
    use std::arch::x86_64::*;
    let load = |bytes: &[u8]| bytemuck::pod_read_unaligned::<__m128i>(&bytes[..16]);
    // SAFETY: SSE2 is part of x86-64, and these intrinsics touch no memory.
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

/// Whether `a` equals `b` without its first `shift` bits, the highest. `shift` is below 8.
#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
pub(super) fn portable_shifted_eq(a: &[u8; BLOCK], b: &[u8; BLOCK + 1], shift: u32) -> bool {
    let word = |bytes: &[u8]| u64::from_be(bytemuck::pod_read_unaligned(&bytes[..8]));
    let shifted = |k: usize| word(&b[k..]) << shift | u64::from(b[k + 8]) >> (8 - shift);
    let differences = (0..BLOCK).step_by(8).map(|k| word(&a[k..]) ^ shifted(k));
    differences.fold(0, |all, bits| all | bits) == 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_back_end_sees_every_bit_at_every_shift() {
        let mut rng = fastrand::Rng::with_seed(1);
        let b: [u8; BLOCK + 1] = std::array::from_fn(|_| rng.u8(..));
        for shift in 0..8 {
            let a =
                std::array::from_fn(|k| (u16::from_be_bytes([b[k], b[k + 1]]) << shift >> 8) as u8);
            for back_end in [shifted_eq, portable_shifted_eq] {
                assert!(back_end(&a, &b, shift));
                for bit in 0..8 * BLOCK {
                    let mut flipped = a;
                    flipped[bit / 8] ^= 1 << (bit % 8);
                    assert!(!back_end(&flipped, &b, shift));
                }
            }
        }
    }
}
