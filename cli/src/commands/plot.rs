use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use text_search::plot::{Format, Plot};
use text_search::{MatchMode, Strands};

use crate::flags::{Common, Threads, WrongCall, one_of};
use crate::output::message;
use crate::{discovery, query_file};

/// Draw a dot plot of the indexed genome against itself or another
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index plot -o repeats.svg                   the genome against itself
  lce-index plot other.fa -o compare.html         a page with zoom and hover; works offline
  lce-index plot other.fa --mode mum -o mums.png  unique matches only
  lce-index plot draft.fa --layout -o draft.svg   a draft's contigs in the order of the genome")]
pub struct Args {
    /// The text for the vertical axis: FASTA, FASTQ or any other file [default: the indexed text]
    query: Option<PathBuf>,

    /// The file to write: FILE.svg, FILE.png or FILE.html
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// The fewest letters in a match [default: by the lengths of the texts; 24 for two bacteria]
    #[arg(short = 'l', long, value_name = "N")]
    min_length: Option<NonZeroUsize>,

    /// How often a match with QUERY may occur, as in `match`
    #[arg(long, value_parser = one_of(MatchMode::ALL), default_value_t, requires = "query")]
    mode: MatchMode,

    /// Order the records of QUERY along the indexed text, and turn those that lie on its reverse strand
    #[arg(long, requires = "query")]
    layout: bool,

    /// The strands to draw [default: both on DNA, else forward]
    #[arg(long, value_parser = one_of(Strands::ALL))]
    strand: Option<Strands>,

    /// On DNA, let N and every other letter match itself, not only A, C, G and T
    #[arg(long)]
    all_letters: bool,

    /// Keep the N longest matches one by one and only shade the rest [default: 5000, or 100000 in HTML]
    #[arg(long, value_name = "N")]
    max_matches: Option<usize>,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    common: Common,
}

pub fn run(args: Args) -> Result<()> {
    let plot = Plot::new(args.check_output()?)
        .min_len(args.min_length.map(NonZeroUsize::get))
        .mode(args.mode)
        .strands(args.strand)
        .all_letters(args.all_letters)
        .layout(args.layout)
        .max_matches(args.max_matches)
        .base(args.common.base());

    let index = args.common.open_for_matches(args.min_length)?;
    let query = match &args.query {
        Some(path) => Some((query_file::read(path, &index)?, query_file::name(path))),
        None => None,
    };
    let bar = args.common.progress("matching", 0);
    let picture = args.threads.install(|| {
        Ok(match &query {
            Some((query, name)) => plot.matches(&index, query, name)?,
            None => plot.repeats(&index)?,
        })
    })?;
    bar.clear();

    message::notices(picture.notices);

    let path = args.output.display();
    fs::write(&args.output, picture.bytes).with_context(|| format!("cannot write {path}"))?;
    if args.common.json {
        let mut output = args.common.output();
        output.json_line(&serde_json::json!({
            "path": path.to_string(),
            "min_length": picture.min_len,
            "forward": picture.forward,
            "reverse": picture.reverse,
        }))?;
        output.flush()?;
    } else if !args.common.quiet {
        message::note(format_args!("Wrote {path}: {}", picture.caption));
    }
    Ok(())
}

impl Args {
    /// Refuses before the work what would fail after it, and tells the format by the extension.
    fn check_output(&self) -> Result<Format> {
        let path = self.output.display();
        let format = Format::of_path(&self.output).map_err(|it| WrongCall(it.to_string()))?;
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
}
