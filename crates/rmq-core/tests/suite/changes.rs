//! The dynamic structures against a `Vec`, under seeded sequences of operations.

use std::ops::Range;

use fastrand::Rng;
use rmq_core::dynamic::*;
use rmq_core::{Error, RangeMin};

use crate::inputs::*;

const LENS: [usize; 7] = [1, 2, 3, 7, 16, 37, 300];

fn any_range(rng: &mut Rng, len: usize) -> Range<usize> {
    let (a, b) = (rng.usize(..=len), rng.usize(..=len));
    a.min(b)..a.max(b)
}

fn check_a_range<T: Ord>(structure: &impl RangeMin, model: &[T], rng: &mut Rng) {
    let range = any_range(rng, model.len());
    assert_eq!(structure.len(), model.len());
    assert_eq!(structure.argmin(range.clone()), brute_force(model, range));
}

#[test]
fn sqrt_blocks() {
    let mut rng = Rng::with_seed(1);
    for len in LENS {
        let mut model = random(len, 20, 1);
        let mut blocks = SqrtBlocks::new(model.clone());
        for _ in 0..3000 {
            let (position, value) = (rng.usize(..len), rng.u32(..20));
            assert_eq!(
                blocks.set(position, value),
                std::mem::replace(&mut model[position], value)
            );
            check_a_range(&blocks, &model, &mut rng);
        }
    }
}

/// On `i8`, so that additions often overflow, and pending ones add up to more than the type holds.
#[test]
fn segment_tree() {
    let mut rng = Rng::with_seed(2);
    for len in LENS {
        let mut model = vec![0i8; len];
        let mut tree = SegmentTree::new(model.clone());
        for _ in 0..10_000 {
            let (range, position, value) =
                (any_range(&mut rng, len), rng.usize(..len), rng.i8(-3..3));
            match rng.u32(..8) {
                0 => {
                    model[position] = value;
                    tree.set(position, value);
                }
                1 => {
                    model[range.clone()].fill(value);
                    tree.assign(range, value);
                }
                _ => {
                    let delta = rng.i128(-255..=255) >> rng.u32(..8);
                    let sums = model[range.clone()]
                        .iter()
                        .map(|&value| i8::try_from(i128::from(value) + delta));
                    let sums: Result<Vec<_>, _> = sums.collect();
                    let expected = sums.map(|sums| model[range.clone()].copy_from_slice(&sums));
                    assert_eq!(
                        tree.add(range, delta),
                        expected.map_err(|_| Error::Overflow { delta })
                    );
                }
            }
            check_a_range(&tree, &model, &mut rng);
            let (range, position) = (any_range(&mut rng, len), rng.usize(..=len));
            assert_eq!(tree.min(range.clone()), model[range].iter().copied().min());
            assert_eq!(tree.get(position), model.get(position).copied());
        }
    }
}

#[test]
fn pending_additions_may_exceed_the_widest_type() {
    let mut tree = SegmentTree::new(vec![i128::MIN + 1, i128::MIN]);
    tree.add(.., i128::MAX).unwrap();
    tree.add(.., i128::MAX).unwrap();
    assert_eq!(
        (tree.get(0), tree.get(1)),
        (Some(i128::MAX), Some(i128::MAX - 1))
    );
    assert!(tree.add(.., 1).is_err());
}

#[test]
fn avl_tree() {
    let mut rng = Rng::with_seed(3);
    for len in LENS {
        let mut model = random(len, 20, 3);
        let mut tree: AvlTree<_> = model.iter().copied().collect();
        // It grows, then shrinks to nothing, then grows again.
        for insertions in [6, 2, 6] {
            for _ in 0..1500 {
                let (position, value) = (rng.usize(..=model.len()), rng.u32(..20));
                assert_eq!(tree.get(position), model.get(position));
                if rng.u32(..10) < insertions {
                    model.insert(position, value);
                    tree.insert(position, value);
                } else if position < model.len() && rng.u32(..4) == 0 {
                    assert_eq!(
                        tree.set(position, value),
                        std::mem::replace(&mut model[position], value)
                    );
                } else if position < model.len() {
                    assert_eq!(tree.remove(position), model.remove(position));
                }
                check_a_range(&tree, &model, &mut rng);
            }
            assert!(tree.iter().eq(&model));
        }
    }
}

#[test]
fn monotone_deque() {
    let mut rng = Rng::with_seed(4);
    let (mut deque, mut stream, mut start) = (MonotoneDeque::new(), Vec::new(), 0);
    for _ in 0..20_000 {
        if rng.bool() {
            stream.push(rng.u32(..30));
            deque.push_back(stream[stream.len() - 1]);
        } else {
            assert_eq!(deque.pop_front(), (start < stream.len()).then_some(start));
            start = stream.len().min(start + 1);
        }
        assert_eq!(deque.window(), start..stream.len());
        assert_eq!(
            deque.min(),
            brute_force(&stream, deque.window()).map(|i| (i, &stream[i]))
        );
    }
}

#[test]
fn sliding_min() {
    for values in all_arrays(3, 6) {
        for width in 1..=values.len() + 1 {
            let mut minima = values.iter().sliding_min(width);
            for start in 0..values.windows(width).len() {
                assert_eq!(minima.len(), values[start..].windows(width).len());
                assert_eq!(
                    minima.next(),
                    brute_force(&values, start..start + width).map(|i| (i, &values[i]))
                );
            }
            assert_eq!((minima.len(), minima.next()), (0, None));
        }
    }
}
