//! End-to-end tests of the `lce-index` binary.

mod alphabet;
mod biology;
mod commands;
mod compare;
mod compatibility;
mod corpora;
mod damage;
mod extract;
mod faults;
mod golden;
mod inputs;
mod large;
mod manual;
mod sandbox;
mod search;
