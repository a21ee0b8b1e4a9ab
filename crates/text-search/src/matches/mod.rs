//! Maximal matches between a query and the indexed text.
