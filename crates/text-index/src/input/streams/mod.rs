//! From the bytes of a file or pipe to numbered lines of UTF-8.

pub(super) mod compression;
pub(super) mod encoding;
pub(super) mod lines;
pub(super) mod stream;
