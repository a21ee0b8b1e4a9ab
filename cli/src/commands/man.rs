use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::CommandFactory;

use crate::Cli;
use crate::output::Output;

/// Print the man page, or write the pages of all commands
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index man | man -l -
  lce-index man --directory ~/.local/share/man/man1")]
pub struct Args {
    /// Write lce-index.1 and a page for each command into this directory
    #[arg(long, value_name = "DIR")]
    directory: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<()> {
    if let Some(directory) = &args.directory {
        return fs::create_dir_all(directory)
            .and_then(|()| clap_mangen::generate_to(Cli::command(), directory))
            .with_context(|| format!("cannot write to {}", directory.display()));
    }
    let mut page = Vec::new();
    clap_mangen::Man::new(Cli::command()).render(&mut page)?;
    let mut output = Output::new(false, false);
    output.bytes(&page)?;
    Ok(output.flush()?)
}
