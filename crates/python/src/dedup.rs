//! The function `dedup`.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};
use text_search::Dedup;

use crate::error::Result;
use crate::threads::{self, Threads};

/// Copy JSON Lines without the passages of `min_length` bytes or more that have occurred before.
///
/// `paths` is one file or several, compressed or not. Only whole characters go, and every document
/// keeps its line and its other fields. `output` appears whole or not at all, and is compressed if
/// its name ends in .gz, .zst, .bz2 or .xz. `memory` is the most bytes to use.
///
/// Returns the counts documents, bytes, removed_bytes, removed_ranges, changed_documents and
/// emptied_documents.
#[pyfunction]
#[pyo3(signature = (paths, min_length, output, *, text_field="text", memory=None, threads=None))]
pub fn dedup<'py>(
    paths: &Bound<'py, PyAny>,
    min_length: usize,
    output: PathBuf,
    text_field: &str,
    memory: Option<u64>,
    threads: Threads,
) -> Result<Bound<'py, PyDict>> {
    let (py, paths) = (paths.py(), crate::tokens::paths(paths)?);
    let dedup = Dedup::new(min_length).text_field(text_field);
    let dedup = memory.into_iter().fold(dedup, Dedup::memory);
    let summary = threads::run(py, threads, move |_| Ok(dedup.run(&paths, output)?))?;
    Ok(summary.counts().into_py_dict(py)?)
}
