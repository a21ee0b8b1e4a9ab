use anyhow::Result;

use crate::flags::{Common, Subject};
use crate::output::description;

/// Describe an index and list its records
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index info genome.fa.lce
  lce-index info | grep -v '^#'    only the records: name, start, length")]
pub struct Args {
    #[command(flatten)]
    subject: Subject,
}

pub fn run(args: Args) -> Result<()> {
    let common = Common::from(args.subject);
    let index = common.open_any_on_demand()?;
    let file = index.file()?;
    Ok(description::print(common.output(), &index, file)?)
}
