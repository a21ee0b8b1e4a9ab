use std::num::NonZeroUsize;

use anyhow::Result;
use text_search::Mappability;

use crate::flags::{Common, Threads};
use crate::output::Cell;
use crate::output::locator::Locator;

/// Print how uniquely a read from each position could be mapped, as bedGraph
///
/// The value is 1 over the number of places, on either strand, that have the N letters that start
/// there: 1 if they are unique. Neighbouring positions with the same value share a row. A position
/// has no row if its letters pass the end of the record or are not all bases.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index mappability -l 36 > 36.bedgraph
  lce-index mappability -l 100 -k 2 | awk '$4 == 1'    unique even with two mismatches")]
pub struct Args {
    /// The letters in a read
    #[arg(short = 'l', long, value_name = "N")]
    length: NonZeroUsize,

    /// Also count the places that differ in up to K letters
    #[arg(short = 'k', long, value_name = "K", default_value_t = 0)]
    mismatches: usize,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Result<()> {
    let index = args.common.open_full()?;
    let bar = args.common.progress("counting words", index.len());
    let mappability = Mappability::new(args.length.get()).mismatches(args.mismatches);
    args.threads.install(|| {
        let (mut output, mut locator) = (args.common.output(), Locator::new(index.records()));
        output.table(&["record", "start", "end", "value"]);
        for span in mappability.find(&index)? {
            bar.advance_to(span.end as u64);
            let [record, start, end] = locator.bed(span.start..span.end);
            output.row(&[record, start, end, Cell::OneOver(span.count)])?;
        }
        Ok(output.flush()?)
    })
}
