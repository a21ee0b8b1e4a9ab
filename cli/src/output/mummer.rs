//! Matches as `mummer -c` prints them, for `mummerplot` and `mgaps`.

use text_index::Records;
use text_search::{Match, Strand, Strands};

use crate::output::locator::Locator;
use crate::output::{Output, WriteError, plain};

/// Prints a header for each strand of each record of the query, matched or not, and its rows: the
/// reference's record if it has several, the two starts, counted from 1, and the length. A match
/// on the reverse strand starts at its highest position in the query.
pub fn print(
    mut output: Output,
    [reference, query]: [&Records; 2],
    strands: Strands,
    matches: impl Iterator<Item = Match>,
) -> Result<(), WriteError> {
    // One absurd name should not widen every row.
    const WIDEST_NAME: usize = 256;
    let longest_name = reference.iter().map(|record| record.name.len()).max();
    let name_width = longest_name.unwrap_or(0).min(WIDEST_NAME);

    let mut references = Locator::new(reference);
    let mut matches = matches.peekable();
    for record in query.iter() {
        for strand in strands.iter() {
            let suffix = if strand == Strand::Reverse {
                " Reverse"
            } else {
                ""
            };
            output.bytes(format!("> {}{suffix}\n", plain(record.name)).as_bytes())?;

            let belongs = |found: &Match| found.strand == strand && found.query < record.end();
            while let Some(found) = matches.next_if(belongs) {
                let (holder, range) = references.locate(found.reference_range());
                if reference.len() > 1 {
                    output.bytes(b"  ")?;
                    output.bytes(plain(holder.name).as_bytes())?;
                    pad(
                        &mut output,
                        name_width.saturating_sub(holder.name.len()) + 2,
                    )?;
                }
                let query_start = match strand {
                    Strand::Forward => found.query - record.start + 1,
                    Strand::Reverse => found.query_range().end - record.start,
                };
                column(&mut output, range.start + 1, b"  ")?;
                column(&mut output, query_start, b"  ")?;
                column(&mut output, found.len, b"\n")?;
            }
        }
    }
    output.flush()
}

/// As C's `%8d`, and several times faster than `format!`.
fn column(output: &mut Output, number: usize, end: &[u8]) -> Result<(), WriteError> {
    let digits = number.checked_ilog10().unwrap_or(0) as usize + 1;
    pad(output, 8usize.saturating_sub(digits))?;
    output.number(number);
    output.bytes(end)
}

fn pad(output: &mut Output, spaces: usize) -> Result<(), WriteError> {
    (0..spaces).try_for_each(|_| output.bytes(b" "))
}
