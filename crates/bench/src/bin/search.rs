//! Times `find`, `tandems`, `palindromes` and `unique`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use bench::{Contest, Table, Usage, checksum};
use clap::{Parser, ValueEnum};
use fastrand::Rng;
use suffix_array::SuffixArray;
use text_index::TextIndex;
use text_search::Finder;
use text_search::dna::is_acgt;

#[derive(Parser)]
struct Args {
    /// The tables to print [default: all]
    #[arg(value_enum)]
    parts: Vec<Part>,

    /// Each of our times is the best of this many
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..))]
    rounds: u8,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// Counting patterns, beside the `suffix_array` crate
    Count,
    /// Locating patterns, beside `seqkit locate`
    Locate,
    /// The commands that read the whole index, beside `build`
    Scans,
}

/// A genome and its index, in a scratch directory.
struct Setting {
    cli: PathBuf,
    genome: PathBuf,
    scratch: tempfile::TempDir,
    rounds: usize,
    build_seconds: f64,
}

impl Setting {
    fn new(genome: &str, rounds: u8) -> Result<Self> {
        let mut setting = Self {
            cli: bench::cli()?,
            genome: bench::genome(genome)?,
            scratch: tempfile::tempdir()?,
            rounds: rounds.into(),
            build_seconds: 0.0,
        };
        let mut build = setting.command(&setting.cli, "build -o index.lce");
        setting.build_seconds = setting.best(build.arg(&setting.genome))?.seconds;
        Ok(setting)
    }

    fn index(&self) -> Result<TextIndex> {
        Ok(TextIndex::open(self.path("index.lce"))?)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    fn command(&self, program: &Path, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.args(arguments.split(' '));
        command.current_dir(self.scratch.path());
        command
    }

    /// The fastest of several runs.
    fn best(&self, command: &Command) -> Result<Usage> {
        let mut best = bench::run(command)?;
        for _ in 1..self.rounds {
            let usage = bench::run(command)?;
            ensure!(usage.stdout == best.stdout, "{command:?} varies");
            best.seconds = best.seconds.min(usage.seconds);
        }
        Ok(best)
    }

    fn ours(&self, arguments: &str) -> Result<Usage> {
        self.best(self.command(&self.cli, arguments).args(["-x", "index.lce"]))
    }
}

fn main() -> Result<()> {
    let args = Args::parse();
    let is_wanted = |part| args.parts.is_empty() || args.parts.contains(&part);
    if is_wanted(Part::Count) {
        count(&Setting::new("chrx.fa", args.rounds)?)?;
    }
    if is_wanted(Part::Locate) {
        locate(&Setting::new("k12.fa", args.rounds)?)?;
    }
    if is_wanted(Part::Scans) {
        scans(&Setting::new("chrx.fa", args.rounds)?)?;
    }
    Ok(())
}

/// Stretches of bases from seeded random places, end to end.
fn sample(text: &[u8], count: usize, len: usize) -> Vec<u8> {
    let mut rng = Rng::with_seed(1);
    let places = std::iter::repeat_with(|| &text[rng.usize(..=text.len() - len)..][..len]);
    let bases = places.filter(|letters| letters.iter().all(|&x| is_acgt(x)));
    bases.take(count).flatten().copied().collect()
}

/// The fields of each row of a table, after its header.
fn rows(table: &[u8]) -> Result<impl Iterator<Item = Vec<&str>>> {
    let lines = str::from_utf8(table)?.lines().skip(1);
    Ok(lines.map(|line| line.split('\t').collect()))
}

fn count(setting: &Setting) -> Result<()> {
    const PATTERNS: usize = 1_000_000;
    const LEN: usize = 32;

    let index = setting.index()?;
    let text = index.text()?.to_vec();
    let mut peer = SuffixArray::new(&text);
    peer.enable_buckets();

    let mut rng = Rng::with_seed(2);
    let random = (0..PATTERNS * LEN).map(|_| b"ACGT"[rng.usize(..4)]);
    let kinds = [
        ("from the text", sample(&text, PATTERNS, LEN)),
        ("random", random.collect()),
    ];
    let table = Table::new(
        "Counting a million 32-letter patterns on one thread",
        &[
            "patterns",
            "`suffix_array`",
            "`search`",
            "`search_batch`",
            "`find --count`",
        ],
    );
    for (kind, letters) in &kinds {
        let patterns: Vec<_> = letters.chunks(LEN).collect();
        let finder = || Finder::new(&index).expect("the index is full");
        let mut expected = 0;
        let mut seconds = Contest::new()
            .enter("suffix_array", || {
                expected = checksum(patterns.iter().map(|it| peer.search_all(it).len()));
                expected
            })
            .enter("search", || {
                let finder = finder();
                let found = patterns.iter().flat_map(|it| finder.search(it));
                checksum(found.map(|it| it.count()))
            })
            .enter("search_batch", || {
                let finder = finder();
                let found = finder.search_batch(&patterns).expect("none is empty");
                checksum(found.map(|it| it.count()))
            })
            .run(setting.rounds)?;

        fs::write(setting.path("patterns.txt"), patterns.join(&b'\n'))?;
        let command = setting.ours("find --count --threads 1 --patterns patterns.txt")?;
        let counts = rows(&command.stdout)?.map(|row| row[1].parse());
        let counts: Vec<usize> = counts.collect::<Result<_, _>>()?;
        ensure!(checksum(counts) == expected, "`find --count` disagrees");
        seconds.push(command.seconds);

        let cell = |&ours: &f64| format!("{ours:.2} s ({:.1}x)", seconds[0] / ours);
        let first = [kind.to_string(), format!("{:.2} s", seconds[0])];
        table.row(first.into_iter().chain(seconds[1..].iter().map(cell)));
    }
    Ok(())
}

fn locate(setting: &Setting) -> Result<()> {
    const LEN: usize = 20;

    let index = setting.index()?;
    let table = Table::new(
        "Locating 20-letter patterns on both strands",
        &[
            "patterns",
            "mismatches",
            "hits",
            "`seqkit locate`",
            "`find`",
            "`build` and `find`",
        ],
    );
    for (count, mismatches) in [(1, 0), (100, 0), (100, 3)] {
        let letters = sample(index.text()?, count, LEN);
        let record = |(k, letters)| format!(">p{k}\n{}\n", String::from_utf8_lossy(letters));
        let fasta: String = letters.chunks(LEN).enumerate().map(record).collect();
        fs::write(setting.path("patterns.fa"), fasta)?;

        let ours = setting.ours(&format!(
            "find --strand both -k {mismatches} -p patterns.fa"
        ))?;
        let arguments = format!("locate --bed -m {mismatches} -f patterns.fa");
        let mut seqkit = setting.command(Path::new("seqkit"), &arguments);
        let mut peer = bench::run(seqkit.arg(&setting.genome))?;
        // With mismatches seqkit always builds an FM-index. Without, that may or may not pay.
        if mismatches == 0 {
            peer.seconds = peer
                .seconds
                .min(bench::run(seqkit.arg("--use-fmi"))?.seconds);
        }

        // seqkit prints no header, and no count of mismatches.
        let peer_table = [b"\n", &peer.stdout[..]].concat();
        let hits = |table| -> Result<Vec<_>> {
            let place = |row: Vec<&str>| [&row[..4], &row[5..]].concat().join(" ");
            let mut hits: Vec<_> = rows(table)?.map(place).collect();
            hits.sort();
            Ok(hits)
        };
        let found = hits(&ours.stdout)?;
        ensure!(found == hits(&peer_table)?, "seqkit finds other hits");

        let ratio = |seconds: f64| format!("{seconds:.3} s ({:.1}x)", peer.seconds / seconds);
        table.row([
            count.to_string(),
            mismatches.to_string(),
            found.len().to_string(),
            format!("{:.2} s", peer.seconds),
            ratio(ours.seconds),
            ratio(setting.build_seconds + ours.seconds),
        ]);
    }
    Ok(())
}

fn scans(setting: &Setting) -> Result<()> {
    let build_seconds = setting.build_seconds;
    let table = Table::new(
        &format!("Whole-genome commands, beside {build_seconds:.2} s for `build`"),
        &["command", "rows", "time", "of `build`"],
    );
    for arguments in [
        "tandems -l 20",
        "tandems -l 2 --all-letters",
        "unique",
        "unique --all-letters",
        "palindromes -l 10",
        "palindromes -l 20 --max-gap 100 --mismatches 2",
    ] {
        let usage = setting.ours(arguments)?;
        let lines = usage.stdout.iter().filter(|&&byte| byte == b'\n').count();
        table.row([
            format!("`{arguments}`"),
            (lines - 1).to_string(),
            format!("{:.2} s", usage.seconds),
            format!("{:.2}", usage.seconds / build_seconds),
        ]);
    }
    Ok(())
}
