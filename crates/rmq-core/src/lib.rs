//! Range minima and lowest common ancestors.

mod error;
mod range;
mod range_min;
mod rmq;

pub use error::Error;
pub use range_min::RangeMin;
pub use rmq::Rmq;
