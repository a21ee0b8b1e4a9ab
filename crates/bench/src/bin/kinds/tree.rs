//! The operations of the suffix tree over an fm index, beside sdsl's compressed suffix trees.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use bench::{Table, timed};
use text_index::TextIndex;
use text_search::{Node, SuffixTree};

const QUERIES: usize = 20_000;
const PEERS: [&str; 2] = ["cst_sct3", "cst_sada"];

/// A leaf's position, how far above it the node is, and a letter.
type Query = (usize, usize, u8);

/// The nanoseconds that an operation takes, and the sum of its answers.
type Timing = (f64, usize);

/// In the order in which `cst.cpp` runs them.
const OPERATIONS: [&str; 8] = [
    "parent",
    "string depth",
    "suffix link",
    "lowest common ancestor",
    "child by letter",
    "first child",
    "leaf of a position",
    "position of a leaf",
];

pub fn beside_sdsl(directory: &Path, rounds: usize) -> Result<()> {
    let index = TextIndex::open(directory.join("fm"))?;
    let mut rng = fastrand::Rng::with_seed(2);
    let query = |_| {
        (
            rng.usize(..index.len()),
            rng.usize(1..=8),
            b"ACGT"[rng.usize(..4)],
        )
    };
    let queries: Vec<Query> = (0..QUERIES).map(query).collect();
    let lines = queries.iter().map(|(a, b, c)| format!("{a} {b} {c}\n"));
    fs::write(directory.join("queries.txt"), String::from_iter(lines))?;
    prepare_peer(directory, &index)?;

    let mut columns = Vec::new();
    for index in [&TextIndex::open(directory.join("full"))?, &index] {
        let bytes = index.file().context("the index has no file")?.size() as usize;
        columns.push((bytes, ours(&SuffixTree::new(index)?, &queries, rounds)));
    }
    for peer in PEERS {
        columns.push(theirs(directory, peer, rounds)?);
    }
    let header = ["operation", "full", "fm", PEERS[0], PEERS[1]];
    let table = Table::new("Suffix trees, in nanoseconds", &header);
    let row = |name: &str, cell: &dyn Fn(usize, &[Timing]) -> String| {
        let cells = columns.iter().map(|(bytes, timings)| cell(*bytes, timings));
        table.row([name.to_owned()].into_iter().chain(cells));
    };
    for (k, name) in OPERATIONS.into_iter().enumerate() {
        let sums = Vec::from_iter(columns.iter().map(|it| it.1[k].1));
        ensure!(
            sums.iter().all(|&sum| sum == sums[0]),
            "{name}: the answers differ: {sums:?}"
        );
        row(name, &|_, timings| format!("{:.0}", timings[k].0));
    }
    row("geometric mean", &|_, timings| {
        let logarithms: f64 = timings.iter().map(|it| it.0.ln()).sum();
        format!("{:.0}", (logarithms / timings.len() as f64).exp())
    });
    row("bytes a base", &|bytes, _| {
        format!("{:.2}", bytes as f64 / index.len() as f64)
    });
    Ok(())
}

/// A node is summed by the end of its ranks. Every node that is made here knows its depth, which
/// sdsl's do not, so "string depth" is charged the making of a parent.
fn ours(tree: &SuffixTree, queries: &[Query], rounds: usize) -> Vec<Timing> {
    let root = tree.root();
    let leaf = |position| tree.leaf(position).unwrap_or(root);
    let parent = |node| tree.parent(node).unwrap_or(root);
    let above = |&(position, height, _): &Query| {
        (0..height).fold(leaf(position), |node, _| {
            Some(parent(node)).filter(|&it| it != root).unwrap_or(node)
        })
    };
    let nodes: Vec<_> = queries.iter().map(above).collect();
    let end = |node: Option<Node>| node.unwrap_or(root).ranks().end;
    let operations: [&dyn Fn(usize) -> usize; 8] = [
        &|k| end(tree.parent(nodes[k])),
        &|k| parent(nodes[k]).depth(),
        &|k| end(tree.suffix_link(nodes[k])),
        &|k| end(Some(tree.lca(nodes[k], nodes[(k + 1) % QUERIES]))),
        &|k| end(tree.child(nodes[k], queries[k].2)),
        &|k| end(tree.children(nodes[k]).next()),
        &|k| end(tree.leaf(queries[k].0)),
        &|k| tree.positions(nodes[k]).next().unwrap_or(0),
    ];
    let time = |operation: &&dyn Fn(usize) -> usize| {
        let runs = (0..rounds).map(|_| timed(|| (0..QUERIES).map(operation).sum()));
        let runs = runs.map(|(sum, seconds)| (seconds * 1e9 / QUERIES as f64, sum));
        runs.fold((f64::INFINITY, 0), |best, run| (best.0.min(run.0), run.1))
    };
    operations.iter().map(time).collect()
}

fn prepare_peer(directory: &Path, index: &TextIndex) -> Result<()> {
    if directory.join("cst").exists() {
        return Ok(());
    }
    fs::write(directory.join("text"), index.extract(0..index.len()))?;
    fs::write(directory.join("cst.cpp"), include_str!("cst.cpp"))?;
    let flags = "-O3 -march=native -DNDEBUG -o cst cst.cpp -lsdsl -ldivsufsort -ldivsufsort64";
    let compiled = bench::run(
        Command::new("c++")
            .args(flags.split(' '))
            .current_dir(directory),
    );
    compiled.map(drop).context("is libsdsl-dev installed?")
}

/// The bytes of a peer's tree, and its timings.
fn theirs(directory: &Path, peer: &str, rounds: usize) -> Result<(usize, Vec<Timing>)> {
    let mut command = Command::new(directory.join("cst"));
    command
        .args([peer, &rounds.to_string()])
        .current_dir(directory);
    let output = String::from_utf8(bench::run(&command)?.stdout)?;
    let numbers = output.split_whitespace().map(str::parse::<usize>);
    let numbers = numbers.collect::<Result<Vec<_>, _>>()?;
    ensure!(
        numbers.len() == 1 + 2 * OPERATIONS.len(),
        "{peer} printed {output}"
    );
    let timings = numbers[1..]
        .chunks(2)
        .map(|it| (it[0] as f64 / QUERIES as f64, it[1]));
    Ok((numbers[0], timings.collect()))
}
