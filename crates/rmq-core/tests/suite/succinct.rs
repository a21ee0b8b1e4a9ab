//! What the succinct encodings do only on long arrays.

use rmq_core::{RangeMin, Succinct};

use crate::inputs::*;

/// A drop after a long rise is millions of parentheses with no mark, which select must skip.
#[test]
fn marks_that_lie_far_apart() {
    const RISE: usize = 4_400_000;
    let mut values = random(20_000, 1000, 1);
    values.extend(2000..2000 + RISE as u32);
    values.extend(random(20_000, 1000, 2));
    let mirrored: Vec<u32> = values.iter().rev().copied().collect();

    fn check(structure: &impl RangeMin, values: &[u32]) {
        for edge in [20_000, 20_000 + RISE] {
            for start in (edge - 17_000..edge + 17_000).step_by(61) {
                assert_eq!(
                    structure.argmin(start..start + 200),
                    brute_force(values, start..start + 200)
                );
            }
        }
        check_many_ranges(structure, values, 2, "long slope");
    }
    check(&Succinct::<2>::new(&mirrored), &mirrored);
    check(&Succinct::<4>::new(&values), &values);
}

#[test]
fn sizes_are_as_stated() {
    let values = random(2_000_000, u32::MAX, 3);
    let bits = |bytes| 8.0 * bytes as f64 / values.len() as f64;
    assert!((2.0..2.2).contains(&bits(Succinct::<2>::new(&values).size_in_bytes())));
    assert!((4.0..4.55).contains(&bits(Succinct::<4>::new(&values).size_in_bytes())));
}
