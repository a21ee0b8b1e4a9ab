use anyhow::Result;

use crate::flags::{Common, Subject};
use crate::output::Cell;

/// Check every byte of an index against its checksums
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index verify genome.fa.lce    after copying it")]
pub struct Args {
    #[command(flatten)]
    subject: Subject,
}

pub fn run(args: Args) -> Result<()> {
    let common = Common::from(args.subject);
    let index = common.open_any()?;
    let file = index.file()?;
    let bar = common.progress("verifying", 0);
    file.verify()?;
    bar.clear();

    let mut output = common.output();
    output.bare_table(&["index", "status"]);
    output.row(&[Cell::Text(&file.path().to_string_lossy()), Cell::Text("ok")])?;
    Ok(output.flush()?)
}
