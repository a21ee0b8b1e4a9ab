//! Every kind of index and way to build it, against direct comparison and against libsais.

mod bounded;
mod compact;
mod conformance;
mod fm;
mod plan;
mod texts;
