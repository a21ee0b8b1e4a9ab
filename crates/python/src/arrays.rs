//! The textbook arrays, as functions of a sequence or an index.

use std::sync::Arc;

use numpy::{
    Element, PyArray1, PyArrayDescr, PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods,
};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};
use text_index::arrays::{self, ArrayBuf, Integer, Sequence};
use text_index::{Pages, TextIndex, TokenIndex};

use crate::error::Result;
use crate::index::Index;
use crate::integers::{self, check_flat, copied};
use crate::table::Cells::Numbers;
use crate::table::Table;
use crate::threads::{self, Threads};
use crate::tokens::Tokens;
use crate::{input, view};

/// What a function was given. Integers are made unsigned, in a way that keeps their order.
enum Given {
    U8(Pages<u8>),
    U32(Pages<u32>),
    U64(Pages<u64>),
    Text(Arc<TextIndex>),
    Tokens(Arc<TokenIndex>),
}

/// Evaluates `$body` with `$sequence` bound to the [`Sequence`] in a [`Given`]; or, if there is an
/// `else`, to the slice.
macro_rules! with_sequence {
    ($given:expr, $sequence:ident => $body:expr) => {
        with_sequence!($given, $sequence => $body, else {
            Given::Text(index) => { let $sequence = &*index; $body }
            Given::Tokens(index) => { let $sequence = &*index; $body }
        })
    };
    ($given:expr, $slice:ident => $body:expr, else { $($others:tt)* }) => {
        match $given {
            Given::U8(values) => { let $slice = &values[..]; $body }
            Given::U32(values) => { let $slice = &values[..]; $body }
            Given::U64(values) => { let $slice = &values[..]; $body }
            $($others)*
        }
    };
}

/// The type of the caller's integers, in which letters go back.
struct Spelling<'py>(Option<Bound<'py, PyArrayDescr>>);

impl Given {
    fn new<'py>(value: &Bound<'py, PyAny>) -> Result<(Self, Spelling<'py>)> {
        if let Ok(index) = value.cast::<Index>() {
            return Ok((Self::Text(index.get().shared()), Spelling(None)));
        }
        if let Ok(index) = value.cast::<Tokens>() {
            return Ok((Self::Tokens(index.get().shared()), Spelling(None)));
        }
        if !value.is_instance_of::<PyUntypedArray>() && is_letters(value) {
            let letters = input::letters(value)?;
            let mut copy = Pages::zeroed(letters.len())?;
            copy.copy_from_slice(&letters);
            return Ok((Self::U8(copy), Spelling(None)));
        }
        let array = integers::array(value)?;
        check_flat(array.shape())?;
        let dtype = array.dtype();
        let unsigned = match dtype.kind() {
            b'i' => flip_sign(array.into_any(), &dtype)?
                .call_method1("astype", (format!("u{}", dtype.itemsize()),))?,
            _ => array.into_any(),
        };
        let given = match dtype.itemsize() {
            1 => Self::U8(copied(&unsigned)?),
            2 | 4 => Self::U32(copied(&unsigned)?),
            _ => Self::U64(copied(&unsigned)?),
        };
        Ok((given, Spelling(Some(dtype))))
    }
}

fn is_letters(value: &Bound<'_, PyAny>) -> bool {
    value.is_instance_of::<PyBytes>()
        || value.is_instance_of::<PyString>()
        || value.hasattr("__bytes__").unwrap_or(false)
}

fn flip_sign<'py>(
    signed: Bound<'py, PyAny>,
    dtype: &Bound<'py, PyArrayDescr>,
) -> PyResult<Bound<'py, PyAny>> {
    let least = dtype
        .typeobj()
        .call1((i64::MIN >> (64 - 8 * dtype.itemsize()),))?;
    signed.bitxor(least)
}

/// Letters on their way from a worker to Python.
type Letters = Box<dyn for<'py> FnOnce(Python<'py>) -> Bound<'py, PyAny> + Send>;

fn letters<T: Integer + Element>(letters: Vec<T>) -> Letters {
    Box::new(move |py| PyArray1::from_vec(py, letters).into_any())
}

impl<'py> Spelling<'py> {
    fn spell(self, unsigned: Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let Some(dtype) = self.0 else {
            return Ok(unsigned);
        };
        let array = unsigned
            .py()
            .import("numpy")?
            .call_method1("asarray", (unsigned, &dtype))?;
        match dtype.kind() {
            b'i' => flip_sign(array, &dtype),
            _ => Ok(array),
        }
    }
}

/// Keeps the entries of an array alive for NumPy.
#[pyclass(frozen, module = "lce_index._native")]
struct Entries(ArrayBuf);

/// A read-only NumPy array, with no copy.
pub fn lend(py: Python<'_>, array: ArrayBuf) -> PyResult<Bound<'_, PyAny>> {
    let owner = Bound::new(py, Entries(array))?;
    let narrow = view::lend(&owner, |owner| owner.0.as_array().as_u32());
    let either = narrow.or_else(|| view::lend(&owner, |owner| owner.0.as_array().as_u64()));
    Ok(either.expect("an array has one of the two widths"))
}

/// Defines Python functions that give one array.
macro_rules! array_functions {
    ($($(#[doc = $doc:literal])* fn $name:ident;)*) => {$(
        $(#[doc = $doc])*
        ///
        /// `values` is bytes, a sequence of any integers, or an index. The result is read-only:
        /// uint32, or uint64 if the length needs it.
        #[pyfunction]
        #[pyo3(signature = (values, *, threads=None))]
        pub fn $name<'py>(values: &Bound<'py, PyAny>, threads: Threads) -> Result<Bound<'py, PyAny>> {
            let (py, (given, _)) = (values.py(), Given::new(values)?);
            let job = move |_: &_| Ok(with_sequence!(given, it => arrays::$name(it))?);
            Ok(lend(py, threads::run(py, threads, job)?)?)
        }
    )*};
}

array_functions! {
    /// Every position, ordered by the suffix that starts there. A proper prefix sorts first.
    fn suffix_array;
    /// The inverse of the suffix array: `rank[sa[r]] == r`.
    fn rank_array;
    /// For each suffix in sorted order, its common prefix with the one before; 0 for the first.
    fn lcp_array;
    /// For each position, the length of the longest substring from there that also starts earlier.
    fn longest_previous_factors;
    /// For each position, the length of the longest Lyndon word that starts there.
    fn lyndon_array;
}

/// The suffix, rank and LCP arrays together, for the cost of the last alone.
#[pyfunction]
#[pyo3(signature = (values, *, threads=None))]
pub fn sa_rank_lcp<'py>(
    values: &Bound<'py, PyAny>,
    threads: Threads,
) -> Result<(Bound<'py, PyAny>, Bound<'py, PyAny>, Bound<'py, PyAny>)> {
    let (py, (given, _)) = (values.py(), Given::new(values)?);
    let job = move |_: &_| Ok(with_sequence!(given, it => arrays::sa_rank_lcp(it))?);
    let [sa, rank, lcp] = threads::run(py, threads, job)?;
    Ok((lend(py, sa)?, lend(py, rank)?, lend(py, lcp)?))
}

/// The Burrows-Wheeler transform: the row of the end marker, and the last column without it.
#[pyfunction]
#[pyo3(signature = (values, *, threads=None))]
pub fn bwt<'py>(
    values: &Bound<'py, PyAny>,
    threads: Threads,
) -> Result<(usize, Bound<'py, PyAny>)> {
    let (py, (given, spelling)) = (values.py(), Given::new(values)?);
    let (primary, column) = threads::run(py, threads, move |_| {
        Ok(
            with_sequence!(given, it => arrays::bwt(it).map(|bwt| (bwt.primary, letters(bwt.letters))))?,
        )
    })?;
    Ok((primary, spelling.spell(column(py))?))
}

/// The sequence whose `bwt` this is, or a ValueError if there is none.
#[pyfunction]
#[pyo3(signature = (primary, values, *, threads=None))]
pub fn inverse_bwt<'py>(
    primary: usize,
    values: &Bound<'py, PyAny>,
    threads: Threads,
) -> Result<Bound<'py, PyAny>> {
    let (py, (given, spelling)) = (values.py(), Given::new(values)?);
    let text = threads::run(py, threads, move |_| {
        with_sequence!(given, it => Ok(letters(arrays::inverse_bwt(primary, it)?)), else {
            _ => Err(PyTypeError::new_err("expected the column that bwt gives, not an index").into()),
        })
    })?;
    Ok(spelling.spell(text(py))?)
}

/// The greedy LZ77 parse, as columns: start, length, source.
///
/// `source` is the start of an earlier copy, which may overlap the factor, or -1 for a new letter.
#[pyfunction]
#[pyo3(signature = (values, *, threads=None))]
pub fn lz77(values: &Bound<'_, PyAny>, threads: Threads) -> Result<Table> {
    fn table(sequence: &(impl Sequence + ?Sized), stop: &threads::Stop) -> Result<Table> {
        let rows =
            arrays::lz77(sequence)?.map(|it| [it.start, it.len, it.source.unwrap_or(usize::MAX)]);
        Table::collect(
            ["start", "length", "source"].map(|name| (name, Numbers)),
            rows,
            stop,
        )
    }
    let (given, _) = Given::new(values)?;
    threads::run(
        values.py(),
        threads,
        move |stop| with_sequence!(given, it => table(it, stop)),
    )
}

/// The number of different substrings, the empty one left out.
#[pyfunction]
#[pyo3(signature = (values, *, threads=None))]
pub fn distinct_substrings(values: &Bound<'_, PyAny>, threads: Threads) -> Result<u128> {
    let (given, _) = Given::new(values)?;
    threads::run(values.py(), threads, move |_| {
        Ok(with_sequence!(given, it => arrays::distinct_substrings(it))?)
    })
}

/// Where the smallest rotation starts; the first place if there are several.
///
/// An index must have a single record. For one of several, pass what `extract` gives.
#[pyfunction]
pub fn least_rotation(values: &Bound<'_, PyAny>) -> Result<usize> {
    let py = values.py();
    // A copy would take longer than the search.
    if let Ok(bytes) = values.cast::<PyBytes>() {
        let bytes = bytes.as_bytes();
        return Ok(py.detach(|| arrays::least_rotation(bytes)));
    }
    let (given, _) = Given::new(values)?;
    py.detach(|| {
        Ok(with_sequence!(given, it => arrays::least_rotation(it), else {
            Given::Text(index) if index.records().len() == 1 => arrays::least_rotation(&index.extract(0..index.len())),
            Given::Tokens(index) if index.records().len() == 1 => arrays::least_rotation(&index.extract(0..index.len())),
            _ => {
                let message = "the index has several records; extract the one to rotate";
                return Err(pyo3::exceptions::PyValueError::new_err(message).into());
            }
        }))
    })
}
