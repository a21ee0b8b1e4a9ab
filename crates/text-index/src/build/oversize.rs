//! The warning that an index will be larger than memory.

use std::fmt;

use super::options::{Builder, SMALL};
use crate::error::Size;
use crate::kinds::full::Full;
use crate::{IndexKind, Remedy, Text, available_memory};

/// A full index will be larger than the memory that is available. It can be built into a file, but
/// searches will wait for the disk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Oversize {
    /// The bytes of the index.
    pub size: u64,
    /// The bytes of memory.
    pub available: u64,
}

impl Oversize {
    /// The option that would avoid it.
    pub fn remedy(&self) -> Option<Remedy> {
        let purpose = "for a much smaller index that gives the same answers";
        Some(Remedy::new("kind", Some("fm"), purpose))
    }
}

impl fmt::Display for Oversize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (size, available) = (Size(self.size), Size(self.available));
        write!(
            f,
            "the full index will take {size}, and {available} of memory is available"
        )
    }
}

impl Builder {
    /// The warning to give before building this text's index, if that will not fit in
    /// [the memory that is available](available_memory).
    pub fn oversize(&self, text: &Text) -> Option<Oversize> {
        if self.kind != IndexKind::Full || text.len() < SMALL {
            return None;
        }
        let size = Full::size(text.records(), self.thresholds);
        let available = available_memory()? + text.len() as u64;
        (size > available).then_some(Oversize { size, available })
    }
}
