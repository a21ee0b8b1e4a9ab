//! The summary of `Rmq`: its bytes, its upper levels, and what damage to it can do.

use fastrand::Rng;
use rmq_core::{Error, RangeMin, Rmq, SummaryBuilder};

use crate::inputs::*;

/// The bytes as "Summary layout" in `docs/rmq.md` defines them.
fn specified<T: Ord>(values: &[T]) -> Vec<u8> {
    let minima = |shift: usize| -> Vec<usize> {
        let starts = (0..values.len()).step_by(1 << shift);
        starts
            .flat_map(|start| brute_force(values, start..values.len().min(start + (1 << shift))))
            .collect()
    };
    let mut bytes = Vec::new();
    for (shift, width) in [(4, 32), (7, 64), (10, 64), (13, 64)] {
        let minima = minima(shift);
        for (block, &position) in minima.iter().enumerate() {
            let mut entry = position as u64 % (1 << shift);
            let mut least_later = &values[position];
            for back in 1..=block.min(width - shift) {
                let earlier = &values[minima[block - back]];
                entry |= u64::from(earlier <= least_later) << (width - back);
                least_later = least_later.min(earlier);
            }
            bytes.extend(&entry.to_le_bytes()[..width / 8]);
        }
        bytes.resize(bytes.len().next_multiple_of(8), 0);
    }
    let minima = minima(if values.len() <= 1 << 24 { 13 } else { 16 });
    for run in (0..)
        .map(|row| 1 << row)
        .take_while(|&run| run <= minima.len())
    {
        for block in 0..minima.len() {
            let least = minima
                .get(block..block + run)
                .and_then(|run| run.iter().min_by_key(|&&i| &values[i]));
            bytes.extend((*least.unwrap_or(&0) as u64).to_le_bytes());
        }
    }
    bytes
}

fn bytes(summary: &[u64]) -> Vec<u8> {
    summary.iter().flat_map(|word| word.to_ne_bytes()).collect()
}

#[test]
fn bytes_are_as_specified_however_they_are_made() {
    let mut rng = Rng::with_seed(1);
    for len in [0, 1, 16, 17, 129, 8191, 8192, 8193, 100_000] {
        for (name, values) in shapes(len) {
            let expected = specified(&values);
            assert!(
                bytes(Rmq::new(&values[..]).summary()) == expected,
                "{name}, {len}"
            );
            assert!(
                bytes(Rmq::portable(&values[..]).summary()) == expected,
                "{name}, {len}"
            );

            let mut builder = SummaryBuilder::new(len);
            let mut rest = &values[..];
            while !rest.is_empty() {
                let piece = rng.usize(..=rest.len().min(20_000));
                builder.push(rest.split_off(..piece).unwrap());
            }
            assert!(bytes(&builder.finish()) == expected, "{name}, {len}");
        }
    }
}

#[test]
fn every_level_and_the_table_answer() {
    for (name, values) in shapes(1_300_003) {
        check_many_ranges(&Rmq::new(&values[..]), &values, 6, name);
    }
}

#[test]
fn long_arrays_get_longer_table_blocks_and_take_no_more_space() {
    let values = random((1 << 24) + 1, 1 << 22, 5);
    let rmq = Rmq::new(&values[..]);
    assert!(bytes(rmq.summary()) == specified(&values));
    check_many_ranges(&rmq, &values, 4, "long");

    let bits = |rmq: &Rmq<&[u32]>| 8.0 * rmq.size_in_bytes() as f64 / rmq.len() as f64;
    let shorter = Rmq::new(&values[..1_000_000]);
    assert!(bits(&rmq) <= bits(&shorter) && bits(&shorter) < 2.7);
}

#[test]
fn damage_gives_no_panic_and_no_answer_outside_the_range() {
    let mut rng = Rng::with_seed(2);
    for len in [1, 33, 500, 10_001, 1_000_001] {
        let (values, sound) = Rmq::new(random(len, 1000, 3)).into_parts();
        let damages: [&dyn Fn(&mut Rng) -> u64; 4] =
            [&|_| 0, &|_| !0, &|rng| rng.u64(..), &|rng| {
                rng.u64(..len as u64 + 9)
            }];
        for damage in damages {
            let summary: Vec<u64> = sound.iter().map(|_| damage(&mut rng)).collect();
            let rmq = Rmq::from_parts(&values[..], &summary[..]).unwrap();
            for _ in 0..5000 {
                let width = (rng.usize(..len) >> rng.u32(..=len.ilog2())) + 1;
                let start = if rng.bool() {
                    len - width
                } else {
                    rng.usize(..=len - width)
                };
                let range = start..start + width;
                rmq.prefetch(range.clone());
                assert!(range.contains(&rmq.argmin(range.clone()).unwrap()));
                assert!(rmq.min(range).is_some());
            }
        }
    }
}

#[test]
fn a_summary_of_the_wrong_length_is_refused() {
    let error = Rmq::from_parts(vec![1u32, 2], vec![0; 6]).unwrap_err();
    assert_eq!(
        error,
        Error::SummaryLength {
            expected: 5,
            found: 6
        }
    );
}

#[test]
#[should_panic = "more values"]
fn a_builder_refuses_too_many_values() {
    SummaryBuilder::new(2).push(&[1, 2, 3]);
}

#[test]
#[should_panic = "fewer values"]
fn a_builder_refuses_too_few_values() {
    let mut builder = SummaryBuilder::new(2);
    builder.push(&[1]);
    builder.finish();
}
