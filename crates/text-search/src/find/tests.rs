use std::cmp::Reverse;
use std::ops::Range;

use fastrand::Rng;

use super::*;
use crate::{Error, samples};

fn by_scanning(finder: &Finder, pattern: &[u8]) -> Vec<Hit> {
    let (text, alphabet) = (
        finder.suffixes.text.index.text().unwrap(),
        finder.suffixes.text.alphabet(),
    );
    let mut hits = Vec::new();
    for strand in finder.strands.unwrap().iter() {
        let spelling = samples::oriented(pattern, strand, text, alphabet);
        for record in finder.suffixes.text.records.iter() {
            let windows = text[record.range()].windows(pattern.len());
            hits.extend((record.start..).zip(windows).map(|(start, window)| Hit {
                start,
                end: start + pattern.len(),
                strand,
                mismatches: window.iter().zip(&spelling).filter(|(a, b)| a != b).count(),
            }));
        }
    }
    hits.retain(|hit| hit.mismatches <= finder.mismatches);
    hits.sort();
    hits
}

/// Stretches of the joined text, separators included, some with letters changed or added.
fn patterns(text: &[u8], rng: &mut Rng) -> Vec<Vec<u8>> {
    let pattern = |_| {
        let rest = &text[rng.usize(..=text.len())..];
        let longest = [3, 10, 40][rng.usize(..3)];
        let mut pattern = rest[..rng.usize(1..=longest).min(rest.len())].to_vec();
        for _ in 0..rng.usize(..4).saturating_sub(1) + usize::from(pattern.is_empty()) {
            let (at, letter) = (rng.usize(..=pattern.len()), b"ACGTU\0\xff"[rng.usize(..7)]);
            pattern.splice(at..pattern.len().min(at + 1), [letter]);
        }
        pattern
    };
    (0..text.len().clamp(4, GROUP + 6)).map(pattern).collect()
}

/// Calls `check` with finders of every kind, and patterns for each.
fn for_each_finder(mut check: impl FnMut(&Finder, &[Vec<u8>]) + Send) {
    let mut rng = Rng::with_seed(3);
    samples::for_each(|sample| {
        for way in sample.ways() {
            for mismatches in [0, rng.usize(1..3), [0, 4, usize::MAX][rng.usize(..3)]] {
                let choices = if way.text.alphabet().is_nucleic() {
                    3
                } else {
                    1
                };
                let finder = Finder::of(way).strands(Strands::ALL[rng.usize(..choices)]);
                let patterns = patterns(sample.text.as_bytes(), &mut rng);
                check(&finder.unwrap().mismatches(mismatches), &patterns);
            }
        }
    });
}

#[test]
fn hits_and_counts_equal_a_scan() {
    for_each_finder(|finder, patterns| {
        let first = finder.search(&patterns[0]).unwrap();
        assert!(first.hits().eq(by_scanning(finder, &patterns[0])));

        let found: Vec<_> = finder.par_search_batch(patterns).unwrap().collect();
        assert_eq!(found.len(), patterns.len());
        for (pattern, occurrences) in patterns.iter().zip(found) {
            let expected = by_scanning(finder, pattern);
            assert_eq!(occurrences.clone().hits().count(), occurrences.count());
            assert_eq!(occurrences.count(), expected.len());
            assert_eq!(occurrences.hits().collect::<Vec<_>>(), expected);
        }
    });
}

#[test]
fn records_equal_a_scan() {
    for_each_finder(|finder, patterns| {
        for pattern in patterns.iter().filter(|pattern| pattern.len() < 6) {
            let hits = by_scanning(finder, pattern);
            let count = |range: Range<_>| hits.iter().filter(|h| range.contains(&h.start)).count();
            let counts = finder
                .suffixes
                .text
                .records
                .iter()
                .map(|it| count(it.range()));
            let mut counts: Vec<_> = counts.enumerate().filter(|it| it.1 > 0).collect();
            let numbers: Vec<_> = counts.iter().map(|it| it.0).collect();

            let search = || finder.search(pattern).unwrap();
            assert_eq!(search().records(), numbers);
            assert_eq!(search().record_counts(), counts);
            counts.sort_by_key(|&(number, count)| (Reverse(count), number));
            counts.truncate(2);
            assert_eq!(search().top_records(2), counts);
        }
    });
}

#[test]
fn the_filter_misses_nothing_whatever_its_budget() {
    for_each_finder(|finder, patterns| {
        let (suffixes, allowed) = (&finder.suffixes, finder.mismatches);
        for pattern in patterns
            .iter()
            .filter(|it| (1..it.len()).contains(&allowed))
        {
            let mut letters = Vec::new();
            let spelling = finder.spell(&[pattern], Strand::Forward, &mut letters)[0];
            let found = suffix_filter::candidates(suffixes, spelling, allowed, usize::MAX);
            let starts: Vec<_> = suffix_filter::starts(suffixes, found.unwrap()).collect();
            let hits = by_scanning(finder, pattern).into_iter();
            for hit in hits.filter(|hit| hit.strand == Strand::Forward) {
                assert!(starts.contains(&hit.start));
            }
        }
    });
}

#[test]
fn meaningless_searches_are_errors() {
    let index = TextIndex::from_bytes(b"to be or not to be").unwrap();
    let finder = Finder::new(&index).unwrap();
    assert!(matches!(finder.search(""), Err(Error::TooSmall { .. })));
    assert!(finder.search_batch(&["be", ""]).is_err());
    assert!(matches!(finder.strands(Strands::Both), Err(Error::NotDna)));
}
