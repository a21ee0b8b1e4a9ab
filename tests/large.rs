//! Compact and bounded builds.
