//! Building a full index, beside version 0.1.0 and beside other suffix sorters.

mod arrays;
mod command;
mod texts;
mod tools;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Parser, ValueEnum};

const THREADS: u16 = 2;

#[derive(Parser)]
struct Options {
    /// The tables to print [default: all]
    parts: Vec<Part>,

    /// How often to run each contender; its best time counts
    #[arg(long, default_value_t = 3)]
    rounds: usize,

    /// Only the texts whose name holds this
    #[arg(long, default_value = "")]
    only: String,

    /// A file of prose or source code, to be built as well
    #[arg(long)]
    corpus: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// The three arrays in memory
    Arrays,
    /// The whole command on genomes
    Genomes,
    /// The whole command on texts that break suffix sorters
    Hard,
    /// The whole command beside slower tools
    Tools,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let wanted = |part| options.parts.is_empty() || options.parts.contains(&part);
    if wanted(Part::Arrays) {
        arrays::run(&options)?;
    }
    if wanted(Part::Genomes) {
        command::run("Genomes", texts::GENOMES, &options)?;
    }
    if wanted(Part::Hard) {
        command::run("Hard texts", texts::HARD, &options)?;
    }
    if wanted(Part::Tools) {
        for name in ["chrx.fa", "pan.fa"]
            .into_iter()
            .filter(|name| name.contains(&options.only))
        {
            tools::run(name, &bench::genome(name)?)?;
        }
    }
    Ok(())
}
