//! The fm index of a synthetic genome at full size, and commands on it, against direct comparison.

use std::fmt::Write;
use std::fs;
use std::ops::Range;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use bench::Table;
use fastrand::Rng;
use rayon::prelude::*;
use text_index::Fm;

use crate::builds::Site;
use crate::proofs::{build, report};
use crate::synthetic::{Synthetic, other_base, write_fasta};

/// So many runs of so many consecutive ranks are checked.
const RUNS: usize = 40_000;
const RUN: usize = 6;

const PATTERN_LEN: usize = 50;

/// The mean distance between substitutions in the copy, and the least length of a match with it.
const MATCH_LEN: usize = 1000;

pub fn run(site: &Site, len: usize, with_match: bool) -> Result<()> {
    let (genome, index, table) = build(site, len, &["--kind", "fm"])?;
    check_ranks(
        index.fm().context("the index is of another kind")?,
        &genome,
        &table,
    )?;
    drop(index);
    let proof = Proof {
        site,
        genome,
        table,
    };
    proof.find(1_000_000, 0)?;
    proof.find(10_000, 3)?;
    if with_match {
        proof.match_and_plot()?;
    }
    Ok(())
}

/// Neighbours are in order, their ranks lead back, and the shape knows where they part first.
fn check_ranks(fm: Fm<'_>, genome: &Synthetic, table: &Table) -> Result<()> {
    let (rng, text) = (&mut Rng::with_seed(1), &genome.text);
    let starts = (0..RUNS).map(|_| rng.usize(..text.len() - RUN));
    let ranks: Vec<_> = starts.flat_map(|start| start..start + RUN).collect();
    let mut positions = ranks.clone();
    fm.locate(&mut positions);
    let mut back = positions.clone();
    fm.rank(&mut back);
    ensure!(back == ranks, "a located position has another rank");

    let neighbours = positions.chunks(RUN).flat_map(|run| run.windows(2));
    let pairs: Vec<_> = neighbours.map(|pair| (pair[0], pair[1])).collect();
    let lengths: Vec<_> = pairs.par_iter().map(|&(i, j)| genome.lce(i, j)).collect();
    for (&(i, j), &len) in pairs.iter().zip(&lengths) {
        ensure!(
            text[i + len..] < text[j + len..],
            "{i} is sorted before {j}"
        );
    }
    for (run, lcp) in ranks.chunks(RUN).zip(lengths.chunks(RUN - 1)) {
        let expected = (run[1]..).zip(lcp).min_by_key(|&(_, len)| len);
        let found = fm.lcp_argmin(run[1]..run[0] + RUN);
        ensure!(
            found == expected.map(|(rank, _)| rank),
            "the minimum after {} is wrong",
            run[0]
        );
    }
    report(table, &pairs, &lengths);
    Ok(())
}

struct Proof<'a> {
    site: &'a Site,
    genome: Synthetic,
    table: Table,
}

impl Proof<'_> {
    /// Runs a command in the scratch directory, reports what it used, and gives what it printed.
    fn command(&self, what: &str, arguments: &str) -> Result<String> {
        let mut command = Command::new(&self.site.cli);
        command
            .args(arguments.split(' '))
            .arg("-x")
            .arg(self.site.index_path());
        let usage = bench::run(command.current_dir(&self.site.directory))?;
        let (seconds, peak) = (usage.seconds, usage.peak_bytes as f64 / 1e9);
        self.table
            .row([what, &format!("{seconds:.1} s, {peak:.2} GB")]);
        Ok(String::from_utf8(usage.stdout)?)
    }

    /// The positions that three columns of BED stand for.
    fn range(&self, columns: &[&str]) -> Result<Range<usize>> {
        let number: usize = columns[0].trim_start_matches("synthetic").parse()?;
        let start = self.genome.records[number - 1].start;
        Ok(start + columns[1].parse::<usize>()?..start + columns[2].parse::<usize>()?)
    }

    /// Every row is an occurrence, and each pattern is found where it was taken from.
    fn find(&self, count: usize, mismatches: usize) -> Result<()> {
        let (rng, text) = (&mut Rng::with_seed(2), &self.genome.text);
        let (mut patterns, mut fasta) = (Vec::new(), String::new());
        while patterns.len() < count {
            let source = rng.usize(..text.len() - PATTERN_LEN);
            let mut letters = text[source..][..PATTERN_LEN].to_vec();
            if letters.iter().all(is_base) {
                for _ in 0..mismatches {
                    let letter = &mut letters[rng.usize(..PATTERN_LEN)];
                    *letter = other_base(*letter, rng);
                }
                writeln!(fasta, ">{}\n{}", patterns.len(), str::from_utf8(&letters)?)?;
                patterns.push((source, letters));
            }
        }
        fs::write(self.site.directory.join("patterns.fa"), fasta)?;
        let what = format!("`find -k {mismatches}`, {count} patterns of {PATTERN_LEN} letters");
        let output = self.command(&what, &format!("find -p patterns.fa -k {mismatches}"))?;

        let (mut is_found, mut checked, mut far) = (vec![false; count], 0, 0);
        for row in rows(&output) {
            let (range, number) = (self.range(&row)?, row[3].parse::<usize>()?);
            let (source, letters) = &patterns[number];
            let differ = text[range.clone()]
                .iter()
                .zip(letters)
                .filter(|(a, b)| a != b);
            ensure!(
                range.len() == PATTERN_LEN && differ.count() <= mismatches,
                "{row:?} is wrong"
            );
            is_found[number] |= range.start == *source;
            (checked, far) = (checked + 1, far + usize::from(range.start >> 32 > 0));
        }
        ensure!(
            !is_found.contains(&false),
            "a pattern is not found at its source"
        );
        self.table.row([
            "its rows that agree with the text",
            &format!("{checked}, {far} past 2^32"),
        ]);
        Ok(())
    }

    /// Every row is a maximal match, and none is missing between a place and its own copy.
    fn match_and_plot(&self) -> Result<()> {
        let (rng, text) = (&mut Rng::with_seed(3), &self.genome.text);
        let (mut copy, mut position) = (text.clone(), 0);
        while let Some(letter) = copy.get_mut(position) {
            if is_base(letter) {
                *letter = other_base(*letter, rng);
            }
            position += rng.usize(1..2 * MATCH_LEN);
        }
        let records = self
            .genome
            .records
            .iter()
            .map(|record| &copy[record.clone()]);
        write_fasta(&self.site.directory.join("copy.fa"), records)?;
        let what = format!("`match -l {MATCH_LEN}` of a copy with 0.1% substituted");
        let output = self.command(&what, &format!("match copy.fa -l {MATCH_LEN}"))?;

        let agree = |i: usize, j: usize| {
            text.get(i)
                .is_some_and(|a| is_base(a) && copy.get(j) == Some(a))
        };
        let (mut checked, mut on_diagonal) = (0, 0);
        for row in rows(&output) {
            let (a, b) = (self.range(&row)?, self.range(&row[3..])?);
            let goes_on =
                agree(a.end, b.end) || agree(a.start.wrapping_sub(1), b.start.wrapping_sub(1));
            (checked, on_diagonal) = (checked + 1, on_diagonal + usize::from(a == b));
            ensure!(
                text[a] == copy[b] && !goes_on,
                "{row:?} is no maximal match"
            );
        }
        let (mut expected, mut run) = (0, 0);
        for position in 0..text.len() {
            run = if agree(position, position) {
                run + 1
            } else {
                0
            };
            expected += usize::from(run == MATCH_LEN);
        }
        ensure!(
            on_diagonal == expected,
            "{on_diagonal} of {expected} matches on the diagonal"
        );
        self.table
            .row(["its rows that agree with the texts", &checked.to_string()]);

        let arguments = format!("plot copy.fa -l {MATCH_LEN} -o plot.svg");
        self.command("`plot` of the same", &arguments).map(drop)
    }
}

fn is_base(letter: &u8) -> bool {
    matches!(letter, b'A' | b'C' | b'G' | b'T')
}

fn rows(output: &str) -> impl Iterator<Item = Vec<&str>> {
    let lines = output.lines().filter(|line| !line.starts_with('#'));
    lines.map(|line| line.split('\t').collect())
}
