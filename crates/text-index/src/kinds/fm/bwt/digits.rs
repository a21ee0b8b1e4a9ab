//! Counting base-4 digits that are stored as two planes of bits.

use std::hint::select_unpredictable;

/// The places among 64 that hold `digit`.
#[inline(always)]
pub(super) fn places_of(digit: usize, low: u64, high: u64) -> u64 {
    let unless_set = |bit: usize| (digit as u64 >> bit & 1).wrapping_sub(1);
    (low ^ unless_set(0)) & (high ^ unless_set(1))
}

/// The digit at `place % 64`.
#[inline(always)]
pub(super) fn digit_at(place: usize, low: u64, high: u64) -> usize {
    ((low >> (place % 64) & 1) | (high >> (place % 64) & 1) << 1) as usize
}

/// The ones before `place % 64` in `word`, added to those before the word. `known` counts up to the
/// word's start or, if `is_past`, up to its end. So one stored count serves the words on both sides.
#[inline(always)]
pub(super) fn ones_before(place: usize, word: u64, known: u64, is_past: bool) -> usize {
    const BETWEEN: [[u64; 64]; 2] = {
        let (mut masks, mut place) = ([[0; 64]; 2], 0);
        while place < 64 {
            (masks[0][place], masks[1][place]) = (!(u64::MAX << place), u64::MAX << place);
            place += 1;
        }
        masks
    };
    let between = u64::from((word & BETWEEN[usize::from(is_past)][place % 64]).count_ones());
    known.wrapping_add(select_unpredictable(
        is_past,
        between.wrapping_neg(),
        between,
    )) as usize
}
