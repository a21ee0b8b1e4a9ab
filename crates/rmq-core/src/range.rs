//! Turns any `RangeBounds` into positions, by the rules of slice indexing.

use std::ops::{Bound, RangeBounds};

/// The first and last positions of `range`, unless it is empty. Panics where indexing a slice of
/// `len` elements would.
#[inline(always)]
#[track_caller]
pub(crate) fn ends(range: impl RangeBounds<usize>, len: usize) -> Option<(usize, usize)> {
    let (start, end) = half_open(range, len).expect("range bound is past the maximum usize");
    if start < end && end <= len {
        return Some((start, end - 1));
    }
    check_empty(start, end, len);
    None
}

/// As [`ends`], with `None` in place of a panic.
#[inline(always)]
pub(crate) fn checked_ends(range: impl RangeBounds<usize>, len: usize) -> Option<(usize, usize)> {
    let (start, end) = half_open(range, len)?;
    (start < end && end <= len).then(|| (start, end - 1))
}

/// Panics unless a slice of `len` elements has this index.
#[track_caller]
pub(crate) fn check_index(index: usize, len: usize) {
    assert!(
        index < len,
        "index out of bounds: the len is {len} but the index is {index}"
    );
}

#[inline(always)]
fn half_open(range: impl RangeBounds<usize>, len: usize) -> Option<(usize, usize)> {
    let start = match range.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(&before) => before.checked_add(1)?,
        Bound::Unbounded => 0,
    };
    let end = match range.end_bound() {
        Bound::Included(&last) => last.checked_add(1)?,
        Bound::Excluded(&end) => end,
        Bound::Unbounded => len,
    };
    Some((start, end))
}

#[cold]
#[inline(never)]
#[track_caller]
fn check_empty(start: usize, end: usize, len: usize) {
    assert!(
        end <= len,
        "range end index {end} out of range for length {len}"
    );
    assert!(start <= end, "range starts at {start} but ends at {end}");
}
