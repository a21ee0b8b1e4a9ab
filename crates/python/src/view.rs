//! Read-only NumPy arrays over memory that a Python object owns.
#![allow(unsafe_code)]

use numpy::ndarray::ArrayView1;
use numpy::{Element, PyArray1};
use pyo3::PyClass;
use pyo3::prelude::*;
use pyo3::pyclass::boolean_struct::True;

/// Lends Python a part of `owner` without a copy. The array keeps `owner` alive.
pub fn lend<'py, Owner, T>(
    owner: &Bound<'py, Owner>,
    part: impl FnOnce(&Owner) -> Option<&[T]>,
) -> Option<Bound<'py, PyAny>>
where
    Owner: PyClass<Frozen = True> + Sync,
    T: Element,
{
    let values = ArrayView1::from(part(owner.get())?);
    // SAFETY: `values` is borrowed from `owner`. That is frozen, so it never moves or frees them,
    // and it is the array's base, so it outlives the array. Nothing can write through the array:
    // NumPy sets the flag again only if the base offers a writable buffer, and ours offers none.
    let array = unsafe { PyArray1::borrow_from_array(&values, owner.clone().into_any()) };
    // Not `make_nonwriteable`, which panics while another thread reads a view of the same memory.
    let frozen = array.call_method1("setflags", (false,));
    frozen.expect("any array can be made read-only");
    Some(array.into_any())
}
