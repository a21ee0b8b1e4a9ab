use std::path::PathBuf;

use anyhow::Result;
use text_index::input::{PairReader, parse_position};
use text_search::Extension;

use crate::flags::{Common, expect_reads, is_typed};
use crate::output::{Cell, message};

/// Print how many letters agree from two positions on
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
Examples:
  lce-index query 6641 48043             offsets into the joined text
  lce-index query chr1:1,000 chr2:500    offsets into records
  lce-index query -k 2 6641 48043        pass two mismatches, stop at the third
  lce-index query --pairs pairs.tsv      two positions a line in, one integer a line out"
)]
pub struct Args {
    /// A position: NAME:POS, or an offset into the joined text
    #[arg(required_unless_present = "pairs", requires = "j")]
    i: Option<String>,

    /// The other position
    #[arg(required_unless_present = "pairs")]
    j: Option<String>,

    /// Answer each pair of positions or row of BEDPE in a file, in order; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with = "i")]
    pairs: Option<PathBuf>,

    /// Pass K mismatches and stop before the next
    #[arg(short = 'k', long, value_name = "K", default_value_t = 0)]
    mismatches: usize,

    /// Compare leftwards, starting with the letters at the two positions
    #[arg(long)]
    backward: bool,

    /// Stop before the first letter that is not A, C, G or T
    #[arg(long)]
    acgt_only: bool,

    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Result<()> {
    let index = args.common.open_on_demand()?;
    let (records, base) = (index.records(), args.common.base());
    let mut output = args.common.output();
    output.bare_table(&["lce"]);

    let extension = Extension::new(&index)
        .mismatches(args.mismatches)
        .backward(args.backward)
        .acgt_only(args.acgt_only);

    let mut lengths = Vec::new();
    let mut answer = |pairs: &[(usize, usize)]| -> Result<()> {
        expect_reads(&index, pairs.len(), 2);
        lengths.resize(pairs.len(), 0);
        extension.length_batch(pairs, &mut lengths)?;
        for &length in &lengths {
            output.row(&[Cell::Number(length)])?;
        }
        // The program that sent these pairs may be waiting for their answers.
        Ok(output.flush()?)
    };

    if let Some(path) = &args.pairs {
        let _bar = (!is_typed(path)).then(|| args.common.progress("answering", 0));
        let mut reader = PairReader::open(path, records, base)?;
        let mut pairs = Vec::new();
        while reader.read_batch(&mut pairs)? {
            message::input_warnings(&reader.take_warnings());
            answer(&pairs)?;
        }
        message::input_warnings(&reader.take_warnings());
    }
    if let (Some(i), Some(j)) = (&args.i, &args.j) {
        answer(&[(
            parse_position(records, i, base)?,
            parse_position(records, j, base)?,
        )])?;
    }
    Ok(())
}
