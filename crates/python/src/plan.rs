//! The steps of a bounded build, which `lce_index.dask` runs on workers. Each may be repeated.

use std::io::ErrorKind;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use text_index::Error;
use text_index::bounded::Plan;

use crate::error::Result;
use crate::files::Files;
use crate::options::Options;
use crate::threads;

/// Read files and plan their index. Returns the number of buckets and the reader's warnings.
#[pyfunction]
#[pyo3(signature = (directory, paths, format, keep_case, min_buckets, **options))]
pub fn create_plan(
    directory: PathBuf,
    paths: &Bound<'_, PyAny>,
    format: &str,
    keep_case: bool,
    min_buckets: usize,
    options: Option<&Bound<'_, PyDict>>,
) -> Result<(usize, Vec<String>)> {
    let files = Files::new(paths, format, keep_case)?;
    Options::new(options)?.run(paths.py(), move |builder| {
        let (text, warnings) = files.read_quietly()?;
        let plan = Plan::create(text, directory, min_buckets, builder)?;
        Ok((plan.buckets(), warnings))
    })
}

/// Sort one bucket into its file, unless that has been done.
#[pyfunction]
#[pyo3(signature = (directory, bucket, **options))]
pub fn sort_bucket(
    py: Python<'_>,
    directory: PathBuf,
    bucket: usize,
    options: Option<&Bound<'_, PyDict>>,
) -> Result<()> {
    Options::new(options)?.run(py, move |builder| {
        Ok(Plan::open(directory)?.sort_bucket(bucket, builder)?)
    })
}

/// Join the sorted buckets into an index at `path`.
#[pyfunction]
#[pyo3(signature = (directory, path, **options))]
pub fn assemble(
    py: Python<'_>,
    directory: PathBuf,
    path: PathBuf,
    options: Option<&Bound<'_, PyDict>>,
) -> Result<()> {
    Options::new(options)?.run(py, move |builder| {
        Plan::open(directory)?.assemble(path, builder)?;
        Ok(())
    })
}

/// Remove the plan's files, and the directory if nothing else is in it.
#[pyfunction]
pub fn remove_plan(py: Python<'_>, directory: PathBuf) -> Result<()> {
    threads::run(py, None, |_| match Plan::open(directory) {
        Err(Error::Io { cause, .. }) if cause.kind() == ErrorKind::NotFound => Ok(()),
        plan => Ok(plan?.remove()?),
    })
}
