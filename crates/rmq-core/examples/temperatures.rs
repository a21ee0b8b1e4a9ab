//! Minima, maxima and a sliding window over floats.

use rmq_core::dynamic::SlidingMinExt;
use rmq_core::{By, Float, Max, RangeMin, Rmq};

fn main() {
    let celsius = [4.5, 2.0, -1.5, 0.5, 6.0, 9.5, 7.0, 3.5];
    let coldest = Rmq::new(By::<Float, _>::slice(&celsius));
    let warmest = Rmq::new(By::<Max<Float>, _>::slice(&celsius));
    if let (Some(cold), Some(warm)) = (coldest.argmin(3..), warmest.argmin(3..)) {
        println!("from day 3 on, day {cold} was the coldest and day {warm} the warmest");
    }

    let lows = celsius
        .into_iter()
        .map(By::<Float, f64>::new)
        .sliding_min(3);
    for (start, (day, low)) in lows.enumerate() {
        println!("days {start} to {}: {} on day {day}", start + 2, low.get());
    }
}
