use std::num::NonZeroUsize;

use anyhow::Result;
use clap::builder::RangedU64ValueParser;
use text_search::Palindromes;

use crate::flags::{Common, Threads};
use crate::output::Cell;
use crate::output::locator::Locator;

/// Print the inverted repeats of DNA
///
/// Each is an arm, a gap, and the arm's reverse complement. The arms begin and end with a base pair
/// and cannot be extended either way. Rows are sorted by centre, then by gap.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index palindromes -l 10                                  perfect, 20 letters or more
  lce-index palindromes -l 15 --max-gap 100 --mismatches 1     hairpins")]
pub struct Args {
    /// The least length of one arm
    #[arg(short = 'l', long, value_name = "N")]
    min_length: NonZeroUsize,

    /// The most letters between the arms, up to 10000
    #[arg(short = 'g', long, visible_alias = "gap", value_name = "N", default_value_t = 0, value_parser = gap_parser())]
    max_gap: usize,

    /// Allow up to K places in an arm not to pair; N pairs with nothing
    #[arg(short = 'k', long, value_name = "K", default_value_t = 0)]
    mismatches: usize,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    common: Common,
}

fn gap_parser() -> RangedU64ValueParser<usize> {
    (0..=Palindromes::MAX_GAP as u64).into()
}

pub fn run(args: Args) -> Result<()> {
    let index = args.common.open_full()?;
    let palindromes = Palindromes::new(args.min_length.get())
        .max_gap(args.max_gap)
        .mismatches(args.mismatches);

    let bar = args.common.progress("finding palindromes", index.len());
    args.threads.install(|| {
        let (mut output, mut locator) = (args.common.output(), Locator::new(index.records()));
        output.table(&["record", "start", "end", "arm", "gap", "mismatches"]);
        for found in palindromes.find(&index)? {
            bar.advance_to(found.start as u64);
            let [record, start, end] = locator.bed(found.start..found.end);
            let [arm, gap, mismatches] = [found.arm, found.gap, found.mismatches].map(Cell::Number);
            output.row(&[record, start, end, arm, gap, mismatches])?;
        }
        Ok(output.flush()?)
    })
}
