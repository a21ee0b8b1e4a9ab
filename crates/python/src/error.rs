//! The libraries' errors as Python's built-in exceptions.

use std::ffi::CString;
use std::fmt::Display;
use std::io;
use std::path::Path;
use std::str::FromStr;

use pyo3::exceptions::{
    PyFileExistsError, PyIndexError, PyMemoryError, PyOSError, PyRuntimeError, PyUserWarning,
    PyValueError,
};
use pyo3::prelude::*;
use text_index::input::{InputError, PositionError};
use text_index::{Remedy, UnknownName};

pub type Result<T> = std::result::Result<T, Exception>;

/// A Python exception that `?` can make from a library's error, on any thread.
pub struct Exception(PyErr);

impl From<Exception> for PyErr {
    fn from(exception: Exception) -> Self {
        exception.0
    }
}

impl From<PyErr> for Exception {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<text_index::Error> for Exception {
    fn from(error: text_index::Error) -> Self {
        use text_index::Error::*;

        let message = advised(&error, error.remedy());
        Self(match error {
            Input(error) => return error.into(),
            Io { path, cause, .. } => os_error(&cause, &path, message),
            WouldOverwrite { .. } => PyFileExistsError::new_err(message),
            NotEnoughDisk { .. } | SavedButNotOpened { .. } => PyOSError::new_err(message),
            NotEnoughMemory { .. } | FilesInMemory { .. } | Allocation { .. } => {
                PyMemoryError::new_err(message)
            }
            // A negative position has wrapped around.
            OutOfRange { position, len } if position > isize::MAX as usize => {
                let position = position as isize;
                PyIndexError::new_err(format!(
                    "position {position} is out of range for a text of length {len}; negative positions do not wrap around"
                ))
            }
            OutOfRange { .. } => PyIndexError::new_err(message),
            Threads { .. } | Cancelled => PyRuntimeError::new_err(message),
            _ => PyValueError::new_err(message),
        })
    }
}

impl From<InputError> for Exception {
    fn from(error: InputError) -> Self {
        let message = advised(&error, error.remedy());
        Self(match error {
            InputError::Io { path, cause } => os_error(&cause, &path, message),
            InputError::OutOfMemory { .. } => PyMemoryError::new_err(message),
            _ => PyValueError::new_err(message),
        })
    }
}

impl From<PositionError> for Exception {
    fn from(error: PositionError) -> Self {
        use PositionError::*;

        let message = error.to_string();
        Self(match error {
            Negative { .. } | OutOfRange { .. } | Separator { .. } | CrossesRecords { .. } => {
                PyIndexError::new_err(message)
            }
            _ => PyValueError::new_err(message),
        })
    }
}

impl From<text_search::Error> for Exception {
    fn from(error: text_search::Error) -> Self {
        match error {
            text_search::Error::Index(error) => error.into(),
            text_search::Error::NotInOneRecord { .. } => {
                Self(PyIndexError::new_err(error.to_string()))
            }
            _ => Self(PyValueError::new_err(advised(&error, error.remedy()))),
        }
    }
}

/// Given an `errno`, `OSError` turns into the subclass for it, such as `FileNotFoundError`.
pub fn os_error(cause: &io::Error, path: &Path, message: String) -> PyErr {
    match cause.raw_os_error().filter(|_| cfg!(unix)) {
        Some(errno) => {
            let reason = cause
                .to_string()
                .replace(&format!(" (os error {errno})"), "");
            PyOSError::new_err((errno, reason, path.as_os_str().to_owned()))
        }
        None => io::Error::new(cause.kind(), message).into(),
    }
}

/// A library's error or warning, and its remedy as a keyword argument.
pub fn advised(message: impl Display, remedy: Option<Remedy>) -> String {
    let Some(remedy) = remedy else {
        return message.to_string();
    };
    let keyword = match remedy.value {
        Some(value) if value.parse::<u64>().is_ok() => format!("{}={value}", remedy.option),
        Some(value) => format!("{}='{value}'", remedy.option),
        None => format!("the argument {}", remedy.option),
    };
    format!("{message}; {}", remedy.advice(keyword))
}

/// The value of an option that `word` names, or a `ValueError` that lists the names.
pub fn parse<T: FromStr<Err = UnknownName>>(argument: &str, word: &str) -> PyResult<T> {
    word.parse().map_err(unknown_name(argument, word))
}

/// As [`parse`], where only some `values` are allowed.
pub fn parse_among<T: Copy + Display>(argument: &str, word: &str, values: &[T]) -> PyResult<T> {
    UnknownName::find(word, values).map_err(unknown_name(argument, word))
}

fn unknown_name(argument: &str, word: &str) -> impl Fn(UnknownName) -> PyErr {
    move |error| {
        let names = error.names();
        PyValueError::new_err(format!("{argument} must be one of {names:?}, not {word:?}"))
    }
}

/// Issues a `UserWarning` at the caller's line. It fails if a filter turns warnings into errors.
pub fn warn(py: Python<'_>, message: &str) -> PyResult<()> {
    let message = CString::new(message.replace('\0', "\\0"))?;
    PyErr::warn(py, &py.get_type::<PyUserWarning>(), &message, 1)
}
