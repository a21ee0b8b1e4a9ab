//! Indexes of synthetic genomes at full size, checked against direct comparison.

use std::fs;

use anyhow::{Context, Result, ensure};
use bench::Table;
use fastrand::Rng;
use rayon::prelude::*;
use text_index::TextIndex;

use crate::builds::Site;
use crate::synthetic::Synthetic;

const CHECKS: usize = 1_000_000;

pub fn compact(site: &Site, len: usize) -> Result<()> {
    let (genome, index, table) = build(site, len, &["--compact"])?;
    let rng = &mut Rng::with_seed(1);
    let pair = |k: usize| {
        let i = match k % 10 {
            0 => genome.records[rng.usize(..genome.records.len())].end - rng.usize(1..3000),
            1 | 2 => len - 1 - rng.usize(..len / 50),
            _ => rng.usize(..len),
        };
        let copy = i % genome.period + genome.period * rng.usize(..len / genome.period);
        let j = match k % 7 {
            0 | 1 => rng.usize(..len),
            2 => i.saturating_sub(rng.usize(1..5000)),
            _ if copy == i => rng.usize(..len),
            _ => copy,
        };
        (i, j)
    };
    let pairs: Vec<_> = (0..CHECKS).map(pair).collect();
    let mut lengths = vec![0; CHECKS];
    index.lce_batch(&pairs, &mut lengths);
    pairs
        .par_iter()
        .zip(&lengths)
        .try_for_each(|(&(i, j), &batch)| {
            let (single, expected) = (index.lce(i, j), genome.lce(i, j));
            ensure!(
                single == expected && batch == expected,
                "lce({i}, {j}) is {expected}, not {single} or {batch}"
            );
            Ok(())
        })?;
    report(&table, &pairs, &lengths);
    Ok(())
}

pub fn full(site: &Site, len: usize, memory: &str) -> Result<()> {
    let (genome, index, table) = build(site, len, &["--memory", memory])?;
    let (sa, rank, lcp) = (index.sa()?, index.rank()?, index.lcp()?);
    // Each array is visited in order, since the file may be larger than memory.
    let rng = &mut Rng::with_seed(1);
    let stride = (len - 1) / CHECKS;
    let ranks: Vec<_> = (0..CHECKS)
        .map(|k| 1 + k * stride + rng.usize(..stride))
        .collect();
    let pairs: Vec<_> = ranks.iter().map(|&r| (sa.get(r - 1), sa.get(r))).collect();
    let lengths: Vec<_> = ranks.iter().map(|&r| lcp.get(r)).collect();
    pairs
        .par_iter()
        .zip(&lengths)
        .try_for_each(|(&(i, j), &found)| {
            let expected = genome.lce(i, j);
            ensure!(
                found == expected,
                "the LCP of {i} and {j} is {expected}, not {found}"
            );
            ensure!(
                genome.text[i + expected..] < genome.text[j + expected..],
                "{i} is sorted before {j}"
            );
            Ok(())
        })?;
    let mut places: Vec<_> = pairs
        .iter()
        .map(|&(_, position)| position)
        .zip(ranks)
        .collect();
    places.sort_unstable();
    for (position, expected) in places {
        ensure!(
            rank.get(position) == expected,
            "the rank of {position} is not {expected}"
        );
    }
    report(&table, &pairs, &lengths);
    Ok(())
}

/// Builds a genome's index with the command, and checks its checksums and all its letters.
pub fn build(site: &Site, len: usize, flags: &[&str]) -> Result<(Synthetic, TextIndex, Table)> {
    let (genome, fasta) = (Synthetic::new(len)?, site.directory.join("synthetic.fa"));
    genome.write_fasta(&fasta)?;
    let built = site.build_and_keep(&fasta, flags)?;
    fs::remove_file(fasta)?;

    let title = format!("Synthetic genome of {len} positions, `{}`", flags.join(" "));
    let table = Table::new(&title, &["what", "measured"]);
    let size = |bytes: u64| {
        format!(
            "{:.2} GB, {:.3} a letter",
            bytes as f64 / 1e9,
            bytes as f64 / len as f64
        )
    };
    table.row([
        "time",
        &format!(
            "{:.1} s, {:.1} s of it sync",
            built.usage.seconds, built.sync_seconds
        ),
    ]);
    table.row(["peak memory", &size(built.usage.peak_bytes)]);
    table.row(["file", &size(built.size())]);

    let index = built.index;
    index.file().context("the index has no file")?.verify()?;
    ensure!(
        index
            .records()
            .iter()
            .map(|record| record.range())
            .eq(genome.records.iter().cloned()),
        "the records differ"
    );
    const PIECE: usize = 1 << 20;
    for (start, letters) in (0..).step_by(PIECE).zip(genome.text.chunks(PIECE)) {
        ensure!(
            index.extract(start..start + letters.len()) == letters,
            "the letters differ after {start}"
        );
    }
    Ok((genome, index, table))
}

/// Says what the pairs that passed were like.
pub fn report(table: &Table, pairs: &[(usize, usize)], lengths: &[usize]) {
    let row = |what: &str, count: usize| table.row([what, &count.to_string()]);
    row("pairs that agree with direct comparison", pairs.len());
    for least in [10_000, 1_000_000] {
        let long = lengths.iter().filter(|&&length| length >= least);
        row(&format!("with a match of {least} or more"), long.count());
    }
    for power in [31, 32] {
        let far = pairs.iter().filter(|&&(i, j)| i.max(j) >> power > 0);
        row(&format!("with a position past 2^{power}"), far.count());
    }
}
