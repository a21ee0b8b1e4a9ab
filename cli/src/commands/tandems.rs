use std::num::NonZeroUsize;

use anyhow::Result;
use clap::builder::RangedU64ValueParser;
use text_search::Tandems;

use crate::flags::{Common, Threads, WrongCall};
use crate::output::locator::Locator;
use crate::output::{Cell, message};

/// Print the exact tandem repeats, as BED
///
/// Each is a maximal run: two or more copies of a unit, back to back, of which the last may be
/// partial. The period is the length of the shortest unit. Rows are sorted by start, then by end.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index tandems -l 30                                    all of 30 letters or more
  lce-index tandems -l 12 --max-period 6 --min-copies 4      microsatellites
  lce-index tandems -l 100 --min-period 50                   duplications of long units")]
pub struct Args {
    /// The least length of a whole run
    #[arg(short = 'l', long, value_name = "N")]
    min_length: NonZeroUsize,

    /// The least period
    #[arg(long, value_name = "N", default_value = "1")]
    min_period: NonZeroUsize,

    /// The greatest period [default: no limit]
    #[arg(long, value_name = "N")]
    max_period: Option<usize>,

    /// The least number of whole copies
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = RangedU64ValueParser::<usize>::new().range(2..))]
    min_copies: usize,

    /// On DNA, also list runs that hold N or other ambiguity codes
    #[arg(long)]
    all_letters: bool,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Result<()> {
    let (least, most) = (args.min_period.get(), args.max_period.unwrap_or(usize::MAX));
    if most < least {
        return Err(WrongCall(format!("--max-period {most} is below --min-period {least}")).into());
    }
    let index = args.common.open_full()?;
    let tandems = Tandems::new(args.min_length.get())
        .min_period(least)
        .max_period(most)
        .min_copies(args.min_copies)
        .all_letters(args.all_letters);

    let bar = args.common.progress("finding tandem repeats", index.len());
    args.threads.install(|| {
        message::notices(tandems.notices(&index));
        let (mut output, mut locator) = (args.common.output(), Locator::new(index.records()));
        output.table(&["record", "start", "end", "period"]);
        for run in tandems.find(&index)? {
            bar.advance_to(run.start as u64);
            let [record, start, end] = locator.bed(run.start..run.end);
            output.row(&[record, start, end, Cell::Number(run.period)])?;
        }
        Ok(output.flush()?)
    })
}
