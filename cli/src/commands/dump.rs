use anyhow::Result;
use text_index::arrays::{self, Sequence};
use text_index::{Builder, Error, IndexKind, TextIndex};

use crate::any_index::AnyIndex;
use crate::flags::{Common, Threads, needs_suffixes};
use crate::output::{Cell, Output, WriteError, message};

/// Print one of the index's arrays, one entry a line
///
/// Positions are offsets into the joined text.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index dump sa > sa.txt     the suffix array
  lce-index dump lz77 | wc -l    the number of LZ77 factors")]
pub struct Args {
    /// The array to print
    array: ArrayName,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum ArrayName {
    /// Every position, in the order of the suffixes that start there
    Sa,
    /// For each position, its place in that order
    Rank,
    /// For each suffix in that order, the letters it shares with the one before
    Lcp,
    /// The Burrows-Wheeler transform as letters, with $ for the end marker
    Bwt,
    /// For each position, the longest substring from there that also starts earlier
    Lpf,
    /// The LZ77 factors: start, length, and an earlier start or . for a new letter
    Lz77,
    /// For each position, the length of the longest Lyndon word from there
    Lyndon,
}

pub fn run(args: Args) -> Result<()> {
    let index = args.common.open_any()?;
    let _bar = args.common.progress("dumping", 0);
    let mut output = args.common.output();
    output.bare_table(match args.array {
        ArrayName::Sa => &["sa"],
        ArrayName::Rank => &["rank"],
        ArrayName::Lcp => &["lcp"],
        ArrayName::Bwt => &["bwt"],
        ArrayName::Lpf => &["lpf"],
        ArrayName::Lz77 => &["start", "length", "source"],
        ArrayName::Lyndon => &["lyndon"],
    });
    args.threads.install(|| match &index {
        AnyIndex::Text(index) if index.is_compact() => Err(needs_suffixes(index, "")),
        AnyIndex::Text(index) => args.print_text(index, &mut output),
        AnyIndex::Tokens(index) => args.print(index, &mut output),
    })?;
    Ok(output.flush()?)
}

impl Args {
    fn print_text(&self, index: &TextIndex, output: &mut Output) -> Result<()> {
        match self.array {
            ArrayName::Sa | ArrayName::Lcp if index.kind() != IndexKind::Full => {
                self.stream(index, output)
            }
            ArrayName::Bwt if !self.common.json => {
                let bwt = arrays::bwt(index)?;
                let (before, after) = bwt.letters.split_at(bwt.primary);
                let mut parts = [before, b"$", after, b"\n"]
                    .into_iter()
                    .flat_map(|part| part.chunks(1 << 16));
                parts.try_for_each(|part| output.bytes(part))?;
                if bwt.letters.contains(&b'$') {
                    let offset = bwt.primary;
                    message::warning(format_args!(
                        "the text holds $ too; the end marker is the one after {offset} letters"
                    ));
                }
                Ok(())
            }
            _ => self.print(index, output),
        }
    }

    fn print(&self, index: &impl Sequence<Letter: Into<u32>>, output: &mut Output) -> Result<()> {
        let array = match self.array {
            ArrayName::Sa => arrays::suffix_array(index)?,
            ArrayName::Rank => arrays::rank_array(index)?,
            ArrayName::Lcp => arrays::lcp_array(index)?,
            ArrayName::Lpf => arrays::longest_previous_factors(index)?,
            ArrayName::Lyndon => arrays::lyndon_array(index)?,
            ArrayName::Bwt => {
                let bwt = arrays::bwt(index)?;
                let (before, after) = bwt.letters.split_at(bwt.primary);
                let [before, after] = [before, after].map(|part| {
                    part.iter()
                        .map(|&letter| Cell::Number(letter.into() as usize))
                });
                let mut cells = before.chain([Cell::Missing]).chain(after);
                return Ok(cells.try_for_each(|cell| output.row(&[cell]))?);
            }
            ArrayName::Lz77 => {
                for factor in arrays::lz77(index)? {
                    let source = factor.source.map_or(Cell::Missing, Cell::Start);
                    output.row(&[Cell::Start(factor.start), Cell::Number(factor.len), source])?;
                }
                return Ok(());
            }
        };
        Ok(self.entries(array.as_array(), output)?)
    }

    /// Sorts the suffixes again, and holds no whole array.
    fn stream(&self, index: &TextIndex, output: &mut Output) -> Result<()> {
        let mut written = Ok(());
        let sorted = Builder::new().for_each_sorted(index, |part| {
            let is_sa = self.array == ArrayName::Sa;
            written = self.entries(if is_sa { part.positions } else { part.lcp }, output);
            written.as_ref().map(drop).map_err(|_| Error::Cancelled)
        });
        written?;
        Ok(sorted?)
    }

    fn entries(
        &self,
        entries: text_index::Array<'_>,
        output: &mut Output,
    ) -> Result<(), WriteError> {
        let cell = match self.array {
            ArrayName::Sa | ArrayName::Rank => Cell::Start,
            _ => Cell::Number,
        };
        entries
            .iter()
            .try_for_each(|entry| output.row(&[cell(entry)]))
    }
}
