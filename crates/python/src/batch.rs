//! Answering a query for each pair of entries of two NumPy arrays.

use numpy::ndarray::ArrayView1;
use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::error::Result;
use crate::positions::{broadcast, shaped};
use crate::threads::{self, Stop, Threads};

/// The O(1) steps in one piece of a batch. Its pairs stay in cache from being read to being answered.
const PIECE: usize = 1 << 12;

/// A batch of no more steps is over before other threads could help or Ctrl-C be missed.
pub const BRIEF: usize = 4 * PIECE;

/// Broadcasts two arrays from [`positions::many`](crate::positions::many) and has `query` answer
/// their pairs piece by piece. A pair takes up to `steps` steps. The first piece to fail decides
/// the error.
pub fn answer<'py>(
    arrays: [Bound<'py, PyUntypedArray>; 2],
    steps: usize,
    threads: Threads,
    query: impl Fn(&[(usize, usize)], &mut [usize]) -> Result<()> + Sync,
) -> Result<Bound<'py, PyAny>> {
    let [firsts, seconds] = broadcast(arrays)?;
    let (py, shape, len) = (firsts.py(), firsts.shape().to_vec(), firsts.len());
    let (firsts, seconds) = (Borrow::new(&firsts)?, Borrow::new(&seconds)?);
    let (firsts, seconds) = (firsts.view(), seconds.view());

    // NumPy's allocator asks for huge pages, and raises MemoryError where Rust's would abort.
    let output = py.import("numpy")?.call_method1("empty", (len, "intp"))?;
    let mut answers = output
        .cast::<PyArray1<isize>>()
        .map_err(PyErr::from)?
        .readwrite();
    let answers: &mut [usize] =
        bytemuck::cast_slice_mut(answers.as_slice_mut().map_err(PyErr::from)?);

    // Pairs are checked after they are copied, so a thread that changes the arrays does no harm.
    let answer_from = |start: usize, pairs: &mut Vec<(usize, usize)>, answers: &mut [usize]| {
        pairs.resize(answers.len(), (0, 0));
        firsts.copy(start, pairs.iter_mut().map(|pair| &mut pair.0));
        seconds.copy(start, pairs.iter_mut().map(|pair| &mut pair.1));
        query(pairs, answers)
    };
    if len.saturating_mul(steps) <= BRIEF {
        py.detach(|| answer_from(0, &mut Vec::new(), answers))?;
    } else {
        let piece = PIECE.div_ceil(steps);
        threads::run_borrowing(py, threads, |stop: &Stop| {
            let pieces = answers.par_chunks_mut(piece).enumerate();
            let results = pieces.map_init(Vec::new, |pairs, (k, answers)| {
                stop.check()?;
                answer_from(k * piece, pairs, answers)
            });
            results.find_first(Result::is_err).unwrap_or(Ok(()))
        })?;
    }
    Ok(shaped(output, &shape)?)
}

/// A flattened array, of any stride.
enum Borrow<'py> {
    I32(PyReadonlyArray1<'py, i32>),
    U32(PyReadonlyArray1<'py, u32>),
    Word(PyReadonlyArray1<'py, isize>),
}

/// A [`Borrow`] that other threads can read.
enum View<'a> {
    I32(ArrayView1<'a, i32>),
    U32(ArrayView1<'a, u32>),
    Word(ArrayView1<'a, isize>),
}

impl<'py> Borrow<'py> {
    fn new(array: &Bound<'py, PyUntypedArray>) -> PyResult<Self> {
        let flat = array.call_method1("reshape", (-1,))?;
        Ok(if let Ok(flat) = flat.cast::<PyArray1<i32>>() {
            Self::I32(flat.try_readonly()?)
        } else if let Ok(flat) = flat.cast::<PyArray1<u32>>() {
            Self::U32(flat.try_readonly()?)
        } else {
            Self::Word(flat.extract()?)
        })
    }

    fn view(&self) -> View<'_> {
        match self {
            Self::I32(array) => View::I32(array.as_array()),
            Self::U32(array) => View::U32(array.as_array()),
            Self::Word(array) => View::Word(array.as_array()),
        }
    }
}

impl View<'_> {
    /// Fills `slots` with the entries from `start` on.
    #[inline]
    fn copy<'s>(&self, start: usize, slots: impl Iterator<Item = &'s mut usize>) {
        let slots = slots.zip(start..);
        match *self {
            Self::I32(entries) => slots.for_each(|(slot, k)| *slot = entries[k] as usize),
            Self::U32(entries) => slots.for_each(|(slot, k)| *slot = entries[k] as usize),
            Self::Word(entries) => slots.for_each(|(slot, k)| *slot = entries[k] as usize),
        }
    }
}
