/// The position of the leftmost minimum of `at(first..=last)`.
#[inline]
pub(crate) fn argmin<K: Ord>(at: impl Fn(usize) -> K, first: usize, last: usize) -> usize {
    (first..last + 1).min_by_key(|&i| at(i)).unwrap_or(first)
}
