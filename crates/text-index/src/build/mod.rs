//! From a text to an index: the options, the choice of a method, and the methods.

pub mod bounded;
mod method;
mod options;

pub use options::Builder;
