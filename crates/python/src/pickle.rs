//! A saved index travels between processes as its path.

use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use text_index::{Section, TextIndex};

use crate::error::Result;
use crate::index::Index;

/// Where an index is saved, and enough to tell it from another that has since taken its place.
#[derive(Clone)]
pub struct Saved {
    pub path: PathBuf,
    checksums: Vec<u64>,
}

impl Saved {
    pub fn of(index: &TextIndex) -> Option<Self> {
        index.file().map(|file| Self {
            path: file.path().to_owned(),
            checksums: file.sections().iter().map(Section::checksum).collect(),
        })
    }

    /// What `__reduce__` returns: a function and its arguments.
    pub fn reduce(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        let reopen = py.import("lce_index._native")?.getattr("reopen")?;
        let arguments = (self.path.into_os_string(), self.checksums);
        Ok((reopen, arguments).into_pyobject(py)?.into_any())
    }
}

/// Map the index that was pickled.
#[pyfunction]
pub fn reopen(py: Python<'_>, path: PathBuf, checksums: Vec<u64>) -> Result<Index> {
    let index = py.detach(|| TextIndex::open(&path))?;
    if Saved::of(&index).is_none_or(|saved| saved.checksums != checksums) {
        let message = format!(
            "{} no longer holds the index that was pickled",
            path.display()
        );
        return Err(PyValueError::new_err(message).into());
    }
    Ok(index.into())
}
