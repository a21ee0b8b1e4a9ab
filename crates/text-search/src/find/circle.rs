//! Reading a record as a circle.

use std::ops::Range;

use crate::access::Letters;

/// Replaces `letters` with those at `offsets` into a record that repeats for ever, both ways. An
/// empty record has none.
#[inline]
pub(super) fn read_circle(
    text: &Letters,
    record: &Range<usize>,
    offsets: Range<isize>,
    letters: &mut Vec<u8>,
) {
    letters.clear();
    let Some(offset) = offsets.start.checked_rem_euclid(record.len() as isize) else {
        return;
    };
    let mut start = record.start + offset as usize;
    while letters.len() < offsets.len() {
        let end = record.end.min(start + offsets.len() - letters.len());
        text.with(start..end, |part| letters.extend_from_slice(part));
        start = record.start;
    }
}
