mod density;
mod dot_plot;
mod html;
mod markup;
mod svg;

use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use text_index::input::Base;
use text_index::{Text, TextIndex};
use text_search::{Matches, Repeats, Strands, dna};

use self::dot_plot::{Axis, Detail, DotPlot, Segment, grouped};
use crate::flags::{Common, ModeFlag, StrandFlag, Threads, WrongCall};
use crate::output::message;
use crate::output::progress::Bar;
use crate::{discovery, query_file};

/// Draw a dot plot of the indexed genome against itself or another
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index plot -o repeats.svg                   the genome against itself
  lce-index plot other.fa -o compare.html         a page with zoom and hover; works offline
  lce-index plot other.fa --mode mum -o mums.svg  unique matches only")]
pub struct Args {
    /// The text for the vertical axis: FASTA, FASTQ or any other file [default: the indexed text]
    query: Option<PathBuf>,

    /// The file to write: FILE.svg or FILE.html
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// The fewest letters in a match [default: by the lengths of the texts; 24 for two bacteria]
    #[arg(short = 'l', long, value_name = "N")]
    min_length: Option<NonZeroUsize>,

    /// How often a match with QUERY may occur
    #[arg(long, value_enum, default_value_t, requires = "query")]
    mode: ModeFlag,

    /// The strands to draw [default: both on DNA, else forward]
    #[arg(long, value_enum)]
    strand: Option<StrandFlag>,

    /// On DNA, let N and every other letter match itself, not only A, C, G and T
    #[arg(long)]
    all_letters: bool,

    /// Keep the N longest matches one by one and only shade the rest [default: 5000 in SVG, 100000 in HTML]
    #[arg(long, value_name = "N")]
    max_matches: Option<usize>,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy)]
enum Format {
    Svg,
    Html,
}

pub fn run(args: Args) -> Result<()> {
    let format = args.check_output()?;
    let mut detail = match format {
        Format::Svg => svg::DETAIL,
        Format::Html => html::DETAIL,
    };
    detail.most_lines = args.max_matches.unwrap_or(detail.most_lines);

    let index = args.common.open_full()?;
    let query = args
        .query
        .as_ref()
        .map(|path| query_file::read(path, &index))
        .transpose()?;
    let bar = Bar::new(args.common.quiet);
    bar.start("matching", 0);
    let plot = args
        .threads
        .install(|| args.gather(&index, query.as_ref(), detail))?;
    bar.clear();

    let mut file = Vec::new();
    match format {
        Format::Svg => svg::write(&mut file, &plot)?,
        Format::Html => html::write(&mut file, &plot, (args.common.base() == Base::One).into())?,
    }
    let path = args.output.display();
    fs::write(&args.output, file).with_context(|| format!("cannot write {path}"))?;

    if args.common.json {
        let [forward, reverse] = plot.counts;
        let mut output = args.common.output();
        output.json_line(&serde_json::json!({
            "path": path.to_string(), "min_length": plot.min_len, "forward": forward, "reverse": reverse,
        }))?;
        output.flush()?;
    } else if !args.common.quiet {
        message::note(format_args!(
            "Wrote {path}: {} {}",
            grouped(plot.total()),
            plot.subtitle()
        ));
    }
    Ok(())
}

impl Args {
    /// Refuses before the work what would fail after it, and tells the format by the extension.
    fn check_output(&self) -> Result<Format> {
        let path = self.output.display();
        let extension = self
            .output
            .extension()
            .unwrap_or_default()
            .to_ascii_lowercase();
        let format = match extension.to_str() {
            Some("svg") => Format::Svg,
            Some("html" | "htm") => Format::Html,
            _ => bail!(WrongCall(format!(
                "the name of a plot ends in .svg or .html, but {path} does not"
            ))),
        };
        let is_output = |query: &PathBuf| discovery::is_same_file(query, &self.output);
        ensure!(
            !self.query.iter().any(is_output),
            "{path} is an input, so it cannot be the output too"
        );
        let directory = Path::new(".").join(&self.output).with_file_name("");
        ensure!(
            directory.is_dir(),
            "cannot write {path}: its directory does not exist"
        );
        Ok(format)
    }

    fn gather<'a>(
        &self,
        index: &'a TextIndex,
        query: Option<&'a Text>,
        detail: Detail,
    ) -> Result<DotPlot<'a>> {
        let strands = match self.strand {
            Some(flag) => flag.into(),
            None if dna::is_dna(index.text()?) => Strands::Both,
            None => Strands::Forward,
        };
        let chosen = || default_min_length(index.len(), query.map_or(index.len(), Text::len));
        let min_len = self.min_length.map_or_else(chosen, NonZeroUsize::get);
        let source = match index.sources() {
            [only] => Some(only.path()),
            _ => index.file().map(|file| file.path().to_owned()),
        };
        let x = Axis::new(&source.unwrap_or_default(), index.records());

        let Some((query, path)) = query.zip(self.query.as_ref()) else {
            let search = Repeats::new(min_len)
                .strands(strands)
                .all_letters(self.all_letters);
            let mut plot = DotPlot::new(x, None, "repeated pairs", min_len);
            plot.add(search.find(index)?.map(Segment::from), detail);
            return Ok(plot);
        };
        let what = match self.mode {
            ModeFlag::Mem => "maximal matches",
            ModeFlag::Mum => "maximal unique matches",
            ModeFlag::MumReference => "reference-unique matches",
        };
        let search = Matches::new(min_len)
            .mode(self.mode.into())
            .strands(strands)
            .all_letters(self.all_letters);
        let mut plot = DotPlot::new(x, Some(Axis::new(path, query.records())), what, min_len);
        plot.add(search.find(index, query)?.map(Segment::from), detail);
        Ok(plot)
    }
}

/// A length that chance is unlikely to reach in DNA. It is raised for long texts, whose
/// interspersed repeats would give billions of pairs far too short to see.
fn default_min_length(width: usize, height: usize) -> usize {
    let beyond_chance = (width.max(1).ilog2() + height.max(1).ilog2()) as usize / 2 + 2;
    beyond_chance.max((width.min(height) / 500_000).min(200))
}
