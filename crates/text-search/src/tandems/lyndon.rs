//! The candidates for a run's unit: its Lyndon roots.
//!
//! By the runs theorem (Bannai and others), each run of period p has a position i whose next
//! smaller suffix, or else whose next greater suffix, starts at i + p. That gives 2n candidates,
//! and extending each in both directions tells whether it lies in a run.

use std::ops::Range;

use crate::access::{Letters, Window};
use crate::chunks::map_chunks;

/// The letters in a [`Key`], and those looked at on each side of a candidate's ends.
const WORD: usize = 8;

/// Masks that, XORed into the first letters of suffixes, keep their order and reverse it.
const ORDERS: [u64; 2] = [0, u64::MAX];

/// A suffix with its first letters, which nearly always settle a comparison.
#[derive(Clone, Copy)]
struct Key {
    letters: u64,
    position: usize,
}

/// Offers each candidate `i..j` to a function `run(i, j)`, and gives what that makes of them, sorted.
#[derive(Clone, Copy)]
pub(super) struct Roots<'a> {
    text: Letters<'a>,
    /// The length of the shortest run that is wanted.
    min_len: usize,
}

impl<'a> Roots<'a> {
    pub(super) fn new(text: Letters<'a>, min_len: usize) -> Self {
        Self { text, min_len }
    }

    /// For the candidates that lie inside `chunk`.
    pub(super) fn within<T: Ord>(
        &self,
        chunk: Range<usize>,
        run: impl Fn(usize, usize) -> Option<T>,
    ) -> Vec<T> {
        let window = self.window(&chunk);
        let (mut runs, mut waiting) = (Vec::new(), Vec::<Key>::new());
        for order in ORDERS {
            waiting.clear();
            for j in chunk.clone() {
                let key = key(&window, j, order);
                while let Some(earlier) = waiting.pop_if(|it| self.is_less(key, *it, order)) {
                    let i = earlier.position;
                    if self.may_be_root(&window, i, &window, j) {
                        runs.extend(run(i, j));
                    }
                }
                waiting.push(key);
            }
        }
        runs.sort_unstable();
        runs
    }

    /// For the candidates whose ends are in different chunks.
    pub(super) fn between_chunks<T: Ord + Send>(
        &self,
        run: impl Fn(usize, usize) -> Option<T> + Sync,
    ) -> Vec<T> {
        let (len, chunk_len) = (self.text.len(), self.text.tuning.chunk);
        let mut runs = Vec::new();
        for order in ORDERS {
            let least = |chunk| self.falling(&self.window(&chunk), chunk, order).last();
            let minima: Vec<_> = map_chunks(len, chunk_len, least).flatten().collect();
            let leaving = |chunk| self.leaving(chunk, order, &minima, &run);
            runs.extend(map_chunks(len, chunk_len, leaving).flatten());
        }
        runs.sort_unstable();
        runs
    }

    /// The suffixes with no smaller one later in their chunk, from right to left.
    fn falling(
        &self,
        window: &Window,
        chunk: Range<usize>,
        order: u64,
    ) -> impl Iterator<Item = Key> {
        let mut least = key(window, chunk.end - 1, order);
        let earlier = (chunk.start..chunk.end - 1).rev();
        std::iter::once(least).chain(earlier.filter_map(move |i| {
            let key = key(window, i, order);
            self.is_less(key, least, order).then(|| {
                least = key;
                key
            })
        }))
    }

    /// Those suffixes are ever smaller, so one sweep to the right finds the next smaller of each.
    fn leaving<T>(
        &self,
        chunk: Range<usize>,
        order: u64,
        minima: &[Key],
        run: impl Fn(usize, usize) -> Option<T>,
    ) -> Vec<T> {
        let (len, chunk_len) = (self.text.len(), self.text.tuning.chunk);
        let window = self.window(&chunk);
        // The part of a later chunk that the sweep has still to pass.
        let (mut rest, mut later) = (chunk.end..chunk.end, self.window(&(0..0)));
        let mut runs = Vec::new();
        for least in self.falling(&window, chunk, order) {
            let is_smaller = |key| self.is_less(key, least, order);
            let first = rest.start / chunk_len;
            let Some(skipped) = minima[first..].iter().position(|&min| is_smaller(min)) else {
                break;
            };
            if skipped > 0 || rest.is_empty() {
                let number = first + skipped;
                rest = rest.start.max(number * chunk_len)..len.min((number + 1) * chunk_len);
                later = self.window(&rest);
            }
            let Some(j) = rest.clone().find(|&j| is_smaller(key(&later, j, order))) else {
                break;
            };
            rest.start = j;
            if self.may_be_root(&window, least.position, &later, j) {
                runs.extend(run(least.position, j));
            }
        }
        runs
    }

    fn window(&self, chunk: &Range<usize>) -> Window<'a> {
        self.text
            .window(chunk.start.saturating_sub(WORD)..chunk.end + WORD)
    }

    #[inline(always)]
    fn is_less(&self, a: Key, b: Key, order: u64) -> bool {
        if a.letters == b.letters {
            return self.breaks_tie(a.position, b.position, order);
        }
        a.letters < b.letters
    }

    #[cold]
    fn breaks_tie(&self, i: usize, j: usize, order: u64) -> bool {
        i != j && self.text.compare_suffixes(i, j).is_lt() == (order == 0)
    }

    /// Rules out most candidates by the letters on each side of `i` and `j`.
    #[inline(always)]
    fn may_be_root(&self, near_i: &Window, i: usize, near_j: &Window, j: usize) -> bool {
        let around = |window: &Window, at: usize| {
            let letters = window.from(at.wrapping_sub(WORD)).first_chunk()?;
            Some(u128::from_le_bytes(*letters))
        };
        let (Some(a), Some(b)) = (around(near_i, i), around(near_j, j)) else {
            return true;
        };
        let before = ((a ^ b) as u64).leading_zeros() as usize / 8;
        let after = (((a ^ b) >> 64) as u64).trailing_zeros() as usize / 8;
        let period = j - i;
        let needed = period.max(self.min_len.saturating_sub(period));
        (before < period) & ((before == WORD) | (after == WORD) | (before + after >= needed))
    }
}

#[inline(always)]
fn key(window: &Window, position: usize, order: u64) -> Key {
    let rest = window.from(position);
    let first = rest.first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [0; WORD];
        padded[..rest.len()].copy_from_slice(rest);
        padded
    });
    let letters = u64::from_be_bytes(first) ^ order;
    Key { letters, position }
}
