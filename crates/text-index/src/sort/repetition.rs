//! Telling beforehand which sorter will be faster.

pub(super) fn favours_buckets(text: &[u8], _threads: usize) -> bool {
    text.len() >= 1 << 18
}
