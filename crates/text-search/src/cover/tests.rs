//! `Cover` against its definition.

use std::collections::HashMap;

use fastrand::Rng;
use text_index::Builder;

use super::*;
use crate::{Error, samples};

/// The shipped sizes; many shares, parts and batches; and hashes that nearly all collide.
const SIZES: [Option<Sizes>; 3] = [
    None,
    Some(Sizes {
        table: 64,
        part: 1,
        batch: 2,
        hash_mask: u64::MAX,
    }),
    Some(Sizes {
        table: 4096,
        part: 9,
        batch: 16,
        hash_mask: 1 << 63,
    }),
];

/// Each word with its start, but for those that cross records or, in DNA, hold a non-base.
fn words_of(text: &Text, cover: Cover, alphabet: Alphabet) -> Vec<(usize, &[u8])> {
    let words = text.records().iter().flat_map(|record| {
        (record.start..).zip(text.as_bytes()[record.range()].windows(cover.len))
    });
    let takes_any = cover.all_letters || !alphabet.is_nucleic();
    words
        .filter(|(_, word)| takes_any || word.iter().all(|&letter| is_base(letter)))
        .collect()
}

fn by_definition(
    text: &Text,
    queries: &[Text],
    cover: Cover,
    alphabet: Alphabet,
) -> Vec<Range<usize>> {
    let respell = |query: &Text| {
        let letters = respelled(query.as_bytes(), alphabet);
        let records = query.records().iter();
        Text::from_records(records.map(|record| ("", &letters[record.range()]))).unwrap()
    };
    let queries: Vec<_> = queries.iter().map(respell).collect();
    let places_in = |text| {
        let mut places = HashMap::<Vec<u8>, Vec<_>>::new();
        for (start, word) in words_of(text, cover, alphabet) {
            places.entry(word.to_vec()).or_default().push((start, true));
            let pairs = |&letter: &u8| alphabet.complement(alphabet.complement(letter)) == letter;
            if cover.strands == Some(Strands::Both) && word.iter().all(pairs) {
                let other = word.iter().rev().map(|&letter| alphabet.complement(letter));
                places
                    .entry(other.collect())
                    .or_default()
                    .push((start, false));
            }
        }
        places
    };
    let own = places_in(text);
    let letters = |is_taken: &dyn Fn(usize, &[u8]) -> bool| {
        let mut letters = vec![false; text.len()];
        for (start, word) in words_of(text, cover, alphabet) {
            if is_taken(start, word) && (!cover.keep_first || own[word][0].0 < start) {
                letters[start..][..cover.len].fill(true);
            }
        }
        letters
    };
    let mut each = queries
        .iter()
        .map(places_in)
        .map(|places| letters(&|_, word| places.contains_key(word)));
    let first = each
        .next()
        .unwrap_or_else(|| letters(&|start, word| own[word] != [(start, true)]));
    let covered = each.fold(first, |a, b| {
        iter::zip(a, b)
            .map(|(a, b)| if cover.all { a & b } else { a | b })
            .collect()
    });
    let positions: Vec<_> = (0..text.len())
        .filter(|&position| covered[position])
        .collect();
    positions
        .chunk_by(|a, b| a + 1 == *b)
        .map(|run| run[0]..run[0] + run.len())
        .collect()
}

fn check(text: &Text, index: &TextIndex, queries: &[Text], cover: Cover) {
    let expected = by_definition(text, queries, cover, index.alphabet());
    for sizes in SIZES {
        let cover = Cover { sizes, ..cover };
        let found: Vec<_> = match queries {
            [] => cover.find(index).unwrap().collect(),
            _ => cover.shared(index, queries).unwrap().collect(),
        };
        assert_eq!(
            found,
            expected,
            "{cover:?} {}",
            text.as_bytes().escape_ascii()
        );
    }
}

fn any_cover(random: &mut Rng, len: usize, alphabet: Alphabet) -> Cover {
    Cover::new(len)
        .strands(if alphabet.is_nucleic() && random.u8(..3) > 0 {
            Strands::Both
        } else {
            Strands::Forward
        })
        .keep_first(random.bool())
        .all(random.bool())
        .all_letters(random.bool())
}

#[test]
fn ranges_equal_the_definition() {
    let (mut random, mut earlier) = (Rng::with_seed(1), Vec::new());
    samples::for_each(|sample| {
        let indexes: Vec<_> = sample.texts().map(|text| text.index).collect();
        for len in [1, 2, 3, 6] {
            let index = indexes[random.usize(..indexes.len())];
            let cover = any_cover(&mut random, len, index.alphabet());
            let queries = earlier.len().saturating_sub(random.usize(..4));
            check(&sample.text, index, &earlier[queries..], cover);
        }
        earlier.push(sample.text.clone());
    });
}

#[test]
fn racing_threads_give_the_same_ranges() {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(5)
        .build()
        .unwrap();
    let mut random = Rng::with_seed(2);
    for _ in 0..12 {
        let mut letters = b"ACGT".to_vec();
        while letters.len() < 1500 {
            let from = random.usize(..letters.len());
            let copied = letters[from..letters.len().min(from + random.usize(..150))].to_vec();
            match random.u8(..4) {
                0 => letters.extend(copied),
                1 => letters.extend(crate::dna::reverse_complement(&copied)),
                _ => letters.extend(iter::repeat_with(|| b"ACGT"[random.usize(..4)]).take(40)),
            }
        }
        let text = Text::from_bytes(letters);
        let index = Builder::new().build(text.clone()).unwrap();
        for len in [8, 70] {
            let cover = any_cover(&mut random, len, Alphabet::Dna);
            pool.install(|| check(&text, &index, &[], cover));
        }
    }
}

#[test]
fn ranges_shrink_to_whole_characters_in_records_of_utf8() {
    // é and è share their first byte, and é and ĩ their second.
    let records = [
        "éxyé".as_bytes(),
        "ĩxyè".as_bytes(),
        b"\xa9xy\xc3",
        "à".as_bytes(),
    ];
    let text = Text::from_records(records.map(|letters| ("", letters))).unwrap();
    let index = Builder::new().build(text).unwrap();
    let covered = |len| {
        let ranges = Cover::new(len).find(&index).unwrap();
        ranges
            .map(|range| index.extract(range).into_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(covered(3), [&b"xy"[..], b"xy", b"\xa9xy\xc3"]);
    assert_eq!(covered(1), ["éxyé".as_bytes(), b"xy", b"\xa9xy\xc3"]);
}

#[test]
fn a_query_is_read_in_the_spelling_of_the_index() {
    let index = TextIndex::from_bytes(b"CCGAUUACAGG").unwrap();
    let queries = [Text::from_bytes(b"TGTAATC")];
    let shared = Cover::new(7)
        .strands(Strands::Both)
        .shared(&index, &queries);
    assert!(shared.unwrap().eq(iter::once(2..9)));
}

#[test]
fn lengths_at_the_extremes() {
    let index = TextIndex::from_bytes(b"to be or not to be").unwrap();
    assert!(matches!(
        Cover::new(0).find(&index),
        Err(Error::TooSmall { .. })
    ));
    assert!(matches!(
        Cover::new(3).strands(Strands::Both).find(&index),
        Err(Error::NotDna)
    ));
    assert!(
        Cover::new(3)
            .strands(Strands::Reverse)
            .find(&index)
            .is_err()
    );
    assert_eq!(Cover::new(usize::MAX).find(&index).unwrap().count(), 0);
    assert_eq!(Cover::new(1).shared(&index, &[]).unwrap().count(), 0);
}

#[test]
fn tokens_are_covered_as_letters_are() {
    let tokens = |text: &Text| {
        let token = |&letter: &u8| u32::from(letter ^ b'A') << 24;
        let records = text.records().iter();
        let documents = records.map(|record| {
            text.as_bytes()[record.range()]
                .iter()
                .map(token)
                .collect::<Vec<_>>()
        });
        Tokens::from_documents(documents).unwrap()
    };
    let (mut random, mut query) = (Rng::with_seed(3), Text::from_bytes(b"AAT"));
    samples::for_each(|sample| {
        let (text, cover) = (
            &sample.text,
            Cover::new(random.usize(1..4)).keep_first(random.bool()),
        );
        let index = Builder::new().build_tokens(tokens(text)).unwrap();
        let expected = |queries| by_definition(text, queries, cover, Alphabet::Other);
        assert!(cover.find_in_tokens(&index).unwrap().eq(expected(&[])));
        let shared = cover.shared_in_tokens(&index, &[tokens(&query)]).unwrap();
        assert!(shared.eq(expected(std::slice::from_ref(&query))));
        query = text.clone();
    });
}
