//! Results as a dict of NumPy arrays, which pandas, Polars and Arrow take as it is.

use std::collections::HashMap;
use std::ops::Range;

use numpy::PyArray1;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use text_index::Records;

use self::Cells::{Labels, Numbers};
use crate::error::Result;
use crate::search::names;
use crate::threads::Stop;

/// Tables are checked against the memory available each time they grow by this many rows.
const STRIDE: usize = 1 << 20;

/// What the numbers in a column stand for.
#[derive(Clone, Copy)]
pub enum Cells<'a> {
    /// Themselves.
    Numbers,
    /// One over themselves, as floats.
    Reciprocals,
    /// The strings that a function gives for them.
    Labels(&'a dyn Fn(usize) -> String),
}

/// Named columns of one length.
pub struct Table(Vec<(&'static str, Column)>);

impl Table {
    pub fn collect<const N: usize>(
        header: [(&'static str, Cells<'_>); N],
        rows: impl Iterator<Item = [usize; N]>,
        stop: &Stop,
    ) -> Result<Self> {
        let mut columns = [const { Vec::new() }; N];
        for (count, row) in rows.enumerate() {
            stop.check()?;
            if count > 0 && count % STRIDE == 0 {
                make_room(&mut columns, count)?;
            }
            for (column, cell) in columns.iter_mut().zip(row) {
                column.push(cell as i64);
            }
        }
        let columns = header.into_iter().zip(columns);
        let columns = columns.map(|((name, cells), numbers)| (name, Column::new(numbers, cells)));
        Ok(Self(columns.collect()))
    }

    /// The records in text order: record, start, length.
    pub fn of_records(records: &Records) -> Result<Self> {
        let header = [
            ("record", Labels(&names(records))),
            ("start", Numbers),
            ("length", Numbers),
        ];
        let rows = records.iter().enumerate();
        let rows = rows.map(|(number, record)| [number, record.start, record.len]);
        Self::collect(header, rows, &Stop::default())
    }

    /// Ranges of the joined text as in BED: record, start, end.
    pub fn of_ranges(
        records: &Records,
        ranges: impl Iterator<Item = Range<usize>>,
        stop: &Stop,
    ) -> Result<Self> {
        let mut locator = records.locator();
        let rows = ranges.map(|range| {
            let (record, range) = locator.locate(range);
            [record, range.start, range.end]
        });
        let header = [
            ("record", Labels(&names(records))),
            ("start", Numbers),
            ("end", Numbers),
        ];
        Self::collect(header, rows, stop)
    }
}

/// A search may have more results than any memory holds, and Linux would sooner kill the
/// interpreter than refuse an allocation. One column more is needed while labels are filled in.
fn make_room(columns: &mut [Vec<i64>], rows: usize) -> Result<()> {
    let needed = (size_of::<i64>() * (STRIDE * columns.len() + rows)) as u64;
    let fits = text_index::available_memory().is_none_or(|available| 2 * needed <= available);
    if fits && columns.iter_mut().all(|it| it.try_reserve(STRIDE).is_ok()) {
        return Ok(());
    }
    let message = format!("out of memory after {rows} rows; narrow the search or give a limit");
    Err(PyMemoryError::new_err(message).into())
}

impl<'py> IntoPyObject<'py> for Table {
    type Target = PyDict;
    type Output = Bound<'py, PyDict>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let table = PyDict::new(py);
        for (name, column) in self.0 {
            py.check_signals()?;
            table.set_item(name, column.into_array(py)?)?;
        }
        Ok(table)
    }
}

/// Numbers, or indices into `labels`, so that rows with one label share one Python string.
pub struct Column {
    numbers: Vec<i64>,
    labels: Option<Vec<String>>,
    are_reciprocals: bool,
}

impl Column {
    pub fn new(mut numbers: Vec<i64>, cells: Cells<'_>) -> Self {
        numbers.shrink_to_fit();
        let labels = match cells {
            Cells::Numbers | Cells::Reciprocals => None,
            Cells::Labels(label) => {
                let (mut labels, mut indices) = (Vec::new(), HashMap::new());
                for run in numbers.chunk_by_mut(|a, b| a == b) {
                    let index = *indices.entry(run[0]).or_insert_with_key(|&number| {
                        labels.push(label(number as usize));
                        labels.len() as i64 - 1
                    });
                    run.fill(index);
                }
                Some(labels)
            }
        };
        let are_reciprocals = matches!(cells, Cells::Reciprocals);
        Self {
            numbers,
            labels,
            are_reciprocals,
        }
    }

    pub fn into_array(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        if self.are_reciprocals {
            let values = self.numbers.into_iter().map(|count| 1.0 / count as f64);
            return Ok(PyArray1::from_vec(py, values.collect()).into_any());
        }
        let numbers = PyArray1::from_vec(py, self.numbers).into_any();
        let Some(labels) = self.labels else {
            return Ok(numbers);
        };
        // Polars and Arrow tell strings from other objects by looking at one.
        let dtype = if labels.is_empty() { "str" } else { "object" };
        let labels = py.import("numpy")?.call_method1("array", (labels, dtype))?;
        labels.get_item(numbers)
    }
}
