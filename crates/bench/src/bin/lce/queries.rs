//! Nanoseconds a query, for independent queries (throughput) and dependent ones (latency).

use std::hint::black_box;
use std::path::Path;

use anyhow::{Context, Result};
use bench::{Contest, Table, checksum, huge_vec, matching_pairs, random_pairs, timed};
use text_index::TextIndex;
use vers_vecs::{BinaryRmq, FastRmq};

use crate::scan::scan;

const PAIRS: usize = 1_000_000;
const ROUNDS: usize = 3;

type Pairs = [(usize, usize)];

/// Whether a query may start before the one before it has been answered.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Independent,
    Dependent,
}

impl Mode {
    #[inline(always)]
    fn ask(self, pairs: &Pairs, lce: impl Fn(usize, usize) -> usize) -> u64 {
        if self == Self::Independent {
            return checksum(pairs.iter().map(|&(i, j)| lce(i, j)));
        }
        // The processor cannot know that the last answer adds nothing to the next positions.
        let (zero, mut last) = (black_box(0), 0);
        checksum(pairs.iter().map(|&(i, j)| {
            last = lce(i + (last & zero), j + (last & zero));
            last
        }))
    }
}

/// The formula over a peer's structure, which takes inclusive ranges. It shares our rank array.
#[inline(always)]
fn formula(
    index: &TextIndex,
    rank: &[u32],
    min: impl Fn(usize, usize) -> u64,
    i: usize,
    j: usize,
) -> usize {
    if i == j {
        return index.lce(i, i);
    }
    let (a, b) = (rank[i] as usize, rank[j] as usize);
    min(a.min(b) + 1, a.max(b)) as usize
}

pub fn run(name: &str, path: &Path, quick: bool) -> Result<()> {
    let index = &TextIndex::from_fasta(path)?;
    let scratch = tempfile::tempdir()?;
    index.save(scratch.path().join("index.lce"))?;
    let reopened = &TextIndex::open(scratch.path().join("index.lce"))?;

    let (text, rank) = (
        index.text()?,
        index.rank()?.as_u32().context("the genome is too long")?,
    );
    let lcp = index.lcp()?.values();
    let lcp = || huge_vec(lcp.iter().map(|value| value as u64));
    let fast = &FastRmq::from_vec(lcp());
    let binary = &(!quick).then(|| BinaryRmq::from_vec(lcp()));

    let rows = [
        ("random", random_pairs(index.len(), PAIRS)),
        ("32-255", matching_pairs(index, 32..=255, PAIRS)?),
        ("256-4095", matching_pairs(index, 256..=4095, PAIRS)?),
        ("4096+", matching_pairs(index, 4096..=usize::MAX, PAIRS)?),
    ];
    for (mode, title) in [
        (Mode::Independent, "independent"),
        (Mode::Dependent, "dependent"),
    ] {
        if quick && mode == Mode::Dependent {
            break;
        }
        let mut table = None;
        for (row, pairs) in &rows {
            let batch = |answer: fn(&TextIndex, &Pairs, &mut [usize])| {
                let mut lengths = vec![1; pairs.len()];
                move || {
                    answer(index, pairs, &mut lengths);
                    checksum(lengths.iter().copied())
                }
            };
            let mut contest = Contest::new();
            contest.enter("`lce`", || mode.ask(pairs, |i, j| index.lce(i, j)));
            contest.enter("`FastRmq`", || {
                mode.ask(pairs, |i, j| {
                    formula(index, rank, |a, b| fast[fast.range_min(a, b)], i, j)
                })
            });
            if let Some(binary) = binary {
                contest.enter("`BinaryRmq`", || {
                    mode.ask(pairs, |i, j| {
                        formula(index, rank, |a, b| binary[binary.range_min(a, b)], i, j)
                    })
                });
            }
            contest.enter("reopened", || mode.ask(pairs, |i, j| reopened.lce(i, j)));
            contest.enter("formula alone", || {
                mode.ask(pairs, |i, j| index.lce_by_formula(i, j).unwrap_or(0))
            });
            if mode == Mode::Independent {
                contest.enter("batch", batch(TextIndex::lce_batch));
                contest.enter("parallel batch", batch(TextIndex::par_lce_batch));
            }
            let mut times: Vec<_> = contest
                .run(ROUNDS)?
                .iter()
                .map(|seconds| seconds / PAIRS as f64)
                .collect();

            // A scan through a run of N takes milliseconds, so it gets the first tenth of the pairs.
            let few = &pairs[..PAIRS / 10];
            let mut scans = Contest::new();
            scans.enter("scan", || mode.ask(few, |i, j| scan(index, text, i, j)));
            scans.enter("`lce`", || mode.ask(few, |i, j| index.lce(i, j)));
            times.push(scans.run(1)?[0] / few.len() as f64);
            let floor = || timed(|| mode.ask(pairs, |i, j| usize::from(text[i] ^ text[j]))).1;
            times.push(floor().min(floor()) / PAIRS as f64);

            let table = table.get_or_insert_with(|| {
                let header: Vec<_> = ["answer"]
                    .into_iter()
                    .chain(contest.names())
                    .chain(["SIMD scan", "floor"])
                    .collect();
                Table::new(&format!("{name}: ns a query, {title}"), &header)
            });
            table.row(
                [row.to_string()]
                    .into_iter()
                    .chain(times.iter().map(|time| format!("{:.1}", time * 1e9))),
            );
        }
    }
    Ok(())
}
