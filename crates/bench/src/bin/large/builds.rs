//! Whole runs of `lce-index build`, from the FASTA file to the synced index.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use bench::{Table, Usage};
use text_index::TextIndex;

use crate::synthetic::Synthetic;

/// The budget of a bounded build, in bytes a letter.
const BUDGET: usize = 3;

/// Where and how often builds run.
pub struct Site {
    pub cli: PathBuf,
    pub directory: PathBuf,
    pub rounds: usize,
}

/// A build and what it made.
pub struct Built {
    pub usage: Usage,
    /// The part of the time spent waiting for the disk.
    pub sync_seconds: f64,
    pub index: TextIndex,
}

impl Built {
    pub fn size(&self) -> u64 {
        self.index.file().map_or(0, |file| file.size())
    }

    fn busy_seconds(&self) -> f64 {
        self.usage.seconds - self.sync_seconds
    }
}

impl Site {
    /// Builds once. The file is gone when the index is dropped.
    pub fn build(&self, fasta: &Path, flags: &[&str]) -> Result<Built> {
        let built = self.build_and_keep(fasta, flags)?;
        fs::remove_file(self.index_path())?;
        Ok(built)
    }

    pub fn index_path(&self) -> PathBuf {
        self.directory.join("index.lce")
    }

    /// Builds once, and leaves the file at [`index_path`](Self::index_path).
    pub fn build_and_keep(&self, fasta: &Path, flags: &[&str]) -> Result<Built> {
        let path = self.index_path();
        let mut command = Command::new(&self.cli);
        command
            .args(["build", "--json"])
            .arg(fasta)
            .arg("-o")
            .arg(&path)
            .args(flags);
        let usage = bench::run(&command)?;
        let summary: serde_json::Value = serde_json::from_slice(&usage.stdout)?;
        let index = TextIndex::open(&path)?;
        Ok(Built {
            usage,
            sync_seconds: summary["sync_seconds"].as_f64().unwrap_or(0.0),
            index,
        })
    }

    /// The best default, compact and bounded build, which must agree, and the last one's budget.
    fn build_each_way(&self, fasta: &Path) -> Result<([Built; 3], usize)> {
        let best = |flags: &[&str]| -> Result<Built> {
            let mut best = self.build(fasta, flags)?;
            for _ in 1..self.rounds {
                let next = self.build(fasta, flags)?;
                best = std::cmp::min_by(best, next, |a, b| {
                    a.usage.seconds.total_cmp(&b.usage.seconds)
                });
            }
            Ok(best)
        };
        let (full, compact) = (best(&[])?, best(&["--compact"])?);
        let budget = BUDGET * full.index.len();
        let bounded = best(&["--memory", &budget.to_string()])?;

        let sections = |built: &Built| built.index.file().map(|file| file.sections().to_vec());
        ensure!(
            sections(&bounded) == sections(&full),
            "the bounded build's file differs"
        );
        ensure!(
            bounded.usage.peak_bytes <= budget as u64,
            "the bounded build took {} bytes of {budget}",
            bounded.usage.peak_bytes
        );
        let sa = full.index.sa()?;
        for rank in (1..sa.len()).step_by(1009) {
            let (i, j) = (sa.get(rank - 1), sa.get(rank));
            ensure!(
                compact.index.lce(i, j) == full.index.lce(i, j),
                "the compact index differs at ({i}, {j})"
            );
        }
        Ok(([full, compact, bounded], budget))
    }
}

const WAYS: [&str; 3] = ["default", "`--compact`", "`--memory`"];

pub fn genomes(site: &Site, with_peer: bool) -> Result<()> {
    let header = [
        "genome",
        "build",
        "seconds",
        "of which sync",
        "÷ default",
        "peak, bytes a letter",
        "file, bytes a letter",
    ];
    let table = Table::new("Builds", &header);
    for name in ["chrx.fa", "pan.fa"] {
        let fasta = bench::genome(name)?;
        let (builds, budget) = site.build_each_way(&fasta)?;
        let (len, baseline) = (builds[0].index.len(), builds[0].usage.seconds);
        let row = |way: &str, usage: &Usage, sync: String, size: u64| {
            table.row([
                name.to_owned(),
                way.to_owned(),
                format!("{:.2}", usage.seconds),
                sync,
                format!("{:.2}", usage.seconds / baseline),
                format!("{:.2}", usage.peak_bytes as f64 / len as f64),
                format!("{:.3}", size as f64 / len as f64),
            ]);
        };
        for (way, built) in WAYS.iter().zip(&builds) {
            row(
                way,
                &built.usage,
                format!("{:.2}", built.sync_seconds),
                built.size(),
            );
        }
        if with_peer {
            let (usage, size) = suffixerator(site, &fasta, budget, len)?;
            row(
                "`gt suffixerator -memlimit`",
                &usage,
                "none".to_owned(),
                size,
            );
        }
    }
    Ok(())
}

/// Runs GenomeTools once, and gives the size of its files too. It sorts each N as a letter of its
/// own, so its arrays cannot equal ours; what is checked is that it sorted as many suffixes.
fn suffixerator(site: &Site, fasta: &Path, budget: usize, len: usize) -> Result<(Usage, u64)> {
    let directory = tempfile::tempdir_in(&site.directory)?;
    let mut command = Command::new("gt");
    command.args([
        "suffixerator",
        "-dna",
        "-suf",
        "-lcp",
        "-tis",
        "-suftabuint",
        "-indexname",
        "gt",
    ]);
    // Without a difference cover it takes quadratic time in long repeats.
    command
        .args([
            "-dc",
            "64",
            "-memlimit",
            &format!("{}MB", budget >> 20),
            "-db",
        ])
        .arg(fasta);
    let usage = bench::run(command.current_dir(&directory))?;
    let project = fs::read_to_string(directory.path().join("gt.prj"))?;
    let sorted = format!("numberofallsortedsuffixes={}", len + 1);
    ensure!(
        project.lines().any(|line| line == sorted),
        "GenomeTools reports {project}"
    );
    let sizes = fs::read_dir(&directory)?.map(|entry| Ok(entry?.metadata()?.len()));
    Ok((usage, sizes.sum::<Result<u64>>()?))
}

pub fn growth(site: &Site) -> Result<()> {
    let fasta = site.directory.join("synthetic.fa");
    let seconds = |len: usize| -> Result<_> {
        Synthetic::new(len)?.write_fasta(&fasta)?;
        let (builds, _) = site.build_each_way(&fasta)?;
        Ok(builds.map(|built| (built.usage.seconds, built.busy_seconds())))
    };
    let (small, large) = (seconds(30_000_000)?, seconds(300_000_000)?);
    let header = [
        "build",
        "30 Mb, seconds",
        "300 Mb, seconds",
        "ratio",
        "ratio without sync",
    ];
    let table = Table::new("Growth on synthetic genomes", &header);
    for ((way, small), large) in WAYS.iter().zip(small).zip(large) {
        table.row([
            way.to_string(),
            format!("{:.2}", small.0),
            format!("{:.2}", large.0),
            format!("{:.1}", large.0 / small.0),
            format!("{:.1}", large.1 / small.1),
        ]);
    }
    Ok(())
}
