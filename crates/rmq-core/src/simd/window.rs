//! The minimum of the first few numbers of a slice, with no branch on how many they are.
//!
//! `N` vectors cover any window of up to `N * LANES` numbers. Those that would reach past its end
//! slide back and overlap, which a minimum does not mind and which touches no needless cache line.

use std::hint::select_unpredictable;

use super::{LANES, Simd};
use crate::key::{self, Word};

/// The least key of `values[..count]`.
#[inline(always)]
pub(crate) fn min<const N: usize, T, W: Word>(simd: impl Simd, values: &[T], count: usize) -> W {
    match values.get(..count.max(LANES)) {
        Some(window) => least::<N, T, W>(simd, window, count),
        None => at_the_end(values, count).0,
    }
}

/// The least key of `values[..count]`, and its leftmost index.
#[inline(always)]
pub(crate) fn argmin<const N: usize, T, W: Word, S: Simd>(
    simd: S,
    values: &[T],
    count: usize,
) -> (W, usize) {
    if !S::HAS_LANE_MASKS {
        return one_by_one(values, count);
    }
    let Some(window) = values.get(..count.max(LANES)) else {
        return at_the_end(values, count);
    };
    let least = least::<N, T, W>(simd, window, count);
    // A lane past `count` may match too, but never first.
    let mut matches = 0;
    for k in 0..N {
        let (offset, keys) = vector::<N, T, W, _>(simd, window, k);
        matches |= simd.at_most(keys, least) << offset;
    }
    (least, matches.trailing_zeros() as usize)
}

#[inline(always)]
fn least<const N: usize, T, W: Word>(simd: impl Simd, window: &[T], count: usize) -> W {
    debug_assert!(count <= N * LANES);
    let (_, mut least) = vector::<N, T, W, _>(simd, window, 0);
    for k in 1..N {
        least = simd.min::<W>(least, vector::<N, T, W, _>(simd, window, k).1);
    }
    // With fewer numbers than lanes all `N` vectors are the same one, so one mask serves.
    simd.least(simd.keep::<W>(least, count))
}

/// The offset and the keys of the `k`th vector of a window.
#[inline(always)]
fn vector<const N: usize, T, W: Word, S: Simd>(
    simd: S,
    window: &[T],
    k: usize,
) -> (usize, S::Vector<W>) {
    let (bits, coding) = key::bits(window);
    let last = bits.len() - LANES;
    let offset = if k == N - 1 {
        last
    } else {
        last.min(k * LANES)
    };
    let bits = bits[offset..]
        .first_chunk()
        .expect("a window is at least a vector long");
    (offset, simd.load(bits, coding))
}

/// For the end of an array, where not even one vector fits.
#[cold]
#[inline(never)]
fn at_the_end<T, W: Word>(values: &[T], count: usize) -> (W, usize) {
    one_by_one(values, count)
}

#[inline(always)]
fn one_by_one<T, W: Word>(values: &[T], count: usize) -> (W, usize) {
    let (bits, coding) = key::bits(&values[..count]);
    let mut best = (W::MAX, 0);
    for (index, &bits) in bits.iter().enumerate() {
        let key = coding.key(bits);
        best = select_unpredictable(key < best.0, (key, index), best);
    }
    best
}
