//! The class `Rmq`.

use std::any::Any;

use numpy::{
    Element, PyArray1, PyArrayDescrMethods, PyArrayMethods, PyUntypedArray, PyUntypedArrayMethods,
};
use pyo3::exceptions::{PyMemoryError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::{IntoPyObjectExt, types::PyType};
use rmq_core::{By, Float};

use crate::error::Result;
use crate::positions::{self, as_array, check_range};
use crate::threads::{self, Threads};
use crate::{batch, view};

/// Range minima over a one-dimensional array of integers or floats.
///
/// It is built in O(n), answers in O(1) and takes under 3 bits a value beside its own copy of
/// them. Ranges are half-open, and ties go to the leftmost minimum. NaN is refused.
#[pyclass(frozen, module = "lce_index")]
pub struct Rmq {
    minima: Box<dyn Minima>,
}

#[pymethods]
impl Rmq {
    #[new]
    fn new(values: &Bound<'_, PyAny>) -> Result<Self> {
        positions::refuse_masked(values)?;
        let numpy = values.py().import("numpy")?;
        let array = as_array(numpy.call_method1("asarray", (values,))?)?;
        if array.ndim() != 1 {
            let message = format!("expected one dimension, not {}", array.ndim());
            return Err(PyValueError::new_err(message).into());
        }
        let dtype = array.dtype();
        let summarise = match (dtype.kind(), dtype.itemsize()) {
            (b'u', 1) => summarise::<u8>,
            (b'u', 2) => summarise::<u16>,
            (b'u', 4) => summarise::<u32>,
            (b'u', 8) => summarise::<u64>,
            (b'i', 1) => summarise::<i8>,
            (b'i', 2) => summarise::<i16>,
            (b'i', 4) => summarise::<i32>,
            (b'i', 8) => summarise::<i64>,
            (b'f', 2 | 4) => summarise::<f32>,
            (b'f', 8) => summarise::<f64>,
            _ => {
                let message = format!("expected integers or floats of up to 64 bits, not {dtype}");
                return Err(PyTypeError::new_err(message).into());
            }
        };
        summarise(&array).map(|minima| Self { minima })
    }

    /// The values, as a read-only array.
    #[getter]
    fn values<'py>(this: &Bound<'py, Self>) -> Bound<'py, PyAny> {
        this.get().minima.lend(this)
    }

    /// The position of the leftmost minimum of `values[start:stop]`.
    ///
    /// For two integers, an empty range gives None. Arrays are broadcast and give an array, and an
    /// empty range among them is a ValueError.
    #[pyo3(signature = (start, stop, *, threads=None))]
    fn argmin<'py>(
        &self,
        start: &Bound<'py, PyAny>,
        stop: &Bound<'py, PyAny>,
        threads: Threads,
    ) -> Result<Option<Bound<'py, PyAny>>> {
        let (py, len) = (start.py(), self.minima.len());
        if let Some((start, stop)) = positions::one(start, None)?.zip(positions::one(stop, None)?) {
            check_range(start, stop, len)?;
            if start == stop {
                return Ok(None);
            }
            let mut answer = [0];
            self.minima.argmin(&[(start, stop)], &mut answer);
            return Ok(Some(answer[0].into_bound_py_any(py)?));
        }
        let bounds = [positions::many(start, None)?, positions::many(stop, None)?];
        let answers = batch::answer(bounds, 1, threads, |ranges, answers| {
            for &(start, stop) in ranges {
                check_range(start, stop, len)?;
                if start == stop {
                    let message = format!("the range from {start} to {stop} is empty");
                    return Err(PyValueError::new_err(message).into());
                }
            }
            self.minima.argmin(ranges, answers);
            Ok(())
        });
        answers.map(Some)
    }

    /// The minimum of `values[start:stop]`, for the same arguments as `argmin`.
    #[pyo3(signature = (start, stop, *, threads=None))]
    fn min<'py>(
        this: &Bound<'py, Self>,
        start: &Bound<'py, PyAny>,
        stop: &Bound<'py, PyAny>,
        threads: Threads,
    ) -> Result<Option<Bound<'py, PyAny>>> {
        let places = this.get().argmin(start, stop, threads)?;
        let minima = places.map(|places| Self::values(this).get_item(places));
        Ok(minima.transpose()?)
    }

    fn __len__(&self) -> usize {
        self.minima.len()
    }

    fn __repr__(this: &Bound<'_, Self>) -> PyResult<String> {
        let dtype = Self::values(this).getattr("dtype")?;
        Ok(format!("<Rmq of {} {dtype} values>", this.get().__len__()))
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> (Bound<'py, PyType>, (Bound<'py, PyAny>,)) {
        (this.get_type(), (Self::values(this),))
    }
}

/// A [`Summarised`] of any type of number.
trait Minima: Any + Send + Sync {
    fn len(&self) -> usize;

    /// No range may be empty or out of bounds.
    fn argmin(&self, ranges: &[(usize, usize)], answers: &mut [usize]);

    /// The values of `owner`, whose minima these are.
    fn lend<'py>(&self, owner: &Bound<'py, Rmq>) -> Bound<'py, PyAny>;
}

/// The parts of an [`rmq_core::Rmq`], kept apart so that NumPy can see floats as floats.
struct Summarised<T> {
    values: Vec<T>,
    summary: Vec<u64>,
}

/// The values are copied, since a change to them would make the answers wrong without a sign.
fn summarise<T: Number>(array: &Bound<'_, PyUntypedArray>) -> Result<Box<dyn Minima>> {
    let py = array.py();
    let numpy = py.import("numpy")?;
    let array = numpy.call_method1("require", (array, T::get_dtype(py), "CA"))?;
    let array = array.cast::<PyArray1<T>>().map_err(PyErr::from)?.readonly();
    let originals = array.as_slice().map_err(PyErr::from)?;

    let values = threads::run_borrowing(py, None, |stop| {
        let mut values = Vec::new();
        let refused = |_| PyMemoryError::new_err("cannot copy the values");
        values.try_reserve_exact(originals.len()).map_err(refused)?;
        for piece in originals.chunks(1 << 20) {
            stop.check()?;
            values.extend(piece.iter().map(|value| value.canonical()));
        }
        Ok(values)
    })?;
    threads::run(py, None, move |_| {
        if let Some(position) = values.iter().position(|value| value.is_nan()) {
            return Err(PyValueError::new_err(format!("value {position} is NaN")).into());
        }
        let (_, summary) = rmq_core::Rmq::new(T::keys(&values)).into_parts();
        Ok(Box::new(Summarised { values, summary }) as Box<dyn Minima>)
    })
}

impl<T: Number> Minima for Summarised<T> {
    fn len(&self) -> usize {
        self.values.len()
    }

    fn argmin(&self, ranges: &[(usize, usize)], answers: &mut [usize]) {
        let rmq = rmq_core::Rmq::from_parts(T::keys(&self.values), &self.summary[..])
            .expect("the summary was made of these values");
        let places = rmq.argmin_batch(ranges.iter().map(|&(start, stop)| start..stop));
        for (answer, place) in answers.iter_mut().zip(places) {
            *answer = place.expect("the range is not empty");
        }
    }

    fn lend<'py>(&self, owner: &Bound<'py, Rmq>) -> Bound<'py, PyAny> {
        let values = view::lend(owner, |owner| {
            let minima: &dyn Any = &*owner.minima;
            Some(&minima.downcast_ref::<Self>()?.values[..])
        });
        values.expect("the owner holds these minima")
    }
}

/// A type of NumPy's, and how to order it as NumPy does.
trait Number: Element + Copy + 'static {
    type Key: Ord;

    fn keys(values: &[Self]) -> &[Self::Key];

    /// One value for all that compare equal.
    fn canonical(self) -> Self {
        self
    }

    fn is_nan(self) -> bool {
        false
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Number for $integer {
            type Key = Self;

            fn keys(values: &[Self]) -> &[Self] {
                values
            }
        }
    )*};
}
integers!(u8 u16 u32 u64 i8 i16 i32 i64);

macro_rules! floats {
    ($($float:ty)*) => {$(
        impl Number for $float {
            type Key = By<Float, Self>;

            fn keys(values: &[Self]) -> &[Self::Key] {
                By::slice(values)
            }

            /// Turns -0, which `Float` puts below +0, into +0.
            fn canonical(self) -> Self {
                self + 0.0
            }

            fn is_nan(self) -> bool {
                <$float>::is_nan(self)
            }
        }
    )*};
}
floats!(f32 f64);
