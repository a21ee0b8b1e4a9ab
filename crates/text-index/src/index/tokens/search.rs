//! Finding n-grams, by binary search in the suffix array.

use std::cmp::Ordering;
use std::ops::Range;

use super::{TokenIndex, with_full};
use crate::kinds::full::Full;
use crate::system::prefetch::prefetch;
use crate::text::Code;

/// The searches that go side by side, so that their cache misses overlap.
const GROUP: usize = 32;

impl TokenIndex {
    /// How often `ngram` occurs, within documents. The empty one occurs at every token.
    /// O(length × log n).
    pub fn count<T: Copy + Into<u32>>(&self, ngram: &[T]) -> usize {
        self.ranks(ngram).len()
    }

    /// Sets `counts[k]` to the [`count`](Self::count) of `ngrams[k]`, on the calling thread.
    /// Several times faster than single calls, because it prefetches.
    ///
    /// # Panics
    /// If the slices differ in length.
    #[track_caller]
    pub fn count_batch<T: Copy + Into<u32>>(
        &self,
        ngrams: &[impl AsRef<[T]>],
        counts: &mut [usize],
    ) {
        assert_eq!(ngrams.len(), counts.len(), "each n-gram needs one count");
        for (ngrams, counts) in ngrams.chunks(GROUP).zip(counts.chunks_mut(GROUP)) {
            self.search(ngrams, |k, ranks| counts[k] = ranks.len());
        }
    }

    /// The positions at which `ngram` starts, in increasing order.
    pub fn find<T: Copy + Into<u32>>(&self, ngram: &[T]) -> Vec<usize> {
        let positions = self.sa().slice(self.ranks(ngram)).iter();
        let mut positions: Vec<_> = positions
            .map(|position| position.min(self.len() - 1))
            .collect();
        positions.sort_unstable();
        positions
    }

    /// Each token that follows `ngram` in some document, in increasing order, with how often it
    /// does. It takes O(log n) for each, however often that is.
    pub fn next_counts<T: Copy + Into<u32>>(&self, ngram: &[T]) -> Vec<(u32, usize)> {
        let (mut ranks, mut counts) = (self.ranks(ngram), Vec::new());
        let code_at = |rank: usize| -> u32 {
            let position = self.sa().get(rank).saturating_add(ngram.len());
            with_full!(self, full => full.text.get(position).map_or(0, |&code| Code::get(code)))
        };
        while !ranks.is_empty() {
            let code = code_at(ranks.start);
            let continues =
                |count: usize| count < ranks.len() && code_at(ranks.start + count) == code;
            let (mut last, mut step) = (0, 1);
            while continues(last + step) {
                (last, step) = (last + step, 2 * step);
            }
            while step > 1 {
                step /= 2;
                last += step * usize::from(continues(last + step));
            }
            if code != 0 {
                counts.push((self.coding.decode(code), last + 1));
            }
            ranks.start += last + 1;
        }
        counts
    }

    fn ranks<T: Copy + Into<u32>>(&self, ngram: &[T]) -> Range<usize> {
        let mut found = 0..0;
        self.search(&[ngram], |_, ranks| found = ranks);
        found
    }

    /// Gives `found` the number of each of up to [`GROUP`] n-grams, and the suffixes that it starts.
    fn search<T: Copy + Into<u32>>(
        &self,
        ngrams: &[impl AsRef<[T]>],
        mut found: impl FnMut(usize, Range<usize>),
    ) {
        let encode = |&token: &T| self.coding.encode(token.into());
        let bounds = with_full!(self, full => bounds(full, ngrams, encode));
        for (k, (ngram, [start, end])) in ngrams.iter().zip(bounds).enumerate() {
            let ranks = match ngram.as_ref() {
                // The separators sort first.
                [] => self.len() - self.records().letters()..self.len(),
                ngram if ngram.iter().any(|&token| token.into() == self.coding.gap) => 0..0,
                _ => start..end.max(start),
            };
            found(k, ranks);
        }
    }
}

/// For each n-gram, the number of suffixes that are below it, and that are below it or start with
/// it. Every search takes the same steps, and the two of an n-gram are one until they part.
fn bounds<C: Code, T>(
    full: &Full<C>,
    ngrams: &[impl AsRef<[T]>],
    encode: impl Fn(&T) -> u32,
) -> [[usize; 2]; GROUP] {
    let (text, sa) = (&*full.text, full.sa.array());
    let compare = |position: usize, ngram: &[T]| {
        let suffix = text.get(position..).unwrap_or_default();
        let mut orders = suffix
            .iter()
            .zip(ngram)
            .map(|(&code, token)| code.get().cmp(&encode(token)));
        let ended = || suffix.len().cmp(&ngram.len()).min(Ordering::Equal);
        orders.find(|order| order.is_ne()).unwrap_or_else(ended)
    };
    let (mut bounds, mut positions) = ([[0; 2]; GROUP], [[0; 2]; GROUP]);
    // Each bound is one of the `choices` values from its present one on.
    let mut choices = sa.len() + 1;
    while choices > 1 {
        let half = choices / 2;
        choices -= half;
        for (bounds, positions) in bounds.iter().zip(&mut positions).take(ngrams.len()) {
            *positions = bounds.map(|bound| sa.get(bound + half - 1));
            positions
                .iter()
                .for_each(|&position| prefetch(text, position));
        }
        for ((ngram, bounds), [first, second]) in ngrams.iter().zip(&mut bounds).zip(positions) {
            let order = compare(first, ngram.as_ref());
            let other = if first == second {
                order
            } else {
                compare(second, ngram.as_ref())
            };
            bounds[0] += half * usize::from(order.is_lt());
            bounds[1] += half * usize::from(other.is_le());
            bounds
                .iter()
                .for_each(|bound| sa.prefetch((bound + choices / 2).wrapping_sub(1)));
        }
    }
    bounds
}
