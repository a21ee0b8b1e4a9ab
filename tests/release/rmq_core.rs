//! A program written against `rmq-core` 0.1.0. It never changes.

#![allow(
    deprecated,
    clippy::all,
    reason = "this program cannot follow later advice"
)]

#[macro_use]
mod traits;

use std::cmp::Ordering;
use std::fmt::Debug;

use rmq_core::dynamic::{self, AvlTree, MonotoneDeque, SlidingMin, SlidingMinExt};
use rmq_core::method::{self, BlockLen, Fixed, Log, Method, Sqrt, Tuned};
use rmq_core::{
    By, CartesianLca, CartesianTree, Error, FischerHeun, Float, FullTable, Hybrid, Indexed, Lca,
    Max, Natural, Order, PlusMinusOne, RangeMin, Rmq, Scan, SegmentTree, SparseOverHybrid,
    SparseOverScan, SparseOverSparse, SparseTable, SqrtBlocks, Succinct, SummaryBuilder,
};
use traits::Auto;

const VALUES: [i32; 8] = [31, 41, 59, 26, 53, 26, 97, 93];
const PARENTS: [Option<usize>; 4] = [None, Some(0), Some(0), Some(1)];

fn answers_as_a_scan(structure: &impl RangeMin, values: &[i32]) {
    assert_eq!(
        (structure.len(), structure.is_empty()),
        (values.len(), false)
    );
    for start in 0..=values.len() {
        for end in start..=values.len() {
            assert_eq!(
                structure.argmin(start..end),
                (start..end).min_by_key(|&k| values[k])
            );
        }
    }
    assert_eq!(structure.argmin(..), structure.argmin(0..=values.len() - 1));
    assert!(structure.size_in_bytes() < 1 << 20);
}

fn is_a_method<M: Method + Clone + Debug + Auto>() {
    answers_as_a_scan(&Indexed::<_, M>::new(&VALUES[..]), &VALUES);
    let method = M::build(VALUES.len(), |k| VALUES[k]).unwrap();
    assert_eq!(method.search(|k| VALUES[k], 1, 5), 3);
    assert!(method.heap_bytes() < 1 << 20);
}

#[test]
fn static_structures() {
    let values = &VALUES[..];
    answers_as_a_scan(&Scan::new(values), values);
    answers_as_a_scan(&FullTable::new(values), values);
    answers_as_a_scan(&SqrtBlocks::new(values), values);
    answers_as_a_scan(&SegmentTree::new(values), values);
    answers_as_a_scan(&SparseTable::new(values), values);
    answers_as_a_scan(&SparseOverScan::new(values), values);
    answers_as_a_scan(&SparseOverSparse::new(values), values);
    answers_as_a_scan(&SparseOverHybrid::new(values), values);
    answers_as_a_scan(&FischerHeun::new(values), values);
    answers_as_a_scan(&CartesianLca::new(values), values);
    answers_as_a_scan(&Hybrid::<_, Tuned, method::Scan>::new(values), values);
    answers_as_a_scan(
        &Hybrid::<_, Tuned, method::Scan, Fixed<3>>::new(values),
        values,
    );
    answers_as_a_scan(&Succinct::<2>::new(values), values);
    answers_as_a_scan(&Succinct::<4>::new(values), values);

    let table: Indexed<Vec<i32>, method::SparseTable> =
        SparseTable::try_new(VALUES.to_vec()).unwrap();
    assert_eq!(table.values(), VALUES);
    assert_eq!(table.into_values(), VALUES);

    let walk = PlusMinusOne::new(vec![1, 0, 1, 2, 1]).unwrap();
    answers_as_a_scan(&walk, walk.values());
}

#[test]
fn methods() {
    is_a_method::<method::Scan>();
    is_a_method::<method::FullTable>();
    is_a_method::<method::SegmentTree>();
    is_a_method::<method::SparseTable>();
    is_a_method::<method::FischerHeun>();
    is_a_method::<method::CartesianLca>();
    is_a_method::<method::Hybrid<method::SparseTable, method::Scan>>();
    is_a_method::<method::Hybrid<method::Scan, method::Scan, Sqrt>>();
    is_a_method::<Tuned>();
    is_a_method::<Succinct<2>>();
    assert_eq!(method::Scan.heap_bytes(), 0);
    assert_eq!((Fixed::<3>::for_len(100), Sqrt::for_len(100)), (3, 10));
    assert!((1..=10).contains(&Log::for_len(1000)));
}

/// Values may be lent by anything that dereferences to a slice, a caller's own type included.
#[test]
fn holders_of_values() {
    struct Own(Vec<i32>);
    impl std::ops::Deref for Own {
        type Target = [i32];
        fn deref(&self) -> &[i32] {
            &self.0
        }
    }
    fn generic<T: Ord, V: std::ops::Deref<Target = [T]>>(a: V, b: V) -> [Option<usize>; 2] {
        [Rmq::new(a).argmin(..), SparseTable::new(b).argmin(..)]
    }
    let own = || Own(VALUES.to_vec());
    assert_eq!(generic(own(), own()), [Some(3); 2]);
    answers_as_a_scan(&Rmq::new(std::sync::Arc::<[i32]>::from(VALUES)), &VALUES);
    answers_as_a_scan(&Rmq::new(Box::<[i32]>::from(VALUES)), &VALUES);
    assert_eq!(
        Rmq::new(vec![String::from("b"), String::from("a")]).argmin(..),
        Some(1)
    );
}

#[test]
fn rmq_and_its_summary() {
    let rmq: Rmq<Vec<i32>> = Rmq::new(VALUES.to_vec());
    answers_as_a_scan(&rmq, rmq.values());
    rmq.prefetch(1..5);
    assert_eq!((rmq.min(..3), rmq.min(2..2)), (Some(31), None));

    let mut builder = SummaryBuilder::new(VALUES.len());
    builder.push(&VALUES[..3]);
    builder.push(&VALUES[3..]);
    assert_eq!(builder.finish(), rmq.summary());

    let (values, summary): (Vec<i32>, Vec<u64>) = rmq.into_parts();
    let lent: Rmq<&[i32], &[u64]> = Rmq::from_parts(&values[..], &summary[..]).unwrap();
    answers_as_a_scan(&lent, &VALUES);
}

#[test]
fn orders() {
    assert_eq!(Natural::compare(&1, &2), Ordering::Less);
    assert_eq!(Rmq::new(By::<Max, _>::slice(&VALUES)).argmin(..), Some(6));
    assert_eq!(
        Rmq::new(By::<Float, _>::slice(&[0.5f32, -1.0])).argmin(..),
        Some(1)
    );
    assert_eq!(
        Rmq::new(By::<Max<Float>, _>::slice(&[0.5f64, -1.0])).argmin(..),
        Some(0)
    );
    const SEVEN: By<Max, i32> = By::new(7);
    const INSIDE: i32 = *SEVEN.get();
    const SLICE: &[By<Max, i32>] = By::slice(&VALUES);
    assert_eq!((INSIDE, SEVEN.into_inner()), (7, 7));
    assert!(SLICE[0] < SEVEN);
}

#[test]
fn a_caller_implements_every_trait() {
    struct Shortest;
    impl Order<&str> for Shortest {
        fn compare(a: &&str, b: &&str) -> Ordering {
            a.len().cmp(&b.len())
        }
    }
    assert_eq!(
        Rmq::new(By::<Shortest, _>::slice(&["aa", "z"])).argmin(..),
        Some(1)
    );

    struct Halves;
    impl BlockLen for Halves {
        fn for_len(len: usize) -> usize {
            len / 2 + 1
        }
    }
    struct Walk;
    impl Method for Walk {
        fn build<K: Ord + Copy>(_: usize, _: impl Fn(usize) -> K + Copy) -> Result<Self, Error> {
            Ok(Self)
        }
        fn search<K: Ord + Copy>(
            &self,
            at: impl Fn(usize) -> K + Copy,
            first: usize,
            last: usize,
        ) -> usize {
            (first..=last).min_by_key(|&k| at(k)).unwrap()
        }
        fn heap_bytes(&self) -> usize {
            0
        }
    }
    answers_as_a_scan(&Hybrid::<_, Walk, Walk, Halves>::new(&VALUES[..]), &VALUES);

    struct Wrapper(Rmq<Vec<i32>>);
    impl RangeMin for Wrapper {
        fn len(&self) -> usize {
            self.0.len()
        }
        fn argmin(&self, range: impl std::ops::RangeBounds<usize>) -> Option<usize> {
            self.0.argmin(range)
        }
        fn size_in_bytes(&self) -> usize {
            self.0.size_in_bytes()
        }
    }
    answers_as_a_scan(&Wrapper(Rmq::new(VALUES.to_vec())), &VALUES);
}

#[test]
fn trees() {
    let tree = CartesianTree::new(&[2, 1, 3]);
    assert_eq!(
        (tree.len(), tree.is_empty(), tree.root()),
        (3, false, Some(1))
    );
    assert_eq!(
        (tree.left(1), tree.right(1), tree.parent(2)),
        (Some(0), Some(2), Some(1))
    );
    assert!(tree.size_in_bytes() > 0);
    let number: Option<u64> = CartesianTree::number(&[2, 1, 3]);
    assert_eq!(number, CartesianTree::number(&[9, 4, 5]));
    assert_ne!(number, CartesianTree::number(&[1, 2, 3]));

    let edges = [(0, 1), (2, 0), (1, 3)];
    for lca in [
        Lca::from_parents(PARENTS).unwrap(),
        Lca::from_edges(0, &edges).unwrap(),
    ] {
        assert_eq!(
            (lca.len(), lca.is_empty(), lca.parent(3)),
            (4, false, Some(1))
        );
        assert_eq!((lca.lca(3, 2), lca.depth(3), lca.distance(3, 2)), (0, 2, 3));
        assert!(lca.size_in_bytes() > 0);
    }
}

#[test]
fn changing_values() {
    let mut blocks = dynamic::SqrtBlocks::new(vec![3, 1, 2]);
    assert_eq!(blocks.set(1, 5), 1);
    assert_eq!(blocks.values(), [3, 5, 2]);
    answers_as_a_scan(&blocks, &[3, 5, 2]);

    let mut tree = dynamic::SegmentTree::new(vec![3, 1, 2, 8]);
    tree.set(0, 4);
    tree.assign(1..3, 6);
    tree.add(2.., -3).unwrap();
    assert_eq!((tree.get(3), tree.min(..)), (Some(5), Some(3)));
    answers_as_a_scan(&tree, &[4, 6, 3, 5]);

    let mut list: AvlTree<i32> = [3, 1, 2].into_iter().collect();
    list.insert(1, 9);
    assert_eq!((list.remove(2), list.set(0, 7)), (1, 3));
    assert_eq!(list.get(1), Some(&9));
    assert!(list.iter().eq(&[7, 9, 2]));
    answers_as_a_scan(&list, &[7, 9, 2]);
    assert!(AvlTree::<i32>::new().is_empty());
}

#[test]
fn windows() {
    let mut deque = MonotoneDeque::new();
    [1, 3, 2]
        .into_iter()
        .for_each(|value| deque.push_back(value));
    assert_eq!(deque.pop_front(), Some(0));
    assert_eq!((deque.window(), deque.min()), (1..3, Some((2, &2))));
    assert!(deque.size_in_bytes() > 0);

    let minima: SlidingMin<_> = [4, 2, 5, 6].into_iter().sliding_min(2);
    assert_eq!(minima.len(), 3);
    assert_eq!(minima.collect::<Vec<_>>(), [(1, 2), (1, 2), (2, 5)]);
}

#[test]
fn errors() {
    assert_eq!(
        PlusMinusOne::new(vec![0, 1, 3]).unwrap_err(),
        Error::NotPlusMinusOne { position: 2 }
    );
    assert_eq!(
        Lca::from_parents([None, None]).unwrap_err(),
        Error::RootCount { found: 2 }
    );
    assert_eq!(
        Lca::from_parents([None, Some(5)]).unwrap_err(),
        Error::NoSuchNode { node: 5, len: 2 }
    );
    assert_eq!(
        Lca::from_parents([None, Some(1)]).unwrap_err(),
        Error::Unreachable { node: 1 }
    );
    assert_eq!(
        dynamic::SegmentTree::new(vec![200u8]).add(.., 100),
        Err(Error::Overflow { delta: 100i128 })
    );
    let refused = Rmq::from_parts(&VALUES[..], vec![0u64; 999]).unwrap_err();
    assert!(matches!(
        refused,
        Error::SummaryLength {
            expected: 0usize..,
            found: 999usize
        }
    ));
    assert!(
        Error::TooLong {
            max: 7usize,
            found: 9usize
        }
        .to_string()
        .contains('9')
    );
    assert!(!Error::OutOfMemory { bytes: 1u64 }.to_string().is_empty());
}

const _: fn() = || {
    type V = Vec<i32>;
    implement!([
        Rmq<V>, SparseTable<V>, PlusMinusOne<V>, Succinct<2>, Succinct<4>, SummaryBuilder<i32>,
        CartesianTree, Lca, AvlTree<i32>, MonotoneDeque<i32>, dynamic::SegmentTree<i32>,
        dynamic::SqrtBlocks<i32>, SlidingMin<std::ops::Range<i32>>, Log, Sqrt, Fixed<3>, Error,
    ]: Clone + Debug + Auto);
    implement!([Natural, Float, Max]: Debug + Auto);
    implement!([By<Max, i32>, By<Float, f64>]: Copy + Ord + Debug + Auto);
    implement!([AvlTree<i32>, MonotoneDeque<i32>]: Default);
    implement!([CartesianTree]: Eq);
    implement!([Error]: Eq + std::error::Error);
};

#[cfg(feature = "serde")]
#[test]
fn serde_forms() {
    /// `json` is what `value` writes, and reads back as the same.
    #[track_caller]
    fn is_written<T: serde::Serialize + serde::de::DeserializeOwned>(value: T, json: &str) {
        assert_eq!(serde_json::to_string(&value).unwrap(), json);
        let read: T = serde_json::from_str(json).unwrap();
        assert_eq!(serde_json::to_string(&read).unwrap(), json);
    }
    let values = || vec![2, 1, 2];
    is_written(Rmq::new(values()), "[2,1,2]");
    is_written(SparseTable::new(values()), "[2,1,2]");
    is_written(PlusMinusOne::new(values()).unwrap(), "[2,1,2]");
    is_written(dynamic::SqrtBlocks::new(values()), "[2,1,2]");
    is_written(dynamic::SegmentTree::new(values()), "[2,1,2]");
    is_written(AvlTree::from_iter(values()), "[2,1,2]");
    is_written(CartesianTree::new(&values()), "[1,null,1]");
    is_written(Lca::from_parents(PARENTS).unwrap(), "[null,0,0,1]");
    is_written(Succinct::<2>::new(&VALUES), "[8,[52436]]");
    is_written(Succinct::<4>::new(&VALUES), "[8,[4130102856]]");
    is_written(By::<Max, i32>::new(7), "7");
    let mut deque = MonotoneDeque::new();
    values()
        .into_iter()
        .for_each(|value| deque.push_back(value));
    is_written(deque, r#"[{"start":0,"end":3},[[1,1],[2,2]]]"#);
}
