//! Comparing letters directly, many at a time.
//!
//! Only instructions that every processor of an architecture has are used, so all of this inlines
//! with no run-time dispatch. The wait is for memory, which wider vectors would not shorten.

#[cfg(any(test, not(target_arch = "x86_64")))]
mod portable;
#[cfg(target_arch = "x86_64")]
mod sse2;

#[cfg(not(target_arch = "x86_64"))]
pub(crate) use portable::Matcher;
#[cfg(target_arch = "x86_64")]
pub(crate) use sse2::Matcher;

use crate::text::SEPARATOR;

/// The number of letters that [`Matcher::word`] compares.
pub(crate) const WORD: usize = 8;
/// The number of letters that [`Matcher::block`] compares.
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

    macro_rules! conformance {
        ($name:ident, $matcher:ty) => {
            #[test]
            fn $name() {
                for (a, b, mismatch, zero) in blocks() {
                    for (separated, stop) in [(false, mismatch), (true, mismatch.min(zero))] {
                        let matcher = <$matcher>::new(separated);
                        assert_eq!(matcher.block(&a, &b), (stop < BLOCK).then_some(stop));
                        let (a, b) = (a.first_chunk().unwrap(), b.first_chunk().unwrap());
                        assert_eq!(matcher.word(a, b), (stop < WORD).then_some(stop));
                    }
                }
            }
        };
    }
    conformance!(
        the_native_back_end_stops_at_a_mismatch_or_separator,
        Matcher
    );
    conformance!(
        the_portable_back_end_stops_at_a_mismatch_or_separator,
        portable::Matcher
    );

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
    fn comparison_ends_with_the_shorter_string() {
        let letters = [0; 100];
        for len in 0..=letters.len() {
            assert_eq!(common_prefix(&letters[..len], &letters), len);
            assert_eq!(common_prefix(&letters, &letters[..len]), len);
            assert_eq!(common_letters(&letters[..len], &letters, true), 0);
        }
    }
}
