use anyhow::{Context, Result};

use crate::flags::Common;
use crate::output::description;

/// Describe an index and list its records
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Result<()> {
    let index = args.common.open()?;
    let file = index.file().context("the index has no file")?;
    Ok(description::print(args.common.output(), &index, file)?)
}
