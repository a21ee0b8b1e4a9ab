//! Ruling out most centres, many at a time.

use std::array;
use std::ops::Range;

use text_index::Alphabet::Dna;

use super::{Centre, Palindromes};
use crate::access::Letters;
use crate::dna::is_base;

/// How many centres are tested together. The loops over them are vectorised.
pub(super) const LANES: usize = 64;

/// The centres in `chunk`, in order, around which some window of the innermost letters of an arm
/// has few enough mismatches.
pub(super) fn promising(text: &Letters, chunk: Range<usize>, wanted: &Palindromes) -> Vec<Centre> {
    // A longer window would rule out little more, and its count has to fit a byte.
    let selective = wanted.mismatches.saturating_mul(2).saturating_add(24);
    let window = wanted.min_arm.min(selective).min(u8::MAX.into());
    let needed = window.saturating_sub(wanted.mismatches) as u8;

    // Two copies of the letters around the chunk, equal exactly where they pair.
    let reach = wanted.max_gap / 2 + window + 1;
    let padding = reach.saturating_sub(chunk.start);
    let around = chunk.start + padding - reach..text.len().min(chunk.end + reach);
    let len = chunk.len() + LANES + 2 * reach;
    let (left, right) = text.with(around, |letters| {
        let left = spelled(letters, |x| Dna.complement(x), 0, padding, len);
        (left, spelled(letters, |x| Dna.respell(x), 1, padding, len))
    });

    let mut centres = Vec::new();
    for first in chunk.clone().step_by(LANES) {
        let middle = first - chunk.start + reach;
        let best = [0, 1].map(|odd| {
            let depths = wanted.max_gap.checked_sub(odd)? / 2 + 1;
            let (left, right) = (&left[..middle + LANES - 1], &right[middle + odd..]);
            Some(most_pairs(left, right, window, depths))
        });
        let most = |counts: &[u8; LANES]| counts.iter().fold(0, |most, &count| count.max(most));
        if best.iter().flatten().all(|counts| most(counts) < needed) {
            continue;
        }
        for (lane, position) in (first..chunk.end).take(LANES).enumerate() {
            for (odd, counts) in best.iter().enumerate() {
                if counts.as_ref().is_some_and(|counts| counts[lane] >= needed) {
                    centres.push(Centre { position, odd });
                }
            }
        }
    }
    centres
}

/// `len` bytes: `padding` times `other`, then the bases as `spell` has them, and `other` for the rest.
#[inline]
fn spelled(
    letters: &[u8],
    spell: impl Fn(u8) -> u8,
    other: u8,
    padding: usize,
    len: usize,
) -> Vec<u8> {
    let mut copy = vec![other; padding];
    copy.extend(
        letters
            .iter()
            .map(|&x| if is_base(x) { spell(x) } else { other }),
    );
    copy.resize(len, other);
    copy
}

/// For each lane, the most pairs in a window that starts at one of the first `depths` depths. At
/// depth 0 the lanes are the last letters of `left` and the first of `right`.
#[inline]
fn most_pairs(left: &[u8], right: &[u8], window: usize, depths: usize) -> [u8; LANES] {
    let pairs_at = |depth: usize| -> [u8; LANES] {
        let left = &left[left.len() - LANES - depth..][..LANES];
        let right = &right[depth..][..LANES];
        array::from_fn(|lane| u8::from(left[lane] == right[lane]))
    };
    let mut count = [0u8; LANES];
    for depth in 0..window {
        let entering = pairs_at(depth);
        count = array::from_fn(|lane| count[lane] + entering[lane]);
    }
    let mut most = count;
    for depth in 0..depths - 1 {
        let (leaving, entering) = (pairs_at(depth), pairs_at(depth + window));
        count = array::from_fn(|lane| count[lane] - leaving[lane] + entering[lane]);
        most = array::from_fn(|lane| most[lane].max(count[lane]));
    }
    most
}
