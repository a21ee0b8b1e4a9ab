//! The `lce-index` command.

fn main() {}
