use anyhow::Result;
use text_search::{Strands, Unique};

use crate::flags::{Common, Threads, one_of};
use crate::output::locator::Locator;
use crate::output::{Cell, message};

/// Print the length of the shortest unique substring at each position, as bedGraph
///
/// A substring is unique if it starts nowhere else on the forward strand or, with --strand both, on
/// either. Neighbouring positions with the same length share a row. A position at which no unique
/// substring starts has no row.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index unique > unique.bedgraph
  lce-index unique --strand both | awk '$4 <= 20'    where a unique 20-letter probe starts")]
pub struct Args {
    /// The strands on which a substring must not occur again [default: forward]
    #[arg(long, value_parser = one_of(&[Strands::Forward, Strands::Both]))]
    strand: Option<Strands>,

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
    let unique = args
        .strand
        .map_or(unique, |strands| unique.strands(strands));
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
