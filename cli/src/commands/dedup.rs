use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, bail};
use indicatif::{HumanBytes, HumanCount};
use text_search::{Dedup, DedupSummary, Error};

use crate::flags::{Threads, size};
use crate::output::Output;
use crate::output::message::{self, count};
use crate::output::progress::Bar;
use crate::signals;

/// Copy JSON Lines without the passages that have occurred before
///
/// A character goes if it lies in N bytes of text that also occur earlier, in the same document or
/// another. Every document keeps its line and its other fields. No index is needed.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index dedup web.jsonl -l 100 -o clean.jsonl
  lce-index dedup part-*.jsonl.gz -l 100 -o clean.jsonl.zst --memory 8G
  lce-index dedup code.jsonl -l 200 -o clean.jsonl --text-field content")]
pub struct Args {
    /// JSON Lines, plain or compressed, read as one corpus; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The fewest bytes in a passage to remove
    #[arg(short = 'l', long, value_name = "N")]
    min_length: NonZeroUsize,

    /// Where to write the documents; compressed if it ends in .gz, .zst, .bz2 or .xz
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// The field that holds the document
    #[arg(long, value_name = "FIELD", default_value = "text")]
    text_field: String,

    /// The most memory to use, such as 8G or 500M [default: what is available]
    #[arg(long, value_name = "SIZE", value_parser = size::parse)]
    memory: Option<u64>,

    #[command(flatten)]
    threads: Threads,

    /// Print the summary as JSON, on standard output
    #[arg(long)]
    json: bool,

    /// Print no progress or summary; warnings and errors still show
    #[arg(short, long)]
    quiet: bool,
}

pub fn run(args: Args) -> Result<()> {
    let started = Instant::now();
    if args.output == Path::new("-") {
        bail!(
            "the output appears whole or not at all, so it cannot be standard output; give -o a path"
        );
    }
    signals::clean_up_on_signal().context("cannot watch for signals")?;
    let dedup = Dedup::new(args.min_length.get()).text_field(&args.text_field);
    let dedup = args.memory.into_iter().fold(dedup, Dedup::memory);

    let bar = Bar::new(args.quiet);
    bar.start("removing repeats", 0);
    let summary = args.threads.install(|| {
        dedup
            .run(&args.files, &args.output)
            .map_err(|error| match error {
                Error::Index(error) => size::explain(error, args.memory),
                error => error.into(),
            })
    })?;
    bar.clear();

    if args.json {
        let mut output = Output::new(true, false);
        output.json_line(&serde_json::Value::from_iter(summary.counts()))?;
        output.flush()?;
    } else if !args.quiet {
        let (path, seconds) = (args.output.display(), started.elapsed().as_secs_f64());
        message::note(format_args!(
            "{}\nWrote {path} in {seconds:.2} s.",
            describe(summary)
        ));
    }
    Ok(())
}

fn describe(summary: DedupSummary) -> String {
    format!(
        "Removed {} of {} ({:.1}%) in {}.\nChanged {} of {}, and left {} empty.",
        HumanBytes(summary.removed_bytes as u64),
        HumanBytes(summary.bytes as u64),
        100.0 * summary.removed_bytes as f64 / summary.bytes.max(1) as f64,
        count(summary.removed_ranges, "range"),
        HumanCount(summary.changed_documents as u64),
        count(summary.documents, "document"),
        HumanCount(summary.emptied_documents as u64),
    )
}
