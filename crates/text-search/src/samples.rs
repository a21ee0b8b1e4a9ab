//! Small seeded texts on which the algorithms are compared with their definitions.

use fastrand::Rng;
use text_index::{Builder, Text, TextIndex};

use crate::dna::reverse_complement;

/// Every text of up to six positions over A, T and the separator; the classic hard texts; and
/// random ones of many records, full of direct and inverted copies. Some have 64-bit arrays.
pub(crate) fn indexes() -> impl Iterator<Item = TextIndex> {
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
    texts.enumerate().map(|(number, text): (_, Vec<u8>)| {
        let records = text.split(|&x| x == b'|').map(|letters| ("r", letters));
        let text = Text::from_records(records).unwrap();
        let mut builder = Builder::new().threads(1);
        if number % 5 == 0 {
            builder = builder.lower_thresholds(0, 0);
        }
        builder.build(text).unwrap()
    })
}

fn random(seed: u64) -> Vec<u8> {
    let alphabets: [&[u8]; 6] = [
        b"AT",
        b"ACGT",
        b"AAATTT|",
        b"AACCGGTTAACCGGTTN|",
        b"ACGTacgtACGTacgtR",
        b"abn",
    ];
    let alphabet = alphabets[seed as usize % alphabets.len()];
    let mut rng = Rng::with_seed(seed);
    let mut text = Vec::new();
    for _ in 0..rng.usize(5..40) {
        let from = rng.usize(text.len().saturating_sub(24)..=text.len());
        match rng.u8(..8) {
            0 => text.extend_from_within(from..),
            1 => text.extend(reverse_complement(&text[from..])),
            2 => text.extend_from_within(from / 2..from / 2 + (text.len() - from) / 2),
            _ => text.push(alphabet[rng.usize(..alphabet.len())]),
        }
    }
    text
}
