//! Flags that several commands share.

pub mod input;
pub mod size;

use std::fmt;
use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::{Result, anyhow, bail};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use text_index::input::Base;
use text_index::{Source, TextIndex, UnknownName};
use text_search::Matches;

use crate::any_index::AnyIndex;
use crate::discovery;
use crate::output::Output;
use crate::output::message::{self, quoted_path};
use crate::output::progress::Bar;

/// What every command that reads an index takes.
#[derive(clap::Args)]
#[command(next_help_heading = "Common options")]
pub struct Common {
    /// The index, or the file it was built from [default: $LCE_INDEX, else the only *.lce here]
    #[arg(short = 'x', long, value_name = "PATH")]
    index: Option<PathBuf>,

    /// Count positions from 1, with ranges that include their end, in input and output
    #[arg(long)]
    one_based: bool,

    /// Print JSON Lines
    #[arg(long)]
    pub json: bool,

    /// Print no progress or summary; warnings and errors still show
    #[arg(short, long)]
    pub quiet: bool,
}

impl Common {
    /// Opens the index for a pass through it, with a warning if its source has changed since.
    pub fn open(&self) -> Result<TextIndex> {
        let index = self.open_on_demand()?;
        index.file().inspect(|file| file.read_ahead());
        Ok(index)
    }

    /// As [`open`](Self::open), for a request that may be small. See [`expect_reads`].
    pub fn open_on_demand(&self) -> Result<TextIndex> {
        let index = discovery::open(self.index.as_deref())?;
        warn_of_changes(index.sources());
        Ok(index)
    }

    /// As [`open`](Self::open), for a command that needs the order of the suffixes.
    pub fn open_full(&self) -> Result<TextIndex> {
        refuse_compact(self.open()?)
    }

    /// As [`open`](Self::open), for a search for matches of at least `min_len` letters.
    pub fn open_for_matches(&self, min_len: Option<NonZeroUsize>) -> Result<TextIndex> {
        refuse_short_matches(self.open()?, min_len)
    }

    /// As [`open`](Self::open), for a command that serves tokens too.
    pub fn open_any(&self) -> Result<AnyIndex> {
        let index = self.open_any_on_demand()?;
        index.file()?.read_ahead();
        Ok(index)
    }

    /// As [`open_on_demand`](Self::open_on_demand), for a command that serves tokens too.
    pub fn open_any_on_demand(&self) -> Result<AnyIndex> {
        let index = AnyIndex::new(discovery::open(self.index.as_deref()))?;
        warn_of_changes(index.sources());
        Ok(index)
    }

    pub fn base(&self) -> Base {
        if self.one_based {
            Base::One
        } else {
            Base::Zero
        }
    }

    pub fn output(&self) -> Output {
        Output::new(self.json, self.one_based)
    }

    /// Shows on a terminal that `stage` is under way, until the bar is dropped. With a `total`
    /// other than 0 it also shows how far, by [`Bar::advance_to`].
    pub fn progress(&self, stage: &str, total: usize) -> Bar {
        let bar = Bar::new(self.quiet);
        bar.start(stage, total as u64);
        bar
    }
}

/// [`Common`] for a command that is about the index itself, and so takes it as an argument too.
#[derive(clap::Args)]
pub struct Subject {
    /// The index, or the file it was built from; the same as --index
    #[arg(value_name = "INDEX", conflicts_with = "index")]
    subject: Option<PathBuf>,

    #[command(flatten)]
    common: Common,
}

impl From<Subject> for Common {
    fn from(Subject { subject, common }: Subject) -> Self {
        let index = subject.or(common.index);
        Self { index, ..common }
    }
}

/// Parses the name of one of `values`, and lists the names in the help.
pub fn one_of<T>(values: &[T]) -> impl TypedValueParser<Value = T> + use<T>
where
    T: fmt::Display + FromStr<Err = UnknownName> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(values.iter().map(T::to_string)).try_map(|name| name.parse())
}

/// Tells an index that was opened on demand of `items` more, which touch about so many pages each.
pub fn expect_reads(index: &TextIndex, items: usize, pages_each: usize) {
    if let Some(file) = index.file() {
        file.expect_reads(items.saturating_mul(pages_each));
    }
}

/// Whether `path` is standard input and someone types it, over which no progress may be drawn.
pub fn is_typed(path: &Path) -> bool {
    path == Path::new("-") && io::stdin().is_terminal()
}

/// For a command that needs the order of the suffixes.
pub fn refuse_compact(index: TextIndex) -> Result<TextIndex> {
    match index.is_compact() {
        true => Err(needs_suffixes(&index, "")),
        false => Ok(index),
    }
}

/// For a search for matches of at least `min_len` letters. A compact index finds only long ones.
pub fn refuse_short_matches(index: TextIndex, min_len: Option<NonZeroUsize>) -> Result<TextIndex> {
    if index.is_compact() && min_len.is_some_and(|len| len.get() < Matches::LONG) {
        let other_way = format!("use -l {} or more, or ", Matches::LONG);
        return Err(needs_suffixes(&index, &other_way));
    }
    Ok(index)
}

/// The error for a compact index, which says how to rebuild it.
pub fn needs_suffixes(index: &TextIndex, other_way: &str) -> anyhow::Error {
    let (error, command) = (text_index::Error::NeedsFullIndex, rebuild_command(index));
    anyhow!("{error}; {other_way}to rebuild it:\n  {command}")
}

fn warn_of_changes(sources: &[Source]) {
    if let Some(source) = sources.iter().find(|source| source.has_changed()) {
        let path = source.path();
        message::warning(format_args!(
            "{} has changed since the index was built; answering from the index",
            path.display()
        ));
    }
}

fn rebuild_command(index: &TextIndex) -> String {
    let mut words = vec!["lce-index build".to_owned()];
    words.extend(
        index
            .sources()
            .iter()
            .map(|source| quoted_path(&source.path())),
    );
    if index.sources().is_empty() {
        words.push("FILE".to_owned());
    }
    if !index.is_upper_cased() {
        words.push("--keep-case".to_owned());
    }
    words.extend(
        index
            .file()
            .map(|file| format!("-o {}", quoted_path(file.path()))),
    );
    words.join(" ")
}

/// `--threads`.
#[derive(clap::Args)]
pub struct Threads {
    /// The number of threads [default: one for each core]
    #[arg(short = 't', long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Threads {
    /// Runs `work` in a rayon pool of this many threads.
    pub fn install<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        let threads = self.threads.map_or(0, usize::from);
        match rayon::ThreadPoolBuilder::new().num_threads(threads).build() {
            Ok(pool) => pool.install(work),
            Err(cause) => bail!("cannot start threads: {cause}"),
        }
    }
}

/// A wrong call that clap cannot see. It ends the command with status 2.
#[derive(Debug)]
pub struct WrongCall(pub String);

impl fmt::Display for WrongCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for WrongCall {}
