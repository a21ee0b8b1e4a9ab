//! Files of rows: regions, pairs of positions, and patterns.

pub(super) mod bed;
mod bedpe;
mod cells;
mod fields;
mod header;
mod pair_table;
pub(super) mod pairs;
mod pattern_table;
pub(super) mod patterns;
mod plain_pairs;
mod rows;
