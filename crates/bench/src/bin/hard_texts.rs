//! Builds the texts that break suffix-array code with the real binary, beside a real genome.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use bench::{Table, cli, genome, run};
use clap::Parser;
use text_index::TextIndex;
use text_index::input::Reader;

#[derive(Parser)]
struct Args {
    /// The lengths, in millions of positions
    #[arg(long, value_delimiter = ',', default_value = "10,100")]
    millions: Vec<usize>,

    /// Builds of each text; the fastest counts
    #[arg(long, default_value_t = 1)]
    rounds: usize,

    /// Only the texts whose name holds this, and the genome
    #[arg(long, default_value = "")]
    only: String,
}

/// A name, and a function from a length to a file with about that many positions.
type Generator = (&'static str, fn(usize) -> Vec<u8>);

const HARD_TEXTS: [Generator; 8] = [
    ("one letter repeated", |len| vec![b'A'; len]),
    ("period two", |len| b"AC".repeat(len / 2)),
    ("Fibonacci word", fibonacci_word),
    ("all 256 byte values, random", |len| {
        random(&Vec::from_iter(0..=u8::MAX), len)
    }),
    ("NUL and `$` inside", |len| random(b"\0$AC", len)),
    ("2 identical records", |len| identical_records(2, len)),
    ("1,000 identical records", |len| {
        identical_records(1000, len)
    }),
    ("a million short records", |len| {
        fasta(random(b"ACGT", len - 1_000_000).chunks(len / 1_000_000 - 1))
    }),
];

fn main() -> Result<()> {
    let args = Args::parse();
    ensure!(
        args.millions.iter().all(|it| (2..=117).contains(it)),
        "the genome allows 2 to 117 million"
    );
    let binary = cli()?;
    let scratch = tempfile::tempdir()?;
    for millions in args.millions {
        let len = millions * 1_000_000;
        let table = Table::new(
            &format!("{millions} million positions"),
            &[
                "text",
                "ns a position",
                "against the genome",
                "peak bytes a position",
            ],
        );
        let measure = |file| build(&binary, scratch.path(), file, args.rounds);
        let real = measure(genome_prefix(len)?)?;
        let row = |name: &str, cost: &Cost| {
            table.row([
                name.to_owned(),
                format!("{:.1}", cost.nanoseconds),
                format!("{:.2}", cost.nanoseconds / real.nanoseconds),
                format!("{:.1}", cost.bytes),
            ]);
        };
        row("genome (contigs.fa)", &real);
        for (name, generate) in HARD_TEXTS {
            if name.contains(&args.only) {
                row(name, &measure(generate(len))?);
            }
        }
    }
    Ok(())
}

/// For each position.
struct Cost {
    nanoseconds: f64,
    bytes: f64,
}

/// The wait for the disk at the end is left out. It is the same for every text, so it would only
/// pull the ratios towards 1.
fn build(binary: &Path, directory: &Path, file: Vec<u8>, rounds: usize) -> Result<Cost> {
    let (input, output) = (directory.join("text"), directory.join("text.lce"));
    fs::write(&input, file)?;
    let mut command = Command::new(binary);
    command
        .arg("build")
        .arg(&input)
        .arg("-o")
        .arg(&output)
        .arg("--json");
    let mut best = Cost {
        nanoseconds: f64::INFINITY,
        bytes: 0.0,
    };
    for _ in 0..rounds {
        let usage = run(&command)?;
        let waiting = sync_seconds(&usage.stdout).context("the summary gives no sync time")?;
        let len = check(&TextIndex::open(&output)?)? as f64;
        fs::remove_file(&output)?;
        best.nanoseconds = best.nanoseconds.min((usage.seconds - waiting) * 1e9 / len);
        best.bytes = best.bytes.max(usage.peak_bytes as f64 / len);
    }
    Ok(best)
}

fn sync_seconds(summary: &[u8]) -> Option<f64> {
    let (_, rest) = str::from_utf8(summary)
        .ok()?
        .split_once("\"sync_seconds\":")?;
    rest.split([',', '}']).next()?.parse().ok()
}

/// Compares the formula with the letters, for suffixes that are close in rank and so agree far.
fn check(index: &TextIndex) -> Result<usize> {
    let (text, sa, records) = (index.text()?, index.sa()?, index.records());
    let suffix = |start: usize| &text[start..records.range(records.locate(start).0).end];
    let mut rng = fastrand::Rng::with_seed(1);
    for distance in [1, 1, 2, 100, 10_000] {
        let rank = rng.usize(distance..text.len());
        let (i, j) = (sa.get(rank - distance), sa.get(rank));
        let common = suffix(i).iter().zip(suffix(j)).take_while(|(a, b)| a == b);
        ensure!(
            index.lce_by_formula(i, j)? == common.count(),
            "lce({i}, {j}) is wrong"
        );
    }
    Ok(text.len())
}

fn genome_prefix(len: usize) -> Result<Vec<u8>> {
    let text = Reader::new().read(&[genome("contigs.fa")?])?.text;
    let records = text.as_bytes()[..len].split(|&byte| byte == 0);
    Ok(fasta(records))
}

fn fibonacci_word(len: usize) -> Vec<u8> {
    let (mut word, mut previous_len) = (b"AC".to_vec(), 1);
    while word.len() < len {
        let next_len = word.len();
        word.extend_from_within(..previous_len);
        previous_len = next_len;
    }
    word.truncate(len);
    word
}

fn identical_records(count: usize, len: usize) -> Vec<u8> {
    let letters = random(b"ACGT", len / count - 1);
    fasta((0..count).map(|_| &letters[..]))
}

fn random(alphabet: &[u8], len: usize) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..len)
        .map(|_| alphabet[rng.usize(..alphabet.len())])
        .collect()
}

fn fasta<'a>(records: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
    let mut file = Vec::new();
    for (number, letters) in records.enumerate() {
        file.extend_from_slice(format!(">r{number}\n").as_bytes());
        file.extend_from_slice(letters);
        file.push(b'\n');
    }
    file
}
