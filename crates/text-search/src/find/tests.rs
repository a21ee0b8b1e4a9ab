use std::cmp::Reverse;
use std::ops::Range;

use fastrand::Rng;
use text_index::Alphabet;

use super::*;
use crate::edits::last_row;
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

/// The options beside the errors.
#[derive(Debug)]
struct Options {
    iupac: bool,
    pams: [&'static [u8]; 2],
    circular: bool,
}

/// Whether a letter of DNA fits a code, by a table of its own.
fn fits(code: u8, letter: u8) -> bool {
    let codes = ["AA", "CC", "GG", "TT", "RAG", "WAT", "HACT", "NACGT"];
    let is_same_case = code.is_ascii_lowercase() == letter.is_ascii_lowercase();
    let mut codes = codes.iter().map(|it| it.as_bytes());
    match codes.find(|it| it[0] == code.to_ascii_uppercase()) {
        Some(bases) => is_same_case && bases[1..].contains(&letter.to_ascii_uppercase()),
        None => code == letter,
    }
}

/// The start, length and errors of each site in one strand of one record.
fn sites_by_definition(
    finder: &Finder,
    options: &Options,
    pattern: &[u8],
    record: &[u8],
) -> Vec<[usize; 3]> {
    // A circle is read in the middle of enough copies of itself.
    let (len, [before, after]) = (record.len(), options.pams);
    let turns = if options.circular && len > 0 {
        (2 * pattern.len() + 4) / len + 1
    } else {
        0
    };
    let (text, origin) = (record.repeat(2 * turns + 1), turns * len);
    let has = |pam: &[u8], at: usize| {
        let letters = text.get(at..at + pam.len());
        letters.is_some_and(|it| {
            pam.iter()
                .zip(it)
                .all(|(&code, &letter)| fits(code, letter))
        })
    };
    let may_start = |start: usize| start >= before.len() && has(before, start - before.len());
    let is_match = |&a: &u8, b| if options.iupac { fits(a, b) } else { a == b };
    if finder.edits == 0 {
        let site = |start: usize| {
            let pairs = pattern.iter().zip(text.get(start..start + pattern.len())?);
            let errors = pairs.filter(|&(a, &b)| !is_match(a, b)).count();
            (errors <= finder.mismatches && may_start(start) && has(after, start + pattern.len()))
                .then_some([start - origin, pattern.len(), errors])
        };
        return (origin..origin + len).filter_map(site).collect();
    }

    // For each end, the least distance and its earliest start.
    let mut best = vec![(usize::MAX, 0); text.len() + 2];
    for start in (0..text.len()).filter(|&start| may_start(start)) {
        let letters = &text[start..text.len().min(start + pattern.len() + finder.edits)];
        let row = last_row(pattern, letters, (0..=letters.len()).collect(), is_match);
        for (end, distance) in (start..).zip(row) {
            if distance <= finder.edits && has(after, end) {
                best[end] = best[end].min((distance, start));
            }
        }
    }
    let is_minimum = |&end: &usize| {
        let distance = best[end].0;
        let mut earlier = (end.saturating_sub(len)..end).rev().map(|it| best[it].0);
        match earlier.find(|&it| it != distance) {
            Some(earlier) => earlier > distance && best[end + 1].0 > distance,
            None => distance < usize::MAX && end == origin + len,
        }
    };
    let site = |end: usize| [best[end].1 % len, end - best[end].1, best[end].0];
    (origin + 1..=origin + len)
        .filter(is_minimum)
        .map(site)
        .collect()
}

#[test]
fn every_combination_of_options_equals_its_definition() {
    let (mut rng, mut total) = (Rng::with_seed(9), 0);
    samples::for_each(|sample| {
        let text = sample.text.as_bytes();
        let is_dna =
            Alphabet::of(text) == Alphabet::Dna && !text.to_ascii_uppercase().contains(&b'U');
        for mut pattern in patterns(text, &mut rng)
            .into_iter()
            .take(2 + text.len() / 4)
        {
            let pams: &[&[u8]] = if is_dna {
                &[b"", b"", b"", b"W", b"NT", b"AAH"]
            } else {
                &[b""]
            };
            let options = Options {
                iupac: is_dna && rng.bool(),
                pams: [(); 2].map(|()| pams[rng.usize(..pams.len())]),
                circular: rng.bool(),
            };
            for _ in 0..rng.usize(..3) {
                let at = rng.usize(..pattern.len());
                let codes = vec![b"RWHNNn"[rng.usize(..6)]; rng.usize(1..3)];
                pattern.splice(at..at + rng.usize(..2), codes);
            }
            if is_dna {
                pattern
                    .iter_mut()
                    .for_each(|x| *x = Alphabet::Dna.respell(*x));
            }
            let errors = rng.usize(..pattern.len().min(6));
            let [mismatches, edits] = if rng.bool() { [errors, 0] } else { [0, errors] };
            let finders = sample.ways().map(|way| {
                let finder = Finder::of(way).mismatches(mismatches).edits(edits);
                let finder = finder.circular(options.circular).iupac(options.iupac)?;
                let finder = finder.pam_before(options.pams[0])?.pam(options.pams[1])?;
                finder.strands(if is_dna {
                    Strands::Both
                } else {
                    Strands::Forward
                })
            });
            let finders: Vec<_> = finders.map(Result::unwrap).collect();
            if !is_dna && finders[0].suffixes.text.alphabet().is_nucleic() {
                continue;
            }

            let mut expected = Vec::new();
            for strand in finders[0].strands.unwrap().iter() {
                for record in sample.text.records() {
                    let mut letters = text[record.range()].to_vec();
                    if strand == Strand::Reverse {
                        letters = crate::dna::reverse_complement(&letters);
                    }
                    for [mut start, len, mismatches] in
                        sites_by_definition(&finders[0], &options, &pattern, &letters)
                    {
                        if strand == Strand::Reverse {
                            start = (record.len - (start + len) % record.len) % record.len;
                        }
                        let (start, end) = (record.start + start, record.start + start + len);
                        expected.push(Hit {
                            start,
                            end,
                            strand,
                            mismatches,
                        });
                    }
                }
            }
            expected.sort_by_key(|hit| (hit.start, hit.strand, hit.end));
            total += expected.len();
            let records = expected
                .iter()
                .map(|hit| sample.text.records().locate(hit.start).0);
            let mut records = Vec::from_iter(records);
            records.dedup();
            for finder in &finders {
                let found = finder.search(&pattern).unwrap();
                let (pattern, text) = (pattern.escape_ascii(), text.escape_ascii());
                let case = format!("{pattern} in {text}, {mismatches} {edits} {options:?}");
                assert_eq!(Vec::from_iter(found.clone().hits()), expected, "{case}");
                assert_eq!(
                    (found.count(), &found.records()),
                    (expected.len(), &records),
                    "{case}"
                );
            }
        }
    });
    assert!(total > 10_000);
}

#[test]
fn planted_sites_are_found_through_seeds_of_every_size() {
    let mut rng = Rng::with_seed(10);
    let mut base = || b"ACGT"[rng.usize(..4)];
    let genome = Vec::from_iter((0..60_000).map(|_| base()));
    let sample = samples::Sample::new(samples::records(&genome));
    for (len, errors) in [(12, 3), (16, 4), (20, 3), (24, 5), (70, 12), (200, 20)] {
        for way in sample.ways().flat_map(|way| [(way, false), (way, true)]) {
            let (way, indels) = way;
            let start = rng.usize(..genome.len() - len);
            let mut pattern = genome[start..start + len].to_vec();
            for _ in 0..errors {
                let at = rng.usize(..pattern.len());
                let [lost, gained] =
                    [[1, 1], [0, 1], [1, 0]][rng.usize(..1 + 2 * usize::from(indels))];
                pattern.splice(at..at + lost, vec![b"ACGT"[rng.usize(..4)]; gained]);
            }
            let finder = Finder::of(way);
            let finder = if indels {
                finder.edits(errors)
            } else {
                finder.mismatches(errors)
            };
            let motif = finder.motif(&pattern);
            let seeder = finder.seeder(&motif);
            for seeds in (0..3).filter_map(|most| seeder.cut(most)) {
                let is_there = |seed: &seeds::Seed| {
                    let place = start + seed.offsets.start;
                    let near = place.saturating_sub(errors)..=place + errors;
                    let strings = seeder.strings(seed);
                    let strings = strings.distinct();
                    near.into_iter()
                        .any(|at| strings.iter().any(|it| genome[at..].starts_with(it)))
                };
                assert!(seeds.iter().any(is_there), "{len} {errors} {indels}");
            }
            let mut hits = finder.search(&pattern).unwrap().hits();
            assert!(hits.any(|hit| hit.end.abs_diff(start + len) <= errors));
        }
    }
}

#[test]
fn a_pattern_of_many_n_takes_few_lookups() {
    let mut rng = Rng::with_seed(11);
    let genome = Vec::from_iter((0..100_000).map(|_| b"ACGT"[rng.usize(..4)]));
    let index = TextIndex::from_bytes(genome.clone()).unwrap();
    let finder = Finder::new(&index).unwrap().iupac(true).unwrap();
    let mut gapped = genome[500..600].to_vec();
    gapped[12..88].fill(b'N');
    crate::access::work::DONE.set(0);
    assert_eq!(finder.search(gapped).unwrap().count(), 1);
    assert!(crate::access::work::DONE.get() < genome.len() / 5);
    assert_eq!(finder.search([b'N'; 50_000]).unwrap().count(), 50_001);
}

#[test]
fn meaningless_searches_are_errors() {
    let index = TextIndex::from_bytes(b"to be or not to be").unwrap();
    let finder = Finder::new(&index).unwrap();
    assert!(matches!(finder.search(""), Err(Error::TooSmall { .. })));
    assert!(finder.search_batch(&["be", ""]).is_err());
    assert!(matches!(finder.strands(Strands::Both), Err(Error::NotDna)));

    let finder = || Finder::new(&index).unwrap();
    assert!(matches!(finder().iupac(true), Err(Error::NoBases)));
    assert!(matches!(finder().pam("NGG"), Err(Error::NoBases)));
    assert!(matches!(
        finder().edits(2).search("be"),
        Err(Error::TooManyEdits { .. })
    ));
    let both = finder().edits(1).mismatches(1);
    assert!(matches!(both.search("not"), Err(Error::MismatchesAndEdits)));
}
