//! Longest previous factors and the LZ77 parse (Crochemore and Ilie; Kärkkäinen, Kempa and Puglisi).
//!
//! Of the suffixes that start before a position, the one that shares most with it is the nearest in
//! the suffix array on one side or the other.

use std::iter;

use rayon::prelude::*;

use super::{ArrayBuf, Integer, Sequence};
use crate::Result;
use crate::storage::array::{Column, either_width};
use crate::storage::word::Word;
use crate::system::pages::Pages;
use crate::system::prefetch::prefetch;
use crate::text::{common_beyond, common_integers};

/// How many entries ahead a pass prefetches.
const AHEAD: usize = 32;

/// A phrase of the LZ77 parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Factor {
    /// Its first position.
    pub start: usize,
    /// Its number of letters.
    pub len: usize,
    /// The start of an earlier copy, which may overlap it; `None` for a single new letter.
    pub source: Option<usize>,
}

/// For each position, the length of the longest substring that starts there and also starts
/// earlier. The two may overlap. O(n).
pub fn longest_previous_factors(sequence: &(impl Sequence + ?Sized)) -> Result<ArrayBuf> {
    let (neighbours, separated) = (earlier_neighbours(sequence)?, sequence.records().len() > 1);
    either_width!(Column, &neighbours.0, neighbours => {
        longer_prefixes(&sequence.letters(), separated, neighbours.as_chunks().0)
    })
}

/// The greedy LZ77 parse: each factor is the longest previous factor at its start, or a new letter.
/// Separators are in no factor. O(n).
///
/// ```
/// let factors = text_index::arrays::lz77(b"banana")?.map(|factor| (factor.len, factor.source));
/// assert!(factors.eq([(1, None), (1, None), (1, None), (3, Some(1))]));
/// # Ok::<(), text_index::Error>(())
/// ```
pub fn lz77(sequence: &(impl Sequence + ?Sized)) -> Result<impl Iterator<Item = Factor>> {
    let (neighbours, mut records) = (earlier_neighbours(sequence)?, sequence.records());
    let (text, separated, mut rest) = (sequence.letters(), records.len() > 1, 0..0);
    Ok(iter::from_fn(move || {
        while rest.is_empty() {
            rest = records.next()?;
        }
        let start = rest.start;
        let sources = [0, 1].map(|side| neighbours.get(2 * start + side).checked_sub(1));
        sources
            .iter()
            .flatten()
            .for_each(|&source| prefetch(&text, source));
        let common = |source: usize| common_integers(&text[start..], &text[source..], separated);
        let copies = sources.map(|source| (source.map_or(0, common), source));
        let (len, source) = match copies[0].max(copies[1]) {
            (0, _) => (1, None),
            longer => longer,
        };
        rest.start += len;
        Some(Factor { start, len, source })
    }))
}

/// Two entries for each position: the nearest suffixes before and after it in sorted order that
/// start earlier in the text. Each is one more than its start, or 0 if there is none.
fn earlier_neighbours(sequence: &(impl Sequence + ?Sized)) -> Result<ArrayBuf> {
    fn of<W: Word>(sa: &[W]) -> Result<ArrayBuf> {
        let mut neighbours = Pages::<W>::zeroed(2 * sa.len())?;
        let shared = W::share(&mut neighbours);
        let pieces = sa.par_chunks(1 << 16);
        let open: Vec<W> = pieces
            .flat_map_iter(|piece| settle_peaks(piece, shared))
            .collect();
        // What is left at last falls to position 0, and then rises.
        for pair in settle_peaks(&open, shared).windows(2) {
            match (pair[0].get(), pair[1].get()) {
                (left, right) if left < right => W::store(&shared[2 * right], left + 1),
                (left, right) => W::store(&shared[2 * left + 1], right + 1),
            }
        }
        Ok(ArrayBuf::new(neighbours))
    }
    sequence.verify()?;
    either_width!(Column, &sequence.sa()?.0, sa => of(sa))
}

/// Stores the neighbours of the suffixes that have both among `suffixes`, and gives the others.
/// Leaving the former out changes the neighbours of none of the latter.
fn settle_peaks<W: Word>(suffixes: &[W], neighbours: &[W::Shared]) -> Vec<W> {
    let (mut open, mut rising) = (Vec::new(), Vec::<W>::new());
    for (k, &suffix) in suffixes.iter().enumerate() {
        prefetch(
            neighbours,
            suffixes.get(k + AHEAD).map_or(0, |later| 2 * later.get()),
        );
        while let Some(peak) = rising.pop_if(|top| *top > suffix) {
            let Some(before) = rising.last() else {
                open.push(peak);
                break;
            };
            W::store(&neighbours[2 * peak.get()], before.get() + 1);
            W::store(&neighbours[2 * peak.get() + 1], suffix.get() + 1);
        }
        rising.push(suffix);
    }
    open.append(&mut rising);
    open
}

/// The longer of each position's common prefixes with its two neighbours. On either side that is
/// at most one less than at the position before, which keeps the time linear.
fn longer_prefixes<T: Integer, W: Word>(
    text: &[T],
    separated: bool,
    neighbours: &[[W; 2]],
) -> Result<ArrayBuf> {
    let mut lengths = Pages::<W>::zeroed(text.len())?;
    let piece = text.len().div_ceil(8 * rayon::current_num_threads()).max(1);
    lengths
        .par_chunks_mut(piece)
        .enumerate()
        .for_each(|(number, lengths)| {
            let mut common = [0usize; 2];
            for (position, length) in (number * piece..).zip(lengths) {
                for side in 0..2 {
                    prefetch(
                        text,
                        neighbours
                            .get(position + AHEAD)
                            .map_or(0, |later| later[side].get()),
                    );
                    common[side] =
                        neighbours[position][side]
                            .get()
                            .checked_sub(1)
                            .map_or(0, |source| {
                                let known = common[side].saturating_sub(1);
                                common_beyond(&text[position..], &text[source..], known, separated)
                            });
                }
                *length = W::new(common[0].max(common[1]));
            }
        });
    Ok(ArrayBuf::new(lengths))
}
