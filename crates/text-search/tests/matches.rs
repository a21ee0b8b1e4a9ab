//! Matches and repeats at scale: hard texts, threads, endless output, errors and damage.
//! The comparison with brute force is in `src/matches/tests.rs`, where thresholds can be lowered.

use fastrand::Rng;
use text_index::{Builder, Text, TextIndex};
use text_search::{Error, Match, MatchMode, Matches, Repeat, Repeats, Strand, Strands};

const MODES: [MatchMode; 3] = [MatchMode::Mem, MatchMode::Mum, MatchMode::MumReference];

/// Long enough that an algorithm quadratic on these texts would not finish.
const LONG: usize = 400_000;

fn random_dna(rng: &mut Rng, len: usize) -> Vec<u8> {
    (0..len).map(|_| b"ACGT"[rng.usize(..4)]).collect()
}

fn matches(search: Matches, index: &TextIndex, query: &[u8]) -> Vec<Match> {
    search
        .find(index, &Text::from_bytes(query))
        .unwrap()
        .collect()
}

fn triple(pair: Repeat) -> (usize, usize, usize) {
    (pair.first, pair.second, pair.len)
}

#[test]
fn a_periodic_text_pairs_its_start_with_each_later_period() {
    for unit in [&b"A"[..], b"AC"] {
        let index = TextIndex::from_bytes(unit.repeat(LONG / unit.len())).unwrap();
        let found = Repeats::new(20)
            .strands(Strands::Both)
            .find(&index)
            .unwrap();
        let seconds = (unit.len()..LONG - 19).step_by(unit.len());
        let expected = seconds.rev().map(|second| (0, second, LONG - second));
        assert!(found.map(triple).eq(expected));

        let longest = Repeats::new(1)
            .strands(Strands::Both)
            .longest(&index)
            .unwrap();
        assert!(longest.map(triple).eq([(0, unit.len(), LONG - unit.len())]));
    }
}

#[test]
fn one_letter_matches_a_longer_run_of_itself_on_every_diagonal() {
    let (index, query) = (
        TextIndex::from_bytes(vec![b'A'; LONG / 2]).unwrap(),
        vec![b'A'; LONG],
    );
    let counts = MODES.map(|mode| matches(Matches::new(20).mode(mode), &index, &query).len());
    assert_eq!(counts, [LONG / 2 + LONG - 2 * 20 + 1, 0, LONG / 2 + 1]);
    assert_eq!(matches(Matches::new(LONG / 2 + 1), &index, &query), []);
}

#[test]
fn a_fibonacci_word_is_one_unique_match_with_itself() {
    let (mut word, mut previous) = (b"AC".to_vec(), b"A".to_vec());
    while word.len() < LONG {
        (word, previous) = ([&word[..], &previous].concat(), word);
    }
    let index = TextIndex::from_bytes(&word).unwrap();
    let found = matches(Matches::new(10).mode(MatchMode::Mum), &index, &word);
    assert!(
        found
            .iter()
            .map(Match::query_range)
            .eq(std::iter::once(0..word.len()))
    );

    // Against itself it has each of its pairs twice, and itself once.
    let pairs = Repeats::new(3000).find(&index).unwrap().count();
    assert!(pairs > 1000);
    assert_eq!(
        matches(Matches::new(3000), &index, &word).len(),
        2 * pairs + 1
    );
}

#[test]
fn a_run_of_n_matches_only_on_request() {
    let mut rng = Rng::with_seed(1);
    let text = [
        random_dna(&mut rng, 500),
        vec![b'N'; LONG],
        random_dna(&mut rng, 500),
    ]
    .concat();
    let index = TextIndex::from_bytes(&text).unwrap();
    let search = Repeats::new(20).strands(Strands::Both);
    assert_eq!(search.find(&index).unwrap().count(), 0);
    assert_eq!(search.longest(&index).unwrap().count(), 0);
    assert_eq!(
        Repeats::new(20)
            .all_letters(true)
            .find(&index)
            .unwrap()
            .count(),
        LONG - 20
    );

    let found = matches(Matches::new(20), &index, &text);
    assert!(
        found
            .iter()
            .map(Match::query_range)
            .eq([0..500, LONG + 500..LONG + 1000])
    );
}

#[test]
fn billions_of_pairs_begin_to_come_at_once() {
    let read = random_dna(&mut Rng::with_seed(2), 12);
    let text = Text::from_records((0..100_000).map(|_| ("read", &read))).unwrap();
    let index = Builder::new().build(text.clone()).unwrap();
    let pairs = Repeats::new(12).find(&index).unwrap();
    assert_eq!(
        pairs.take(250_000).last().map(|pair| pair.first),
        Some(2 * 13)
    );
    let found = Matches::new(12).find(&index, &text).unwrap();
    assert_eq!(
        found.take(250_000).last().map(|found| found.query),
        Some(2 * 13)
    );
}

#[test]
fn the_order_is_the_same_on_any_number_of_threads() {
    let mut rng = Rng::with_seed(3);
    let reference = random_dna(&mut rng, LONG);
    let mut query = reference.clone();
    for _ in 0..LONG / 50 {
        query[rng.usize(..LONG)] = b"ACGTN"[rng.usize(..5)];
    }
    let index = TextIndex::from_bytes(reference).unwrap();
    let on_threads = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap().install(|| {
            let search = Matches::new(12).strands(Strands::Both);
            let pairs = Repeats::new(12)
                .strands(Strands::Both)
                .find(&index)
                .unwrap();
            (
                MODES.map(|mode| matches(search.mode(mode), &index, &query)),
                Vec::from_iter(pairs),
            )
        })
    };
    let (found, pairs) = on_threads(1);
    assert!(found.iter().all(|found| found.len() > 1000));
    assert!(pairs.iter().any(|pair| pair.strand == Strand::Reverse));
    assert!(on_threads(5) == (found, pairs));
}

#[test]
fn senseless_requests_are_errors() {
    let index = TextIndex::from_bytes(b"to be or not to be").unwrap();
    let query = Text::from_bytes(*b"to be");
    let reverse = Strands::Reverse;
    assert!(matches!(
        Repeats::new(0).find(&index).err(),
        Some(Error::TooSmall { .. })
    ));
    assert!(matches!(
        Matches::new(0).find(&index, &query).err(),
        Some(Error::TooSmall { .. })
    ));
    assert!(matches!(
        Repeats::new(2).strands(reverse).longest(&index).err(),
        Some(Error::NotDna)
    ));
    assert!(matches!(
        Matches::new(2).strands(reverse).find(&index, &query).err(),
        Some(Error::NotDna)
    ));

    assert_eq!(Repeats::new(usize::MAX).longest(&index).unwrap().count(), 0);
    assert_eq!(
        Matches::new(usize::MAX)
            .find(&index, &query)
            .unwrap()
            .count(),
        0
    );
}

#[test]
fn a_damaged_index_gives_nothing_worse_than_wrong_answers() {
    let mut rng = Rng::with_seed(4);
    let unit = random_dna(&mut rng, 40);
    let text = Text::from_records([("a", unit.repeat(3)), ("b", unit.repeat(2))]).unwrap();
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/damaged-matches.lce");
    // What a failed run left may no longer look like an index, and would not be replaced.
    let _ = std::fs::remove_file(path);
    Builder::new().build_file(text.clone(), path).unwrap();
    let sound = std::fs::read(path).unwrap();

    let mut opened = 0;
    for _ in 0..400 {
        let mut file = sound.clone();
        let (start, len) = (rng.usize(..file.len() / 4), rng.usize(1..200));
        let most = [1, 64, 256, u32::MAX][rng.usize(..4)];
        for word in file.as_chunks_mut().0.iter_mut().skip(start).take(len) {
            *word = rng.u32(most / 2..=most).to_le_bytes();
        }
        std::fs::write(path, file).unwrap();
        let Ok(index) = TextIndex::open(path) else {
            continue;
        };
        opened += 1;
        let (min_len, strands) = (
            rng.usize(3..14),
            [Strands::Forward, Strands::Both][rng.usize(..2)],
        );
        let repeats = Repeats::new(min_len).strands(strands);
        for pair in repeats
            .find(&index)
            .into_iter()
            .flatten()
            .chain(repeats.longest(&index).into_iter().flatten())
        {
            assert!(pair.first_range().end <= index.len());
        }
        for mode in MODES {
            let search = Matches::new(min_len).mode(mode).strands(strands);
            for found in search.find(&index, &text).into_iter().flatten() {
                assert!(found.query_range().end <= text.len());
            }
        }
    }
    std::fs::remove_file(path).unwrap();
    assert!(opened > 100);
}
