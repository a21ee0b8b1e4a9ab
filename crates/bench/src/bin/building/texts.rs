//! The files that are built.

use std::fs;

use anyhow::Result;
use fastrand::Rng;

use crate::Options;

/// A name, and the contents of the file unless it is not to be had.
pub type Generator = (&'static str, fn(&Options) -> Result<Option<Vec<u8>>>);

/// About the length of a made-up text.
const LEN: usize = 30_000_000;

pub const GENOMES: &[Generator] = &[
    ("chrx.fa", |_| genome("chrx.fa")),
    ("contigs.fa", |_| genome("contigs.fa")),
    ("pan.fa", |_| genome("pan.fa")),
    ("five strains of *S. aureus*", |_| strains("aureus")),
];

pub const HARD: &[Generator] = &[
    ("random bases", |_| fasta(&random(b"ACGT", LEN), LEN)),
    ("random protein", |_| {
        fasta(&random(b"ACDEFGHIKLMNPQRSTVWY", LEN), LEN)
    }),
    ("all 256 byte values, random", |_| {
        Ok(Some(random(&Vec::from_iter(0..=u8::MAX), LEN)))
    }),
    ("NUL and `$` inside", |_| Ok(Some(random(b"\0$AC", LEN)))),
    ("one base repeated", |_| fasta(&vec![b'A'; LEN], LEN)),
    ("N repeated", |_| fasta(&vec![b'N'; LEN], LEN)),
    ("period two", |_| fasta(&b"AT".repeat(LEN / 2), LEN)),
    ("Fibonacci word", |_| fasta(&fibonacci_word(), LEN)),
    ("satellite", |_| fasta(&satellite(), LEN)),
    ("2 identical records", |_| fasta(&copies(2), LEN / 2)),
    ("1,000 identical records", |_| {
        fasta(&copies(1000), LEN / 1000)
    }),
    ("100 records, 0.01% mutated", |_| {
        fasta(&mutated(copies(100), 10_000), LEN / 100)
    }),
    ("100,000 records", |_| {
        fasta(&random(b"ACGT", LEN), LEN / 100_000)
    }),
    ("corpus", |options| {
        Ok(options.corpus.as_ref().map(fs::read).transpose()?)
    }),
];

fn genome(name: &str) -> Result<Option<Vec<u8>>> {
    Ok(Some(fs::read(bench::genome(name)?)?))
}

fn strains(species: &str) -> Result<Option<Vec<u8>>> {
    let all = fs::read_to_string(bench::genome("pan.fa")?)?;
    let records = all.split('>').filter(|record| record.contains(species));
    Ok(Some(
        records
            .flat_map(|record| [">", record])
            .collect::<String>()
            .into(),
    ))
}

fn fibonacci_word() -> Vec<u8> {
    let (mut shorter, mut word) = (b"A".to_vec(), b"AC".to_vec());
    while word.len() < LEN {
        (shorter, word) = (word.clone(), [word, shorter].concat());
    }
    word.truncate(LEN);
    word
}

/// As at a human centromere: twelve units of 171 bases, each a fifth changed, form a higher-order
/// repeat, whose copies are 1% changed.
fn satellite() -> Vec<u8> {
    let repeat = mutated(random(b"ACGT", 171).repeat(12), 5);
    mutated(repeat.repeat(LEN / repeat.len()), 100)
}

fn copies(count: usize) -> Vec<u8> {
    random(b"ACGT", LEN / count).repeat(count)
}

/// Changes one base in so many.
fn mutated(mut bases: Vec<u8>, one_in: usize) -> Vec<u8> {
    let mut rng = Rng::with_seed(one_in as u64);
    for base in &mut bases {
        let (is_changed, old) = (rng.usize(..one_in) == 0, *base);
        while is_changed && *base == old {
            *base = b"ACGT"[rng.usize(..4)];
        }
    }
    bases
}

fn random(alphabet: &[u8], len: usize) -> Vec<u8> {
    let mut rng = Rng::with_seed(1);
    (0..len)
        .map(|_| alphabet[rng.usize(..alphabet.len())])
        .collect()
}

fn fasta(letters: &[u8], record_len: usize) -> Result<Option<Vec<u8>>> {
    let mut file = Vec::new();
    for (number, letters) in letters.chunks(record_len).enumerate() {
        file.extend_from_slice(format!(">r{number}\n").as_bytes());
        file.extend_from_slice(letters);
        file.push(b'\n');
    }
    Ok(Some(file))
}
