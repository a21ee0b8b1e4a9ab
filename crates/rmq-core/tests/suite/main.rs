//! Every structure against brute force.

mod changes;
mod conformance;
mod costs;
mod inputs;
mod numbers;
#[cfg(feature = "serde")]
mod serialization;
mod succinct;
mod summary;
mod trees;
