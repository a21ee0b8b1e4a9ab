//! Longest common extensions in constant time.

mod array;
mod buffer;
mod compare;
mod error;
mod memory;
mod progress;
mod records;
mod source;
mod text;
mod word;

pub use array::Array;
pub use compare::common_prefix;
pub use error::{Error, FormatError, Result};
pub use memory::prefetch;
pub use progress::{Progress, Stage};
pub use records::{Record, Records};
pub use source::Source;
pub use text::Text;
