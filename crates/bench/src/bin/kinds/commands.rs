//! Whole commands. Those of ours that are compared must print the same bytes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use bench::{Table, Usage};
use text_index::TextIndex;

const SEARCHES: [&str; 16] = [
    "find --count --strand both -p million.txt",
    "find --strand forward -p million.txt",
    "find --strand forward GATC",
    "find --strand both -k 3 -p guides.txt",
    "query -k 2 --backward --pairs pairs.txt",
    "tandems -l 20",
    "palindromes -l 15 --max-gap 10",
    "unique",
    "repeats -l 100 --strand both",
    "repeats --longest --strand both",
    "match copy.fa -l 100 --strand both",
    "match copy.fa -l 100 --strand both --mode mum",
    "match copy.fa -l 20 --strand both --mode mum",
    "match gene.fa -l 20 --strand both",
    "plot copy.fa -o plot.svg --json",
    "dump lcp",
];

pub struct Bench {
    cli: PathBuf,
    pub directory: PathBuf,
    rounds: usize,
}

impl Bench {
    /// Makes whichever inputs and indexes `directory` lacks.
    pub fn new(cli: PathBuf, genome: &Path, directory: PathBuf, rounds: usize) -> Result<Self> {
        let bench = Self {
            cli,
            directory,
            rounds,
        };
        let lacks = |name: &str| !bench.directory.join(name).exists();
        if lacks("genome.fa") {
            fs::copy(genome, bench.directory.join("genome.fa"))?;
        }
        for kind in ["full", "fm"].into_iter().filter(|kind| lacks(kind)) {
            bench.run(
                &bench.cli,
                &format!("build genome.fa --kind {kind} -o {kind}"),
            )?;
        }
        if lacks("copy.fa") {
            bench.write_inputs(TextIndex::open(bench.directory.join("full"))?.text()?)?;
        }
        Ok(bench)
    }

    fn write_inputs(&self, text: &[u8]) -> Result<()> {
        let mut rng = fastrand::Rng::with_seed(1);
        let write = |name, contents: Vec<u8>| fs::write(self.directory.join(name), contents);
        let mut lines = |count, len| {
            let stretch = || &text[rng.usize(..text.len() - len)..][..len];
            let bases = std::iter::repeat_with(stretch).filter(|it| !it.contains(&b'N'));
            bases.take(count).collect::<Vec<_>>().join(&b'\n')
        };
        write("million.txt", lines(1_000_000, 100))?;
        write("guides.txt", lines(500, 23))?;
        write("gene.fa", [b">gene\n", &lines(1, 2000)[..]].concat())?;
        let pairs = bench::random_pairs(text.len(), 1_000_000);
        write(
            "pairs.txt",
            pairs
                .iter()
                .flat_map(|(i, j)| format!("{i} {j}\n").into_bytes())
                .collect(),
        )?;

        let mut copy = text.to_vec();
        for letter in copy.iter_mut().filter(|letter| **letter != b'N') {
            if rng.usize(..100) == 0 {
                let others = b"ACGT".iter().filter(|base| *base != letter);
                *letter = others.copied().nth(rng.usize(..3)).unwrap_or(b'A');
            }
        }
        let lines = copy.chunks(70).collect::<Vec<_>>().join(&b'\n');
        Ok(write("copy.fa", [b">copy\n", &lines[..], b"\n"].concat())?)
    }

    fn run(&self, program: &Path, arguments: &str) -> Result<Usage> {
        let mut command = Command::new(program);
        bench::run(
            command
                .args(arguments.split(' '))
                .current_dir(&self.directory),
        )
    }

    fn best(&self, program: &Path, arguments: &str) -> Result<Usage> {
        let mut best = self.run(program, arguments)?;
        for _ in 1..self.rounds {
            best.seconds = best.seconds.min(self.run(program, arguments)?.seconds);
        }
        Ok(best)
    }

    pub fn fm_beside_full(&self) -> Result<()> {
        let header = ["command", "full, s", "fm, s", "ratio", "full, MB", "fm, MB"];
        let table = Table::new("Commands on an fm index", &header);
        for search in SEARCHES {
            let on = |kind| self.best(&self.cli, &format!("{search} -x {kind}"));
            let (full, fm) = (on("full")?, on("fm")?);
            ensure!(full.stdout == fm.stdout, "{search} depends on the kind");
            table.row([
                format!("`{search}`"),
                format!("{:.3}", full.seconds),
                format!("{:.3}", fm.seconds),
                format!("{:.1}", fm.seconds / full.seconds),
                (full.peak_bytes / 1_000_000).to_string(),
                (fm.peak_bytes / 1_000_000).to_string(),
            ]);
        }
        Ok(())
    }

    /// From two FASTA files to their long matches.
    pub fn two_genomes(&self) -> Result<()> {
        let released = bench::released()?;
        let header = [
            "program", "build, s", "match, s", "speed-up", "peak MB", "rows",
        ];
        let table = Table::new(
            "Two genomes, matches of 100 or more on both strands",
            &header,
        );
        let mut first = None;
        let mut report = |name: &str, build: Option<Usage>, search: Usage| {
            let (built, peak) = build.map_or((0.0, 0), |it| (it.seconds, it.peak_bytes));
            let rows = sorted_rows(&String::from_utf8(search.stdout)?)?;
            let seconds = built + search.seconds;
            let (slowest, expected) = first.get_or_insert_with(|| (seconds, rows.clone()));
            ensure!(rows == *expected, "{name} finds other matches");
            table.row([
                name.to_owned(),
                format!("{built:.2}"),
                format!("{:.2}", search.seconds),
                format!("{:.1}", *slowest / seconds),
                (peak.max(search.peak_bytes) / 1_000_000).to_string(),
                rows.len().to_string(),
            ]);
            Ok(())
        };
        for (name, program, flags) in [
            ("the release, full", &released, ""),
            ("compact", &self.cli, " --kind compact"),
        ] {
            let build = self.best(program, &format!("build genome.fa -o timed{flags}"))?;
            let search = "match copy.fa -l 100 --strand both --format mummer -x timed";
            report(name, Some(build), self.best(program, search)?)?;
        }
        fs::remove_file(self.directory.join("timed"))?;
        let threads = std::thread::available_parallelism()?;
        let search = format!("-n -b -c -l 100 -t {threads} genome.fa copy.fa");
        report("e-mem", None, self.run("e-mem".as_ref(), &search)?)
    }
}

/// The last three columns of MUMmer's format, each with whether its strand is the reverse one.
fn sorted_rows(output: &str) -> Result<Vec<(bool, Vec<usize>)>> {
    let (mut rows, mut is_reverse) = (Vec::new(), false);
    for line in output.lines().filter(|line| !line.trim().is_empty()) {
        if line.starts_with('>') {
            is_reverse = line.contains(" Reverse");
        } else {
            let numbers = line.split_whitespace().rev().take(3).map(str::parse);
            rows.push((is_reverse, numbers.collect::<Result<_, _>>()?));
        }
    }
    rows.sort_unstable();
    Ok(rows)
}
