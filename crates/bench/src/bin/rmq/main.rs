//! Range minima: `Rmq` and `Succinct` beside their peers, and every structure beside the others.

mod batches;
mod catalogue;
mod chart;
mod peers;
mod queries;
mod sdsl;

use std::env;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};
use clap::{Parser, ValueEnum};

#[derive(Parser)]
struct Options {
    /// The tables to print [default: all]
    parts: Vec<Part>,

    /// The array lengths for the peers and the batches
    #[arg(long, default_values_t = [1_000_000, 100_000_000], value_parser = clap::value_parser!(u32).range(4096..))]
    len: Vec<u32>,

    /// Where to draw the catalogue's space-time chart, as SVG
    #[arg(long)]
    chart: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Peers,
    Batches,
    Catalogue,
}

fn main() -> Result<()> {
    let options = Options::parse();
    if env::var_os("GLIBC_TUNABLES").is_none() {
        // This puts every contender's large allocations on huge pages. glibc reads it at start-up.
        let mut again = Command::new(env::current_exe()?);
        again
            .args(env::args_os().skip(1))
            .env("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1");
        ensure!(again.status()?.success(), "the benchmark failed");
        return Ok(());
    }
    let wanted = |part| options.parts.is_empty() || options.parts.contains(&part);
    if wanted(Part::Peers) {
        peers::run(&options.len)?;
    }
    if wanted(Part::Batches) {
        batches::run(&options.len)?;
    }
    if wanted(Part::Catalogue) {
        let points = catalogue::run()?;
        if let Some(path) = options.chart {
            std::fs::write(path, chart::draw(&points)?)?;
        }
    }
    Ok(())
}
