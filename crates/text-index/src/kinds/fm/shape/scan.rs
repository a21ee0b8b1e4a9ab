//! Searches within one block of the shape's bits.

use std::hint::select_unpredictable;

/// A change of height, times 2¹⁶, less a number of bits: the least is the last of the lowest.
type Score = i32;

const fn score_of(bit: usize) -> Score {
    (if bit == 1 { 1 << 16 } else { -1 << 16 }) - 1
}

/// For each byte, the least score before one of its bits, and the score after all.
static SCORES: [[Score; 2]; 256] = {
    let mut scores = [[0; 2]; 256];
    let mut k = 0;
    while k < 256 * 8 {
        let [least, total] = &mut scores[k / 8];
        if *total < *least {
            *least = *total;
        }
        *total += score_of((k / 8) >> (k % 8) & 1);
        k += 1;
    }
    scores
};

/// The last bit of least height in `first..=last`, after how much higher it is than the first.
/// There are under 2¹⁵ bits, and a word follows the last.
#[inline(always)]
pub(super) fn lowest(words: &[u64], first: usize, last: usize) -> (isize, usize) {
    let (mut least, mut score) = (0, 0);
    for start in (first..=last).step_by(64) {
        let pair = u128::from(words[start / 64 + 1]) << 64 | u128::from(words[start / 64]);
        // Ones from the last bit on can make no new minimum.
        let ones = u64::MAX.unbounded_shl((last - start) as u32);
        for byte in ((pair >> (start % 64)) as u64 | ones).to_le_bytes() {
            let [to_least, to_end] = SCORES[usize::from(byte)];
            least = Score::min(least, score + to_least);
            score += to_end;
        }
    }
    let (fall, passed) = (-least >> 16, -least & 0xffff);
    (-fall as isize, first + passed as usize)
}

/// The 1 that has `ones` others before it in `words`, or some bit of them if none has.
#[inline(always)]
pub(super) fn select<const N: usize>(words: &[u64; N], ones: usize) -> usize {
    let (mut word, mut passed, mut total) = (0, 0, 0);
    for earlier in &words[..N - 1] {
        total += earlier.count_ones() as usize;
        word += usize::from(total <= ones);
        passed = select_unpredictable(total <= ones, total, passed);
    }
    let (mut bit, mut left) = (0, ones - passed);
    for width in [32, 16, 8, 4, 2, 1] {
        let below = (words[word] >> bit & ((1 << width) - 1)).count_ones() as usize;
        let beyond = (bit + width, left.wrapping_sub(below));
        (bit, left) = select_unpredictable(below <= left, beyond, (bit, left));
    }
    64 * word + bit
}
