use anyhow::Result;
use text_index::input::parse_region;

use crate::flags::Common;
use crate::output::fasta;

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
    let index = args.common.open_on_demand()?;
    let parse = |region: &String| parse_region(index.records(), region, args.common.base());
    let ranges = args
        .regions
        .iter()
        .map(parse)
        .collect::<Result<Vec<_>, _>>()?;

    let regions = args.regions.iter().map(String::as_str).zip(ranges);
    Ok(fasta::print(args.common.output(), &index, regions)?)
}
