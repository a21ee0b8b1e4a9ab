//! The space and time of every structure, each checked against `Rmq`.

use anyhow::Result;
use bench::{Contest, Table};
use rmq_core::dynamic::{self, AvlTree, SlidingMinExt};
use rmq_core::*;

use crate::chart::Point;
use crate::queries::{WIDTHS, Width, answer_with, best_build, random_values};

const LEN: usize = 1_000_000;
const QUERIES: usize = 100_000;
const ROUNDS: usize = 5;

struct Catalogue {
    table: Table,
    points: Vec<Point>,
}

/// Prints the tables, and gives the static structures that were measured on the common input.
pub fn run() -> Result<Vec<Point>> {
    let values = &random_values(LEN)[..];
    let header = [
        "structure",
        "bits a value",
        "build, ns a value",
        "width 16",
        "256",
        "4096",
        "uniform",
    ];
    let mut catalogue = Catalogue {
        table: Table::new("Every structure; queries in ns", &header),
        points: Vec::new(),
    };
    catalogue.chart("Rmq", values, Rmq::new)?;
    catalogue.chart("Succinct<2>", values, Succinct::<2>::new)?;
    catalogue.chart("Succinct<4>", values, Succinct::<4>::new)?;
    catalogue.chart("SqrtBlocks", values, SqrtBlocks::new)?;
    catalogue.chart("SegmentTree", values, SegmentTree::new)?;
    catalogue.chart("SparseTable", values, SparseTable::new)?;
    catalogue.chart("SparseOverScan", values, SparseOverScan::new)?;
    catalogue.chart("SparseOverSparse", values, SparseOverSparse::new)?;
    catalogue.chart("SparseOverHybrid", values, SparseOverHybrid::new)?;
    catalogue.chart("FischerHeun", values, FischerHeun::new)?;
    catalogue.chart("CartesianLca", values, CartesianLca::new)?;

    catalogue.row("`Scan`", values, 500, Scan::new)?;
    catalogue.row(
        "`FullTable`, n = 10,000",
        &values[..10_000],
        QUERIES,
        FullTable::new,
    )?;
    let walk = |steps| PlusMinusOne::new(steps).expect("a walk goes by ones");
    catalogue.row(
        "`PlusMinusOne`, a random walk",
        &random_walk(values)[..],
        QUERIES,
        walk,
    )?;
    catalogue.row("`dynamic::SqrtBlocks`", values, QUERIES, |values| {
        dynamic::SqrtBlocks::new(values.to_vec())
    })?;
    catalogue.row("`dynamic::SegmentTree`", values, QUERIES, |values| {
        dynamic::SegmentTree::new(values.to_vec())
    })?;
    catalogue.row("`dynamic::AvlTree`", values, QUERIES, |values| {
        AvlTree::from_iter(values.to_vec())
    })?;
    changes(values)?;
    Ok(catalogue.points)
}

impl Catalogue {
    fn chart<'a, R: RangeMin>(
        &mut self,
        name: &'static str,
        values: &'a [u32],
        build: impl Fn(&'a [u32]) -> R,
    ) -> Result<()> {
        let (bits, nanoseconds) = self.row(&format!("`{name}`"), values, QUERIES, build)?;
        self.points.push(Point {
            name,
            bits,
            nanoseconds,
        });
        Ok(())
    }

    /// Prints a row, and gives the bits a value and the nanoseconds of a uniform query.
    fn row<'a, R: RangeMin>(
        &self,
        label: &str,
        values: &'a [u32],
        count: usize,
        build: impl Fn(&'a [u32]) -> R,
    ) -> Result<(f64, f64)> {
        let len = values.len();
        let (structure, seconds) = best_build(3, || values, build);
        let bits = 8.0 * structure.size_in_bytes() as f64 / len as f64;
        let mut cells = vec![
            label.into(),
            format!("{bits:.2}"),
            format!("{:.1}", seconds * 1e9 / len as f64),
        ];
        let (reference, mut nanoseconds) = (Rmq::new(values), 0.0);
        for width in WIDTHS {
            let queries = width.queries(len, count);
            let mut contest = Contest::new();
            contest.enter(label, || answer_with(&queries, &structure));
            contest.enter("Rmq", || answer_with(&queries, &reference));
            nanoseconds = contest.run(ROUNDS)?[0] * 1e9 / count as f64;
            cells.push(format!("{nanoseconds:.0}"));
        }
        self.table.row(cells);
        Ok((bits, nanoseconds))
    }
}

fn random_walk(random: &[u32]) -> Vec<u32> {
    let step = |height: &mut u32, bits: &u32| {
        *height = *height + 2 * (bits % 2) - 1;
        Some(*height)
    };
    random.iter().scan(LEN as u32, step).collect()
}

/// Times the same point updates on the three structures that take them, and a sliding window.
fn changes(values: &[u32]) -> Result<()> {
    let updates = Width::Uniform.queries(LEN, QUERIES);
    let checks = Width::Exactly(16).queries(LEN, 200);
    let mut blocks = dynamic::SqrtBlocks::new(values.to_vec());
    let mut segments = dynamic::SegmentTree::new(values.to_vec());
    let mut avl = AvlTree::from_iter(values.to_vec());
    let names = [
        "`dynamic::SqrtBlocks::set`",
        "`dynamic::SegmentTree::set`",
        "`dynamic::AvlTree::set`",
    ];
    let mut contest = Contest::new();
    contest.enter(names[0], || {
        updates
            .iter()
            .for_each(|&(at, value)| _ = blocks.set(at as usize, value));
        answer_with(&checks, &blocks)
    });
    contest.enter(names[1], || {
        updates
            .iter()
            .for_each(|&(at, value)| segments.set(at as usize, value));
        answer_with(&checks, &segments)
    });
    contest.enter(names[2], || {
        updates
            .iter()
            .for_each(|&(at, value)| _ = avl.set(at as usize, value));
        answer_with(&checks, &avl)
    });
    let table = Table::new("Changes", &["operation", "ns"]);
    for (name, seconds) in names.into_iter().zip(contest.run(3)?) {
        table.row([name, &format!("{:.0}", seconds * 1e9 / QUERIES as f64)]);
    }

    let windows: Vec<_> = (0..=LEN as u32 - 256)
        .map(|first| (first, first + 255))
        .collect();
    let reference = Rmq::new(values);
    let mut contest = Contest::new();
    contest.enter("sliding_min", || {
        bench::checksum(
            values
                .iter()
                .copied()
                .sliding_min(256)
                .map(|(position, _)| position),
        )
    });
    contest.enter("Rmq", || answer_with(&windows, &reference));
    let nanoseconds = contest.run(ROUNDS)?[0] * 1e9 / LEN as f64;
    table.row(["`sliding_min(256)`, a step", &format!("{nanoseconds:.0}")]);
    Ok(())
}
