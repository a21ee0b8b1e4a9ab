//! Finding the index that a command is about.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use anyhow::{Context, Result, bail};
use text_index::{Error, FormatError, Source, TextIndex};

use crate::output::message::quoted_path;

const VARIABLE: &str = "LCE_INDEX";
const EXTENSION: &str = "lce";

/// Opens what `--index` names, else what `$LCE_INDEX` does, else the only index here.
pub fn open(flag: Option<&Path>) -> Result<TextIndex> {
    if let Some(path) = flag {
        return open_named(path);
    }
    if let Some(path) = from_environment() {
        return open_named(&path).with_context(|| format!("${VARIABLE}"));
    }
    match &indexes_here()[..] {
        [only] => Ok(TextIndex::open_on_demand(only)?),
        [] => bail!(
            "there is no index (*.lce) in the current directory; \
             make one with `lce-index build FILE`, or name one with --index PATH"
        ),
        several => {
            let choices: String = several
                .iter()
                .map(|path| format!("\n  --index {}", quoted_path(path)))
                .collect();
            bail!("there are several indexes in the current directory; choose one:{choices}")
        }
    }
}

/// Whether a command with no `--index` would open `index`.
pub fn finds(index: &Path) -> bool {
    let candidates = from_environment().map_or_else(indexes_here, |path| vec![path]);
    matches!(&candidates[..], [only] if is_same_file(only, index))
}

/// Where the index of `file` goes unless `-o` says otherwise.
pub fn default_output(file: &Path) -> PathBuf {
    // Process substitution passes a name like /dev/fd/63.
    let is_stream = ["-", "/dev/stdin", "/dev/fd", "/proc/self/fd"]
        .iter()
        .any(|stream| file.starts_with(stream));
    // `.` and `..` have no name until they are resolved.
    let resolved = fs::canonicalize(file).unwrap_or_default();
    index_name(
        (file.file_name().or(resolved.file_name()))
            .filter(|_| !is_stream)
            .unwrap_or("stdin".as_ref()),
    )
}

/// The name of the index of a file called `source`.
fn index_name(source: &OsStr) -> PathBuf {
    let mut name = source.to_owned();
    name.push(format!(".{EXTENSION}"));
    name.into()
}

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((fs::canonicalize(a), fs::canonicalize(b)), (Ok(a), Ok(b)) if a == b)
}

fn from_environment() -> Option<PathBuf> {
    env::var_os(VARIABLE)
        .filter(|path| !path.is_empty())
        .map(PathBuf::from)
}

/// As the shell expands `*.lce`: sorted, and without hidden files.
fn indexes_here() -> Vec<PathBuf> {
    let entries = fs::read_dir(".").into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries
        .map(|entry| PathBuf::from(entry.file_name()))
        .filter(|path| path.extension() == Some(EXTENSION.as_ref()))
        .filter(|path| !path.as_os_str().as_encoded_bytes().starts_with(b".") && path.is_file())
        .collect();
    paths.sort();
    paths
}

/// Opens an index, or the index that was built from the file at `path`.
fn open_named(path: &Path) -> Result<TextIndex> {
    let error = match TextIndex::open_on_demand(path) {
        Ok(index) => return Ok(index),
        Err(error) => error,
    };
    let may_be_a_source = match &error {
        Error::Format { cause, .. } => *cause == FormatError::NotAnIndex,
        Error::Io { cause, .. } => cause.kind() == io::ErrorKind::NotFound,
        _ => false,
    };
    if !may_be_a_source || path.extension() == Some(EXTENSION.as_ref()) {
        return Err(error.into());
    }
    match index_of(path)? {
        Some(index) => Ok(index),
        None if path.is_file() => bail!(
            "{} is not an index, and no index of it is here or beside it; to make one:\n  lce-index build {}",
            path.display(),
            quoted_path(path)
        ),
        None => Err(error.into()),
    }
}

/// A matching name is not enough: `genome.fa.lce` may be the index of some other `genome.fa`.
fn index_of(file: &Path) -> Result<Option<TextIndex>> {
    let names = [file.file_name(), Some(file.as_os_str())]
        .into_iter()
        .flatten()
        .map(index_name);
    let namesakes = names
        .filter(|path| path.exists())
        .map(TextIndex::open_on_demand);
    let namesakes = namesakes.collect::<Result<Vec<_>, _>>()?;
    let others = indexes_here()
        .into_iter()
        .filter_map(|path| TextIndex::open_on_demand(path).ok());

    let is_the_file = |source: &Source| is_same_file(&source.path(), file);
    // The file has been deleted since, or moved along with its index.
    let was_the_file = |source: &Source| match fs::metadata(file) {
        Ok(now) => now.len() == source.size() && !source.path().exists(),
        Err(_) => !source.path().exists(),
    };
    let mut all = namesakes.iter().cloned().chain(others);
    let exact = all.find(|index| index.sources().iter().any(is_the_file));
    Ok(exact.or_else(|| {
        namesakes
            .into_iter()
            .find(|index| index.sources().iter().any(was_the_file))
    }))
}
