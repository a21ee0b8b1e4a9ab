//! End-to-end tests of the `lce-index` binary.

mod commands;
mod compare;
mod faults;
mod inputs;
mod large;
mod sandbox;
mod search;
