//! The extension module of the Python package `lce_index`.
//!
//! Doc comments on the classes and their methods are the Python docstrings. Their types are in
//! `lce_index/_native.pyi`.

mod arrays;
mod batch;
mod dedup;
mod documents;
mod error;
mod files;
mod index;
mod input;
mod integers;
mod open_file;
mod options;
mod pickle;
mod picture;
mod plan;
mod positions;
mod rmq;
mod search;
mod table;
mod threads;
mod tokens;
mod view;

/// The compiled part of lce_index. Import from the package instead.
// The GIL keeps `fork` away from our locks, and other threads away from arrays being checked.
#[pyo3::pymodule(gil_used = true)]
mod _native {
    use std::ffi::OsString;
    use std::io::{self, Write};

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::arrays::{
        bwt, distinct_substrings, inverse_bwt, lcp_array, least_rotation, longest_previous_factors,
        lyndon_array, lz77, rank_array, sa_rank_lcp, suffix_array,
    };
    #[pymodule_export]
    use crate::dedup::dedup;
    #[pymodule_export]
    use crate::index::Index;
    #[pymodule_export]
    use crate::pickle::{reopen, reopen_tokens};
    #[pymodule_export]
    use crate::picture::Picture;
    #[pymodule_export]
    use crate::plan::{assemble, create_plan, remove_plan, sort_bucket};
    #[pymodule_export]
    use crate::rmq::Rmq;
    #[pymodule_export]
    use crate::tokens::Tokens;

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }

    /// Run a command line, the program's name first, and return the exit status.
    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| {
            let status = lce_index::run(arguments);
            // Rust does this when its own `main` returns.
            let _ = io::stdout().flush();
            status
        })
    }
}
