use std::cmp::Reverse;

use fastrand::Rng;

use super::*;
use crate::dna::{is_dna, reverse_complement};
use crate::{Error, samples};

fn by_scanning(finder: &Finder, pattern: &[u8]) -> Vec<Hit> {
    let mut hits = Vec::new();
    for strand in finder.strands.iter() {
        let spelling = match strand {
            Strand::Forward => pattern.to_vec(),
            Strand::Reverse => reverse_complement(pattern),
        };
        for record in finder.view.records.iter() {
            let windows = finder.view.text[record.range()].windows(pattern.len());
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
            let (at, letter) = (rng.usize(..=pattern.len()), b"ACGT\0\xff"[rng.usize(..6)]);
            pattern.splice(at..pattern.len().min(at + 1), [letter]);
        }
        pattern
    };
    (0..text.len().clamp(4, GROUP + 6)).map(pattern).collect()
}

/// Calls `check` with finders of every kind, and patterns for each.
fn for_each_finder(mut check: impl FnMut(&Finder, &[Vec<u8>])) {
    let mut rng = Rng::with_seed(3);
    for index in samples::indexes() {
        let text = index.text().unwrap();
        for mismatches in [0, 0, 1, 2, 4, usize::MAX] {
            let choices = [Strands::Forward, Strands::Reverse, Strands::Both];
            let strands = choices[rng.usize(..if is_dna(text) { 3 } else { 1 })];
            let finder = Finder::new(&index).unwrap().strands(strands).unwrap();
            check(&finder.mismatches(mismatches), &patterns(text, &mut rng));
        }
    }
}

#[test]
fn hits_and_counts_equal_a_scan() {
    for_each_finder(|finder, patterns| {
        let first = finder.search(&patterns[0]).unwrap();
        assert!(first.hits().eq(by_scanning(finder, &patterns[0])));

        let found: Vec<_> = finder.search_batch(patterns).unwrap().collect();
        assert_eq!(found.len(), patterns.len());
        for (pattern, occurrences) in patterns.iter().zip(found) {
            let expected = by_scanning(finder, pattern);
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
            let counts = finder.view.records.iter().map(|it| count(it.range()));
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
        let (view, allowed) = (&finder.view, finder.mismatches);
        for pattern in patterns
            .iter()
            .filter(|it| (1..it.len()).contains(&allowed))
        {
            let found = suffix_filter::candidates(view, pattern, allowed, usize::MAX).unwrap();
            let hits = by_scanning(finder, pattern).into_iter();
            for hit in hits.filter(|hit| hit.strand == Strand::Forward) {
                let mut found = found.iter();
                assert!(found.any(|it| it.ranks.contains(&view.rank_of(hit.start + it.offset))));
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
