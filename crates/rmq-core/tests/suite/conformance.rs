//! The one suite that every `RangeMin` passes.

use std::ops::Bound::{Excluded, Included, Unbounded};
use std::ops::{Deref, RangeBounds};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use rmq_core::method::{self, Fixed};
use rmq_core::*;

use crate::inputs::*;

/// A number that is not known to be one, so that it takes the path of any other type.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Opaque(u32);

/// Asks each range as a batch of one.
struct Batched(Rmq<Vec<u32>>);

impl RangeMin for Batched {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn argmin(&self, range: impl RangeBounds<usize>) -> Option<usize> {
        let batch = [(range.start_bound().cloned(), range.end_bound().cloned())];
        self.0.argmin_batch(batch).next().unwrap()
    }

    fn size_in_bytes(&self) -> usize {
        self.0.size_in_bytes()
    }
}

fn conforms<R: RangeMin>(build: impl Fn(Vec<u32>) -> R, long: usize) {
    for values in all_arrays(3, 7).chain(all_arrays(5, 5)) {
        check_all_ranges(&build(values.clone()), &values, "tiny");
    }
    for len in [8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 129] {
        for (name, values) in shapes(len) {
            check_all_ranges(&build(values.clone()), &values, name);
        }
    }
    for len in [1023, 1024, long] {
        for (name, values) in shapes(len) {
            check_many_ranges(&build(values.clone()), &values, 12, name);
        }
    }
    ranges_behave_as_on_slices(&build(vec![2, 1, 2]));
}

fn ranges_behave_as_on_slices(structure: &impl RangeMin) {
    let values = [2, 1, 2];
    let bounds = [0, 1, 3, 4, usize::MAX]
        .into_iter()
        .flat_map(|i| [Included(i), Excluded(i)])
        .chain([Unbounded]);
    for start in bounds.clone() {
        for end in bounds.clone() {
            let expected = [0, 1, 2]
                .get((start, end))
                .map(|positions| positions.iter().copied().min_by_key(|&i| values[i]));
            let found = catch_unwind(AssertUnwindSafe(|| structure.argmin((start, end))));
            assert_eq!(found.ok(), expected, "{start:?}, {end:?}");
        }
    }
}

macro_rules! suite {
    ($($name:ident: $build:expr, $long:expr;)*) => {$(
        #[test]
        fn $name() {
            conforms($build, $long);
        }
    )*};
}

suite! {
    rmq: Rmq::new, 70_001;
    rmq_portable: Rmq::portable, 70_001;
    rmq_of_any_type: |values| Rmq::new(Vec::from_iter(values.into_iter().map(Opaque))), 70_001;
    rmq_in_batches: |values| Batched(Rmq::new(values)), 70_001;
    reference: |values| &*Box::leak(Box::new(SparseTable::new(values))), 2_001;
    scan: Scan::new, 2_001;
    full_table: FullTable::new, 1_100;
    sqrt_blocks: SqrtBlocks::new, 10_001;
    segment_tree: SegmentTree::new, 10_001;
    sparse_table: SparseTable::new, 10_001;
    sparse_over_scan: SparseOverScan::new, 10_001;
    sparse_over_sparse: SparseOverSparse::new, 10_001;
    sparse_over_hybrid: SparseOverHybrid::new, 10_001;
    tuned_over_tables: Hybrid::<_, method::Tuned, method::FullTable, Fixed<5>>::new, 10_001;
    succinct_over_lca: Hybrid::<_, Succinct<2>, method::CartesianLca, Fixed<100>>::new, 10_001;
    blocks_of_one: Hybrid::<_, method::FischerHeun, method::SegmentTree, Fixed<0>>::new, 2_001;
    one_block: Hybrid::<_, method::Scan, method::Tuned, Fixed<{ usize::MAX }>>::new, 10_001;
    fischer_heun: FischerHeun::new, 70_001;
    cartesian_lca: CartesianLca::new, 10_001;
    succinct_2n: |values| Succinct::<2>::new(&values), 70_001;
    succinct_4n: |values| Succinct::<4>::new(&values), 70_001;
    dynamic_sqrt_blocks: dynamic::SqrtBlocks::new, 10_001;
    dynamic_segment_tree: dynamic::SegmentTree::new, 10_001;
    dynamic_avl_tree: dynamic::AvlTree::from_iter, 10_001;
}

#[test]
fn a_batch_of_any_length_answers_each_range_in_order() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (name, values) in shapes(1_200_000) {
        let rmq = Rmq::new(&values[..]);
        for count in [0, 1, 15, 16, 17, 200] {
            let mut range = || {
                let width = rng.usize(..=values.len()) >> rng.u32(..20);
                let start = rng.usize(..=values.len() - width);
                start..start + width
            };
            let ranges: Vec<_> = (0..count).map(|_| range()).collect();
            let ranges = ranges.iter().cloned();
            let places = Vec::from_iter(ranges.clone().map(|range| brute_force(&values, range)));
            let minima = places.iter().map(|&place| Some(values[place?]));
            assert!(rmq.min_batch(ranges.clone()).eq(minima), "{name}");
            assert!(rmq.argmin_batch(ranges).eq(places), "{name}");
        }
    }
}

#[test]
fn values_are_borrowed_or_owned_in_any_container() {
    fn generic<V: Deref<Target = [u32]>>(values: V) -> Option<usize> {
        Rmq::new(values).argmin(..)
    }
    let (array, vector) = ([3u32, 1, 2], vec![3u32, 1, 2]);
    let boxed = vector.clone().into_boxed_slice();
    let places = [
        Rmq::new(&array).argmin(..),
        Rmq::new(&vector).argmin(..),
        Rmq::new(&boxed).argmin(..),
        Rmq::new(Arc::new(vector.clone())).argmin(..),
        SparseTable::new(&vector).argmin(..),
        PlusMinusOne::new(&vec![2, 1, 2]).unwrap().argmin(..),
        generic(Arc::<[u32]>::from(vector)),
    ];
    assert_eq!(places, [Some(1); 7]);
}

#[test]
fn every_structure_that_keeps_its_values_gives_their_minimum() {
    let values = walk(40, 1);
    macro_rules! check {
        ($($structure:expr),*) => {$(
            let structure = $structure;
            for end in 0..=values.len() {
                for start in 0..=end {
                    let least = values[start..end].iter().copied().min();
                    assert_eq!(structure.min(start..end), least, stringify!($structure));
                }
            }
        )*};
    }
    check!(
        Rmq::new(values.clone()),
        SparseTable::new(values.clone()),
        FischerHeun::new(values.clone()),
        PlusMinusOne::new(values.clone()).unwrap(),
        dynamic::SqrtBlocks::new(values.clone()),
        dynamic::SegmentTree::new(values.clone()),
        dynamic::AvlTree::from_iter(values.clone())
    );
}

/// This one takes only walks, so it gets the same checks on those.
#[test]
fn plus_minus_one() {
    let build = |values: &[u32]| PlusMinusOne::new(values.to_vec()).unwrap();
    for ups in all_arrays(2, 11) {
        let values: Vec<u32> = (0..ups.len())
            .map(|i| 20 + 2 * ups[..i].iter().sum::<u32>() - i as u32)
            .collect();
        check_all_ranges(&build(&values), &values, "tiny");
    }
    for len in [64, 1024, 70_002] {
        let walks = ["walk", "sorted", "reversed", "peak", "valley"];
        for (name, values) in shapes(len).iter().filter(|(name, _)| walks.contains(name)) {
            check_many_ranges(&build(values), values, 20, name);
        }
    }
    ranges_behave_as_on_slices(&build(&[2, 1, 2]));
}

#[test]
fn plus_minus_one_refuses_other_steps() {
    for (values, position) in [
        (vec![1, 1], 1),
        (vec![1, 2, 4], 2),
        (vec![i8::MAX, i8::MIN], 1),
    ] {
        assert_eq!(
            PlusMinusOne::new(values).err(),
            Some(Error::NotPlusMinusOne { position })
        );
    }
}

#[test]
fn too_many_values_are_refused_before_any_work() {
    let error = FullTable::try_new(vec![0u8; 65_537]).unwrap_err();
    assert_eq!(
        error,
        Error::TooLong {
            max: 65_536,
            found: 65_537
        }
    );
    let units = &[(); usize::MAX][..];
    assert!(SparseTable::try_new(units).is_err() && SegmentTree::try_new(units).is_err());
    assert!(FischerHeun::try_new(units).is_err() && CartesianLca::try_new(units).is_err());
}

#[test]
fn values_may_borrow_and_need_not_be_cloned() {
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct Word<'a>(&'a str);

    let text = "the quick brown fox jumps over the lazy dog ".repeat(9);
    let words: Vec<_> = text.split(' ').map(Word).collect();
    check_all_ranges(&Rmq::new(&words[..]), &words, "words");
    check_all_ranges(&FischerHeun::new(&words[..]), &words, "words");
    check_all_ranges(&Succinct::<2>::new(&words), &words, "words");
}
