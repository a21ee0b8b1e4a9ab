use anyhow::Result;

use crate::flags::Common;
use crate::output::Cell;

/// Print one of the index's arrays, one integer a line
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index dump sa > sa.txt    the suffix array")]
pub struct Args {
    /// The array to print
    array: ArrayName,

    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ArrayName {
    /// Every position, in the order of the suffixes that start there
    Sa,
    /// For each position, its place in that order
    Rank,
    /// For each suffix in that order, the letters it shares with the one before
    Lcp,
}

pub fn run(args: Args) -> Result<()> {
    let index = args.common.open_full()?;
    let (column, array, cell): (_, _, fn(_) -> _) = match args.array {
        ArrayName::Sa => (&["sa"], index.sa()?, Cell::Start),
        ArrayName::Rank => (&["rank"], index.rank()?, Cell::Start),
        ArrayName::Lcp => (&["lcp"], index.lcp()?.values(), Cell::Number),
    };
    let mut output = args.common.output();
    output.bare_table(column);
    for value in array.iter() {
        output.row(&[cell(value)])?;
    }
    Ok(output.flush()?)
}
