//! The compact index and the bounded build: the tables and proofs of `docs/benchmarks.md`.

mod builds;
mod fm_proof;
mod proofs;
mod queries;
mod synthetic;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
struct Args {
    #[command(subcommand)]
    part: Part,

    /// Where to put texts and indexes while they are needed
    #[arg(long, global = true, default_value_os_t = std::env::temp_dir())]
    scratch: PathBuf,

    /// How often to run each contender; its best time counts
    #[arg(long, global = true, default_value_t = 3)]
    rounds: usize,
}

#[derive(clap::Subcommand)]
enum Part {
    /// Time and memory of the three builds, and of GenomeTools within the same memory
    Builds {
        /// Leave GenomeTools out
        #[arg(long)]
        no_peer: bool,
    },
    /// Build time of ten times the text
    Growth,
    /// Queries on a compact index beside a full one
    Queries,
    /// Build the compact index of a synthetic genome, and check a million pairs
    ProveCompact {
        /// The genome's length, such as 3.1e9
        letters: f64,
    },
    /// Build the fm index of a synthetic genome, check its ranks, and run and check four searches
    ProveFm {
        /// The genome's length, such as 3.1e9
        letters: f64,
        /// Leave out `match` and `plot`, which need a second genome in memory and on disk
        #[arg(long)]
        no_match: bool,
    },
    /// Build the full index of a synthetic genome within a budget, and check a million neighbours
    ProveFull {
        /// The genome's length, such as 2.2e9
        letters: f64,
        /// Passed on to the build
        #[arg(long, default_value = "8G")]
        memory: String,
    },
}

fn main() -> Result<()> {
    let args = Args::parse();
    let scratch = tempfile::tempdir_in(&args.scratch)?;
    let site = builds::Site {
        cli: bench::cli()?,
        directory: scratch.path().to_owned(),
        rounds: args.rounds,
    };
    match args.part {
        Part::Builds { no_peer } => builds::genomes(&site, !no_peer),
        Part::Growth => builds::growth(&site),
        Part::Queries => queries::run(&site),
        Part::ProveCompact { letters } => proofs::compact(&site, letters as usize),
        Part::ProveFm { letters, no_match } => fm_proof::run(&site, letters as usize, !no_match),
        Part::ProveFull { letters, memory } => proofs::full(&site, letters as usize, &memory),
    }
}
