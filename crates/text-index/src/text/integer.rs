//! Letters wider than a byte.

use std::fmt::Debug;

use bytemuck::{Pod, cast_slice};

use super::compare::{Compare, Matcher, WORD, common_letters};

/// An integer of up to 64 bits, signed or not. No other type can be one.
pub trait Integer: Debug + Ord + Send + Sync + Key {}

/// Public, to be a bound of [`Integer`], and out of reach, to seal it.
pub trait Key: Pod {
    /// A number in the same order.
    fn key(self) -> u64;
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Integer for $integer {}
        impl Key for $integer {
            #[inline(always)]
            fn key(self) -> u64 {
                (self as u64).wrapping_sub(Self::MIN as u64)
            }
        }
    )*};
}
integers!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

/// The length of the common prefix of `a` and `b`. If the text is `separated`, the letter 0 matches
/// nothing.
#[inline(always)]
pub(crate) fn common_integers<T: Integer>(a: &[T], b: &[T], separated: bool) -> usize {
    if size_of::<T>() == 1 || !separated {
        return common_letters(cast_slice(a), cast_slice(b), separated) / size_of::<T>();
    }
    let (step, mut same) = (WORD / size_of::<T>(), 0);
    while let Some((a, b)) = first_words(&a[same..], &b[same..]) {
        match common_in_word::<T>(a, b, true) {
            Some(more) => return same + more,
            None => same += step,
        }
    }
    let rest = a[same..].iter().zip(&b[same..]);
    same + rest
        .take_while(|&(x, y)| x == y && *x != T::zeroed())
        .count()
}

/// As [`common_integers`], where the length is `known` or more.
#[inline(always)]
pub(crate) fn common_beyond<T: Integer>(a: &[T], b: &[T], known: usize, separated: bool) -> usize {
    let blocks = cast_slice(a).first_chunk().zip(cast_slice(b).first_chunk());
    // Comparing the first block afresh spares short matches the wait for `known`.
    let short = match size_of::<T>() == 1 || !separated {
        true => blocks
            .and_then(|(a, b)| Matcher::new(separated).block(a, b))
            .map(|bytes| bytes / size_of::<T>()),
        false => first_words(a, b).and_then(|(a, b)| common_in_word::<T>(a, b, separated)),
    };
    short.unwrap_or_else(|| known + common_integers(&a[known..], &b[known..], separated))
}

#[inline(always)]
fn first_words<'a, T: Integer>(a: &'a [T], b: &'a [T]) -> Option<(&'a [u8; WORD], &'a [u8; WORD])> {
    cast_slice(a).first_chunk().zip(cast_slice(b).first_chunk())
}

/// As [`common_integers`] of the letters in two words, unless they all agree.
#[inline(always)]
pub(crate) fn common_in_word<T: Integer>(
    a: &[u8; WORD],
    b: &[u8; WORD],
    separated: bool,
) -> Option<usize> {
    if size_of::<T>() == 1 {
        return Matcher::new(separated).word(a, b);
    }
    let (a, b, bits) = (
        u64::from_le_bytes(*a),
        u64::from_le_bytes(*b),
        8 * size_of::<T>(),
    );
    let ones = u64::from(separated) * (u64::MAX / (u64::MAX >> (64 - bits)));
    // The lowest bit of this lies in the first letter that is 0.
    let zeros = a.wrapping_sub(ones) & !a & ones << (bits - 1);
    let stops = (a ^ b) | zeros;
    (stops != 0).then(|| stops.trailing_zeros() as usize / bits)
}
