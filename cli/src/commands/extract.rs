use std::path::PathBuf;

use anyhow::Result;
use text_index::input::{BedReader, parse_region};
use text_search::{Region, Strands};

use crate::flags::{Common, expect_reads, is_typed, one_of};
use crate::output::letters::{Layout, Printer};

/// Print records or parts of them as FASTA
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index extract chr1                      a whole record
  lce-index extract chr1:0-100                its first 100 letters
  lce-index extract --one-based chr1:1-100    the same, counted as samtools does
  lce-index extract --bed genes.bed           each row, on its own strand
  lce-index extract --raw --strand reverse chr1:0-100")]
pub struct Args {
    /// NAME or NAME:START-END
    #[arg(required_unless_present = "bed", value_name = "REGION")]
    regions: Vec<String>,

    /// Extract each row of a BED file, on the strand in its sixth column; - is standard input
    #[arg(long, value_name = "FILE")]
    bed: Option<PathBuf>,

    /// Reverse prints the reverse complement of what forward prints
    #[arg(long, value_parser = one_of(Strands::SINGLE), default_value_t)]
    strand: Strands,

    /// Print only the letters, with no title or wrapping, and a line end between regions
    #[arg(long, conflicts_with = "json")]
    raw: bool,

    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Result<()> {
    /// A region this long is read faster in order than page by page.
    const LONG: usize = 1 << 20;

    let index = args.common.open_on_demand()?;
    let (records, base) = (index.records(), args.common.base());
    let parse = |text: &String| Ok(Region::new(text, parse_region(records, text, base)?));
    let named = args.regions.iter().map(parse).collect::<Result<Vec<_>>>()?;
    let open = |path| BedReader::open(path, records, base);
    let rows = args
        .bed
        .as_ref()
        .map(open)
        .transpose()?
        .into_iter()
        .flatten();

    let is_typed = args.bed.as_deref().is_some_and(is_typed);
    let _bar = (!is_typed).then(|| args.common.progress("extracting", 0));
    let layout = if args.raw { Layout::Raw } else { Layout::Fasta };
    let mut printer = Printer::new(args.common.output(), &index, layout);
    let mut regions = named
        .into_iter()
        .map(Ok)
        .chain(rows.map(|row| row.map(Region::from)));
    let printed = regions.try_for_each(|region| {
        let region = region?.on(args.strand.first());
        match index.file() {
            Some(file) if region.range().len() >= LONG => file.read_ahead(),
            _ => expect_reads(&index, 1, 1 + region.range().len() / 4096),
        }
        printer.print(&region)
    });
    // What came before a bad row is printed whole.
    printer.finish()?;
    printed
}
