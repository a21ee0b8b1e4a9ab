//! Pairs of ranges as BEDPE, the format of `bedtools pairtobed`.

use std::ops::Range;

use text_index::Records;
use text_search::Strand;

use crate::output::locator::Locator;
use crate::output::{Cell, Output, WriteError};

/// Prints two ranges of the same length from the same or different texts, the first on `+`.
pub fn print(
    mut output: Output,
    records: [&Records; 2],
    pairs: impl Iterator<Item = (Range<usize>, Range<usize>, Strand)>,
) -> Result<(), WriteError> {
    output.table(&[
        "record1", "start1", "end1", "record2", "start2", "end2", "name", "length", "strand1",
        "strand2",
    ]);
    let [mut firsts, mut seconds] = records.map(Locator::new);
    for (first, second, strand) in pairs {
        let length = Cell::Number(first.len());
        let [record1, start1, end1] = firsts.bed(first);
        let [record2, start2, end2] = seconds.bed(second);
        output.row(&[
            record1,
            start1,
            end1,
            record2,
            start2,
            end2,
            Cell::Text("."),
            length,
            Cell::Text("+"),
            Cell::Text(strand.as_str()),
        ])?;
    }
    output.flush()
}
