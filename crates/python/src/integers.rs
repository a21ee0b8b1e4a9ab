//! Integers as Python gives them: tokens, or the letters of any sequence.

use bytemuck::Pod;
use numpy::{
    Element, PyArrayDescrMethods, PyReadonlyArrayDyn, PyUntypedArray, PyUntypedArrayMethods,
};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use text_index::Pages;

use crate::error::Result;
use crate::positions::{as_array, refuse_masked};

/// `value` as an array of integers, of any type and shape.
pub fn array<'py>(value: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyUntypedArray>> {
    let numpy = value.py().import("numpy")?;
    refuse_masked(value)?;
    let array = as_array(numpy.call_method1("asarray", (value,))?)?;
    match array.dtype() {
        dtype if matches!(dtype.kind(), b'i' | b'u') => Ok(array),
        // NumPy takes an empty list for floats.
        _ if array.is_empty() => as_array(array.call_method1("astype", ("int64",))?),
        dtype => Err(PyTypeError::new_err(format!(
            "expected integers, not {dtype}"
        ))),
    }
}

/// `array` with `T`s in one run of memory, copied only if it is not so already.
fn contiguous<'py, T: Element>(array: &Bound<'py, PyAny>) -> PyResult<PyReadonlyArrayDyn<'py, T>> {
    let py = array.py();
    let arguments = (array, numpy::dtype::<T>(py), ["C", "A"]);
    let required = py.import("numpy")?.call_method1("require", arguments)?;
    required.extract()
}

/// Fails unless `shape` is that of a flat sequence.
pub fn check_flat(shape: &[usize]) -> PyResult<()> {
    match shape.len() {
        1 => Ok(()),
        found => Err(PyValueError::new_err(format!(
            "expected a sequence of integers, with one dimension and not {found}"
        ))),
    }
}

/// The entries of `array` as `T`s, in memory that no other thread can change.
pub fn copied<T: Element + Pod>(array: &Bound<'_, PyAny>) -> Result<Pages<T>> {
    let array = contiguous::<T>(array)?;
    let mut copy = Pages::zeroed(array.len())?;
    copy.copy_from_slice(array.as_slice().map_err(PyErr::from)?);
    Ok(copy)
}

/// An array of tokens, in row order.
pub struct TokenArray<'py>(PyReadonlyArrayDyn<'py, u32>);

impl<'py> TokenArray<'py> {
    pub fn new(value: &Bound<'py, PyAny>) -> PyResult<Self> {
        let array = array(value)?;
        let always_fits =
            array.dtype().kind() == b'u' && array.dtype().itemsize() <= size_of::<u32>();
        if !always_fits && !array.is_empty() {
            for extreme in [array.call_method0("min")?, array.call_method0("max")?] {
                if extreme.extract::<u32>().is_err() {
                    let message = format!("a token must be from 0 to {}, not {extreme}", u32::MAX);
                    return Err(PyValueError::new_err(message));
                }
            }
        }
        contiguous(&array).map(Self)
    }

    /// As [`new`](Self::new), for one document or n-gram.
    pub fn flat(value: &Bound<'py, PyAny>) -> PyResult<Self> {
        let tokens = Self::new(value)?;
        check_flat(tokens.shape()).map(|()| tokens)
    }

    pub fn shape(&self) -> &[usize] {
        self.0.shape()
    }
}

impl AsRef<[u32]> for TokenArray<'_> {
    fn as_ref(&self) -> &[u32] {
        self.0.as_slice().expect("the array is contiguous")
    }
}
