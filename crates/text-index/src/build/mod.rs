//! From a text to an index: the options, the choice of a method, and the methods.

mod assembly;
pub mod bounded;
mod buckets;
mod by_library;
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
