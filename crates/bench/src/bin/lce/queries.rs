//! Nanoseconds a query, for independent queries (throughput) and dependent ones (latency).

use std::hint::black_box;
use std::path::Path;

use anyhow::{Context, Result};
use bench::{Checksum, Contest, Table, checksum, huge_vec, matching_pairs, random_pairs, timed};
use text_index::TextIndex;
use vers_vecs::{BinaryRmq, FastRmq};

use crate::scan::scan;

const PAIRS: usize = 1_000_000;
const ROUNDS: usize = 5;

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
        let mut sum = Checksum::default();
        if self == Self::Independent {
            for &(i, j) in pairs {
                sum.add(lce(i, j));
            }
        } else {
            // The processor cannot know that the last answer adds nothing to the next positions.
            let (zero, mut last) = (black_box(0), 0);
            for &(i, j) in pairs {
                last = lce(i + (last & zero), j + (last & zero));
                sum.add(last);
            }
        }
        sum.value()
    }
}

/// A contender whose query is inlined into the loop, as it is in a loop that a user writes.
macro_rules! ask {
    ($mode:expr, $pairs:expr, |$i:ident, $j:ident| $lce:expr) => {
        move || {
            $mode.ask(
                $pairs,
                #[inline(always)]
                |$i, $j| $lce,
            )
        }
    };
}

/// The formula over a peer's structure, which takes inclusive ranges. It shares our rank array.
#[inline(always)]
fn formula(rank: &[u32], min: impl Fn(usize, usize) -> u64, i: usize, j: usize) -> usize {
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

    // The formula says nothing of a position and itself.
    let mut random = random_pairs(index.len(), PAIRS);
    random.retain(|(i, j)| i != j);
    let rows = [
        ("random", random),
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
            let pairs = match mode {
                Mode::Independent => &pairs[..],
                Mode::Dependent => &pairs[..PAIRS / 4],
            };
            let batch = |answer: fn(&TextIndex, &Pairs, &mut [usize])| {
                let mut lengths = vec![1; pairs.len()];
                move || {
                    answer(index, pairs, &mut lengths);
                    checksum(lengths.iter().copied())
                }
            };
            let mut contest = Contest::new();
            contest.enter("`lce`", ask!(mode, pairs, |i, j| index.lce(i, j)));
            let min = |a, b| fast[fast.range_min(a, b)];
            contest.enter(
                "`FastRmq`",
                ask!(mode, pairs, |i, j| formula(rank, min, i, j)),
            );
            if let Some(binary) = binary {
                let min = |a, b| binary[binary.range_min(a, b)];
                contest.enter(
                    "`BinaryRmq`",
                    ask!(mode, pairs, |i, j| formula(rank, min, i, j)),
                );
            }
            contest.enter("reopened", ask!(mode, pairs, |i, j| reopened.lce(i, j)));
            let alone = ask!(mode, pairs, |i, j| index.lce_by_formula(i, j).unwrap_or(0));
            contest.enter("formula alone", alone);
            if mode == Mode::Independent {
                contest.enter("batch", batch(TextIndex::lce_batch));
                contest.enter("parallel batch", batch(TextIndex::par_lce_batch));
            }
            let mut times: Vec<_> = contest
                .run(ROUNDS)?
                .iter()
                .map(|seconds| seconds / pairs.len() as f64)
                .collect();

            // A scan through a run of N takes milliseconds, so it gets fewer pairs.
            let few = &pairs[..PAIRS / 10];
            let mut scans = Contest::new();
            scans.enter("scan", ask!(mode, few, |i, j| scan(index, text, i, j)));
            scans.enter("`lce`", ask!(mode, few, |i, j| index.lce(i, j)));
            times.push(scans.run(1)?[0] / few.len() as f64);
            let floor = || timed(|| mode.ask(pairs, |i, j| usize::from(text[i] ^ text[j]))).1;
            let best = (0..ROUNDS).map(|_| floor()).fold(f64::INFINITY, f64::min);
            times.push(best / pairs.len() as f64);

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
