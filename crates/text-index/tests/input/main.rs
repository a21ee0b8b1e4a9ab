//! The input layer, on files that the tests write.

mod compressed;
mod documents;
mod formats;
mod pairs;
mod patterns;
mod positions;
mod sequences;
mod sources;
mod tables;
