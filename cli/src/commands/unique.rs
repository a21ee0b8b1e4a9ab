use anyhow::Result;
use text_search::Unique;

use crate::flags::{Common, Threads};
use crate::output::locator::Locator;
use crate::output::{Cell, message};

/// Print the length of the shortest unique substring at each position, as bedGraph
///
/// A substring is unique if it starts nowhere else on the forward strand. Neighbouring positions
/// with the same length share a row. A position at which no unique substring starts has no row.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index unique > unique.bedgraph
  lce-index unique | awk '$4 <= 20' | bedtools merge     where a 20-letter probe is unique")]
pub struct Args {
    /// On DNA, also count substrings that hold N or other ambiguity codes
    #[arg(long)]
    all_letters: bool,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Result<()> {
    let index = args.common.open_full()?;
    let bar = args
        .common
        .progress("finding unique substrings", index.len());
    let unique = Unique::new().all_letters(args.all_letters);
    args.threads.install(|| {
        message::notices(unique.notices(&index));
        let (mut output, mut locator) = (args.common.output(), Locator::new(index.records()));
        output.table(&["record", "start", "end", "value"]);
        for span in unique.find(&index)? {
            bar.advance_to(span.start as u64);
            let [record, start, end] = locator.bed(span.start..span.end);
            output.row(&[record, start, end, Cell::Number(span.unique_len)])?;
        }
        Ok(output.flush()?)
    })
}
