//! What an index asks of the machine: memory, room on disk, and mapped and temporary files.

pub(crate) mod budget;
pub(crate) mod limits;
pub(crate) mod mapping;
pub(crate) mod os;
pub(crate) mod pages;
mod per_process;
pub(crate) mod popcount;
pub(crate) mod prefetch;
pub(crate) mod temporary;
