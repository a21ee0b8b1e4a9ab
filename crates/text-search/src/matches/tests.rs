//! Matches and repeats against brute force, with thresholds lowered to reach every path.

use std::ops::Range;

use fastrand::Rng;
use text_index::{Alphabet, Text};

use super::{Match, MatchMode, Matches, Query};
use crate::dna::{is_base, is_dna};
use crate::repeats::{Repeat, Repeats};
use crate::samples::{self, Sample, in_pool, records};
use crate::{Strand, Strands};

/// The definition: every pair of positions, extended letter by letter.
fn brute_force(reference: &Text, query: &Text, strands: Strands, all_letters: bool) -> Vec<Match> {
    let acgt_only = !all_letters && is_dna(reference.as_bytes());
    let same = |&(&a, &b): &(&u8, &u8)| a == b && (is_base(a) || !acgt_only);
    let mut matches = Vec::new();
    for (record, strand) in query
        .records()
        .iter()
        .flat_map(|record| strands.iter().map(move |s| (record, s)))
    {
        let letters = oriented(reference, query, record.range(), strand);
        for other in reference.records().iter() {
            let text = &reference.as_bytes()[other.range()];
            for (i, j) in (0..text.len()).flat_map(|i| (0..letters.len()).map(move |j| (i, j))) {
                if i > 0 && j > 0 && same(&(&text[i - 1], &letters[j - 1])) {
                    continue;
                }
                let len = text[i..].iter().zip(&letters[j..]).take_while(same).count();
                let query = match strand {
                    Strand::Forward => record.start + j,
                    Strand::Reverse => record.end() - j - len,
                };
                let reference = other.start + i;
                matches.extend((len > 0).then_some(Match {
                    reference,
                    query,
                    len,
                    strand,
                }));
            }
        }
    }
    matches
}

fn oriented(reference: &Text, query: &Text, record: Range<usize>, strand: Strand) -> Vec<u8> {
    let (text, mut letters) = (reference.as_bytes(), query.as_bytes()[record].to_vec());
    let alphabet = Alphabet::of(text);
    if std::ptr::eq(reference, query) && strand == Strand::Reverse {
        let foreign = letters.iter_mut().filter(|x| alphabet.respell(**x) != **x);
        foreign.for_each(|x| *x = u8::MAX);
    }
    samples::oriented(&letters, strand, text, alphabet)
}

fn longest_of<T: Copy>(all: &[T], len: impl Fn(&T) -> usize) -> Vec<T> {
    let greatest = all.iter().map(&len).max();
    all.iter()
        .copied()
        .filter(|it| Some(len(it)) == greatest)
        .collect()
}

fn is_wanted(found: &Match, mode: MatchMode, reference: &Text, query: &Text) -> bool {
    let letters = &reference.as_bytes()[found.reference_range()];
    let count = |text: &[u8]| text.windows(found.len).filter(|&w| w == letters).count();
    let record = query.records().range(query.records().locate(found.query).0);
    match mode {
        MatchMode::Mem => true,
        MatchMode::MumReference => count(reference.as_bytes()) == 1,
        MatchMode::Mum => {
            count(reference.as_bytes()) == 1
                && count(&oriented(reference, query, record, found.strand)) == 1
        }
    }
}

/// The documented order: record, strand, then along the strand by suffix, or along the reference.
fn in_order(
    mut matches: Vec<Match>,
    mode: MatchMode,
    reference: &Text,
    query: &Text,
) -> Vec<Match> {
    matches.sort_by_key(|found| {
        let along = match (mode, found.strand) {
            (MatchMode::Mum, _) => found.reference,
            (_, Strand::Forward) => found.query,
            (_, Strand::Reverse) => query.len() - found.query_range().end,
        };
        let record = query.records().locate(found.query).0;
        (
            record,
            found.strand,
            along,
            &reference.as_bytes()[found.reference..],
        )
    });
    matches
}

struct Case {
    sample: Sample,
    strands: Strands,
    all_letters: bool,
}

impl Case {
    fn new(reference: Text, strands: Strands, all_letters: bool) -> Self {
        Self {
            strands: if is_dna(reference.as_bytes()) {
                strands
            } else {
                Strands::Forward
            },
            sample: Sample::new(reference),
            all_letters,
        }
    }

    fn check_matches(&self, query: &Text, min_lens: &[usize]) {
        let reference = &self.sample.text;
        let all = brute_force(reference, query, self.strands, self.all_letters);
        for mode in [MatchMode::Mem, MatchMode::Mum, MatchMode::MumReference] {
            for &min_len in min_lens {
                let wanted = |found: &Match| {
                    found.len >= min_len && is_wanted(found, mode, reference, query)
                };
                let expected = in_order(
                    all.iter().copied().filter(wanted).collect(),
                    mode,
                    reference,
                    query,
                );
                let search = Matches::new(min_len)
                    .mode(mode)
                    .strands(self.strands)
                    .all_letters(self.all_letters);
                for text in self.sample.texts_for(min_len) {
                    let prepared = Query::new(text, Some(query));
                    let found: Vec<_> = search.find_in(prepared).unwrap().collect();
                    let texts = [reference, query].map(|text| text.as_bytes().escape_ascii());
                    assert_eq!(
                        found, expected,
                        "{search:?} of {} in {}",
                        texts[1], texts[0]
                    );
                    let found = search.longest_in(prepared).unwrap();
                    assert!(found.eq(longest_of(&expected, |it| it.len)), "{search:?}");
                }
            }
        }
    }

    fn check_repeats(&self, min_lens: &[usize]) {
        let text = &self.sample.text;
        let mut all = brute_force(text, text, self.strands, self.all_letters);
        all.retain(|m| {
            m.query < m.reference || m.query == m.reference && m.strand == Strand::Reverse
        });
        let all = in_order(all, MatchMode::Mem, text, text)
            .into_iter()
            .map(|found| Repeat {
                first: found.query,
                second: found.reference,
                len: found.len,
                strand: found.strand,
            });
        for &min_len in min_lens {
            let expected: Vec<_> = all.clone().filter(|pair| pair.len >= min_len).collect();
            let longest = longest_of(&expected, |pair| pair.len);
            let search = Repeats::new(min_len)
                .strands(self.strands)
                .all_letters(self.all_letters);
            for letters in self.sample.texts_for(min_len) {
                let text = text.as_bytes().escape_ascii();
                let found: Vec<_> = search.find_in(letters).unwrap().collect();
                assert_eq!(found, expected, "{search:?} in {text}");
                let found: Vec<_> = search.longest_in(letters).unwrap().collect();
                assert_eq!(found, longest, "the longest of {search:?} in {text}");
            }
        }
    }
}

/// Every text of up to `most` of these letters, a bar being a separator.
fn all_texts(letters: &[u8], most: u32) -> impl Iterator<Item = Text> {
    (0..=most).flat_map(move |len| {
        (0..letters.len().pow(len)).map(move |code| {
            let digit = |place| letters[code / letters.len().pow(place) % letters.len()];
            records(&(0..len).map(digit).collect::<Vec<_>>())
        })
    })
}

/// Random letters, runs, and copies from `source` and from itself, with a few letters changed.
fn repetitive(rng: &mut Rng, letters: &[u8], source: &[u8], len: usize) -> Vec<u8> {
    let mut text = Vec::new();
    while text.len() < len {
        let from = if rng.bool() { source } else { &text };
        let (start, most) = (rng.usize(..=from.len()), rng.usize(1..60));
        let copy = from[start..].iter().take(most).copied();
        let mut piece: Vec<u8> = match rng.usize(..6) {
            0 => (0..most / 2)
                .map(|_| letters[rng.usize(..letters.len())])
                .collect(),
            1 => copy.take(rng.usize(1..4)).cycle().take(most).collect(),
            2 => copy
                .rev()
                .map(|x| Alphabet::of(letters).complement(x))
                .collect(),
            _ => copy.collect(),
        };
        if !piece.is_empty() && rng.bool() {
            let changed = rng.usize(..piece.len());
            piece[changed] = letters[rng.usize(..letters.len())];
        }
        text.extend(piece);
    }
    text
}

#[test]
fn repeats_of_every_tiny_text() {
    in_pool(|| {
        for text in all_texts(b"AT", 9).chain(all_texts(b"ATN|", 5)) {
            Case::new(text, Strands::Both, false).check_repeats(&[1, 2, 3]);
        }
    });
}

#[test]
fn matches_of_every_two_tiny_texts() {
    in_pool(|| {
        for reference in all_texts(b"AT|", 4) {
            let case = Case::new(reference, Strands::Both, false);
            all_texts(b"AT|", 4).for_each(|query| case.check_matches(&query, &[1, 2]));
        }
    });
}

#[test]
fn repetitive_texts_of_many_records() {
    let alphabets: [&[u8]; 8] = [
        b"ACGT",
        b"AT",
        b"ACGTACGTN|",
        b"ACGTacgtR||",
        b"xy|",
        b"ACGU",
        b"AACCGGTTTU",
        b"\0\x01\xff",
    ];
    in_pool(|| {
        for seed in 0..240 {
            let mut rng = Rng::with_seed(seed);
            let letters = alphabets[seed as usize % alphabets.len()];
            let reference = repetitive(&mut rng, letters, &[], 1 + seed as usize);
            let mut query = repetitive(&mut rng, letters, &reference, 120);
            if let Some(&alphabet) = Alphabet::ALL.get(rng.usize(..8)) {
                query.iter_mut().for_each(|x| *x = alphabet.respell(*x));
            }
            let strands = [
                Strands::Both,
                Strands::Both,
                Strands::Forward,
                Strands::Reverse,
            ][rng.usize(..4)];
            let min_lens = [rng.usize(2..8), rng.usize(8..12), rng.usize(12..60)];

            let case = Case::new(records(&reference), strands, rng.usize(..4) == 0);
            case.check_matches(&records(&query), &min_lens);
            case.check_repeats(&min_lens);
        }
    });
}

#[test]
fn a_zero_byte_of_a_raw_text_does_not_match_a_separator() {
    let (raw, joined) = (Text::from_bytes(*b"xy\0xy\0z"), records(b"xy|xy|z"));
    Case::new(raw.clone(), Strands::Forward, false).check_matches(&joined, &[1, 3]);
    Case::new(joined, Strands::Forward, false).check_matches(&raw, &[1, 3]);
}
