//! The whole `build` command beside other ways to get a suffix array and an LCP array.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

use anyhow::{Context, Result, anyhow, ensure};
use bench::{Table, Usage, checksum, huge_vec, timed};
use bio::data_structures::suffix_array as bio_arrays;
use libsais::{SuffixArrayConstruction, ThreadCount};
use rayon::prelude::*;
use text_index::TextIndex;

use crate::THREADS;

const ROUNDS: usize = 2;

/// The seconds after which a peer's command is stopped.
const PATIENCE: f64 = 120.0;

/// What every contender's arrays must add up to. A peer that knows no records lets matches run
/// across separators, so with several records only its suffix array is compared.
#[derive(Debug, PartialEq)]
struct Sums {
    sa: u64,
    lcp: Option<u64>,
}

pub fn run(name: &str, path: &Path) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let (directory, cli) = (scratch.path(), bench::cli()?);
    let (mut usage, mut sync) = build(&cli, path, directory)?;
    let index = TextIndex::open(directory.join("index.lce"))?;
    let (text, lcp) = (
        huge_vec(index.text()?.iter().copied()),
        index.lcp()?.values(),
    );
    let is_single = index.records().len() == 1;
    let expected = Sums {
        sa: checksum(index.sa()?.iter()),
        lcp: is_single.then(|| checksum(lcp.iter())),
    };
    let agree = |who: &str, sa: u64, lcp: &dyn Fn() -> u64| {
        let found = Sums {
            sa,
            lcp: is_single.then(lcp),
        };
        ensure!(
            found == expected,
            "{who} has {found:?}, and we have {expected:?}"
        );
        Ok(())
    };

    let mut bare = f64::INFINITY;
    for _ in 0..ROUNDS {
        let (arrays, seconds) = timed(|| bare_libsais(&text));
        let [sa, lcp, _] = arrays?;
        let sum = |array: &[i32]| checksum(array.iter().map(|&entry| entry as usize));
        agree("libsais", sum(&sa), &|| sum(&lcp))?;
        bare = bare.min(seconds);
        drop((sa, lcp));
        let again = build(&cli, path, directory)?;
        if again.0.seconds - again.1 < usage.seconds - sync {
            (usage, sync) = again;
        }
    }

    let ours = usage.seconds - sync;
    let per_letter = |bytes: u64| format!("{:.2}", bytes as f64 / index.len() as f64);
    let table = Table::new(
        &format!("{name}: building"),
        &[
            "contender",
            "seconds",
            "against ours",
            "peak bytes a letter",
        ],
    );
    let row = |who: &str, seconds: f64, peak: Option<u64>| {
        table.row([
            who,
            &format!("{seconds:.2}"),
            &format!("{:.2}", seconds / ours),
            &peak.map(per_letter).unwrap_or_default(),
        ]);
    };
    row(
        "`lce-index build`, without the disk sync",
        ours,
        Some(usage.peak_bytes),
    );
    row("`lce-index build`, with it", usage.seconds, None);
    row("bare libsais: SA, LCP, rank", bare, None);

    // bio wants a last letter that is smaller than all others, separators included.
    let shifted: Vec<u8> = text.iter().map(|letter| letter + 1).chain([0]).collect();
    let ((sa, bio_lcp), seconds) = timed(|| {
        let sa = bio_arrays::suffix_array(&shifted);
        let lcp = bio_arrays::lcp(&shifted, &sa);
        (sa, lcp)
    });
    let lcp_sum = || {
        checksum(
            bio_lcp
                .iter()
                .skip(1)
                .take(text.len())
                .map(|value| value as usize),
        )
    };
    agree("bio", checksum(sa[1..].iter().copied()), &lcp_sum)?;
    row("`bio`: SA, LCP", seconds, None);

    let (sa, seconds) = timed(|| suffix_array::SuffixArray::new(&text).into_parts().1);
    ensure!(
        checksum(sa[1..].iter().map(|&i| i as usize)) == expected.sa,
        "suffix_array disagrees"
    );
    row("`suffix_array`: SA alone", seconds, None);

    fs::write(directory.join("text"), &text)?;
    let mut python = Command::new("python3");
    python
        .arg(bench::workspace().join("crates/bench/src/bin/building/divsufsort.py"))
        .arg(directory);
    let seconds = String::from_utf8(bench::run(&python)?.stdout)?
        .trim()
        .parse()?;
    let (sa, peer_lcp) = (
        integers::<4>(&directory.join("sa"))?,
        integers::<4>(&directory.join("lcp"))?,
    );
    agree("pydivsufsort", checksum(sa), &|| {
        checksum(peer_lcp.iter().copied())
    })?;
    row("pydivsufsort: SA, LCP", seconds, None);

    for (who, call) in [
        (
            "`gt suffixerator`: SA, LCP",
            "gt suffixerator -dna -suf -lcp -indexname peer -db",
        ),
        (
            "`mkvtree`: SA, LCP",
            "mkvtree -dna -pl -suf -lcp -indexname peer -db",
        ),
    ] {
        let mut command = Command::new("timeout");
        command
            .arg(PATIENCE.to_string())
            .args(call.split(' '))
            .arg(path);
        let (peer, seconds) = timed(|| bench::run(command.current_dir(directory)));
        if peer.is_err() && seconds >= PATIENCE {
            table.row([who, &format!("stopped at {PATIENCE}"), "", ""]);
            continue;
        }
        let peer = peer?;
        let sum = plain_order(&text, integers::<8>(&directory.join("peer.suf"))?);
        ensure!(
            sum == plain_order(&text, index.sa()?.iter()),
            "{who} disagrees"
        );
        row(who, peer.seconds, Some(peer.peak_bytes));
    }
    println!(
        "\nThe file has {} bytes a letter.",
        per_letter(index.file().context("no file")?.size())
    );
    Ok(())
}

/// One run of the command, and the seconds of it spent waiting for the disk.
fn build(cli: &Path, genome: &Path, directory: &Path) -> Result<(Usage, f64)> {
    // Freeing an old index's blocks is not part of a build.
    let _ = fs::remove_file(directory.join("index.lce"));
    let mut command = Command::new(cli);
    command.arg("build").arg(genome).args([
        "-o",
        "index.lce",
        "--json",
        "--threads",
        &THREADS.to_string(),
    ]);
    let usage = bench::run(command.current_dir(directory))?;
    let report: serde_json::Value = serde_json::from_slice(&usage.stdout)?;
    let sync = report["sync_seconds"].as_f64().context("no sync time")?;
    Ok((usage, sync))
}

/// The three arrays from letters already in memory: on threads, on huge pages, and written nowhere.
fn bare_libsais(text: &[u8]) -> Result<[Vec<i32>; 3]> {
    let array = || bench::huge_zeros::<i32>(text.len());
    let (mut sa, mut plcp, mut lcp) = (array(), array(), array());
    let threads = ThreadCount::fixed(THREADS);
    let failed = |error| anyhow!("libsais: {error:?}");
    let sorted = SuffixArrayConstruction::for_text(text)
        .in_borrowed_buffer(&mut sa)
        .multi_threaded(threads)
        .run();
    let permuted = sorted
        .map_err(failed)?
        .plcp_construction()
        .in_borrowed_buffer(&mut plcp)
        .multi_threaded(threads)
        .run();
    permuted
        .map_err(failed)?
        .lcp_construction()
        .in_borrowed_buffer(&mut lcp)
        .multi_threaded(threads)
        .run()
        .map_err(failed)?;

    // libsais has no call for the ranks. They are scattered as it scatters: on threads, prefetched.
    let rank: Vec<_> = plcp.into_iter().map(AtomicI32::new).collect();
    let part = text.len().div_ceil(THREADS.into());
    sa.par_chunks(part)
        .enumerate()
        .for_each(|(number, positions)| {
            for (k, &position) in positions.iter().enumerate() {
                rmq_core::prefetch(
                    &rank,
                    positions.get(k + 64).map_or(0, |&ahead| ahead as usize),
                );
                rank[position as usize].store((number * part + k) as i32, Relaxed);
            }
        });
    let rank = rank.into_iter().map(AtomicI32::into_inner).collect();
    Ok([sa, lcp, rank])
}

/// A file of little-endian integers.
fn integers<const WIDTH: usize>(path: &Path) -> Result<Vec<usize>> {
    let bytes = fs::read(path)?;
    let integer = |bytes: &[u8; WIDTH]| {
        bytes
            .iter()
            .rfold(0, |high, &byte| high << 8 | usize::from(byte))
    };
    Ok(bytes.as_chunks().0.iter().map(integer).collect())
}

/// GenomeTools and Vmatch sort N and separators in an order of their own, so what can be compared
/// is the order of the suffixes by their first 32 letters, where those are all A, C, G or T.
fn plain_order(text: &[u8], sa: impl IntoIterator<Item = usize>) -> u64 {
    let prefixes = sa
        .into_iter()
        .filter_map(|i| text.get(i..)?.first_chunk::<32>());
    let plain = prefixes.filter(|prefix| {
        prefix
            .iter()
            .fold(true, |all, &x| all & text_search::dna::is_acgt(x))
    });
    checksum(plain.flat_map(|prefix| {
        prefix
            .as_chunks()
            .0
            .iter()
            .map(|&word| usize::from_le_bytes(word))
    }))
}
