//! Texts that break suffix sorters, and covers small enough for them to reach every path.

use fastrand::Rng;
use text_index::{Builder, Text};

/// Builders that sample with periods of 3, 7 and 57, and with the standard cover.
pub fn builders() -> [Builder; 4] {
    let with = |cover| Builder::new().difference_cover(cover);
    [
        with(&[3, 1, 2]),
        with(&[7, 0, 1, 3]),
        with(&[57, 0, 1, 3, 13, 32, 36, 43, 52]),
        Builder::new(),
    ]
}

pub fn random(rng: &mut Rng, alphabet: &[u8], len: usize) -> Vec<u8> {
    (0..len)
        .map(|_| alphabet[rng.usize(..alphabet.len())])
        .collect()
}

pub fn records(records: impl IntoIterator<Item = Vec<u8>>) -> Text {
    Text::from_records(records.into_iter().map(|letters| ("r", letters))).unwrap()
}

/// Every text of up to `longest` of these symbols. A `|` ends a record.
pub fn all(symbols: &'static [u8], longest: u32) -> impl Iterator<Item = Text> {
    let base = symbols.len();
    (0..=longest).flat_map(move |len| {
        (0..base.pow(len)).map(move |number| {
            let digit = |place| symbols[number / base.pow(place) % base];
            let letters: Vec<u8> = (0..len).map(digit).collect();
            records(letters.split(|&symbol| symbol == b'|').map(<[u8]>::to_vec))
        })
    })
}

/// Mutated copies of one genome, with runs of letters from below, between and above the bases.
pub fn strains(rng: &mut Rng, copies: usize, len: usize) -> Text {
    let mut genome = random(rng, b"ACGT", len);
    records((0..copies).map(|_| {
        for _ in 0..=len / 2000 {
            let start = rng.usize(..len);
            let longest = [1, 1, 40, 300][rng.usize(..4)];
            let end = len.min(start + rng.usize(1..=longest));
            genome[start..end].fill(random(rng, b"ACGTACGT-@BDNNRUYa\xff", 1)[0]);
        }
        genome[rng.usize(..len.min(9))..].to_vec()
    }))
}

/// Named texts of about `len` letters.
pub fn hard(len: usize) -> Vec<(&'static str, Text)> {
    let rng = &mut Rng::with_seed(len as u64);
    let cycle = |unit: &[u8]| unit.iter().copied().cycle().take(len).collect::<Vec<_>>();
    let fibonacci = |a: u8, b: u8| {
        let (mut shorter, mut word) = (vec![a], vec![a, b]);
        while word.len() < len {
            (shorter, word) = (word.clone(), [word, shorter].concat());
        }
        word[..len].to_vec()
    };
    let bytes: Vec<u8> = (0..=255).collect();
    let gap = |rng: &mut Rng| {
        [
            random(rng, b"ACGT", len / 40),
            vec![b'N'; rng.usize(..len / 4)],
        ]
        .concat()
    };
    let repeat = |rng: &mut Rng, period| random(rng, b"AT", period).repeat(rng.usize(..len / 50));
    let protein = random(rng, b"ACDEFGHIKLMNPQRSTVWY", len / 3);
    let single = [
        ("one base", cycle(b"A")),
        ("one other letter", cycle(b"N")),
        ("zeros", cycle(&[0])),
        (
            "one base, then a greater",
            [cycle(b"C"), b"T".to_vec()].concat(),
        ),
        ("period two", cycle(b"AT")),
        ("period two in bytes", cycle(b"\0\xff")),
        (
            "microsatellites",
            (0..40).flat_map(|k| repeat(rng, 1 + k % 4)).collect(),
        ),
        ("the cover's period", cycle(&random(rng, b"ACGT", 1407))),
        ("Fibonacci", fibonacci(b'A', b'G')),
        ("Fibonacci in bytes", fibonacci(b'$', 0)),
        ("random bases", random(rng, b"ACGT", len)),
        ("random bytes", random(rng, &bytes, len)),
        ("gaps", (0..7).flat_map(|_| gap(rng)).collect()),
        (
            "zeros among bases",
            cycle(&[random(rng, b"ACGT", 90), vec![0; 2]].concat()),
        ),
    ];
    let several = [
        ("strains", strains(rng, 12, len / 12)),
        (
            "identical records",
            records(vec![random(rng, b"ACGT", len / 5); 5]),
        ),
        ("identical proteins", records(vec![protein; 3])),
        (
            "reads",
            records((0..len / 50).map(|_| random(rng, b"AAAAAAAT", 49))),
        ),
        (
            "tiny records",
            records((0..len / 3).map(|k| random(rng, b"AC", k % 5))),
        ),
    ];
    let single = single.map(|(name, letters)| (name, Text::from_bytes(letters)));
    single.into_iter().chain(several).collect()
}
