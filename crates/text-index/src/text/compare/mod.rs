//! Comparing letters directly, many at a time.
//!
//! Only instructions that every processor of an architecture has are used, so all of this inlines
//! with no run-time dispatch. The wait is for memory, which wider vectors would not shorten.

#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(any(test, not(target_arch = "x86_64")))]
mod portable;
#[cfg(target_arch = "x86_64")]
mod sse2;

use crate::text::SEPARATOR;

/// The back end of this architecture.
#[cfg(target_arch = "aarch64")]
pub(crate) type Matcher = neon::Neon;
#[cfg(target_arch = "x86_64")]
pub(crate) type Matcher = sse2::Sse2;
#[cfg(not(any(target_arch = "aarch64", target_arch = "x86_64")))]
pub(crate) type Matcher = portable::Portable;

/// The number of letters that [`Compare::word`] compares.
pub(crate) const WORD: usize = 8;
/// The number of bytes that [`Compare::block`] and [`Compare::shifted_eq`] compare.
pub(crate) const BLOCK: usize = 32;

/// Finds where two strings stop matching, with the instructions of one back end.
pub(crate) trait Compare: Copy {
    /// If the text is `separated`, a separator matches nothing.
    fn new(separated: bool) -> Self;

    /// How many leading letters match, or `None` if all do.
    fn word(self, a: &[u8; WORD], b: &[u8; WORD]) -> Option<usize>;

    /// As [`word`](Self::word).
    fn block(self, a: &[u8; BLOCK], b: &[u8; BLOCK]) -> Option<usize>;

    /// Whether `a` equals `b` without its first `shift` bits, the highest. `shift` is below 8.
    /// This compares packed letters that do not start at the same place in a byte.
    fn shifted_eq(a: &[u8; BLOCK], b: &[u8; BLOCK + 1], shift: u32) -> bool;
}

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
    let matcher = Matcher::new(separated);
    let mut len = 0;
    while let (Some((x, a_rest)), Some((y, b_rest))) =
        (a.split_first_chunk(), b.split_first_chunk())
    {
        if let Some(same) = matcher.block(x, y) {
            return len + same;
        }
        len += BLOCK;
        (a, b) = (a_rest, b_rest);
    }
    let is_match = |&(&x, &y): &(&u8, &u8)| x == y && !(separated && x == SEPARATOR);
    len + a.iter().zip(b).take_while(is_match).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_back_end_stops_at_a_mismatch_or_separator() {
        fn check<C: Compare>() {
            for (a, b, mismatch, zero) in blocks() {
                for (separated, stop) in [(false, mismatch), (true, mismatch.min(zero))] {
                    let matcher = C::new(separated);
                    assert_eq!(matcher.block(&a, &b), (stop < BLOCK).then_some(stop));
                    let (a, b) = (a.first_chunk().unwrap(), b.first_chunk().unwrap());
                    assert_eq!(matcher.word(a, b), (stop < WORD).then_some(stop));
                }
            }
        }
        check::<Matcher>();
        check::<portable::Portable>();
    }

    /// Two blocks, with every placing of one mismatch and one zero byte, or of none.
    fn blocks() -> impl Iterator<Item = ([u8; BLOCK], [u8; BLOCK], usize, usize)> {
        let places = (0..=BLOCK).flat_map(|mismatch| (0..=BLOCK).map(move |zero| (mismatch, zero)));
        places.flat_map(|(mismatch, zero)| {
            [(b'A', 2), (1, 1), (0x80, 0x80), (0xff, 1)].map(|(letter, flip)| {
                let a = std::array::from_fn(|k| if k == zero { 0 } else { letter });
                let b = std::array::from_fn(|k| if k == mismatch { a[k] ^ flip } else { a[k] });
                (a, b, mismatch, zero)
            })
        })
    }

    #[test]
    fn every_back_end_sees_every_bit_at_every_shift() {
        let mut rng = fastrand::Rng::with_seed(1);
        let b: [u8; BLOCK + 1] = std::array::from_fn(|_| rng.u8(..));
        for shift in 0..8 {
            let a =
                std::array::from_fn(|k| (u16::from_be_bytes([b[k], b[k + 1]]) << shift >> 8) as u8);
            for back_end in [Matcher::shifted_eq, portable::Portable::shifted_eq] {
                assert!(back_end(&a, &b, shift));
                for bit in 0..8 * BLOCK {
                    let mut flipped = a;
                    flipped[bit / 8] ^= 1 << (bit % 8);
                    assert!(!back_end(&flipped, &b, shift));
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
