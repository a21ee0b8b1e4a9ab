use std::num::NonZeroUsize;
use std::ops::ControlFlow;

use anyhow::Result;
use text_search::{Kmer, Kmers};

use crate::flags::{Common, Threads};
use crate::output::{Cell, message};

/// Count the words of one length
///
/// Each word is printed once, in sorted order, with its number of occurrences on the forward strand.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index kmers -l 21 > counts.tsv    every word of 21 letters
  lce-index kmers -l 8 --top 10         the ten commonest
  lce-index kmers -l 21 --histogram     how many words occur once, twice, and so on")]
pub struct Args {
    /// The letters in a word
    #[arg(short, long, value_name = "N")]
    length: NonZeroUsize,

    /// Print only the K commonest, the commonest first
    #[arg(long, value_name = "K")]
    top: Option<usize>,

    /// Print for each count the number of words that have it
    #[arg(long, conflicts_with = "top")]
    histogram: bool,

    /// On DNA, also count words that hold N or other ambiguity codes
    #[arg(long)]
    all_letters: bool,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Result<()> {
    let (index, len) = (args.common.open()?, args.length.get());
    let kmers = Kmers::new(len).all_letters(args.all_letters);
    let _bar = args.common.progress("counting words", 0);
    args.threads.install(|| {
        message::notices(kmers.notices(&index));
        let mut output = args.common.output();
        if args.histogram {
            output.table(&["count", "kmers"]);
            for (count, words) in kmers.histogram(&index)? {
                output.row(&[Cell::Number(count), Cell::Number(words)])?;
            }
            return Ok(output.flush()?);
        }
        output.table(&["kmer", "count"]);
        let mut print =
            |kmer: Kmer| output.row(&[Cell::Text(&kmer.spell(&index)), Cell::Number(kmer.count)]);
        let mut written = Ok(());
        match args.top {
            Some(limit) => written = kmers.top(&index, limit)?.into_iter().try_for_each(print),
            None => kmers.for_each(&index, |kmer| {
                written = print(kmer);
                written
                    .as_ref()
                    .map_or(ControlFlow::Break(()), |()| ControlFlow::Continue(()))
            })?,
        }
        written?;
        Ok(output.flush()?)
    })
}
