//! Regions of the text as FASTA.

use std::ops::Range;

use text_index::TextIndex;

use crate::output::{Cell, Output, WriteError, plain};

/// Letters on a line of FASTA.
const LINE: usize = 60;
/// Letters unpacked at a time, so that a chromosome needs little memory.
const PIECE: usize = LINE << 12;

/// Prints the letters of each range under its title.
pub fn print<'a>(
    mut output: Output,
    index: &TextIndex,
    regions: impl Iterator<Item = (&'a str, Range<usize>)>,
) -> Result<(), WriteError> {
    output.bare_table(&["region", "letters"]);
    for (title, range) in regions {
        if output.json {
            // One character for each byte, so that offsets hold and no byte is lost.
            let letters: String = index
                .extract(range)
                .iter()
                .map(|&byte| char::from(byte))
                .collect();
            output.row(&[Cell::Text(title), Cell::Text(&letters)])?;
            continue;
        }
        output.bytes(format!(">{}\n", plain(title)).as_bytes())?;
        for start in range.clone().step_by(PIECE) {
            for line in index
                .extract(start..range.end.min(start + PIECE))
                .chunks(LINE)
            {
                output.bytes(line)?;
                output.bytes(b"\n")?;
            }
        }
    }
    output.flush()
}
