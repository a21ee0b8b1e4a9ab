//! What the benchmarks share: their inputs, timing with checksums, and Markdown tables.

mod contest;
mod huge;
mod inputs;
mod pairs;
mod process;
mod released;
mod table;

pub use contest::{Checksum, Contest, checksum, fastest, timed};
pub use huge::{huge_vec, huge_zeros};
pub use inputs::{cli, genome, workspace};
pub use pairs::{matching_pairs, random_pairs};
pub use process::{Usage, run};
pub use released::{released, released_program};
pub use table::Table;
