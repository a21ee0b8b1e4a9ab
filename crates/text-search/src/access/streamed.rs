//! The longest repeat at every position, from one pass over the suffixes in sorted order.

use std::iter;

use text_index::{Builder, TextIndex};

use crate::Result;

/// For each position in turn, `chunk_len` at a time, the length of the longest substring that
/// starts there and elsewhere too. It takes two bits a letter, on an index of any kind.
///
/// From one position to the next the length falls by one at most. So twice the position plus the
/// length always rises, and a set of those sums holds them all.
pub(crate) fn repeated_lens(
    index: &TextIndex,
    chunk_len: usize,
) -> Result<impl Iterator<Item = Vec<usize>> + use<>> {
    let mut sums = vec![0u64; 2 * index.len() / 64 + 1];
    let mut insert = |(position, before): (usize, usize), after: usize| {
        let sum = 2 * position + before.max(after);
        if let Some(word) = sums.get_mut(sum / 64) {
            *word |= 1 << (sum % 64);
        }
    };
    let mut previous = None;
    Builder::new().for_each_sorted(index, |part| {
        for suffix in part.positions.iter().zip(part.lcp) {
            if let Some(previous) = previous.replace(suffix) {
                insert(previous, suffix.1);
            }
        }
        Ok(())
    })?;
    if let Some(last) = previous {
        insert(last, 0);
    }

    let (mut word, mut position) = (0, 0);
    Ok(iter::from_fn(move || {
        let mut lens = Vec::with_capacity(chunk_len + 64);
        while lens.len() < chunk_len && word < sums.len() {
            let mut bits = sums[word];
            while bits != 0 {
                let sum = 64 * word + bits.trailing_zeros() as usize;
                lens.push(sum.saturating_sub(2 * position));
                (bits, position) = (bits & (bits - 1), position + 1);
            }
            word += 1;
        }
        (!lens.is_empty()).then_some(lens)
    }))
}
