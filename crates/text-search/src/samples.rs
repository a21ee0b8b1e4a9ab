//! Small seeded texts on which the algorithms are compared with their definitions.

use fastrand::Rng;
use text_index::{Alphabet, Builder, IndexKind, Text, TextIndex};

use crate::Strand;
use crate::access::{Letters, Suffixes};
use crate::tuning::Tuning;

/// Tiny thresholds, with every table that a search can build.
pub(crate) const TINY: Tuning = Tuning {
    block: 4,
    chunk: 5,
    batch: 2,
    jump: 2,
    direct: 2,
    prefix_stride: 2,
    listing_block: 2,
    lookup_cost: 1,
    scan_cost: 1 << 10,
    core_margin: 0,
    few_hits: 1,
    centres: 1 << 8,
    wave: 5000,
    job_capacity: 2,
    filter_ratio: usize::MAX,
    intervals_ratio: usize::MAX,
    spelled: 1,
    long_match: 1,
    seed_block: 3,
    crowd: 1,
};

/// Small thresholds, with no table.
const SMALL: Tuning = Tuning {
    chunk: 17,
    batch: 7,
    lookup_cost: 100,
    few_hits: 20,
    wave: 50,
    job_capacity: 50,
    filter_ratio: 0,
    intervals_ratio: 0,
    seed_block: 11,
    crowd: 3,
    ..TINY
};

/// A text, and an index of it of each kind.
pub(crate) struct Sample {
    pub(crate) text: Text,
    indexes: Vec<TextIndex>,
}

impl Sample {
    pub(crate) fn new(text: Text) -> Self {
        let build = |kind| Builder::new().kind(kind).build(text.clone()).unwrap();
        let indexes = [IndexKind::Full, IndexKind::Fm, IndexKind::Compact]
            .map(build)
            .into();
        Self { text, indexes }
    }

    /// The letters of each index with the shipped thresholds, and with lower ones.
    pub(crate) fn texts(&self) -> impl Iterator<Item = Letters<'_>> {
        let tunings = [&Tuning::SHIPPED, &TINY, &SMALL];
        self.indexes.iter().flat_map(move |index| {
            tunings.map(|tuning| {
                let mut text = Letters::new(index);
                text.tuning = tuning;
                text
            })
        })
    }

    /// Those of them that have sorted suffixes.
    pub(crate) fn ways(&self) -> impl Iterator<Item = Suffixes<'_>> {
        self.texts().filter_map(|text| Suffixes::of(text).ok())
    }

    /// Those of them that can give matches of this length.
    pub(crate) fn texts_for(&self, min_len: usize) -> impl Iterator<Item = Letters<'_>> {
        let can = move |it: &Letters| !it.index.is_compact() || min_len >= it.tuning.long_match;
        self.texts().filter(can)
    }

    /// Each index that has sorted suffixes, with the shipped thresholds.
    pub(crate) fn shipped(&self) -> impl Iterator<Item = Suffixes<'_>> {
        self.indexes.iter().filter_map(|it| Suffixes::new(it).ok())
    }
}

/// Runs a test on one thread of a pool, where handing over a job costs no system call.
pub(crate) fn in_pool<T: Send>(test: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
    pool.unwrap().install(test)
}

/// The text in which a bar separates records.
pub(crate) fn records(joined: &[u8]) -> Text {
    let records = joined.split(|&letter| letter == b'|');
    Text::from_records(records.map(|letters| ("", letters))).unwrap()
}

/// A pattern or a query as one strand of `text` would have it.
pub(crate) fn oriented(letters: &[u8], strand: Strand, text: &[u8], alphabet: Alphabet) -> Vec<u8> {
    let is_mixed = text.iter().any(|&x| alphabet.respell(x) != x);
    match strand {
        Strand::Forward if is_mixed => letters.to_vec(),
        Strand::Forward => letters.iter().map(|&x| alphabet.respell(x)).collect(),
        Strand::Reverse => letters
            .iter()
            .rev()
            .map(|&x| alphabet.complement(x))
            .collect(),
    }
}

/// Every text of up to six positions over A, T and the separator; the classic hard texts; and
/// random ones of many records, full of direct and inverted copies.
pub(crate) fn for_each(mut check: impl FnMut(&Sample) + Send) {
    let tiny = (0..=6).flat_map(|len| {
        let spell = move |code: usize| (0..len).map(move |k| b"AT|"[code / 3usize.pow(k) % 3]);
        (0..3usize.pow(len)).map(move |code| spell(code).collect())
    });
    let (fibonacci, _) = (0..9).fold((b"A".to_vec(), b"T".to_vec()), |(a, b), _| {
        ([&a[..], &b].concat(), a)
    });
    let hard = [
        b"A".repeat(70),
        b"AT".repeat(40),
        b"ACGT|".repeat(12),
        b"NNNNNNNNNNNNACACACANNNNNNNNNTGTGTGTNNNNN".to_vec(),
        b"\0\0$\0\0$\xff\xff\0\0$\0\xff\xff\0".to_vec(),
        fibonacci,
    ];
    let texts = tiny.chain(hard).chain((0..150).map(random));
    in_pool(|| texts.for_each(|text: Vec<u8>| check(&Sample::new(records(&text)))));
}

fn random(seed: u64) -> Vec<u8> {
    let alphabets: [&[u8]; 8] = [
        b"AT",
        b"ACGT",
        b"AAATTT|",
        b"AACCGGTTAACCGGTTN|",
        b"ACGTacgtACGTacgtR",
        b"abn",
        b"ACGU",
        b"AAAATTTU",
    ];
    let alphabet = alphabets[seed as usize % alphabets.len()];
    let mut rng = Rng::with_seed(seed);
    let mut text = Vec::new();
    for _ in 0..rng.usize(5..40) {
        let from = rng.usize(text.len().saturating_sub(24)..=text.len());
        match rng.u8(..8) {
            0 => text.extend_from_within(from..),
            1 => text.extend(oriented(
                &text[from..],
                Strand::Reverse,
                &[],
                Alphabet::of(alphabet),
            )),
            2 => text.extend_from_within(from / 2..from / 2 + (text.len() - from) / 2),
            _ => text.push(alphabet[rng.usize(..alphabet.len())]),
        }
    }
    text
}
