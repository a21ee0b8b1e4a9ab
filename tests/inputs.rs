//! Input files as people bring them.
