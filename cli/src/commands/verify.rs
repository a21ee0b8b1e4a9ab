use anyhow::{Context, Result};

use crate::flags::Common;
use crate::output::Cell;
use crate::output::progress::Bar;

/// Check every byte of an index against its checksums
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Result<()> {
    let index = args.common.open()?;
    let file = index.file().context("the index has no file")?;
    let bar = Bar::new(args.common.quiet);
    bar.start("verifying", 0);
    file.verify()?;
    bar.clear();

    let mut output = args.common.output();
    output.bare_table(&["index", "status"]);
    output.row(&[Cell::Text(&file.path().to_string_lossy()), Cell::Text("ok")])?;
    Ok(output.flush()?)
}
