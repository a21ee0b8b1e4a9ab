use std::path::PathBuf;

use anyhow::{Result, bail};
use text_index::input::{PairReader, parse_position};
use text_index::{TextIndex, TokenIndex};
use text_search::{Extension, Strands};

use crate::any_index::AnyIndex;
use crate::flags::{Common, WrongCall, is_typed, one_of};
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
  lce-index query --show 6641 48043      both places, and why they stop agreeing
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

    /// Print the length of the longest prefix at I that is within K edits of some prefix at J
    #[arg(
        long,
        value_name = "K",
        default_value_t = 0,
        conflicts_with = "mismatches"
    )]
    edits: usize,

    /// With reverse, compare I, I+1, ... with the complements of J, J-1, ...
    #[arg(long, value_parser = one_of(Strands::SINGLE), default_value_t)]
    strand: Strands,

    /// Compare leftwards, starting with the letters at the two positions
    #[arg(long)]
    backward: bool,

    /// Stop before the first letter that is not A, C, G or T
    #[arg(long)]
    acgt_only: bool,

    /// Also show both places with the match marked, and say why it stopped
    #[arg(long, conflicts_with = "json")]
    show: bool,

    #[command(flatten)]
    common: Common,
}

/// What answers the pairs.
enum Measure<'a> {
    Text(Extension<'a>),
    Tokens(&'a TokenIndex),
}

impl Args {
    fn extension<'a>(&self, index: &'a TextIndex) -> Result<Extension<'a>> {
        Ok(Extension::new(index)
            .strand(self.strand.first())?
            .edits(self.edits)
            .mismatches(self.mismatches)
            .backward(self.backward)
            .acgt_only(self.acgt_only))
    }
}

pub fn run(args: Args) -> Result<()> {
    let index = args.common.open_any_on_demand()?;
    let (records, base) = (index.records(), args.common.base());
    let mut output = args.common.output();
    output.bare_table(&["lce"]);

    let is_exact = args.mismatches == 0 && args.edits == 0 && args.strand == Strands::Forward;
    let is_plain = is_exact && !args.backward && !args.acgt_only && !args.show;
    let measure = match &index {
        AnyIndex::Text(index) => Measure::Text(args.extension(index)?),
        AnyIndex::Tokens(index) if is_plain => Measure::Tokens(index),
        AnyIndex::Tokens(_) => bail!(WrongCall(
            "an index of tokens answers exact forward queries only".into()
        )),
    };

    let mut lengths = Vec::new();
    let mut answer = |pairs: &[(usize, usize)]| -> Result<()> {
        index.file()?.expect_reads(2 * pairs.len());
        lengths.resize(if args.show { 0 } else { pairs.len() }, 0);
        match &measure {
            Measure::Text(extension) if args.show => {
                for &(i, j) in pairs {
                    output.bytes(extension.show(i, j, base)?.as_bytes())?;
                }
            }
            Measure::Text(extension) => extension.length_batch(pairs, &mut lengths)?,
            Measure::Tokens(index) => index.try_lce_batch(pairs, &mut lengths)?,
        }
        for &length in &lengths {
            output.row(&[Cell::Number(length)])?;
        }
        // The program that sent these pairs may be waiting for their answers.
        Ok(output.flush()?)
    };

    if let Some(path) = &args.pairs {
        let _bar = (!is_typed(path)).then(|| args.common.progress("answering", 0));
        let mut reader =
            PairReader::open(path, records, base)?.reverse(args.strand == Strands::Reverse);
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
