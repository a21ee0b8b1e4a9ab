//! What an index is used for.
