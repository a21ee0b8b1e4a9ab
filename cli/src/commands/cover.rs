use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Result, bail};
use text_index::input::{Format, JsonFields, read_tokens};
use text_index::{Records, TextIndex, TokenIndex};
use text_search::{Cover, Strands};

use crate::any_index::AnyIndex;
use crate::flags::input::{FileFormat, format_name};
use crate::flags::{Common, Threads, WrongCall, one_of};
use crate::output::locator::Locator;
use crate::output::message;
use crate::query_file;

/// Print the ranges that are repeated, or shared with other files, as BED
///
/// A letter is covered if it lies in a word of N letters that also occurs elsewhere in the index
/// or, if there are queries, in one of them. Ranges that touch are merged. In UTF-8 text they shrink
/// to whole characters.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index cover -l 50 --strand both > repeats.bed    repeats to mask
  lce-index cover -l 31 other.fa                       what the genome shares with another
  lce-index cover -l 31 --all a.fa b.fa c.fa           what it shares with each of three
  lce-index cover -l 100 --keep-first                  every copy of a passage but the first
  lce-index cover -l 50 test.jsonl                     where a test set occurs in a corpus")]
pub struct Args {
    /// Files in which the words must occur, plain or compressed; - is standard input
    #[arg(value_name = "QUERY")]
    queries: Vec<PathBuf>,

    /// The letters in a word
    #[arg(short = 'l', long, value_name = "N")]
    min_length: NonZeroUsize,

    /// Print the letters that every query covers, and not any
    #[arg(long, requires = "queries")]
    all: bool,

    /// With both, also take the words whose reverse complement occurs [default: forward]
    #[arg(long, value_parser = one_of(&[Strands::Forward, Strands::Both]))]
    strand: Option<Strands>,

    /// Take only the words that also occur at an earlier position
    #[arg(long)]
    keep_first: bool,

    /// On DNA, let N and every other letter match itself, not only the four bases
    #[arg(long)]
    all_letters: bool,

    /// How to read the queries; auto takes a name that ends in .jsonl for JSON Lines
    #[arg(long, value_parser = format_name(), default_value = "auto")]
    format: FileFormat,

    /// The field of JSON Lines that holds a query's document [default: text]
    #[arg(long, value_name = "FIELD")]
    text_field: Option<String>,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Result<()> {
    let index = args.common.open_any()?;
    let cover = Cover::new(args.min_length.get())
        .keep_first(args.keep_first)
        .all(args.all)
        .all_letters(args.all_letters);
    let cover = args.strand.map_or(cover, |it| cover.strands(it));
    let _bar = args.common.progress("covering", 0);
    args.threads.install(|| match &index {
        AnyIndex::Text(index) => args.of_text(cover, index),
        AnyIndex::Tokens(index) => args.of_tokens(cover, index),
    })
}

impl Args {
    fn of_text(&self, cover: Cover, index: &TextIndex) -> Result<()> {
        let fields = (self.text_field.iter()).fold(JsonFields::new(), JsonFields::text);
        let read = |path: &PathBuf| {
            let format = match (self.format, Format::of_path(path)) {
                (FileFormat::Text(Format::Auto), Some(Format::Jsonl)) => Format::Jsonl,
                (FileFormat::Text(format), _) => format,
                (FileFormat::Tokens(_), _) => bail!(WrongCall(
                    "the index is of text, so a query cannot be tokens".into()
                )),
            };
            query_file::read_as(format, &fields, path, index)
        };
        let queries = self.queries.iter().map(read).collect::<Result<Vec<_>>>()?;
        message::notices(cover.notices(index));
        match &queries[..] {
            [] => self.print(index.records(), cover.find(index)?),
            queries => self.print(index.records(), cover.shared(index, queries)?),
        }
    }

    fn of_tokens(&self, cover: Cover, index: &TokenIndex) -> Result<()> {
        let read = |path| match self.format {
            FileFormat::Tokens(format) => Ok(read_tokens(&[path], format)?),
            FileFormat::Text(_) => bail!(WrongCall(
                "the index is of tokens; give the queries' width, with --format u16 or u32".into()
            )),
        };
        match &self.queries.iter().map(read).collect::<Result<Vec<_>>>()?[..] {
            [] => self.print(index.records(), cover.find_in_tokens(index)?),
            queries => self.print(index.records(), cover.shared_in_tokens(index, queries)?),
        }
    }

    fn print(&self, records: &Records, ranges: impl Iterator<Item = Range<usize>>) -> Result<()> {
        let (mut output, mut locator) = (self.common.output(), Locator::new(records));
        output.table(&["record", "start", "end"]);
        for range in ranges {
            output.row(&locator.bed(range))?;
        }
        Ok(output.flush()?)
    }
}
