//! What the benchmarks share: their inputs, timing with checksums, and Markdown tables.

mod contest;
mod inputs;
mod process;
mod table;

pub use contest::{Contest, checksum, timed};
pub use inputs::{cli, genome, workspace};
pub use process::{Usage, run};
pub use table::Table;
