//! Synthetic genomes of any size: seeded, mutated copies of real ones, with runs of N.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use fastrand::Rng;
use text_index::input::Reader;

const GENOMES: [&str; 6] = [
    "k12.fa",
    "ec536.fa",
    "plasmodium.fa",
    "chrx.fa",
    "pan.fa",
    "contigs.fa",
];
const RECORDS: usize = 24;

/// The text is so many copies of the real letters, or more once those are used up.
const COPIES: usize = 12;

/// The mean distances between substitutions. Each segment of each copy draws one.
const DISTANCES: [usize; 8] = [100, 100, 100, 1000, 1000, 1000, 10_000, 1_000_000];
const SEGMENTS_PER_COPY: usize = 256;

/// A joined text as an index sees it.
pub struct Synthetic {
    pub text: Vec<u8>,
    pub records: Vec<Range<usize>>,
    /// Positions this far apart are copies of one letter.
    pub period: usize,
}

impl Synthetic {
    pub fn new(len: usize) -> Result<Self> {
        let rng = &mut Rng::with_seed(len as u64);
        let pool = real_letters(len / COPIES)?;
        let mut text = Vec::with_capacity(len);
        while text.len() < len {
            text.extend_from_slice(&pool[..pool.len().min(len - text.len())]);
        }
        for segment in text.chunks_mut(pool.len().div_ceil(SEGMENTS_PER_COPY)) {
            let distance = DISTANCES[rng.usize(..DISTANCES.len())];
            let mut position = rng.usize(..2 * distance);
            while let Some(letter) = segment.get_mut(position) {
                *letter = other_base(*letter, rng);
                position += rng.usize(1..2 * distance);
            }
        }

        // As in a human genome, the first record is five times as long as the last.
        let weight_before = |record: usize| (0..record).map(|k| 115 - 4 * k).sum::<usize>();
        let start = |record| (len + 1) * weight_before(record) / weight_before(RECORDS);
        let records: Vec<_> = (0..RECORDS).map(|k| start(k)..start(k + 1) - 1).collect();
        for record in &records {
            add_gaps(&mut text[record.clone()], rng);
            if let Some(separator) = text.get_mut(record.end) {
                *separator = 0;
            }
        }
        let period = pool.len();
        Ok(Self {
            text,
            records,
            period,
        })
    }

    pub fn write_fasta(&self, path: &Path) -> Result<()> {
        write_fasta(
            path,
            self.records.iter().map(|record| &self.text[record.clone()]),
        )
    }

    /// The longest common extension by direct comparison, using nothing of the index's.
    pub fn lce(&self, i: usize, j: usize) -> usize {
        let end = self
            .records
            .iter()
            .map(|record| record.end)
            .find(|&end| end >= i);
        let (a, b) = (&self.text[i..end.unwrap_or(i)], &self.text[j..]);
        let blocks = a.chunks_exact(64).zip(b.chunks_exact(64));
        let same = 64 * blocks.take_while(|(a, b)| a == b).count();
        same + a[same..]
            .iter()
            .zip(&b[same..])
            .take_while(|(a, b)| a == b)
            .count()
    }
}

/// Writes records, and waits for the disk so that no build is timed beside that.
pub fn write_fasta<'a>(path: &Path, records: impl IntoIterator<Item = &'a [u8]>) -> Result<()> {
    let mut file = BufWriter::with_capacity(1 << 20, File::create(path)?);
    for (number, letters) in records.into_iter().enumerate() {
        writeln!(file, ">synthetic{}", number + 1)?;
        for line in letters.chunks(80) {
            file.write_all(line)?;
            file.write_all(b"\n")?;
        }
    }
    Ok(file.into_inner()?.sync_all()?)
}

pub fn other_base(letter: u8, rng: &mut Rng) -> u8 {
    let code = b"ACGT".iter().position(|&base| base == letter).unwrap_or(0);
    b"ACGT"[(code + rng.usize(1..4)) % 4]
}

/// Up to `len` letters of the real genomes, the same share of each.
fn real_letters(len: usize) -> Result<Vec<u8>> {
    let read = |name| Ok(Reader::new().read(&[bench::genome(name)?])?.text);
    let texts = GENOMES.into_iter().map(read).collect::<Result<Vec<_>>>()?;
    let total: usize = texts.iter().map(|text| text.len()).sum();
    let shares = texts
        .iter()
        .map(|text| &text.as_bytes()[..text.len() * len.min(total) / total]);
    Ok(shares
        .flatten()
        .copied()
        .filter(|&letter| letter != 0)
        .collect())
}

/// Runs of N at both ends, for 2% of the record in its middle, and in thirty other places.
fn add_gaps(record: &mut [u8], rng: &mut Rng) {
    let len = record.len();
    let (telomere, centromere) = (len / 10_000, len / 50);
    record[..telomere].fill(b'N');
    record[len - telomere..].fill(b'N');
    record[len / 2..][..centromere].fill(b'N');
    for _ in 0..30 {
        let gap = rng.usize(..=len / 1000);
        record[rng.usize(..=len - gap)..][..gap].fill(b'N');
    }
}
