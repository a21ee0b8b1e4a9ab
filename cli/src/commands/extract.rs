use anyhow::Result;
use text_index::input::parse_region;

use crate::flags::Common;
use crate::output::{Cell, plain};

/// Letters on a line of FASTA.
const LINE: usize = 60;
/// Letters unpacked at a time, so that a chromosome needs little memory.
const PIECE: usize = LINE << 12;

/// Print records or parts of them as FASTA
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index extract chr1                      a whole record
  lce-index extract chr1:0-100                its first 100 letters
  lce-index extract --one-based chr1:1-100    the same, counted as samtools does")]
pub struct Args {
    /// NAME or NAME:START-END
    #[arg(required = true, value_name = "REGION")]
    regions: Vec<String>,

    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Result<()> {
    let index = args.common.open()?;
    let parse = |region: &String| parse_region(index.records(), region, args.common.base());
    let ranges = args
        .regions
        .iter()
        .map(parse)
        .collect::<Result<Vec<_>, _>>()?;

    let mut output = args.common.output();
    output.bare_table(&["region", "letters"]);
    for (region, range) in args.regions.iter().zip(ranges) {
        if args.common.json {
            // One character for each byte, so that offsets hold and no byte is lost.
            let letters: String = index
                .extract(range)
                .iter()
                .map(|&byte| char::from(byte))
                .collect();
            output.row(&[Cell::Text(region), Cell::Text(&letters)])?;
            continue;
        }
        output.bytes(format!(">{}\n", plain(region)).as_bytes())?;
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
    Ok(output.flush()?)
}
