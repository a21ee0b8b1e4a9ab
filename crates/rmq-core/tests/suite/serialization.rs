//! Round trips through bincode, and data that contradicts itself.

use bincode::config::standard;
use bincode::serde::{decode_from_slice, encode_to_vec};
use rmq_core::dynamic::{self, MonotoneDeque};
use rmq_core::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::inputs::*;

/// Writes one type and reads it as another.
fn reread<T: DeserializeOwned>(written: impl Serialize) -> Option<T> {
    let bytes = encode_to_vec(written, standard()).unwrap();
    decode_from_slice(&bytes, standard())
        .ok()
        .map(|(read, _)| read)
}

#[test]
fn every_range_min_survives() {
    fn check<R: RangeMin + Serialize + DeserializeOwned>(build: impl Fn(Vec<u32>) -> R) {
        for len in [0, 1, 32, 600] {
            let values = walk(len, 1);
            check_all_ranges(
                &reread::<R>(build(values.clone())).unwrap(),
                &values,
                "reread",
            );
        }
    }
    check(Rmq::new);
    check(SparseTable::new);
    check(SparseOverHybrid::new);
    check(|values| PlusMinusOne::new(values).unwrap());
    check(|values| Succinct::<2>::new(&values));
    check(|values| Succinct::<4>::new(&values));
    check(dynamic::SqrtBlocks::new);
    check(dynamic::SegmentTree::new);
    check(dynamic::AvlTree::from_iter);
}

#[test]
fn the_rest_survive() {
    let tree = CartesianTree::new(&random(100, 9, 1));
    assert_eq!(reread(&tree), Some(tree));

    let lca: Lca = reread(Lca::from_parents([Some(2), Some(2), None]).unwrap()).unwrap();
    assert_eq!(lca.lca(0, 1), 2);

    let mut deque = MonotoneDeque::new();
    [1, 5, 3, 4]
        .into_iter()
        .for_each(|value| deque.push_back(value));
    deque.pop_front();
    let deque: MonotoneDeque<i32> = reread(deque).unwrap();
    assert_eq!((deque.window(), deque.min()), (1..4, Some((2, &3))));

    let highest: Rmq<Vec<By<Max<Float>, f64>>> = reread(vec![1.0, 2.5, 2.0]).unwrap();
    assert_eq!(highest.argmin(..), Some(1));
}

/// Of all strings of bits, exactly the encodings of trees are taken: a Catalan number of them.
#[test]
fn only_true_parentheses_are_taken() {
    fn taken<const BITS: usize>(len: usize) -> usize {
        (0..2u64 << (BITS * len))
            .filter(|&word| reread::<Succinct<BITS>>((len, vec![word])).is_some())
            .count()
    }
    assert_eq!((taken::<2>(5), taken::<4>(3)), (42, 5));
    assert!(reread::<Succinct<2>>((usize::MAX, vec![2u64])).is_none());
    assert!(reread::<Succinct<2>>((1usize, vec![2u64, 0])).is_none());
}

#[test]
fn inconsistent_data_is_refused() {
    assert!(reread::<PlusMinusOne<Vec<u32>>>(vec![1u32, 3]).is_none());
    assert!(reread::<FullTable<Vec<u8>>>(vec![0u8; 70_000]).is_none());
    assert!(reread::<Lca>(vec![None, Some(2usize), Some(1)]).is_none());
    assert!(reread::<CartesianTree>(vec![None, Some(0usize), Some(0)]).is_none());
    assert!(reread::<Rmq<Vec<u32>>>(u64::MAX / 8).is_none());

    let deque = |start: usize, end: usize, candidates: &[(usize, u8)]| {
        reread::<MonotoneDeque<u8>>(((start, end), candidates))
    };
    assert!(deque(1, 3, &[(1, 4), (2, 5)]).is_some());
    assert!(deque(1, 3, &[(1, 5), (2, 4)]).is_none());
    assert!(deque(1, 3, &[(0, 4), (2, 5)]).is_none());
    assert!(deque(1, 3, &[(1, 4)]).is_none());
    assert!(deque(3, 1, &[]).is_none());
}
