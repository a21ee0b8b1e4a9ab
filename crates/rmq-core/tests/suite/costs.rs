//! The stated costs, as counts of comparisons at n and 10n.

use std::cell::Cell;
use std::cmp::Ordering;

use fastrand::Rng;
use rmq_core::dynamic::{self, SlidingMinExt};
use rmq_core::*;

use crate::inputs::{random, walk};

thread_local!(static COMPARISONS: Cell<u64> = const { Cell::new(0) });

struct Counting;

impl Order<u32> for Counting {
    fn compare(a: &u32, b: &u32) -> Ordering {
        COMPARISONS.set(COMPARISONS.get() + 1);
        a.cmp(b)
    }
}

type Counted = By<Counting, u32>;

fn count<R>(work: impl FnOnce() -> R) -> (R, f64) {
    let before = COMPARISONS.get();
    (work(), (COMPARISONS.get() - before) as f64)
}

fn counted(len: usize) -> Vec<Counted> {
    By::slice(&random(len, u32::MAX, 1)).to_vec()
}

/// A cost as a function of n, with its constant: a ceiling at both lengths.
type Cost = fn(f64) -> f64;

/// The counts are under the ceiling, and grow no faster than it does.
fn check_growth(what: &str, n: usize, ceiling: Cost, measure: impl Fn(usize) -> f64) {
    let shares = [n, 10 * n].map(|len| measure(len) / ceiling(len as f64).max(f64::MIN_POSITIVE));
    assert!(
        shares[0] <= 1.0 && shares[1] <= 1.0,
        "{what}: {shares:?} of the ceiling"
    );
    assert!(
        shares[1] <= 1.15 * shares[0],
        "{what} grows too fast: {shares:?} of the ceiling"
    );
}

/// The mean comparisons of an operation that gets two positions in order.
fn mean(len: usize, mut operation: impl FnMut(usize, usize)) -> f64 {
    let mut rng = Rng::with_seed(2);
    let ((), comparisons) = count(|| {
        for _ in 0..1000 {
            let (a, b) = (rng.usize(..len), rng.usize(..len));
            operation(a.min(b), a.max(b));
        }
    });
    comparisons / 1000.0
}

fn check<R: RangeMin>(
    build: impl Fn(Vec<Counted>) -> R,
    n: usize,
    build_cost: Cost,
    query_cost: Cost,
) {
    check_growth("build", n, build_cost, |len| {
        count(|| build(counted(len))).1
    });
    check_growth("query", n, query_cost, |len| {
        let structure = build(counted(len));
        mean(len, |first, last| {
            assert!(structure.argmin(first..=last).is_some())
        })
    });
}

macro_rules! costs {
    ($($name:ident: $build:expr, $n:expr, $build_cost:expr, $query_cost:expr;)*) => {$(
        #[test]
        fn $name() {
            check($build, $n, $build_cost, $query_cost);
        }
    )*};
}

costs! {
    rmq: Rmq::new, 20_000, |n| 1.2 * n, |_| 8.0;
    scan: Scan::new, 1000, |_| 0.0, |n| n;
    full_table: FullTable::new, 100, |n| n * n / 2.0, |_| 0.0;
    sqrt_blocks: SqrtBlocks::new, 10_000, |n| n, |n| 2.0 * n.sqrt();
    segment_tree: SegmentTree::new, 10_000, |n| n, |n| n.log2();
    sparse_table: SparseTable::new, 10_000, |n| n * n.log2(), |_| 1.0;
    sparse_over_scan: SparseOverScan::new, 10_000, |n| 2.0 * n, |n| 2.0 * n.log2();
    sparse_over_sparse: SparseOverSparse::new, 10_000, |n| 1.5 * n * n.log2().log2(), |_| 5.0;
    sparse_over_hybrid: SparseOverHybrid::new, 70_000, |n| 3.0 * n, |n| 4.0 * n.log2().log2();
    fischer_heun: FischerHeun::new, 10_000, |n| 5.0 * n, |_| 3.0;
    cartesian_lca: CartesianLca::new, 10_000, |n| 2.0 * n, |_| 0.0;
    succinct_2n: |values| Succinct::<2>::new(&values), 10_000, |n| 2.0 * n, |_| 0.0;
    succinct_4n: |values| Succinct::<4>::new(&values), 10_000, |n| 2.0 * n, |_| 0.0;
    dynamic_segment_tree: dynamic::SegmentTree::new, 10_000, |n| 2.0 * n, |n| 2.0 * n.log2();
    dynamic_avl_tree: dynamic::AvlTree::from_iter, 10_000, |n| 2.0 * n, |n| 2.0 * n.log2();
}

/// Sorted values make every rounded range miss, which is the most that a query can cost.
#[test]
fn rmq_at_its_worst() {
    check_growth(
        "query",
        200_000,
        |_| 64.0,
        |len| {
            let rmq = Rmq::new(Vec::from_iter((0..len as u32).map(Counted::new)));
            mean(len, |first, last| {
                assert_eq!(rmq.argmin(first..=last), Some(first))
            })
        },
    );
}

/// Space stands in for comparisons where the values are integers that cannot count them.
#[test]
fn plus_minus_one_is_linear() {
    check_growth(
        "space",
        20_000,
        |n| 12.0 * n,
        |len| PlusMinusOne::new(walk(len, 1)).unwrap().size_in_bytes() as f64,
    );
}

#[test]
fn changes() {
    let value = |position: usize| Counted::new(position as u32);
    check_growth("set in blocks", 10_000, f64::sqrt, |len| {
        let mut blocks = dynamic::SqrtBlocks::new(counted(len));
        mean(len, |a, b| _ = blocks.set(a, value(b)))
    });
    check_growth(
        "assign",
        10_000,
        |n| 4.0 * n.log2(),
        |len| {
            let mut tree = dynamic::SegmentTree::new(counted(len));
            mean(len, |a, b| tree.assign(a..b, value(a)))
        },
    );
    // Always at the same places, which would make a tree without balance a path.
    check_growth(
        "insert",
        1000,
        |n| 3.0 * n.log2(),
        |len| {
            let mut tree = dynamic::AvlTree::new();
            let places = |k: usize| [0, k, k / 2][k % 3];
            count(|| (0..len).for_each(|k| tree.insert(places(k), value(k)))).1 / len as f64
        },
    );
    check_growth(
        "remove",
        10_000,
        |n| 3.0 * n.log2(),
        |len| {
            let mut tree = dynamic::AvlTree::from_iter(counted(len));
            count(|| (0..len).for_each(|_| _ = tree.remove(0))).1 / len as f64
        },
    );
    check_growth(
        "slide",
        10_000,
        |n| 2.0 * n,
        |len| count(|| counted(len).into_iter().sliding_min(len / 2).count()).1,
    );
}
