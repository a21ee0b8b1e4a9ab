//! Files of rows: pairs of positions, and patterns.

mod fields;
mod pair_table;
pub(super) mod pairs;
mod pattern_table;
pub(super) mod patterns;
mod plain_pairs;
