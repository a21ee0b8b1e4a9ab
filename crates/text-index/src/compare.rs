//! Comparing letters directly, many at a time.
//!
//! Only instructions that every processor of an architecture has are used, so all of this inlines
//! with no run-time dispatch. The wait is for memory, which wider vectors would not shorten.
#![allow(unsafe_code)]

use crate::text::SEPARATOR;

/// The number of letters that [`block`] compares.
pub(crate) const BLOCK: usize = 32;

/// The length of the longest common prefix of two byte strings, by direct comparison.
///
/// ```
/// assert_eq!(text_index::common_prefix(b"GATTACA", b"GATC"), 3);
/// ```
#[inline]
pub fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    common_letters(a, b, false)
}

/// As [`common_prefix`], but if the text is `separated` a separator matches nothing.
#[inline(always)]
pub(crate) fn common_letters(mut a: &[u8], mut b: &[u8], separated: bool) -> usize {
    let mut len = 0;
    while let (Some((x, a_rest)), Some((y, b_rest))) =
        (a.split_first_chunk(), b.split_first_chunk())
    {
        let same = block(x, y, separated);
        len += same;
        if same < BLOCK {
            return len;
        }
        (a, b) = (a_rest, b_rest);
    }
    let is_match = |&(&x, &y): &(&u8, &u8)| x == y && !(separated && x == SEPARATOR);
    len + a.iter().zip(b).take_while(is_match).count()
}

/// How many leading letters of two words match, from 0 to 8.
#[inline(always)]
pub(crate) fn word(a: &[u8; 8], b: &[u8; 8], separated: bool) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (a, b) = (u64::from_le_bytes(*a), u64::from_le_bytes(*b));
    // Marks the first zero byte of `a`; marks after it may be wrong and do not matter.
    let separators = a.wrapping_sub(ONES) & !a & if separated { ONES << 7 } else { 0 };
    ((a ^ b) | separators).trailing_zeros() as usize / 8
}

#[cfg(not(target_arch = "x86_64"))]
pub(crate) use portable_block as block;

/// How many leading letters of two blocks match, from 0 to [`BLOCK`].
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(crate) fn block(a: &[u8; BLOCK], b: &[u8; BLOCK], separated: bool) -> usize {
    use std::arch::x86_64::*;
    let (a, b): ([__m128i; 2], [__m128i; 2]) = (bytemuck::cast(*a), bytemuck::cast(*b));
    // SAFETY: SSE2 is part of x86-64, and these intrinsics touch no memory.
    let stops = |a, b| unsafe {
        // A lane is zero where the letters differ or, unless lifted to 1, are separators.
        let letters = _mm_or_si128(a, _mm_set1_epi8(i8::from(!separated)));
        let lanes = _mm_and_si128(_mm_cmpeq_epi8(a, b), letters);
        _mm_movemask_epi8(_mm_cmpeq_epi8(lanes, _mm_setzero_si128())) as u64
    };
    (stops(a[0], b[0]) | stops(a[1], b[1]) << 16 | 1 << BLOCK).trailing_zeros() as usize
}

/// How many leading letters of two blocks match, from 0 to [`BLOCK`].
#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
pub(crate) fn portable_block(a: &[u8; BLOCK], b: &[u8; BLOCK], separated: bool) -> usize {
    let words = a.as_chunks().0.iter().zip(b.as_chunks().0);
    // Folding from the back needs selects only, where stopping early would need branches.
    words.rfold(0, |later, (a, b)| match word(a, b, separated) {
        8 => 8 + later,
        same => same,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_back_end_stops_at_the_first_mismatch_or_separator() {
        for (letter, flip) in [(b'A', 2), (1, 1), (0x80, 0x80), (0xff, 1)] {
            for mismatch in 0..=BLOCK {
                for zero in 0..=BLOCK {
                    let a: [u8; BLOCK] =
                        std::array::from_fn(|k| if k == zero { 0 } else { letter });
                    let b = std::array::from_fn(|k| if k == mismatch { a[k] ^ flip } else { a[k] });
                    for back_end in [block, portable_block] {
                        assert_eq!(back_end(&a, &b, false), mismatch);
                        assert_eq!(back_end(&a, &b, true), mismatch.min(zero));
                    }
                }
            }
        }
    }

    #[test]
    fn comparison_ends_with_the_shorter_string() {
        let letters = [0; 100];
        for len in 0..=letters.len() {
            assert_eq!(common_prefix(&letters[..len], &letters), len);
            assert_eq!(common_prefix(&letters, &letters[..len]), len);
            assert_eq!(common_letters(&letters[..len], &letters, true), 0);
        }
    }
}
