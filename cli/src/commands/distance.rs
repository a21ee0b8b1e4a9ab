use anyhow::Result;
use text_index::input::parse_region;
use text_search::Distance;

use crate::flags::{Common, expect_reads};

/// Print the edit distance between two regions
///
/// That is the fewest letters to substitute, insert and delete to turn one into the other. The time
/// grows with the square of the distance, and hardly with the length of the regions.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index distance chr1:0-5000 chr2:100-5100    two parts of records
  lce-index distance strainA strainB --max 500    two whole records; prints >500 if it is more")]
pub struct Args {
    /// NAME or NAME:START-END
    #[arg(value_name = "REGION")]
    first: String,

    /// The other region
    #[arg(value_name = "REGION")]
    second: String,

    /// Go up to K, however long that takes, and print >K past it [default: give up after a few seconds]
    #[arg(long, value_name = "K")]
    max: Option<usize>,

    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Result<()> {
    let index = args.common.open_on_demand()?;
    let region = |text| parse_region(index.records(), text, args.common.base());
    let (first, second) = (region(&args.first)?, region(&args.second)?);
    expect_reads(&index, (first.len() + second.len()).div_ceil(1 << 12), 1);
    let bar = args.common.progress("measuring the distance", 0);
    let distance = Distance::new(&index).max(args.max).between(first, second)?;
    drop(bar);

    let mut output = args.common.output();
    match (args.common.json, distance) {
        (true, _) => output.json_line(&serde_json::json!({ "distance": distance }))?,
        (false, Some(distance)) => output.bytes(format!("{distance}\n").as_bytes())?,
        (false, None) => output.bytes(format!(">{}\n", args.max.unwrap_or(0)).as_bytes())?,
    }
    Ok(output.flush()?)
}
