//! The class `TokenIndex`.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use numpy::PyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyMapping, PyTuple};
use rayon::prelude::*;
use text_index::input::{Base, parse_region, read_tokens};
use text_index::{IndexFile, TokenIndex, arrays};
use text_search::Cover;

use crate::arrays::lend;
use crate::batch;
use crate::error::{Result, parse};
use crate::integers::TokenArray;
use crate::options::Options;
use crate::pickle::Saved;
use crate::positions::{self, check_range, not_integers};
use crate::table::Cells::Numbers;
use crate::table::Table;
use crate::threads::{self, Stop, Threads};

/// Indexed documents of tokens, built in memory or mapped from a file.
///
/// A token is any integer from 0 to 2**32 - 1. Positions are 0-based offsets into the joined text,
/// which has one separator between documents, and no match crosses the end of a document.
///
/// The ways to build take these options:
///
/// output: save the index in this file and map it.
/// memory: the most bytes that the build may use; it needs 14.3 to 16.3 a token.
/// threads: here and everywhere, one for each core by default.
#[pyclass(frozen, weakref, name = "TokenIndex", module = "lce_index")]
pub struct Tokens {
    index: Arc<TokenIndex>,
    saved: Mutex<Option<Saved>>,
}

impl From<TokenIndex> for Tokens {
    fn from(index: TokenIndex) -> Self {
        Self {
            saved: Mutex::new(index.file().map(Saved::in_file)),
            index: Arc::new(index),
        }
    }
}

#[pymethods]
impl Tokens {
    /// Index a sequence of tokens as one document, called "0".
    #[staticmethod]
    #[pyo3(signature = (tokens, **options))]
    fn from_tokens(tokens: &Bound<'_, PyAny>, options: Option<&Bound<'_, PyDict>>) -> Result<Self> {
        Self::from_documents(&(tokens,).into_bound_py_any(tokens.py())?, options)
    }

    /// Index an iterable of documents, named by their numbers, or a mapping from names to them.
    ///
    /// A document is a sequence of tokens, such as a list or a row of an array.
    #[staticmethod]
    #[pyo3(signature = (documents, **options))]
    fn from_documents(
        documents: &Bound<'_, PyAny>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> Result<Self> {
        let (py, options) = (documents.py(), Options::new(options)?);
        let tokens = joined(documents)?;
        Ok(options.build_tokens(py, || Ok(tokens))?.into())
    }

    /// Index files of little-endian "u16" or "u32" tokens, or .npy files whose values fit that.
    ///
    /// Each file is a document, and so is each row of an array of two dimensions.
    #[staticmethod]
    #[pyo3(signature = (paths, *, format, **options))]
    fn from_files(
        paths: &Bound<'_, PyAny>,
        format: &str,
        options: Option<&Bound<'_, PyDict>>,
    ) -> Result<Self> {
        let (py, format, options) = (paths.py(), parse("format", format)?, Options::new(options)?);
        let paths = self::paths(paths)?;
        Ok(options
            .build_tokens(py, move || read_tokens(&paths, format))?
            .into())
    }

    /// Map a saved index, in time and memory that do not depend on its size.
    ///
    /// While it is open the file may be replaced or removed, but not written in place.
    #[staticmethod]
    fn open(py: Python<'_>, path: PathBuf) -> Result<Self> {
        Ok(py.detach(|| TokenIndex::open(path))?.into())
    }

    /// Write the index to a file, which appears whole or not at all. It then pickles as that path.
    fn save(&self, py: Python<'_>, path: PathBuf) -> Result<()> {
        let index = self.shared();
        let saved = threads::run(py, None, move |_| {
            index.save(&path)?;
            Ok(TokenIndex::open(path)?.file().map(Saved::in_file))
        })?;
        *self.saved() = saved;
        Ok(())
    }

    /// Raise ValueError unless every byte of the mapped file agrees with its checksums.
    fn verify(&self, py: Python<'_>) -> Result<()> {
        let index = self.shared();
        threads::run(py, None, move |_| {
            Ok(index.file().map_or(Ok(()), IndexFile::verify)?)
        })
    }

    /// The longest common extension: how many tokens agree from positions `i` and `j` on. O(1).
    ///
    /// A position is an integer or a "NAME:POS" string. Arrays of them are broadcast and give an
    /// array.
    #[pyo3(signature = (i, j, *, threads=None))]
    fn lce<'py>(
        &self,
        i: &Bound<'py, PyAny>,
        j: &Bound<'py, PyAny>,
        threads: Threads,
    ) -> Result<Bound<'py, PyAny>> {
        let (index, records) = (&self.index, Some(self.index.records()));
        if let Some(pair) = positions::one(i, records)?.zip(positions::one(j, records)?) {
            let mut length = [0];
            index.try_lce_batch(&[pair], &mut length)?;
            return Ok(length[0].into_bound_py_any(i.py())?);
        }
        let arrays = [positions::many(i, records)?, positions::many(j, records)?];
        batch::answer(arrays, 1, threads, |pairs, lengths| {
            Ok(index.try_lce_batch(pairs, lengths)?)
        })
    }

    /// How often an n-gram occurs: an int for one, and an array for several.
    ///
    /// Several are the rows of an array, which is fastest, or a list of sequences of any lengths.
    #[pyo3(signature = (ngrams, *, threads=None))]
    fn count<'py>(
        &self,
        ngrams: &Bound<'py, PyAny>,
        threads: Threads,
    ) -> Result<Bound<'py, PyAny>> {
        const PIECE: usize = 1 << 10;
        let (py, index) = (ngrams.py(), self.shared());
        let is_nested = ngrams.get_item(0).is_ok_and(|first| first.len().is_ok());
        let (tokens, ranges) = match TokenArray::new(ngrams) {
            Ok(array) => match *array.shape() {
                [_] => return Ok(index.count(array.as_ref()).into_bound_py_any(py)?),
                [rows, len] => (
                    array.as_ref().to_vec(),
                    (0..rows).map(|row| row * len..(row + 1) * len).collect(),
                ),
                _ => {
                    return Err(PyValueError::new_err("expected an n-gram, or rows of them").into());
                }
            },
            Err(_) if is_nested => ragged(ngrams)?,
            Err(error) => return Err(error.into()),
        };
        let counts = threads::run(py, threads, move |stop| {
            let mut counts = vec![0i64; ranges.len()];
            let pieces = counts.par_chunks_mut(PIECE).zip(ranges.par_chunks(PIECE));
            pieces.try_for_each(|(counts, ranges)| {
                let ngrams: Vec<_> = ranges.iter().map(|range| &tokens[range.clone()]).collect();
                index.count_batch(&ngrams, bytemuck::cast_slice_mut(counts));
                stop.check()
            })?;
            Ok(counts)
        })?;
        Ok(PyArray1::from_vec(py, counts).into_any())
    }

    /// Where an n-gram occurs, in text order: record, start, end.
    fn find(&self, ngram: &Bound<'_, PyAny>) -> Result<Table> {
        let (py, index, ngram) = (
            ngram.py(),
            self.shared(),
            TokenArray::flat(ngram)?.as_ref().to_vec(),
        );
        threads::run(py, None, move |stop| {
            let starts = index.find(&ngram).into_iter();
            Table::of_ranges(
                index.records(),
                starts.map(|start| start..start + ngram.len()),
                stop,
            )
        })
    }

    /// The tokens that follow an n-gram, in increasing order, and how often each does: token, count.
    fn next_counts(&self, ngram: &Bound<'_, PyAny>) -> Result<Table> {
        let (py, ngram) = (ngram.py(), TokenArray::flat(ngram)?.as_ref().to_vec());
        let counts = py.detach(|| self.index.next_counts(&ngram));
        let rows = counts
            .into_iter()
            .map(|(token, count)| [token as usize, count]);
        Table::collect(
            [("token", Numbers), ("count", Numbers)],
            rows,
            &Stop::default(),
        )
    }

    /// The tokens in an n-gram of `min_length` that also occurs elsewhere: record, start, end.
    ///
    /// With `queries`, each given as to `from_documents`, the n-gram must occur in one of them; with
    /// `all`, a token must be so covered for every one. `keep_first` takes only the n-grams that
    /// also occur earlier. Ranges that touch are merged.
    #[pyo3(signature = (min_length, *queries, all=false, keep_first=false, limit=None, threads=None))]
    fn cover(
        &self,
        min_length: usize,
        queries: &Bound<'_, PyTuple>,
        all: bool,
        keep_first: bool,
        limit: Option<usize>,
        threads: Threads,
    ) -> Result<Table> {
        let (index, cover) = (
            self.shared(),
            Cover::new(min_length).all(all).keep_first(keep_first),
        );
        let tokens = queries
            .iter()
            .map(|query| joined(&query))
            .collect::<Result<Vec<_>>>()?;
        threads::run(queries.py(), threads, move |stop| {
            let ranges: Box<dyn Iterator<Item = _>> = match &tokens[..] {
                [] => Box::new(cover.find_in_tokens(&index)?),
                queries => Box::new(cover.shared_in_tokens(&index, queries)?),
            };
            Table::of_ranges(
                index.records(),
                ranges.take(limit.unwrap_or(usize::MAX)),
                stop,
            )
        })
    }

    /// The tokens of a region, "NAME" or "NAME:START-END", or from position `start` to `end`.
    ///
    /// A separator reads as 0.
    #[pyo3(signature = (start, end=None, /))]
    fn extract<'py>(
        &self,
        start: &Bound<'py, PyAny>,
        end: Option<&Bound<'py, PyAny>>,
    ) -> Result<Bound<'py, PyAny>> {
        let bound = |it| positions::one(it, None)?.ok_or_else(|| not_integers(it.get_type()));
        let range = match end {
            None => parse_region(self.index.records(), start.extract()?, Base::Zero)?,
            Some(end) => bound(start)?..bound(end)?,
        };
        check_range(range.start, range.end, self.index.len())?;
        let tokens = start.py().detach(|| self.index.extract(range));
        Ok(PyArray1::from_vec(start.py(), tokens).into_any())
    }

    /// The suffix array, read-only and not copied. A separator sorts below every token.
    #[getter]
    fn sa<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyAny>> {
        Ok(lend(py, arrays::suffix_array(&*self.index)?)?)
    }

    /// The inverse of `sa`, read-only and not copied.
    #[getter]
    fn rank<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyAny>> {
        Ok(lend(py, arrays::rank_array(&*self.index)?)?)
    }

    /// The common prefix of suffixes `sa[r - 1]` and `sa[r]` for each r, read-only and not copied.
    #[getter]
    fn lcp<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyAny>> {
        Ok(lend(py, arrays::lcp_array(&*self.index)?)?)
    }

    /// The documents in text order, as columns: record, start, length.
    #[getter]
    fn records(&self) -> Result<Table> {
        Table::of_records(self.index.records())
    }

    /// The file that the index was opened from or last saved to, or None.
    #[getter]
    fn path(&self) -> Option<PathBuf> {
        self.saved().as_ref().map(|saved| saved.path.clone())
    }

    fn __len__(&self) -> usize {
        self.index.len()
    }

    fn __repr__(&self) -> String {
        let (len, records) = (self.index.len(), self.index.records().len());
        format!("<TokenIndex: length {len}, records {records}>")
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let unsaved = || PyTypeError::new_err("an index pickles as its path; save it first");
        let saved = self.saved().clone();
        saved.ok_or_else(unsaved)?.reduce(py, "reopen_tokens")
    }

    fn __copy__(this: Py<Self>) -> Py<Self> {
        this
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(this: Py<Self>, _memo: &Bound<'_, PyAny>) -> Py<Self> {
        this
    }
}

impl Tokens {
    pub fn shared(&self) -> Arc<TokenIndex> {
        Arc::clone(&self.index)
    }

    fn saved(&self) -> MutexGuard<'_, Option<Saved>> {
        self.saved.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// An iterable of documents, or a mapping from names to them, read one at a time.
fn joined(documents: &Bound<'_, PyAny>) -> Result<text_index::Tokens> {
    let mapping = documents.cast::<PyMapping>().ok();
    let mut failure = None;
    let records = documents.try_iter()?.enumerate().map(|(number, item)| {
        documents.py().check_signals()?;
        let item = item?;
        Ok(match mapping {
            Some(mapping) => (item.extract()?, TokenArray::flat(&mapping.get_item(item)?)?),
            None => (number.to_string(), TokenArray::flat(&item)?),
        })
    });
    let records = records.map_while(|record: PyResult<(String, _)>| {
        record.map_err(|error| failure = Some(error)).ok()
    });
    let tokens = text_index::Tokens::from_records(records);
    failure.map_or(Ok(()), Err)?;
    Ok(tokens?)
}

/// Sequences of any lengths end to end, and where each lies.
fn ragged(ngrams: &Bound<'_, PyAny>) -> PyResult<(Vec<u32>, Vec<Range<usize>>)> {
    let (mut tokens, mut ranges) = (Vec::new(), Vec::new());
    for ngram in ngrams.try_iter()? {
        ngrams.py().check_signals()?;
        let start = tokens.len();
        tokens.extend_from_slice(TokenArray::flat(&ngram?)?.as_ref());
        ranges.push(start..tokens.len());
    }
    Ok((tokens, ranges))
}

/// One path, or an iterable of them.
pub fn paths(value: &Bound<'_, PyAny>) -> PyResult<Vec<PathBuf>> {
    match value.extract() {
        Ok(path) => Ok(vec![path]),
        Err(_) => value.try_iter()?.map(|path| path?.extract()).collect(),
    }
}
