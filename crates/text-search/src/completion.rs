//! Weighted completion: the heaviest strings with a given prefix.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter;
use std::ops::Range;

use rmq_core::{RangeMin, Rmq};

/// A dictionary of weighted strings that completes prefixes, heaviest first.
///
/// The strings with a prefix are a range of the sorted dictionary, and the heaviest is that range's
/// maximum. The next is the maximum of one of the two ranges left over, and so on. So K completions
/// of m letters take O(m log n + K log K), however many strings have the prefix.
///
/// ```
/// use text_search::Completer;
///
/// let genes = Completer::new([("recA", 90), ("rpoB", 70), ("recB", 20), ("recF", 35)]);
/// let best: Vec<_> = genes.complete("rec").take(2).collect();
/// assert_eq!(best, [(&"recA", &90), (&"recF", &35)]);
/// ```
#[derive(Clone, Debug)]
pub struct Completer<S, W> {
    strings: Vec<S>,
    weights: Rmq<Vec<Reverse<W>>>,
}

impl<S: AsRef<[u8]>, W: Ord> Completer<S, W> {
    /// Sorts the entries. A string that is given twice stays two entries.
    pub fn new(entries: impl IntoIterator<Item = (S, W)>) -> Self {
        let mut entries: Vec<_> = entries.into_iter().map(|(s, w)| (s, Reverse(w))).collect();
        entries.sort_by(|(a, _), (b, _)| a.as_ref().cmp(b.as_ref()));
        let (strings, weights): (_, Vec<_>) = entries.into_iter().unzip();
        Self {
            strings,
            weights: Rmq::new(weights),
        }
    }

    /// The entries that start with `prefix`, heaviest first, and in byte order where weights are
    /// equal. Each is found when it is asked for.
    pub fn complete<P: AsRef<[u8]>>(
        &self,
        prefix: P,
    ) -> impl Iterator<Item = (&S, &W)> + use<'_, S, W, P> {
        let prefix = prefix.as_ref();
        let start = self.strings.partition_point(|s| s.as_ref() < prefix);
        let len = self.strings[start..].partition_point(|s| s.as_ref().starts_with(prefix));

        let heaviest = |range: Range<usize>| {
            let best = self.weights.argmin(range.clone())?;
            let Reverse(weight) = &self.weights.values()[best];
            Some((weight, Reverse(best), range.start, range.end))
        };
        let mut ranges = BinaryHeap::from_iter(heaviest(start..start + len));
        iter::from_fn(move || {
            let (weight, Reverse(best), start, end) = ranges.pop()?;
            ranges.extend(heaviest(start..best));
            ranges.extend(heaviest(best + 1..end));
            Some((&self.strings[best], weight))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn completions_equal_filtering_and_sorting() {
        let mut rng = fastrand::Rng::with_seed(4);
        for len in [0, 1, 2, 10, 100, 1000] {
            let entry = |_| {
                let word: String = (0..rng.usize(..6)).map(|_| rng.char('a'..='c')).collect();
                (word, rng.u8(..20))
            };
            let mut entries: Vec<_> = (0..len).map(entry).collect();
            let completer = Completer::new(entries.clone());
            entries.sort_by_key(|(word, weight)| (Reverse(*weight), word.clone()));
            for prefix in ["", "a", "c", "ab", "cca", "abcab", "d", "A"] {
                let expected = entries.iter().filter(|(word, _)| word.starts_with(prefix));
                assert!(completer.complete(prefix).eq(expected.map(|(s, w)| (s, w))));
            }
        }
    }
}
