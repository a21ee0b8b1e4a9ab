use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use text_index::input::{PatternBatch, PatternOptions};
use text_search::{Finder, Strands};

use crate::flags::{Common, Threads, WrongCall, expect_reads, is_typed, one_of, refuse_compact};
use crate::output::message;
use crate::output::occurrences::Report;

/// Print where patterns occur, as BED
///
/// Rows come pattern by pattern, then by position, then by strand. Without --iupac, letters are
/// compared literally: N matches only N. Patterns are upper-cased if the text was, and T and U
/// stand for each other.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index find GAATTC                            every EcoRI site
  lce-index find --count GATC GCTGGTGG             how often each occurs
  lce-index find --strand both --mismatches 2 --patterns primers.fa
  lce-index find --strand both --iupac AGAGTTTGATCMTGGCTCAG
  lce-index find --strand both -k 3 --pam NGG GGTGAGTGAGTGTGTGCGTG
  lce-index find --records TTAGGGTTAGGG            the records that hold it
  lce-index find --top 5 TTAGGG                    the five that hold it most often")]
pub struct Args {
    /// The letters to look for
    #[arg(value_name = "PATTERN", required_unless_present = "patterns")]
    words: Vec<OsString>,

    /// Read patterns from FASTA, FASTQ, a table, or one a line; - is standard input
    #[arg(short, long, value_name = "FILE")]
    patterns: Option<PathBuf>,

    /// The table's column of patterns, by its label or its number from 1
    #[arg(long, value_name = "C", requires = "patterns")]
    column: Option<String>,

    /// The table's column of names, likewise
    #[arg(long, value_name = "C", requires = "patterns")]
    name_column: Option<String>,

    /// Print how many occurrences there are; with --records, how many in each record
    #[arg(short, long)]
    count: bool,

    /// Print each record that holds the pattern, once
    #[arg(long)]
    records: bool,

    /// Print the K records with the most occurrences, most first
    #[arg(long, value_name = "K")]
    top: Option<NonZeroUsize>,

    /// The strands to search; a site that matches on both counts twice [default: forward]
    #[arg(long, value_parser = one_of(Strands::ALL))]
    strand: Option<Strands>,

    /// Allow up to K letters to differ
    #[arg(short = 'k', long, value_name = "K", default_value_t = 0)]
    mismatches: usize,

    /// Allow up to K substitutions, insertions and deletions; the mismatches column then counts them
    #[arg(
        long,
        value_name = "K",
        default_value_t = 0,
        conflicts_with = "mismatches"
    )]
    edits: usize,

    /// Let an IUPAC code in a pattern match any of its bases; N in the text then matches nothing
    #[arg(long)]
    iupac: bool,

    /// Keep the sites that are followed on their strand by SEQ, such as NGG; rows leave it out
    #[arg(long, value_name = "SEQ")]
    pam: Option<String>,

    /// Keep the sites that are preceded on their strand by SEQ, such as TTTV
    #[arg(long, value_name = "SEQ")]
    pam_before: Option<String>,

    /// Take each record for a circle; a row across the origin ends past the record's length
    #[arg(long)]
    circular: bool,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Result<()> {
    if args.words.iter().any(|word| word.is_empty()) {
        return Err(WrongCall("a pattern cannot be empty".into()).into());
    }
    let index = refuse_compact(args.common.open_on_demand()?)?;
    let is_typed = args.patterns.as_deref().is_some_and(is_typed);
    let _bar = (!is_typed).then(|| args.common.progress("searching", 0));
    let mut finder = Finder::new(&index)?
        .mismatches(args.mismatches)
        .edits(args.edits)
        .iupac(args.iupac)?
        .pam(args.pam.as_deref().unwrap_or_default())?
        .pam_before(args.pam_before.as_deref().unwrap_or_default())?
        .circular(args.circular);
    if let Some(strands) = args.strand {
        finder = finder.strands(strands)?;
    }
    let options = (args.column.iter()).fold(PatternOptions::new(&index), PatternOptions::column);
    let options = (args.name_column.iter()).fold(options, PatternOptions::name_column);
    let reader = args
        .patterns
        .as_ref()
        .map(|path| options.open(path))
        .transpose()?;
    if let Some(note) = reader
        .as_ref()
        .and_then(|it| it.note())
        .filter(|_| !args.common.quiet)
    {
        message::note(format_args!("note: {note}"));
    }

    let report = match (args.top, args.records, args.count) {
        (None, false, false) => Report::Hits,
        (None, false, true) => Report::Count,
        (None, true, false) => Report::Records,
        (top, ..) => Report::RecordCounts { top },
    };
    let mut output = args.common.output();
    output.table(report.columns());
    let mut notices = Vec::new();
    let has_candidates = args.mismatches > 0 || args.edits > 0;
    let pages_each = if has_candidates { 1024 } else { 32 };

    let mut answer = |names: &[&str], patterns: &[&[u8]]| -> Result<()> {
        expect_reads(&index, patterns.len(), pages_each);
        for notice in finder.notices(patterns) {
            notice.add_to(&mut notices);
        }
        for (name, occurrences) in names.iter().zip(finder.par_search_batch(patterns)?) {
            report.print(&mut output, index.records(), name, occurrences)?;
        }
        // The program that sent these patterns may be waiting for their answers.
        Ok(output.flush()?)
    };

    let outcome = args.threads.install(|| {
        let names: Vec<_> = args.words.iter().map(|it| it.to_string_lossy()).collect();
        let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
        let patterns: Vec<_> = args.words.iter().map(|it| it.as_encoded_bytes()).collect();
        answer(&names, &patterns)?;

        if let Some(mut reader) = reader {
            let mut batch = PatternBatch::new();
            while reader.read_batch(&mut batch)? {
                let (names, patterns): (Vec<_>, Vec<_>) = batch.iter().unzip();
                answer(&names, &patterns)?;
            }
        }
        Ok(())
    });
    // Only now is it known how many patterns they concern.
    message::notices(notices);
    outcome
}
