//! The least excess of a stretch of parentheses, a byte at a time.

/// An excess in the high half and an offset in the low, so that `min` finds the leftmost least.
type Packed = i32;

const OFFSET_BITS: u32 = 16;

/// What each byte does to a packed excess and offset: at its lowest point, and by its end.
static STEPS: [[Packed; 2]; 256] = {
    let mut steps = [[Packed::MAX, 0]; 256];
    let mut index = 0;
    while index < 256 * 8 {
        let (byte, bit) = (index / 8, index % 8);
        let [lowest, end] = &mut steps[byte];
        *end += (if byte >> bit & 1 == 0 { 1 } else { -1 } << OFFSET_BITS) + 1;
        if *end < *lowest {
            *lowest = *end;
        }
        index += 1;
    }
    steps
};

/// The least excess of any prefix of the bits `first..=last`, and the length of the shortest such
/// prefix. There are under 2¹⁵ bits, and a word follows the last.
#[inline(always)]
pub(super) fn least(words: &[u64], first: usize, last: usize) -> (isize, usize) {
    let (mut lowest, mut current) = (Packed::MAX, 0);
    let mut left = last - first + 1;
    for pair in words[first / 64..].windows(2) {
        let mut bits = ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> (first % 64)) as u64;
        if left < 64 {
            // Opening parentheses in place of what follows can make no new minimum.
            bits &= (1 << left) - 1;
        }
        for byte in bits.to_le_bytes() {
            let [to_lowest, to_end] = STEPS[usize::from(byte)];
            lowest = lowest.min(current + to_lowest);
            current += to_end;
        }
        if left <= 64 {
            break;
        }
        left -= 64;
    }
    ((lowest >> OFFSET_BITS) as isize, usize::from(lowest as u16))
}
