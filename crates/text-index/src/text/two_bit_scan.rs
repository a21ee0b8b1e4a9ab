//! Finding the positions of packed bases whose next few bases lie in a range.

use std::hint::black_box;
use std::ops::{Range, RangeInclusive};

use super::letters::KEY_BITS;
use super::two_bit::{TwoBit, word_from};

const LETTERS: u64 = !(u64::MAX >> KEY_BITS);

/// The positions that are sifted together. A hit is a key with its offset among them, in the bits
/// that a key leaves free.
const STRETCH: usize = 1 << (u64::BITS - KEY_BITS);

/// From so many of the 256 quartets on, it is faster to make every position's key than to sift.
const DENSE: u8 = 100;

impl TwoBit {
    /// Visits in text order the position and key of each suffix whose key is among `keys`, as if
    /// all letters were bases.
    #[inline(always)]
    pub(super) fn find_keys(
        &self,
        range: Range<usize>,
        keys: &RangeInclusive<u64>,
        mut visit: impl FnMut(usize, u64),
    ) {
        let first = keys
            .start()
            .checked_next_multiple_of(STRETCH as u64)
            .filter(|first| first <= keys.end());
        let Some(first) = first else { return };
        let span = (keys.end() | !LETTERS) - first;
        let quartets = (first >> 56) as u8..=(keys.end() >> 56) as u8;
        let mut hits = [0; STRETCH];
        for start in (range.start / 4 * 4..range.end).step_by(STRETCH) {
            let len = STRETCH.min(range.end - start);
            // Which keys are in range cannot be predicted, so no branch asks.
            let mut count = 0;
            let mut offer = |offset: usize, word: u64| {
                let hit = word & LETTERS | offset as u64;
                hits[count % STRETCH] = hit;
                count += usize::from(hit.wrapping_sub(first) <= span);
            };
            if len < STRETCH || start < range.start {
                let offsets = range.start.saturating_sub(start)..len;
                offsets.for_each(|offset| offer(offset, self.word(start + offset)));
            } else if quartets.end() - quartets.start() >= DENSE {
                let bytes: &[u8; STRETCH / 4 + 7] = self.bytes_at(start / 4);
                for (byte, word) in bytes.windows(8).enumerate() {
                    let word = u64::from_be_bytes(word.try_into().expect("a window is a word"));
                    (0..4).for_each(|k| offer(4 * byte + k, word << (2 * k)));
                }
            } else {
                let bytes: &[u8; STRETCH / 4 + 7] = self.bytes_at(start / 4);
                find_quartets(bytes, &quartets, |offset| {
                    let word = bytes[offset / 4..].first_chunk();
                    offer(offset, word_from(*word.expect("it has seven more"), offset));
                });
            }
            for hit in &hits[..count] {
                visit(start + (hit & !LETTERS) as usize, hit & LETTERS);
            }
        }
    }
}

/// Visits in order each offset into a stretch whose next four bases, as a byte, are among `quartets`.
#[inline(always)]
fn find_quartets(bytes: &[u8], quartets: &RangeInclusive<u8>, mut visit: impl FnMut(usize)) {
    let mut marks = [0; STRETCH / 8];
    mark_quartets(bytes, quartets, black_box(&mut marks[..]));
    // Listing the hits eight at a time leaves few loop ends to mispredict.
    let (mut offsets, mut count) = ([0u8; STRETCH + 8], 0);
    for (k, &word) in marks.as_chunks().0.iter().enumerate() {
        let mut word = u64::from_le_bytes(word);
        let end = count + word.count_ones() as usize;
        loop {
            for offset in &mut offsets[count..count + 8] {
                *offset = (64 * k as u8) | word.trailing_zeros() as u8;
                word &= word.wrapping_sub(1);
            }
            count += 8;
            if word == 0 {
                break;
            }
        }
        count = end;
    }
    offsets[..count]
        .iter()
        .for_each(|&offset| visit(offset.into()));
}

/// Sets a bit of `marks` for each position whose quartet is among `quartets`.
///
/// The compiler makes vector code of this loop as long as it stands alone and its length is unknown.
#[inline(never)]
fn mark_quartets(bytes: &[u8], quartets: &RangeInclusive<u8>, marks: &mut [u8]) {
    let (first, span) = (*quartets.start(), quartets.end() - quartets.start());
    let mark = |quartet: u8, bit| u8::from(quartet.wrapping_sub(first) <= span) << bit;
    let mut nibbles = [0; STRETCH / 4];
    let nibbles = &mut nibbles[..2 * marks.len()];
    for ((nibble, &a), &b) in nibbles.iter_mut().zip(bytes).zip(&bytes[1..]) {
        *nibble = mark(a, 0)
            | mark(a << 2 | b >> 6, 1)
            | mark(a << 4 | b >> 4, 2)
            | mark(a << 6 | b >> 2, 3);
    }
    for (marks, &pair) in marks.iter_mut().zip(nibbles.as_chunks().0) {
        let pair = u16::from_le_bytes(pair);
        *marks = (pair | pair >> 4) as u8;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_what_a_plain_loop_finds_in_ranges_wide_and_narrow() {
        let mut rng = fastrand::Rng::with_seed(1);
        let letters: Vec<u8> = (0..3000).map(|_| b"ACGT"[rng.usize(..4)]).collect();
        let bases = TwoBit::pack(&letters).unwrap();
        let key = |position| (position, bases.word(position) & LETTERS);
        for round in 0..400 {
            let first = key(rng.usize(..3000)).1 + rng.u64(..2);
            let keys = first
                ..=first.saturating_add(rng.u64(..).unbounded_shr([0, 1, 3, 6, 64][round % 5]));
            let range = rng.usize(..1000)..rng.usize(1000..=3000);
            let mut found = Vec::new();
            bases.find_keys(range.clone(), &keys, |position, key| {
                found.push((position, key))
            });
            let expected: Vec<_> = range
                .map(key)
                .filter(|(_, key)| keys.contains(key))
                .collect();
            assert_eq!(found, expected);
        }
    }
}
