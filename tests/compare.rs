//! `repeats`, `match` and `plot`.
