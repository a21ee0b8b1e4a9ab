//! `Rmq` beside vers-vecs, and `Succinct<2>` beside sdsl.

use std::path::Path;

use anyhow::{Result, ensure};
use bench::{Contest, Table};
use rmq_core::{RangeMin, Rmq, Succinct};
use text_index::TextIndex;
use vers_vecs::{BinaryRmq, FastRmq};

use crate::queries::{Query, WIDTHS, answer, answer_with, best_build, random_values};
use crate::sdsl::{self, Sdsl};

const QUERIES: usize = 200_000;
const ROUNDS: usize = 7;

const NAMES: [&str; 7] = [
    "`Rmq`",
    "`Rmq`, `u64`",
    "`Rmq`, portable",
    "`FastRmq`",
    "`BinaryRmq`",
    "`Succinct<2>`",
    "sdsl",
];
const RMQ: usize = 0;
const FAST: usize = 3;
const BINARY: usize = 4;
const SUCCINCT: usize = 5;
const SDSL: usize = 6;

/// A label, and a figure for each of [`NAMES`].
type Row = (String, Vec<f64>);

#[derive(Default)]
struct Rows {
    query: Vec<Row>,
    build: Vec<Row>,
    space: Vec<Row>,
}

pub fn run(lens: &[u32]) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let program = sdsl::compile(scratch.path())?;
    let index = TextIndex::from_fasta(bench::genome("chrx.fa")?)?;
    let lcp: Vec<u32> = index
        .lcp()?
        .values()
        .iter()
        .map(|length| length as u32)
        .collect();
    drop(index);

    let mut rows = Rows::default();
    for len in lens.iter().map(|&len| len as usize) {
        let size = format!("{len:e}");
        measure(
            &format!("random, {size}"),
            &random_values(len),
            &program,
            &mut rows,
        )?;
        // The start of the array is a poor sample: it is suffixes that begin with a run of A.
        let from_middle = lcp.iter().cycle().skip(lcp.len() / 2).take(len);
        measure(
            &format!("LCP, {size}"),
            &Vec::from_iter(from_middle.copied()),
            &program,
            &mut rows,
        )?;
    }
    print("Query, ns", "values, n, width", &rows.query, 1, |row| {
        row[FAST].min(row[BINARY])
    });
    print("Build, ns a value", "values, n", &rows.build, 2, |row| {
        row[FAST]
    });
    print(
        "Space beside the array, bits a value",
        "values, n",
        &rows.space,
        3,
        |row| row[FAST],
    );
    Ok(())
}

fn measure(label: &str, values: &[u32], program: &Path, rows: &mut Rows) -> Result<()> {
    eprintln!("measuring {label}");
    let len = values.len();
    let wide: Vec<u64> = values.iter().map(|&value| value.into()).collect();
    let (rmq, rmq_seconds) = best_build(3, || values, Rmq::new);
    let (rmq64, rmq64_seconds) = best_build(3, || &wide[..], Rmq::new);
    let (portable, portable_seconds) = best_build(3, || values, Rmq::portable);
    let (fast, fast_seconds) = best_build(3, || wide.clone(), FastRmq::from_vec);
    let (binary, binary_seconds) = best_build(1, || wide.clone(), BinaryRmq::from_vec);
    let (succinct, succinct_seconds) = best_build(1, || values, Succinct::<2>::new);
    let mut sdsl = Sdsl::build(program, values)?;

    let seconds = [
        rmq_seconds,
        rmq64_seconds,
        portable_seconds,
        fast_seconds,
        binary_seconds,
        succinct_seconds,
        sdsl.build_seconds,
    ];
    rows.build
        .push((label.into(), nanoseconds_each(&seconds, len)));
    let bytes = [
        rmq.size_in_bytes(),
        rmq64.size_in_bytes(),
        portable.size_in_bytes(),
        fast.heap_size() - size_of_val(&wide[..]),
        binary.heap_size() - size_of_val(&wide[..]),
        succinct.size_in_bytes(),
        sdsl.bytes,
    ];
    rows.space.push((
        label.into(),
        bytes.map(|bytes| 8.0 * bytes as f64 / len as f64).into(),
    ));

    for width in WIDTHS {
        let queries = width.queries(len, QUERIES);
        let file = program.with_file_name(format!("queries-{width}"));
        sdsl.load(&file, &queries)?;
        let by_fast = |first, last| fast.range_min(first, last);
        let by_binary = |first, last| binary.range_min(first, last);
        let fast_ties = tie_correction(&rmq, &queries, by_fast)?;
        let binary_ties = tie_correction(&rmq, &queries, by_binary)?;
        let contenders: [&mut dyn FnMut() -> u64; 7] = [
            &mut || answer_with(&queries, &rmq),
            &mut || answer_with(&queries, &rmq64),
            &mut || answer_with(&queries, &portable),
            &mut || answer(&queries, by_fast) ^ fast_ties,
            &mut || answer(&queries, by_binary) ^ binary_ties,
            &mut || answer_with(&queries, &succinct),
            &mut || {
                sdsl.answer(&file)
                    .expect("the sdsl peer answered this before")
            },
        ];
        let mut contest = Contest::new();
        for (name, contender) in NAMES.into_iter().zip(contenders) {
            contest.enter(name, contender);
        }
        rows.query.push((
            format!("{label}, {width}"),
            nanoseconds_each(&contest.run(ROUNDS)?, QUERIES),
        ));
    }
    Ok(())
}

/// vers-vecs may give any of several equal minima. This checks, off the clock, that each answer is
/// one of them, and gives what turns the checksum of those very answers into that of the leftmost.
fn tie_correction(
    rmq: &Rmq<&[u32]>,
    queries: &[Query],
    peer: impl Fn(usize, usize) -> usize,
) -> Result<u64> {
    for &(first, last) in queries {
        let range = first as usize..=last as usize;
        let position = peer(first as usize, last as usize);
        let is_minimum =
            range.contains(&position) && Some(rmq.values()[position]) == rmq.min(range);
        ensure!(is_minimum, "vers-vecs and Rmq differ on {first}..={last}");
    }
    Ok(answer(queries, peer) ^ answer_with(queries, rmq))
}

fn nanoseconds_each(seconds: &[f64], count: usize) -> Vec<f64> {
    seconds
        .iter()
        .map(|seconds| seconds * 1e9 / count as f64)
        .collect()
}

/// Prints the figures, with how many times `Rmq` beats `peer` and `Succinct` beats sdsl.
fn print(title: &str, label: &str, rows: &[Row], decimals: usize, peer: fn(&[f64]) -> f64) {
    let header = [
        &[label],
        &NAMES[..SUCCINCT],
        &["gain"],
        &NAMES[SUCCINCT..],
        &["gain"],
    ]
    .concat();
    let table = Table::new(title, &header);
    for (label, row) in rows {
        let mut cells: Vec<_> = row
            .iter()
            .map(|figure| format!("{figure:.decimals$}"))
            .collect();
        cells.insert(SUCCINCT, format!("**{:.1}**", peer(row) / row[RMQ]));
        cells.push(format!("**{:.1}**", row[SDSL] / row[SUCCINCT]));
        table.row([label].into_iter().chain(&cells));
    }
}
