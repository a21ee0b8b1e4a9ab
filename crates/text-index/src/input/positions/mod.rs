//! Numbers, positions and regions as people write them.

pub(super) mod number;
pub(super) mod position;
