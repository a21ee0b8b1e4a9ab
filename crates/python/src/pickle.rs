//! A saved index travels between processes as its path.

use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use text_index::{IndexFile, Section, TextIndex, TokenIndex};

use crate::error::Result;
use crate::index::Index;
use crate::tokens::Tokens;

/// Where an index is saved, and enough to tell it from another that has since taken its place.
#[derive(Clone)]
pub struct Saved {
    pub path: PathBuf,
    checksums: Vec<u64>,
}

impl Saved {
    pub fn of(index: &TextIndex) -> Option<Self> {
        index.file().map(Self::in_file)
    }

    pub fn in_file(file: &IndexFile) -> Self {
        Self {
            path: file.path().to_owned(),
            checksums: file.sections().iter().map(Section::checksum).collect(),
        }
    }

    /// What `__reduce__` returns: the function of this module called `reopen`, and its arguments.
    pub fn reduce<'py>(self, py: Python<'py>, reopen: &str) -> PyResult<Bound<'py, PyAny>> {
        let reopen = py.import("lce_index._native")?.getattr(reopen)?;
        let arguments = (self.path.into_os_string(), self.checksums);
        Ok((reopen, arguments).into_pyobject(py)?.into_any())
    }

    /// Fails unless `file` is the one that was saved.
    fn check(&self, file: Option<&IndexFile>) -> PyResult<()> {
        if file.is_some_and(|file| Self::in_file(file).checksums == self.checksums) {
            return Ok(());
        }
        let path = self.path.display();
        let message = format!("{path} no longer holds the index that was pickled");
        Err(PyValueError::new_err(message))
    }
}

/// Map the index that was pickled.
#[pyfunction]
pub fn reopen(py: Python<'_>, path: PathBuf, checksums: Vec<u64>) -> Result<Index> {
    let index = py.detach(|| TextIndex::open(&path))?;
    Saved { path, checksums }.check(index.file())?;
    Ok(index.into())
}

/// Map the index of tokens that was pickled.
#[pyfunction]
pub fn reopen_tokens(py: Python<'_>, path: PathBuf, checksums: Vec<u64>) -> Result<Tokens> {
    let index = py.detach(|| TokenIndex::open(&path))?;
    Saved { path, checksums }.check(index.file())?;
    Ok(index.into())
}
