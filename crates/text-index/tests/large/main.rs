//! The compact index and the bounded build, against direct comparison and the in-memory build.

mod bounded;
mod compact;
mod fm;
mod plan;
mod texts;
