//! The index file: a header, then named sections that are used in place.
//!
//! This module knows the container only. Each kind of index names its own sections.
//! `docs/format.md` specifies the bytes.

mod destination;
mod header;
mod kind;
mod output;
mod reader;
mod writer;

pub(crate) use destination::Destination;
pub use header::Section;
pub use kind::IndexKind;
pub(crate) use kind::Stamp;
pub use output::OutputFile;
pub use reader::IndexFile;
pub(crate) use writer::{Room, Writer};

#[cfg(not(all(target_endian = "little", target_pointer_width = "64")))]
compile_error!("index files are used in place, which needs a little-endian 64-bit target");
