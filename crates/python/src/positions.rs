//! Positions as Python gives them: an integer, a `"NAME:POS"` string, or an array of either.

use std::fmt::Display;

use numpy::{
    PyArray1, PyArrayDescrMethods, PyReadonlyArray1, PyUntypedArray, PyUntypedArrayMethods,
};
use pyo3::exceptions::{PyIndexError, PyOverflowError, PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyString};
use text_index::Records;
use text_index::input::{Base, parse_position};

use crate::error::{Exception, Result};

/// The position that `value` is, or `None` if it is not a single one. Only with `records` can a
/// string be one. A negative integer wraps around, and so is out of every range.
#[inline]
pub fn one(value: &Bound<'_, PyAny>, records: Option<&Records>) -> Result<Option<usize>> {
    if !value.is_exact_instance_of::<PyInt>() {
        refuse_masked(value)?;
    }
    match value.extract::<isize>() {
        Ok(position) => Ok(Some(position as usize)),
        Err(error) if error.is_instance_of::<PyOverflowError>(value.py()) => {
            Err(PyIndexError::new_err(format!("position {value} is out of range")).into())
        }
        Err(_) => match (value.cast::<PyString>(), records) {
            (Ok(text), Some(records)) => {
                Ok(Some(parse_position(records, text.to_str()?, Base::Zero)?))
            }
            _ => Ok(None),
        },
    }
}

/// `values` as an aligned array of native `int32`, `uint32` or `intp`, copied only if it is none.
pub fn many<'py>(
    values: &Bound<'py, PyAny>,
    records: Option<&Records>,
) -> Result<Bound<'py, PyUntypedArray>> {
    refuse_masked(values)?;
    let py = values.py();
    let numpy = py.import("numpy")?;
    let array = as_array(numpy.call_method1("asarray", (values,))?)?;
    let dtype = array.dtype();
    let converted = match (dtype.kind(), dtype.itemsize()) {
        (b'i', 4) => numpy.call_method1("require", (array, "int32", "A"))?,
        (b'u', 4) => numpy.call_method1("require", (array, "uint32", "A"))?,
        (b'u', _) => numpy
            .call_method1("require", (array, "uintp", "A"))?
            .call_method1("view", ("intp",))?,
        (b'i', _) => numpy.call_method1("require", (array, "intp", "A"))?,
        // NumPy takes an empty list for floats.
        _ if array.is_empty() => array.call_method1("astype", ("intp",))?,
        (b'O' | b'U' | b'T', _) => {
            let mut positions = Vec::new();
            for item in array.getattr("flat")?.try_iter()? {
                py.check_signals()?;
                let item = item?;
                let position = one(&item, records)?;
                positions.push(position.ok_or_else(|| not_integers(item.get_type()))? as isize);
            }
            PyArray1::from_vec(py, positions).call_method1("reshape", (array.shape(),))?
        }
        _ => return Err(not_integers(dtype)),
    };
    Ok(as_array(converted)?)
}

/// Two arrays of one shape, by NumPy's rules.
pub fn broadcast<'py>(
    [a, b]: [Bound<'py, PyUntypedArray>; 2],
) -> PyResult<[Bound<'py, PyUntypedArray>; 2]> {
    if a.shape() == b.shape() {
        return Ok([a, b]);
    }
    let numpy = a.py().import("numpy")?;
    let shape = numpy.call_method1("broadcast_shapes", (a.shape(), b.shape()))?;
    let stretch = |array| as_array(numpy.call_method1("broadcast_to", (array, &shape))?);
    Ok([stretch(a)?, stretch(b)?])
}

/// The entries of an array from [`many`], in one row and one width.
pub fn flat<'py>(array: &Bound<'py, PyUntypedArray>) -> PyResult<PyReadonlyArray1<'py, isize>> {
    let numpy = array.py().import("numpy")?;
    let wide = numpy.call_method1("asarray", (array, "intp"))?;
    wide.call_method1("reshape", (-1,))?.extract()
}

/// A flat array of answers in the shape of the question; with no dimension, a plain Python value.
pub fn shaped<'py>(flat: Bound<'py, PyAny>, shape: &[usize]) -> PyResult<Bound<'py, PyAny>> {
    match shape {
        [] => flat.call_method0("item"),
        [_] => Ok(flat),
        _ => flat.call_method1("reshape", (shape,)),
    }
}

/// Fails for a NumPy array with masked entries, whose hidden values would otherwise be used.
pub fn refuse_masked(value: &Bound<'_, PyAny>) -> PyResult<()> {
    if value.is_instance_of::<PyUntypedArray>() && value.hasattr(intern!(value.py(), "mask"))? {
        let masked = value.py().import("numpy.ma")?;
        if masked.call_method1("is_masked", (value,))?.is_truthy()? {
            return Err(PyValueError::new_err(
                "the array has masked entries; drop them with .compressed(), or set them with .filled()",
            ));
        }
    }
    Ok(())
}

pub fn as_array(value: Bound<'_, PyAny>) -> PyResult<Bound<'_, PyUntypedArray>> {
    Ok(value.cast_into()?)
}

/// The position of `offset` in the record called `name`, which may be the record's end.
pub fn in_record(records: &Records, name: &str, offset: usize) -> Result<usize> {
    let mut numbers = records.named(name);
    if let (Some(number), None) = (numbers.next(), numbers.next()) {
        let record = records.range(number);
        if offset <= record.len() {
            return Ok(record.start + offset);
        }
    }
    // The parser words what is wrong, and knows the nearest names.
    parse_position(records, &format!("{name}:{}", offset as isize), Base::Zero)?;
    Err(PyValueError::new_err(format!("no single record is called {name:?}")).into())
}

/// Fails unless `start..end` is a range of `len` items.
#[inline]
pub fn check_range(start: usize, end: usize, len: usize) -> Result<()> {
    if start <= end && end <= len {
        return Ok(());
    }
    let range = format!("the range from {} to {}", start as isize, end as isize);
    Err(match start.max(end) > len {
        true => PyIndexError::new_err(format!("{range} does not lie within 0 to {len}")).into(),
        false => PyValueError::new_err(format!("{range} ends before it starts")).into(),
    })
}

pub fn not_integers(found: impl Display) -> Exception {
    PyTypeError::new_err(format!("positions must be integers, not {found}")).into()
}
