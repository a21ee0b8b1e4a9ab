//! Building an fm index, and counting and locating batches of patterns in it, beside genedex.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use bench::{Table, checksum, fastest};
use text_index::{Builder, Fm, Found, IndexKind, Text, TextIndex};
use text_search::Finder;

const PATTERNS: usize = 500_000;
const LENGTHS: [usize; 3] = [20, 32, 100];
/// The patterns of one call.
const BATCH: usize = 4096;

/// A name, the index's bytes, the seconds to build it, and the checksum and seconds of counting and
/// then of locating each set of patterns.
type Row = (String, u64, f64, Vec<(u64, f64)>);

/// From some patterns to the checksum of their answers.
type Work<'a> = &'a dyn Fn(&[&[u8]]) -> u64;

pub fn beside_genedex(directory: &Path, rounds: usize) -> Result<()> {
    let full = TextIndex::open(directory.join("full"))?;
    let letters = full.text()?;
    let mut rng = fastrand::Rng::with_seed(3);
    let sets = LENGTHS.map(|len| {
        let stretch = || &letters[rng.usize(..letters.len() - len)..][..len];
        let bases = std::iter::repeat_with(stretch).filter(|it| !it.contains(&b'N'));
        bases.take(PATTERNS).collect::<Vec<_>>().join(&b'\n')
    });

    let mut peer = Command::new(bench::workspace().join("crates/bench/run"));
    peer.args(["fm_peer", &rounds.to_string()]);
    let files = [letters].into_iter().chain(sets.iter().map(Vec::as_slice));
    for (number, contents) in files.enumerate() {
        let path = directory.join(format!("peer-{number}.txt"));
        fs::write(&path, contents)?;
        peer.arg(path);
    }
    peer.env("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1");
    let printed = bench::run(peer.env("OMP_WAIT_POLICY", "active"))?.stdout;
    let rows = serde_json::Deserializer::from_slice(&printed).into_iter();
    let mut rows: Vec<Row> = rows.collect::<Result<_, _>>()?;

    let sets = sets
        .each_ref()
        .map(|set| Vec::from_iter(set.split(|&byte| byte == b'\n')));
    rows.extend(ours(directory, letters, &sets, rounds)?);
    print(&rows, letters.len())
}

fn ours(directory: &Path, letters: &[u8], sets: &[Vec<&[u8]>], rounds: usize) -> Result<[Row; 2]> {
    let text = Text::from_records([("genome", letters)])?;
    let (index, build) = fastest(rounds, || {
        Builder::new().kind(IndexKind::Fm).build(text.clone())
    });
    let (index, bytes) = (index?, fs::metadata(directory.join("fm"))?.len());
    let (fm, finder) = (index.fm().context("no fm index")?, Finder::new(&index)?);
    let row = |name: &str, works: [Work; 2]| {
        let jobs = works
            .iter()
            .flat_map(|work| sets.iter().map(move |set| (work, set)));
        let timings = jobs.map(|(work, set)| fastest(rounds, || work(set)));
        (name.to_owned(), bytes, build, timings.collect())
    };
    let found = |set: &[&[u8]]| {
        let batches = set.chunks(BATCH).flat_map(|batch| search(fm, batch));
        checksum(batches.map(|it| it.count()))
    };
    let located = |set: &[&[u8]]| set.chunks(BATCH).map(|batch| locate(fm, batch)).sum();
    let counted = |set: &[&[u8]]| {
        let found = finder.search_batch(set).into_iter().flatten();
        checksum(found.map(|it| it.count()))
    };
    let listed = |set: &[&[u8]]| {
        let found = finder.search_batch(set).into_iter().flatten();
        let hits = found.flat_map(|it| it.hits());
        hits.map(|hit| hit.start as u64).sum()
    };
    Ok([
        row("`Fm`", [&found, &located]),
        row("`Finder`, which sorts the hits", [&counted, &listed]),
    ])
}

fn search(fm: Fm<'_>, patterns: &[&[u8]]) -> Vec<Found> {
    let mut found = vec![Found::default(); patterns.len()];
    fm.search(patterns, &mut found);
    found
}

/// The sum of the positions of all the patterns.
fn locate(fm: Fm<'_>, patterns: &[&[u8]]) -> u64 {
    let (mut ranks, mut sum) = (Vec::new(), 0);
    for found in search(fm, patterns) {
        match found {
            Found::Ranks(more) => ranks.extend(more),
            Found::At(position) => sum += position,
        }
    }
    fm.locate(&mut ranks);
    (sum + ranks.iter().sum::<usize>()) as u64
}

fn print(rows: &[Row], len: usize) -> Result<()> {
    let jobs = ["count", "locate"].map(|job| LENGTHS.map(|len| format!("{job} {len}")));
    let mut header = vec!["index", "bytes a base", "build, s"];
    header.extend(jobs.as_flattened().iter().map(String::as_str));
    let table = Table::new("Patterns, in nanoseconds each", &header);
    for (name, bytes, build, timings) in rows {
        let agrees = timings.iter().zip(&rows[0].3).all(|(a, b)| a.0 == b.0);
        ensure!(agrees, "{name} gives other answers");
        let mut cells = vec![name.clone()];
        cells.extend([*bytes as f64 / len as f64, *build].map(|it| format!("{it:.2}")));
        let nanoseconds = timings.iter().map(|it| it.1 * 1e9 / PATTERNS as f64);
        cells.extend(nanoseconds.map(|it| format!("{it:.0}")));
        table.row(cells);
    }
    Ok(())
}
