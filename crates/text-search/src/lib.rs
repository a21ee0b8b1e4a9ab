//! What an index is used for.

pub mod dna;
mod error;
pub mod matches;
pub mod repeats;

pub use dna::{Strand, Strands};
pub use error::{Error, Result};
