use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use anyhow::{Context, Result, anyhow, bail};
use indicatif::HumanBytes;
use text_index::input::{Format, Input, TokenFormat, read_tokens};
use text_index::{Builder, Error, IndexKind, Records, Sorter};

use crate::flags::input::{FileFormat, Reading};
use crate::flags::{Threads, one_of, size};
use crate::output::message;
use crate::output::progress::{Bar, listener};
use crate::output::summary::Summary;
use crate::{discovery, signals};

/// Index sequences, documents or any other file
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lce-index build genome.fa.gz               writes genome.fa.gz.lce in the current directory
  lce-index build a.fa b.fa -o both.lce      one index of several files
  lce-index build book.txt --format raw      every byte is a letter
  lce-index build docs/                      a record for each text file, named by its path
  lce-index build web.jsonl --format jsonl   a record for each line's \"text\"
  lce-index build train.bin --format u16     16-bit tokens, bare or as .npy
  lce-index build human.fa --kind compact    LCE and long matches, in under 0.5 bytes a base
  lce-index build human.fa --memory 8G       the full index, built within 8 GiB")]
pub struct Args {
    /// The files to index, plain or compressed, or directories of them; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Where to write the index [default: the first file's name plus .lce, in the current directory]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    threads: Threads,

    /// What sorts the suffixes; the index is the same
    #[arg(long, value_parser = one_of(Sorter::ALL), default_value_t)]
    sorter: Sorter,

    /// What the index stores: full is fastest, fm answers the same in a tenth of the room for DNA, and compact is for query, extract and long matches
    #[arg(long, value_parser = one_of(IndexKind::ALL), default_value_t)]
    kind: IndexKind,

    /// Short for --kind compact
    #[arg(long, conflicts_with = "kind")]
    compact: bool,

    /// The most memory to use, such as 8G or 500M [default: what is available]
    #[arg(long, value_name = "SIZE", value_parser = size::parse)]
    memory: Option<u64>,

    /// Has no effect, since a build writes nothing but the index
    #[arg(long, value_name = "DIR")]
    tmp_dir: Option<PathBuf>,

    /// Print the summary as JSON, on standard output
    #[arg(long)]
    json: bool,

    /// Print no progress or summary; warnings and errors still show
    #[arg(short, long)]
    quiet: bool,
}

pub fn run(args: Args) -> Result<()> {
    let started = Instant::now();
    let path = args
        .output
        .clone()
        .unwrap_or_else(|| discovery::default_output(&args.files[0]));
    if path == Path::new("-") {
        bail!("an index is a file, and cannot go to standard output; give -o a path");
    }
    if args
        .files
        .iter()
        .any(|file| discovery::is_same_file(file, &path))
    {
        bail!(
            "{} is an input, so it cannot be the output too",
            path.display()
        );
    }
    signals::clean_up_on_signal().context("cannot watch for signals")?;
    let builder = args.builder();
    builder.check_output(&path)?;

    let bar = Bar::new(args.quiet);
    bar.start("reading", 0);
    let sync_started = Arc::new(OnceLock::new());
    let builder = builder.on_progress(listener(bar.clone(), Arc::clone(&sync_started)));
    let (records, formats) = match args.reading.format {
        FileFormat::Text(format) => args.build_text(format, &builder, &path)?,
        FileFormat::Tokens(format) => args.build_tokens(format, &builder, &path)?,
    };
    bar.clear();

    let summary = Summary {
        records: &records,
        size: fs::metadata(&path)?.len(),
        path: &path,
        formats: &formats,
        time: started.elapsed(),
        sync_time: sync_started.get().map(Instant::elapsed).unwrap_or_default(),
    };
    if args.json {
        summary.print_json()?;
    } else if !args.quiet {
        message::note(summary);
    }
    Ok(())
}

impl Args {
    /// Gives the records, and how each input was read.
    fn build_text(
        &self,
        format: Format,
        builder: &Builder,
        path: &Path,
    ) -> Result<(Records, Vec<FileFormat>)> {
        let Input { text, formats, .. } = self.reading.read(format, &self.files)?;
        if let Some(oversize) = builder.oversize(&text) {
            message::warning(message::advised(oversize, oversize.remedy()));
        }
        if let Some(limit) = builder.bounded_memory(&text)
            && self.memory.is_none_or(|asked| limit < asked)
            && !self.quiet
        {
            message::note(format_args!(
                "Memory is short, so the index is built bucket by bucket, within {}.",
                HumanBytes(limit)
            ));
        }

        let records = text.records().clone();
        match self
            .threads
            .install(|| Ok(builder.build_file(text, path)))?
        {
            Ok(_) => {}
            Err(error @ Error::SavedButNotOpened { .. }) => message::warning(error),
            Err(error) => return Err(self.explain(error)),
        }
        Ok((records, formats.into_iter().map(FileFormat::Text).collect()))
    }

    fn build_tokens(
        &self,
        format: TokenFormat,
        builder: &Builder,
        path: &Path,
    ) -> Result<(Records, Vec<FileFormat>)> {
        let tokens = read_tokens(&self.files, format)?;
        let built = self.threads.install(|| Ok(builder.build_tokens(tokens)))?;
        let index = built.map_err(|error| self.explain(error))?;
        index.save(path)?;
        Ok((
            index.records().clone(),
            vec![FileFormat::Tokens(format); self.files.len()],
        ))
    }

    fn kind(&self) -> IndexKind {
        if self.compact {
            IndexKind::Compact
        } else {
            self.kind
        }
    }

    fn builder(&self) -> Builder {
        let mut builder = Builder::new().sorter(self.sorter).kind(self.kind());
        if let Some(bytes) = self.memory {
            builder = builder.memory(bytes);
        }
        if let Some(directory) = &self.tmp_dir {
            builder = builder.tmp_dir(directory);
        }
        builder
    }

    /// Fits the advice on a lack of room to the flags that were given.
    fn explain(&self, error: Error) -> anyhow::Error {
        match error {
            // No kind is smaller, so the library's remedy does not apply.
            Error::NotEnoughDisk { .. } if self.kind() == IndexKind::Compact => anyhow!("{error}"),
            _ => size::explain(error, self.memory),
        }
    }
}
