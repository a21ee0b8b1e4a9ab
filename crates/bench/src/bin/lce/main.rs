//! LCE queries in the library and on the command line, beside their peers.

mod commands;
mod queries;
mod scan;

use anyhow::Result;
use clap::{Parser, ValueEnum};

#[derive(Parser)]
struct Options {
    /// The tables to print [default: all]
    parts: Vec<Part>,

    /// The genomes, from datasets/fetch
    #[arg(long, default_values = ["chrx.fa", "pan.fa"])]
    genome: Vec<String>,

    /// Leave out the slowest peers and the dependent queries
    #[arg(long)]
    quick: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Queries,
    Commands,
}

fn main() -> Result<()> {
    let options = Options::parse();
    let wanted = |part| options.parts.is_empty() || options.parts.contains(&part);
    for name in &options.genome {
        let path = bench::genome(name)?;
        if wanted(Part::Queries) {
            queries::run(name, &path, options.quick)?;
        }
        if wanted(Part::Commands) {
            commands::run(name, &path)?;
        }
    }
    Ok(())
}
