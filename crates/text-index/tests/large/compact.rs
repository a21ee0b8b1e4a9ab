use std::fs;

use fastrand::Rng;
use text_index::{Builder, Error, Text, TextIndex};

use crate::texts;

fn direct_lce(text: &Text, i: usize, j: usize) -> usize {
    let (bytes, has_separators) = (text.as_bytes(), text.records().len() > 1);
    let pairs = bytes[i..].iter().zip(&bytes[j..]);
    pairs
        .take_while(|&(a, b)| a == b && !(has_separators && *a == 0))
        .count()
}

#[track_caller]
fn assert_answers(index: &TextIndex, pairs: &[(usize, usize)], expected: &[usize], name: &str) {
    let mut batch = vec![usize::MAX; pairs.len()];
    index.lce_batch(pairs, &mut batch);
    for (k, &(i, j)) in pairs.iter().enumerate() {
        let found = (index.lce(i, j), batch[k]);
        assert_eq!(found, (expected[k], expected[k]), "{name}: lce({i}, {j})");
    }
}

fn assert_all_pairs(text: &Text, builder: &Builder) {
    let index = builder.clone().compact(true).build(text.clone()).unwrap();
    let pairs: Vec<_> = (0..text.len())
        .flat_map(|i| (0..text.len()).map(move |j| (i, j)))
        .collect();
    let expected: Vec<_> = pairs.iter().map(|&(i, j)| direct_lce(text, i, j)).collect();
    assert_answers(
        &index,
        &pairs,
        &expected,
        &text.as_bytes().escape_ascii().to_string(),
    );
    assert_eq!(index.extract(0..text.len()), text.as_bytes());
}

#[test]
fn every_pair_of_every_tiny_text() {
    for text in texts::all(b"AN|", 7).chain(texts::all(b"AT", 10)) {
        for builder in &texts::builders()[..2] {
            assert_all_pairs(&text, builder);
        }
    }
}

#[test]
fn every_pair_across_words_and_blocks() {
    let rng = &mut Rng::with_seed(1);
    for len in [29, 33, 130, 200] {
        let text = texts::strains(rng, 3, len);
        texts::builders()
            .iter()
            .for_each(|builder| assert_all_pairs(&text, builder));
    }
}

#[test]
fn hard_texts_agree_with_the_full_index_built_and_reopened() {
    let (rng, directory) = (&mut Rng::with_seed(2), tempfile::tempdir().unwrap());
    for (name, text) in texts::hard(30_000) {
        let full = Builder::new().build(text.clone()).unwrap();
        let (sa, len) = (full.sa().unwrap(), text.len());
        let pair = |k: usize| {
            let rank = rng.usize(..len);
            // Suffixes with near ranks have long matches.
            let other = (rank + rng.usize(..[3, 50, len][k % 3])) % len;
            (sa.get(rank), sa.get(other))
        };
        let pairs: Vec<_> = (0..6000).map(pair).collect();
        let expected: Vec<_> = pairs.iter().map(|&(i, j)| full.lce(i, j)).collect();
        for builder in texts::builders() {
            let built = builder.compact(true).build(text.clone()).unwrap();
            assert_answers(&built, &pairs, &expected, name);
        }

        let builder = Builder::new()
            .compact(true)
            .lower_thresholds(usize::MAX, 100);
        let opened = builder
            .build_file(text.clone(), directory.path().join("index"))
            .unwrap();
        opened.file().unwrap().verify().unwrap();
        assert_answers(&opened, &pairs, &expected, name);
        for &(start, _) in &pairs[..200] {
            let range = start..len.min(start + rng.usize(..700));
            assert_eq!(
                opened.extract(range.clone()),
                &text.as_bytes()[range],
                "{name}"
            );
        }
    }
}

#[test]
fn lengths_on_each_side_of_every_block_size() {
    for len in [512, 1407, 2 * 1407, 4096]
        .into_iter()
        .flat_map(|size| size - 2..size + 3)
    {
        for letter in [b'A', b'N'] {
            let text = Text::from_bytes(vec![letter; len]);
            let index = Builder::new().compact(true).build(text).unwrap();
            for j in 0..len {
                assert_eq!((index.lce(0, j), index.lce(j, len - 1)), (len - j, 1));
            }
        }
    }
}

#[test]
fn the_lcp_section_is_no_wider_than_its_values() {
    let directory = tempfile::tempdir().unwrap();
    let width = |letters: Vec<u8>| {
        let builder = Builder::new()
            .compact(true)
            .lower_thresholds(usize::MAX, 1000);
        let index = builder.build_file(Text::from_bytes(letters), directory.path().join("index"));
        let index = index.unwrap();
        let mut sections = index.file().unwrap().sections().iter();
        sections
            .find(|section| section.name() == "lcp")
            .unwrap()
            .width()
    };
    assert_eq!(
        width(texts::random(&mut Rng::with_seed(3), b"ACGT", 5000)),
        4
    );
    assert_eq!(width(vec![b'A'; 5000]), 8);
}

#[test]
fn dna_takes_under_half_a_byte_a_base() {
    let directory = tempfile::tempdir().unwrap();
    let text = texts::strains(&mut Rng::with_seed(4), 4, 250_000);
    let index = Builder::new()
        .compact(true)
        .build_file(text, directory.path().join("index"));
    assert!(index.unwrap().file().unwrap().size() < 500_000);
}

#[test]
fn what_needs_the_arrays_says_so() {
    let index = Builder::new()
        .compact(true)
        .build(Text::from_bytes("GATTACA"))
        .unwrap();
    assert!(index.is_compact());
    assert!(matches!(index.sa(), Err(Error::NeedsFullIndex)));
    assert!(matches!(
        index.lce_by_formula(1, 4),
        Err(Error::NeedsFullIndex)
    ));
}

#[test]
fn damaged_sections_cannot_make_a_query_panic() {
    let (rng, directory) = (&mut Rng::with_seed(5), tempfile::tempdir().unwrap());
    let path = directory.path().join("index");
    let bytes = texts::records(vec![b"banana".repeat(300); 3]);
    for text in [texts::strains(rng, 5, 2000), bytes] {
        let [_, builder, ..] = texts::builders();
        let index = builder.compact(true).build_file(text, &path).unwrap();
        let sections = index.file().unwrap().sections().iter();
        let body: u64 = sections
            .map(|section| section.size().next_multiple_of(64))
            .sum();
        drop(index);
        let sound = fs::read(&path).unwrap();
        let mut opened = 0;
        for _ in 0..300 {
            let mut damaged = sound.clone();
            let words = damaged[sound.len() - body as usize..].as_chunks_mut().0;
            // The small sections come first, and every word of them matters.
            let reach = words.len() >> rng.usize(..5);
            for _ in 0..rng.usize(1..40) {
                let values = [0, u64::MAX, rng.u64(..), rng.u64(..12_000)];
                words[rng.usize(..reach)] = values[rng.usize(..4)].to_le_bytes();
            }
            fs::write(&path, damaged).unwrap();
            let Ok(index) = TextIndex::open(&path) else {
                continue;
            };
            let len = index.len();
            let pair = |k| {
                (
                    k % len,
                    (k + [1800, 1801, 2001, rng.usize(..len)][k % 4]) % len,
                )
            };
            let pairs: Vec<_> = (0..len).step_by(7).map(pair).collect();
            let mut lengths = vec![0; pairs.len()];
            index.lce_batch(&pairs, &mut lengths);
            assert!(
                pairs
                    .iter()
                    .zip(lengths)
                    .all(|(&(i, j), batch)| index.lce(i, j) == batch)
            );
            assert_eq!(index.extract(0..len).len(), len);
            opened += 1;
        }
        assert!(opened > 100, "only {opened} damaged files were queried");
    }
}
