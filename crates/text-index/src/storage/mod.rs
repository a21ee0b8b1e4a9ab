//! Arrays that may be in memory or in a mapped file, and the widths of their integers.

pub(crate) mod array;
pub(crate) mod buffer;
pub(crate) mod widths;
pub(crate) mod word;
