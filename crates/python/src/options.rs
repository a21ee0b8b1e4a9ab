//! The keyword arguments that every way of building takes.

use std::ops::ControlFlow;
use std::path::PathBuf;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use text_index::{Builder, IndexKind, Text, TextIndex, TokenIndex, Tokens};

use crate::error::{Result, advised, parse, warn};
use crate::threads::{self, Stop, Threads};

#[derive(Default)]
pub struct Options {
    builder: Builder,
    kind: Option<IndexKind>,
    output: Option<PathBuf>,
    pub threads: Threads,
}

impl Options {
    /// Fails at once on an output that cannot be written, before any input is read.
    pub fn new(keywords: Option<&Bound<'_, PyDict>>) -> Result<Self> {
        let mut options = Self::default();
        for (keyword, value) in keywords.into_iter().flatten() {
            options = options.with(&keyword.to_string(), &value)?;
        }
        if let Some(output) = &options.output {
            options.builder.check_output(output)?;
        }
        Ok(options)
    }

    fn with(mut self, keyword: &str, value: &Bound<'_, PyAny>) -> PyResult<Self> {
        match keyword {
            "output" => self.output = value.extract()?,
            "threads" => self.threads = value.extract()?,
            "kind" => self = self.of_kind(parse(keyword, value.extract()?)?)?,
            "compact" if value.extract()? => self = self.of_kind(IndexKind::Compact)?,
            "compact" => {}
            "memory" | "tmp_dir" if value.is_none() => {}
            "memory" => self.builder = self.builder.memory(value.extract()?),
            "tmp_dir" => self.builder = self.builder.tmp_dir(value.extract::<PathBuf>()?),
            "sorter" => self.builder = self.builder.sorter(parse(keyword, value.extract()?)?),
            _ => {
                let message = format!("unexpected keyword argument '{keyword}'");
                return Err(PyTypeError::new_err(message));
            }
        }
        Ok(self)
    }

    fn of_kind(mut self, kind: IndexKind) -> PyResult<Self> {
        if self.kind.replace(kind).is_some_and(|given| given != kind) {
            let message = "compact=True is short for kind='compact'; give only one of them";
            return Err(PyValueError::new_err(message));
        }
        self.builder = self.builder.kind(kind);
        Ok(self)
    }

    /// Indexes the text that `text` makes.
    pub fn build(
        mut self,
        py: Python<'_>,
        text: impl FnOnce() -> text_index::Result<Text> + Send + 'static,
    ) -> Result<TextIndex> {
        let text = threads::run(py, self.threads, |_| Ok(text()?))?;
        if let Some(oversize) = self.builder.oversize(&text) {
            warn(py, &advised(oversize, oversize.remedy()))?;
        }
        let output = self.output.take();
        self.run(py, |builder| {
            Ok(match output {
                Some(path) => builder.build_file(text, path)?,
                None => builder.build(text)?,
            })
        })
    }

    /// Indexes the documents that `tokens` makes.
    pub fn build_tokens(
        mut self,
        py: Python<'_>,
        tokens: impl FnOnce() -> text_index::Result<Tokens> + Send + 'static,
    ) -> Result<TokenIndex> {
        let output = self.output.take();
        self.run(py, |builder| {
            let index = builder.build_tokens(tokens()?)?;
            let Some(path) = output else {
                return Ok(index);
            };
            index.save(&path)?;
            Ok(TokenIndex::open(path)?)
        })
    }

    /// Runs `step` with a builder that Ctrl-C stops.
    pub fn run<T: Send + 'static>(
        self,
        py: Python<'_>,
        step: impl FnOnce(&Builder) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        threads::run(py, self.threads, move |stop: &Stop| {
            let stop = stop.clone();
            let listener = move |_| match stop.is_requested() {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            };
            // A count gives the build a pool of its own, so any OpenMP threads end with it.
            let builder = self.builder.threads(rayon::current_num_threads());
            step(&builder.on_progress(listener))
        })
    }
}
