//! A Python file object as a Rust reader.

use std::io::{self, Cursor, Read};
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyString;

/// What one call of `read` asks for. Each takes the GIL.
const PIECE: usize = 1 << 20;

/// Anything with a method `read` that gives bytes or a `str`, which is read as UTF-8.
pub struct OpenFile {
    file: Py<PyAny>,
    piece: Cursor<Vec<u8>>,
}

impl OpenFile {
    pub fn new(file: &Bound<'_, PyAny>) -> Self {
        Self {
            file: file.clone().unbind(),
            piece: Cursor::default(),
        }
    }

    /// What messages call `file`.
    pub fn name(file: &Bound<'_, PyAny>) -> PathBuf {
        let name = file.getattr("name").and_then(|name| name.extract());
        name.unwrap_or_else(|_| "stream".into())
    }

    fn next_piece(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let piece = self.file.bind(py).call_method1("read", (PIECE,))?;
        Ok(match piece.cast::<PyString>() {
            Ok(text) => text.to_str()?.into(),
            Err(_) => piece.extract::<PyBackedBytes>()?.to_vec(),
        })
    }
}

impl Read for OpenFile {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if self.piece.position() == self.piece.get_ref().len() as u64 {
            // A read that Ctrl-C has left behind may outlast the interpreter.
            let piece =
                Python::try_attach(|py| self.next_piece(py).map_err(|error| error.to_string()));
            let piece = piece.ok_or(io::ErrorKind::BrokenPipe)?;
            self.piece = Cursor::new(piece.map_err(io::Error::other)?);
        }
        self.piece.read(into)
    }
}
