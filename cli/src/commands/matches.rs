use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Result, bail};
use text_search::{MatchMode, Matches, Strands};

use crate::flags::{Common, Threads, WrongCall, expect_reads, one_of, refuse_short_matches};
use crate::output::{bedpe, message, mummer, paf};
use crate::query_file;

/// List the exact matches between another genome and the indexed one
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index match other.fa -l 50                     maximal exact matches, as BEDPE
  lce-index match other.fa --mode mum --strand both  maximal unique matches
  lce-index match other.fa --mode mum --strand both --format mummer
                                                     the rows of mummer -mum -b -c -n

In BEDPE the first range is in the index and the second in the query.")]
pub struct Args {
    /// FASTA, FASTQ or any other file, plain or compressed; - is standard input
    query: PathBuf,

    /// The fewest letters in a match; on a compact index, at least 50
    #[arg(short = 'l', long, value_name = "N", default_value = "20")]
    min_length: NonZeroUsize,

    /// How often a match may occur
    ///
    /// mem: any number of times. mum-reference: once in the index. mum: once in the index, and once
    /// on that strand of that record of the query.
    #[arg(long, value_parser = one_of(MatchMode::ALL), default_value_t)]
    mode: MatchMode,

    /// The strands of the query to search [default: forward]
    #[arg(long, value_parser = one_of(Strands::ALL))]
    strand: Option<Strands>,

    /// On DNA, let N and every other letter match itself, not only A, C, G and T
    #[arg(long)]
    all_letters: bool,

    /// The format of the output
    #[arg(long, value_enum, default_value_t)]
    format: OutputFormat,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum OutputFormat {
    /// For bedtools
    #[default]
    Bedpe,
    /// As minimap2 writes it; always counted from 0
    Paf,
    /// For mummerplot and mgaps; always counted from 1
    Mummer,
}

pub fn run(args: Args) -> Result<()> {
    if args.common.json && args.format == OutputFormat::Mummer {
        bail!(WrongCall(
            "MUMmer's format has no JSON form; leave out --json or --format".into()
        ));
    }
    let index = refuse_short_matches(args.common.open_on_demand()?, Some(args.min_length))?;
    let query = query_file::read(&args.query, &index)?;
    expect_reads(&index, query.len(), 2);
    let search = Matches::new(args.min_length.get())
        .mode(args.mode)
        .all_letters(args.all_letters);
    let search = args.strand.map_or(search, |it| search.strands(it));

    let _bar = args.common.progress("matching", 0);
    args.threads.install(|| {
        let matches = search.find(&index, &query)?;
        message::notices(search.notices(&index, &query));
        let (output, records) = (args.common.output(), [index.records(), query.records()]);
        Ok(match args.format {
            OutputFormat::Bedpe => {
                let pairs = matches.map(|m| (m.reference_range(), m.query_range(), m.strand));
                bedpe::print(output, records, pairs)
            }
            OutputFormat::Paf => paf::print(output, records, matches),
            OutputFormat::Mummer => {
                mummer::print(output, records, args.strand.unwrap_or_default(), matches)
            }
        }?)
    })
}
