use std::num::NonZeroUsize;

use anyhow::Result;
use rayon::iter::Either;
use text_search::{Repeats, Strands};

use crate::flags::{Common, Threads, one_of};
use crate::output::{bedpe, message};

/// List the maximal repeated pairs, as BEDPE
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index repeats -l 50                    direct repeats of 50 letters or more
  lce-index repeats -l 50 --strand both      reverse-complement ones too
  lce-index repeats --longest                the longest repeat

Each pair is listed once, its earlier copy first. A repeat with k copies gives up to k(k-1)/2 pairs.")]
pub struct Args {
    /// The fewest letters in a copy; on a compact index, at least 50
    #[arg(
        short = 'l',
        long,
        value_name = "N",
        required_unless_present = "longest"
    )]
    min_length: Option<NonZeroUsize>,

    /// List only the pairs of the greatest length
    #[arg(long)]
    longest: bool,

    /// The strands on which the later copy may lie [default: forward]
    #[arg(long, value_parser = one_of(Strands::ALL))]
    strand: Option<Strands>,

    /// On DNA, let N and every other letter match itself, not only A, C, G and T
    #[arg(long)]
    all_letters: bool,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Result<()> {
    let index = args
        .common
        .open_for_matches(args.min_length.filter(|_| !args.longest))?;
    let search =
        Repeats::new(args.min_length.map_or(1, NonZeroUsize::get)).all_letters(args.all_letters);
    let search = args.strand.map_or(search, |it| search.strands(it));

    let _bar = args.common.progress("finding repeats", 0);
    args.threads.install(|| {
        let pairs = if args.longest {
            Either::Left(search.longest(&index)?)
        } else {
            Either::Right(search.find(&index)?)
        };
        message::notices(search.notices(&index));
        let pairs = pairs.map(|pair| (pair.first_range(), pair.second_range(), pair.strand));
        Ok(bedpe::print(
            args.common.output(),
            [index.records(); 2],
            pairs,
        )?)
    })
}
