//! AVX2, with the bit instructions that came with it.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{LANES, Simd};
use crate::key::{Coding, Word};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

impl Avx2 {
    #[inline]
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("lzcnt")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Self(()))
    }
}

#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn run<A, B, R>(a: A, b: B, f: impl FnOnce(A, B) -> R) -> R {
    f(a, b)
}

const fn is_wide<W>() -> bool {
    size_of::<W>() == 8
}

impl Simd for Avx2 {
    /// Keys of up to 32 bits are widened to 32 and use the first register alone. Keys of 64 bits
    /// use both, with the top bit inverted, because AVX2 compares them only as signed numbers.
    type Vector<W: Word> = [__m256i; 2];

    const HAS_LANE_MASKS: bool = true;

    #[inline(always)]
    fn run<A, B, R>(self, a: A, b: B, f: impl FnOnce(A, B) -> R) -> R {
        // SAFETY: `self` proves that the features are present.
        unsafe { run(a, b, f) }
    }

    #[inline(always)]
    fn load<W: Word>(self, bits: &[W; LANES], coding: Coding) -> [__m256i; 2] {
        let bits = bits.as_ptr();
        // SAFETY: `self` proves AVX2, and each arm reads exactly the eight words, unaligned.
        unsafe {
            let mut keys = match size_of::<W>() {
                1 => _mm256_cvtepu8_epi32(_mm_loadl_epi64(bits.cast())),
                2 => _mm256_cvtepu16_epi32(_mm_loadu_si128(bits.cast())),
                4 => _mm256_loadu_si256(bits.cast()),
                _ => {
                    let low = _mm256_loadu_si256(bits.cast());
                    let high = _mm256_loadu_si256(bits.add(4).cast());
                    return [self.wide_keys(low, coding), self.wide_keys(high, coding)];
                }
            };
            if coding.float {
                keys =
                    _mm256_xor_si256(keys, _mm256_srli_epi32::<1>(_mm256_srai_epi32::<31>(keys)));
            }
            [_mm256_xor_si256(keys, _mm256_set1_epi32(coding.flip as i32)); 2]
        }
    }

    #[inline(always)]
    fn min<W: Word>(self, a: [__m256i; 2], b: [__m256i; 2]) -> [__m256i; 2] {
        if is_wide::<W>() {
            return [self.wide_min(a[0], b[0]), self.wide_min(a[1], b[1])];
        }
        // SAFETY: `self` proves AVX2.
        [unsafe { _mm256_min_epu32(a[0], b[0]) }; 2]
    }

    #[inline(always)]
    fn keep<W: Word>(self, keys: [__m256i; 2], count: usize) -> [__m256i; 2] {
        // SAFETY: `self` proves AVX2.
        unsafe {
            if is_wide::<W>() {
                let (count, max) = (
                    _mm256_set1_epi64x(count as i64),
                    _mm256_set1_epi64x(i64::MAX),
                );
                let low = _mm256_cmpgt_epi64(count, _mm256_setr_epi64x(0, 1, 2, 3));
                let high = _mm256_cmpgt_epi64(count, _mm256_setr_epi64x(4, 5, 6, 7));
                return [
                    _mm256_blendv_epi8(max, keys[0], low),
                    _mm256_blendv_epi8(max, keys[1], high),
                ];
            }
            let needed = _mm256_setr_epi32(1, 2, 3, 4, 5, 6, 7, 8);
            let past = _mm256_cmpgt_epi32(needed, _mm256_set1_epi32(count as i32));
            [_mm256_or_si256(keys[0], past); 2]
        }
    }

    #[inline(always)]
    fn least<W: Word>(self, keys: [__m256i; 2]) -> W {
        // SAFETY: `self` proves AVX2.
        unsafe {
            if is_wide::<W>() {
                let four = self.wide_min(keys[0], keys[1]);
                let two = self.wide_min(four, _mm256_permute4x64_epi64::<0b1110>(four));
                let one = self.wide_min(two, _mm256_shuffle_epi32::<0b1110>(two));
                return W::truncate(_mm256_extract_epi64::<0>(one) as u64 ^ W::SIGN);
            }
            let high = _mm256_extracti128_si256::<1>(keys[0]);
            let four = _mm_min_epu32(_mm256_castsi256_si128(keys[0]), high);
            let two = _mm_min_epu32(four, _mm_shuffle_epi32::<0b1110>(four));
            let one = _mm_min_epu32(two, _mm_shuffle_epi32::<0b01>(two));
            W::truncate(_mm_cvtsi128_si32(one) as u64)
        }
    }

    #[inline(always)]
    fn at_most<W: Word>(self, keys: [__m256i; 2], key: W) -> u32 {
        // SAFETY: `self` proves AVX2.
        unsafe {
            if is_wide::<W>() {
                let key = _mm256_set1_epi64x((key.into() ^ W::SIGN) as i64);
                let low = _mm256_castsi256_pd(_mm256_cmpgt_epi64(keys[0], key));
                let high = _mm256_castsi256_pd(_mm256_cmpgt_epi64(keys[1], key));
                return (_mm256_movemask_pd(low) | _mm256_movemask_pd(high) << 4) as u32 ^ 0xff;
            }
            let lesser = _mm256_min_epu32(keys[0], _mm256_set1_epi32(key.into() as i32));
            _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(keys[0], lesser))) as u32
        }
    }
}

impl Avx2 {
    #[inline(always)]
    fn wide_keys(self, mut bits: __m256i, coding: Coding) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe {
            if coding.float {
                let negative = _mm256_cmpgt_epi64(_mm256_setzero_si256(), bits);
                bits = _mm256_xor_si256(bits, _mm256_srli_epi64::<1>(negative));
            }
            _mm256_xor_si256(bits, _mm256_set1_epi64x((coding.flip ^ u64::SIGN) as i64))
        }
    }

    #[inline(always)]
    fn wide_min(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_blendv_epi8(a, b, _mm256_cmpgt_epi64(a, b)) }
    }
}
