//! Turns any `RangeBounds` into positions, by the rules of slice indexing.

use std::ops::{Bound, Range, RangeBounds};

/// The half-open form of `range`. Panics where indexing a slice of `len` elements would.
#[inline(always)]
#[track_caller]
pub(crate) fn resolve(range: impl RangeBounds<usize>, len: usize) -> Range<usize> {
    let start = match range.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(&before) => after(before),
        Bound::Unbounded => 0,
    };
    let end = match range.end_bound() {
        Bound::Included(&last) => after(last),
        Bound::Excluded(&end) => end,
        Bound::Unbounded => len,
    };
    if start > end || end > len {
        out_of_range(start, end, len);
    }
    start..end
}

/// The first and last positions of `range`, unless it is empty. Panics as [`resolve`] does.
#[inline(always)]
#[track_caller]
pub(crate) fn ends(range: impl RangeBounds<usize>, len: usize) -> Option<(usize, usize)> {
    let Range { start, end } = resolve(range, len);
    (start < end).then(|| (start, end - 1))
}

#[inline(always)]
#[track_caller]
fn after(position: usize) -> usize {
    position
        .checked_add(1)
        .expect("range bound is past the maximum usize")
}

#[cold]
#[inline(never)]
#[track_caller]
fn out_of_range(start: usize, end: usize, len: usize) -> ! {
    if end > len {
        panic!("range end index {end} out of range for length {len}");
    }
    panic!("range starts at {start} but ends at {end}");
}
