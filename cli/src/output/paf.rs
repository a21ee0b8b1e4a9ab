//! Matches as PAF, the format of minimap2.

use text_index::Records;
use text_search::Match;

use crate::output::locator::Locator;
use crate::output::{Cell, Output, WriteError};

/// PAF's value for a mapping quality that is not known.
const NO_QUALITY: usize = 255;

/// Prints the twelve standard columns. PAF has no header line, and always counts from 0.
pub fn print(
    mut output: Output,
    records: [&Records; 2],
    matches: impl Iterator<Item = Match>,
) -> Result<(), WriteError> {
    output.bare_table(&[
        "query",
        "query_length",
        "query_start",
        "query_end",
        "strand",
        "target",
        "target_length",
        "target_start",
        "target_end",
        "matches",
        "length",
        "quality",
    ]);
    let [mut targets, mut queries] = records.map(Locator::new);
    for found in matches {
        let (query, query_range) = queries.locate(found.query_range());
        let (target, target_range) = targets.locate(found.reference_range());
        output.row(&[
            Cell::Text(query.name),
            Cell::Number(query.len),
            Cell::Number(query_range.start),
            Cell::Number(query_range.end),
            Cell::Text(found.strand.as_str()),
            Cell::Text(target.name),
            Cell::Number(target.len),
            Cell::Number(target_range.start),
            Cell::Number(target_range.end),
            Cell::Number(found.len),
            Cell::Number(found.len),
            Cell::Number(NO_QUALITY),
        ])?;
    }
    output.flush()
}
