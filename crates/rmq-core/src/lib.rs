//! Range minima and lowest common ancestors.

mod error;
mod key;
mod memory;
mod order;
mod range;
mod range_min;
mod rmq;
mod scan;
mod simd;

pub use error::Error;
pub use order::{By, Float, Max, Natural, Order};
pub use range_min::RangeMin;
pub use rmq::Rmq;
