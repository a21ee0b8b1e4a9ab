//! Arrays and ranges to test with, and the answers by brute force.

use std::ops::Range;

use fastrand::Rng;
use rmq_core::RangeMin;

pub fn brute_force<T: Ord>(values: &[T], range: Range<usize>) -> Option<usize> {
    range.min_by_key(|&i| &values[i])
}

/// Every array of up to `max_len` values below `alphabet`.
pub fn all_arrays(alphabet: u32, max_len: u32) -> impl Iterator<Item = Vec<u32>> {
    (0..=max_len).flat_map(move |len| {
        (0..alphabet.pow(len)).map(move |code| {
            (0..len)
                .map(|digit| code / alphabet.pow(digit) % alphabet)
                .collect()
        })
    })
}

pub fn random(len: usize, below: u32, seed: u64) -> Vec<u32> {
    let mut rng = Rng::with_seed(seed);
    (0..len).map(|_| rng.u32(..below)).collect()
}

/// A walk that goes up or down by one at each step.
pub fn walk(len: usize, seed: u64) -> Vec<u32> {
    let mut height = len as u32;
    let step = |up| {
        height = height + 2 * up - 1;
        height
    };
    random(len, 2, seed).into_iter().map(step).collect()
}

/// The shapes that break range-minimum structures, by name.
pub fn shapes(len: usize) -> Vec<(&'static str, Vec<u32>)> {
    let n = len as u32;
    let of = |value: &dyn Fn(u32) -> u32| (0..n).map(value).collect();
    vec![
        ("random", random(len, u32::MAX, 1)),
        ("ties", random(len, n / 64 + 2, 2)),
        ("walk", walk(len, 3)),
        ("sorted", of(&|i| i)),
        ("reversed", of(&|i| n - i)),
        ("constant", of(&|_| u32::MAX)),
        ("rising teeth", of(&|i| i % 17)),
        ("falling teeth", of(&|i| (n - i) % 1500)),
        ("peak", of(&|i| i.min(n - i))),
        ("valley", of(&|i| i.abs_diff(n / 2))),
    ]
}

/// Checks every range that starts at `start`, if `keep` takes its end, in one pass over the values.
fn check_from<T: Ord>(
    structure: &impl RangeMin,
    values: &[T],
    start: usize,
    keep: impl Fn(usize) -> bool,
    name: &str,
) {
    assert_eq!(structure.argmin(start..start), None);
    let mut least = start;
    for last in start..values.len() {
        if values[last] < values[least] {
            least = last;
        }
        if keep(last) {
            let found = structure.argmin(start..=last);
            assert_eq!(
                found,
                Some(least),
                "{name}, length {}, {start}..={last}",
                values.len()
            );
        }
    }
}

pub fn check_all_ranges<T: Ord>(structure: &impl RangeMin, values: &[T], name: &str) {
    assert_eq!(
        (structure.len(), structure.is_empty()),
        (values.len(), values.is_empty())
    );
    for start in 0..=values.len() {
        check_from(structure, values, start, |_| true, name);
    }
}

/// Checks ranges of every magnitude from `starts` starts. Half the starts, and many ends, are at or
/// next to the edges of blocks whose length is a power of two.
pub fn check_many_ranges<T: Ord>(
    structure: &impl RangeMin,
    values: &[T],
    starts: usize,
    name: &str,
) {
    let mut rng = Rng::with_seed(values.len() as u64);
    for round in 0..starts {
        let mut start = rng.usize(..values.len()) >> rng.u32(..3);
        if round % 2 == 0 {
            let block = 1 << rng.u32(4..17);
            start = (start / block * block + rng.usize(..3)).saturating_sub(1);
        }
        let keep = |last: usize| {
            let spacing = ((last - start) / 8).next_power_of_two();
            (last + 2) & (spacing - 1) < 3
                || (last - start) & (spacing - 1) == 0
                || last + 2 >= values.len()
        };
        check_from(structure, values, start, keep, name);
    }
}
