//! Free seats on each leg of a train's route, as tickets are sold.

use rmq_core::RangeMin;
use rmq_core::dynamic::SegmentTree;

fn main() {
    let mut free = SegmentTree::new(vec![10u32; 6]);
    for (legs, seats) in [(0..4, 6), (2..6, 3), (1..5, 2), (4..6, 7)] {
        // No leg may go below zero, which is what `add` refuses for an unsigned type.
        if free.add(legs.clone(), -seats).is_ok() {
            println!("sold {seats} seats on legs {legs:?}");
        } else if let Some(fullest) = free.argmin(legs.clone()) {
            println!("refused {seats} seats on legs {legs:?}: leg {fullest} is too full");
        }
    }
}
