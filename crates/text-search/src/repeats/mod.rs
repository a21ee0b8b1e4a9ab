//! Maximal repeated pairs.
