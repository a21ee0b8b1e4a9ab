//! Searches on the smaller kinds of index: beside the full kind, the release, genedex, e-mem and sdsl.

mod commands;
mod patterns;
mod tree;

use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
struct Args {
    /// The tables to print [default: all]
    #[arg(value_parser = ["patterns", "commands", "seeds", "tree"])]
    tables: Vec<String>,
    /// The genome: one record, with no repeat so common that listing it takes all day
    #[arg(long, default_value = "chrx.fa")]
    genome: String,
    /// The runs of each contender; the best counts
    #[arg(long, default_value_t = 3)]
    rounds: usize,
    /// Keep inputs and indexes here, and use those of an earlier run
    #[arg(long)]
    directory: Option<PathBuf>,
    /// The command to time [default: this checkout's, built now]
    #[arg(long)]
    command: Option<PathBuf>,
}

fn main() -> Result<()> {
    let args = Args::parse();
    let wanted = |name| args.tables.is_empty() || args.tables.iter().any(|table| table == name);
    let scratch = tempfile::tempdir()?;
    let directory = args.directory.unwrap_or_else(|| scratch.path().into());
    fs::create_dir_all(&directory)?;
    let cli = args.command.map_or_else(bench::cli, Ok)?.canonicalize()?;
    let genome = bench::genome(&args.genome)?;
    let bench = commands::Bench::new(cli, &genome, directory.canonicalize()?, args.rounds)?;
    if wanted("patterns") {
        patterns::beside_genedex(&bench.directory, args.rounds)?;
    }
    if wanted("commands") {
        bench.fm_beside_full()?;
    }
    if wanted("seeds") {
        bench.two_genomes()?;
    }
    if wanted("tree") {
        tree::beside_sdsl(&bench.directory, args.rounds)?;
    }
    Ok(())
}
