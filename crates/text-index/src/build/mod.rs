//! From a text to an index: the options, the choice of a method, and the methods.

pub mod bounded;
mod buckets;
mod fm;
mod in_memory;
mod method;
mod options;
mod oversize;
mod stream;
mod tokens;

pub use options::Builder;
pub use oversize::Oversize;
pub use stream::SortedSuffixes;
