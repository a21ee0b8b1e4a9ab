//! The arrays and every form of query, against brute force and against other libraries.

use std::ops::ControlFlow;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rmq_core::Rmq;
use text_index::{Builder, Error, Progress, Sorter, Stage, Text, TextIndex};

fn text_of(records: &[impl AsRef<[u8]>]) -> Text {
    Text::from_records(
        records
            .iter()
            .enumerate()
            .map(|(k, letters)| (k.to_string(), letters)),
    )
    .unwrap()
}

fn brute_lce(text: &Text, i: usize, j: usize) -> usize {
    let separated = text.records().len() > 1;
    let pairs = text.as_bytes()[i..].iter().zip(&text.as_bytes()[j..]);
    pairs
        .take_while(|&(a, b)| a == b && !(separated && *a == 0))
        .count()
}

fn assert_arrays(index: &TextIndex, text: &Text) {
    let mut sa: Vec<usize> = (0..text.len()).collect();
    sa.sort_by_key(|&i| &text.as_bytes()[i..]);
    let lcp = (0..sa.len()).map(|r| {
        if r == 0 {
            0
        } else {
            brute_lce(text, sa[r - 1], sa[r])
        }
    });
    assert_eq!(index.sa().unwrap().to_vec(), sa);
    assert_eq!(
        index.lcp().unwrap().values().to_vec(),
        lcp.collect::<Vec<_>>()
    );
    assert!(
        sa.iter()
            .map(|&i| index.rank().unwrap().get(i))
            .eq(0..sa.len())
    );
}

fn assert_every_pair(index: &TextIndex, text: &Text) {
    let pairs: Vec<_> = (0..text.len())
        .flat_map(|i| (0..text.len()).map(move |j| (i, j)))
        .collect();
    let expected: Vec<_> = pairs.iter().map(|&(i, j)| brute_lce(text, i, j)).collect();
    let (rank, lcp) = (index.rank().unwrap(), index.lcp().unwrap());
    let own = Rmq::new(lcp.values().to_vec());
    for (&(i, j), &expected) in pairs.iter().zip(&expected) {
        let answers = [
            index.lce(i, j),
            index.lce_by_formula(i, j).unwrap(),
            index.lce_with(&own, i, j).unwrap(),
        ];
        assert_eq!(
            answers,
            [expected; 3],
            "({i}, {j}) in {:?}",
            text.as_bytes()
        );
        assert_eq!(
            lcp.between(rank.get(i), rank.get(j)),
            (i != j).then_some(expected)
        );
    }
    for batch in [TextIndex::lce_batch, TextIndex::par_lce_batch] {
        let mut lengths = vec![usize::MAX; pairs.len()];
        batch(index, &pairs, &mut lengths);
        assert!(lengths == expected, "a batch on {:?}", text.as_bytes());
    }
}

/// Each sorter, each width of sorter and arrays, and several thread counts.
fn builders(text: &Text) -> [Builder; 9] {
    let longest = text
        .records()
        .iter()
        .map(|record| record.len)
        .max()
        .unwrap();
    let buckets = || Builder::new().sorter(Sorter::Buckets);
    [
        buckets().threads(5),
        buckets().threads(1).lower_thresholds(usize::MAX, longest),
        buckets().lower_thresholds(usize::MAX, 0),
        Builder::new().threads(1),
        Builder::new().threads(3).sorter(Sorter::SuffixArray),
        Builder::new().threads(7).lower_thresholds(0, usize::MAX),
        Builder::new().lower_thresholds(0, longest),
        Builder::new().lower_thresholds(0, 0),
        Builder::new()
            .lower_thresholds(usize::MAX, 0)
            .sorter(Sorter::SuffixArray),
    ]
}

/// Copies of earlier stretches with a few changes, so that answers of every length occur.
fn repetitive(seed: u64, len: usize, alphabet: &[u8]) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut letters = Vec::new();
    while letters.len() < len {
        letters.push(alphabet[random.usize(..alphabet.len())]);
        let from = random.usize(..letters.len());
        let copied = random.usize(..=len.isqrt() * 8) >> random.u32(..8);
        (from..from + copied).for_each(|k| letters.push(letters[k]));
    }
    letters.truncate(len);
    letters
}

#[test]
fn banana() {
    let index = TextIndex::from_bytes(b"bananaban$").unwrap();
    assert_eq!(index.sa().unwrap().to_vec(), [9, 5, 7, 3, 1, 6, 0, 8, 4, 2]);
    assert_eq!(
        index.rank().unwrap().to_vec(),
        [6, 4, 9, 3, 8, 1, 5, 2, 7, 0]
    );
    assert_eq!(
        index.lcp().unwrap().values().to_vec(),
        [0, 0, 1, 2, 3, 0, 3, 0, 1, 2]
    );
    assert_eq!((index.lce(1, 3), index.lce(4, 4)), (3, 6));
}

#[test]
fn every_short_string_as_one_record_and_as_several() {
    for (alphabet, longest) in [(&b"\0ab"[..], 7), (b"\0a", 11)] {
        for len in 0..=longest {
            for code in 0..alphabet.len().pow(len) {
                let digits = (0..len).map(|k| code / alphabet.len().pow(k) % alphabet.len());
                let bytes: Vec<u8> = digits.map(|digit| alphabet[digit]).collect();
                let records: Vec<_> = bytes.split(|&byte| byte == 0).collect();
                for text in [text_of(&records), Text::from_bytes(&*bytes)] {
                    let index = Builder::new().build(text.clone()).unwrap();
                    assert_arrays(&index, &text);
                    assert_every_pair(&index, &text);
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn many_records_on_every_build_path_built_and_reopened(
        records in prop::collection::vec((0..3u64, 0..70usize), 1..8),
    ) {
        let records: Vec<_> = records.iter().map(|&(seed, len)| repetitive(seed, 70, b"AC\x01\xff")[70 - len..].to_vec()).collect();
        let text = text_of(&records);
        let directory = tempfile::tempdir().unwrap();
        for builder in builders(&text) {
            let built = builder.build(text.clone()).unwrap();
            built.save(directory.path().join("a.lce")).unwrap();
            let reopened = TextIndex::open(directory.path().join("a.lce")).unwrap();
            prop_assert_eq!(reopened.records(), text.records());
            assert_arrays(&built, &text);
            assert_arrays(&reopened, &text);
            assert_every_pair(&reopened, &text);
        }
    }
}

#[test]
fn texts_that_break_suffix_sorters_on_each_side_of_each_block_size() {
    let mut fibonacci = b"ab".to_vec();
    while fibonacci.len() < 300 {
        fibonacci = fibonacci
            .iter()
            .flat_map(|&letter| if letter == b'a' { &b"ab"[..] } else { b"a" })
            .copied()
            .collect();
    }
    let patterns = [
        b"\0".to_vec(),
        b"ab".to_vec(),
        b"a$\0".to_vec(),
        (0..=255).collect(),
        fibonacci,
    ];
    for pattern in patterns {
        for len in [8, 16, 32, 64, 128, 256]
            .into_iter()
            .flat_map(|edge| edge - 1..=edge + 1)
        {
            let text = Text::from_bytes(
                pattern
                    .iter()
                    .copied()
                    .cycle()
                    .take(len)
                    .collect::<Vec<_>>(),
            );
            let index = Builder::new().build(text.clone()).unwrap();
            assert_arrays(&index, &text);
            assert_every_pair(&index, &text);
        }
    }
}

#[test]
fn a_text_long_enough_for_threads_agrees_with_bio_and_suffix_array() {
    use bio::data_structures::suffix_array as peer;

    let mut letters = repetitive(7, 300_000, b"ACGT");
    let (_, by_divsufsort) = suffix_array::SuffixArray::new(&letters).into_parts();
    let text = Text::from_bytes(&*letters);
    letters.push(b'$');
    let sa = peer::suffix_array(&letters);
    let lcp: Vec<_> = peer::lcp(&letters, &sa)
        .iter()
        .map(|value| value as usize)
        .collect();

    let mut random = fastrand::Rng::with_seed(8);
    for builder in builders(&text) {
        let index = builder.build(text.clone()).unwrap();
        // Both peers list one more suffix, first: the sentinel's.
        assert!(
            index
                .sa()
                .unwrap()
                .iter()
                .eq(by_divsufsort[1..].iter().map(|&i| i as usize))
        );
        assert!(index.sa().unwrap().to_vec() == sa[1..]);
        assert!(index.lcp().unwrap().values().to_vec() == lcp[1..sa.len()]);
        for _ in 0..20_000 {
            let a = random.usize(1..sa.len());
            let b = (a + (random.usize(..sa.len()) >> random.u32(..18))).min(sa.len() - 1);
            assert_eq!(index.lce(sa[a], sa[b]), brute_lce(&text, sa[a], sa[b]));
        }
    }
}

#[test]
fn the_file_is_the_same_on_any_threads_and_with_any_sorter() {
    let records: Vec<_> = (0..40)
        .map(|seed| repetitive(seed % 30, 5000, b"ACGTN"))
        .collect();
    let directory = tempfile::tempdir().unwrap();
    let file = |builder: Builder| {
        builder
            .build_file(text_of(&records), directory.path().join("a.lce"))
            .unwrap();
        std::fs::read(directory.path().join("a.lce")).unwrap()
    };
    let expected = file(Builder::new().sorter(Sorter::SuffixArray));
    for threads in [1, 2, 5] {
        assert!(
            file(Builder::new().sorter(Sorter::Buckets).threads(threads)) == expected,
            "{threads} threads"
        );
    }
}

#[test]
fn integers_are_no_wider_than_needed() {
    let widths = |narrow| {
        let index = Builder::new()
            .lower_thresholds(0, narrow)
            .build(text_of(&["ACGT", "AC"]))
            .unwrap();
        let arrays = [
            index.sa().unwrap(),
            index.rank().unwrap(),
            index.lcp().unwrap().values(),
        ];
        arrays.map(|array| if array.as_u32().is_some() { 32 } else { 64 })
    };
    assert_eq!(
        [widths(7), widths(6), widths(4), widths(3)],
        [[32; 3], [64, 64, 32], [64, 64, 32], [64; 3]]
    );
}

#[test]
fn records_are_found_by_position_and_by_name() {
    let text = Text::from_records([("z", "AC"), ("a", ""), ("z", "G")]).unwrap();
    let records = text.records();
    let places: Vec<_> = (0..text.len())
        .map(|position| records.locate(position))
        .collect();
    assert_eq!(places, [(0, 0), (0, 1), (0, 2), (1, 0), (2, 0)]);
    let named = |name| records.named(name).collect::<Vec<_>>();
    assert_eq!(
        [named("z"), named("a"), named("m")],
        [vec![0, 2], vec![1], vec![]]
    );
}

#[test]
fn what_cannot_be_done_is_an_error() {
    let index = TextIndex::from_bytes("abc").unwrap();
    assert!(matches!(
        index.try_lce(1, 3),
        Err(Error::OutOfRange {
            position: 3,
            len: 3
        })
    ));
    assert!(matches!(
        Text::from_records([("", ""); 0]),
        Err(Error::NoRecords)
    ));
    let zero = Text::from_records([("a", "A"), ("b", "C\0")]);
    assert!(matches!(
        zero,
        Err(Error::SeparatorInRecord { offset: 1, .. })
    ));
    let too_long = Builder::new()
        .sorter(Sorter::SuffixArray)
        .lower_thresholds(2, 9)
        .build(Text::from_bytes("abc"));
    assert!(matches!(
        too_long,
        Err(Error::TooLongForSorter { len: 3, limit: 2 })
    ));
}

#[test]
#[should_panic(expected = "position 3 is out of range for a text of length 3")]
fn a_position_out_of_range_panics() {
    TextIndex::from_bytes("abc").unwrap().lce(0, 3);
}

#[test]
#[should_panic(expected = "position 3 is out of range for a text of length 3")]
fn a_position_out_of_range_panics_in_a_batch() {
    TextIndex::from_bytes("abc")
        .unwrap()
        .lce_batch(&[(0, 1), (3, 0)], &mut [0; 2]);
}

#[test]
fn a_build_cancelled_at_any_stage_leaves_no_file() {
    let directory = tempfile::tempdir().unwrap();
    for stage in [Stage::Sort, Stage::Lcp, Stage::Write, Stage::Sync] {
        let stop = move |now| {
            if now == stage {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let builder = Builder::new().on_progress(move |progress| stop(progress.stage));
        let result = builder.build_file(Text::from_bytes("abc"), directory.path().join("a.lce"));
        assert!(matches!(result, Err(Error::Cancelled)), "{stage}");
        assert_eq!(directory.path().read_dir().unwrap().count(), 0);
    }
}

#[test]
fn a_sort_in_buckets_tells_how_far_it_is_and_stops_there() {
    let is_under_way =
        |now: Progress| now.stage == Stage::Sort && (1..now.total).contains(&now.done);
    let stop = move |now| match is_under_way(now) {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    };
    let builder = Builder::new().sorter(Sorter::Buckets).on_progress(stop);
    let text = Text::from_bytes(repetitive(1, 5000, b"ACGT"));
    assert!(matches!(builder.build(text.clone()), Err(Error::Cancelled)));
    let directory = tempfile::tempdir().unwrap();
    let result = builder.build_file(text, directory.path().join("a.lce"));
    assert!(matches!(result, Err(Error::Cancelled)));
    assert_eq!(directory.path().read_dir().unwrap().count(), 0);
}

#[cfg(feature = "bio")]
#[test]
fn bios_records_go_in_and_its_fm_index_takes_our_suffix_array() {
    use bio::data_structures::bwt::{Occ, bwt, less};
    use bio::data_structures::fmindex::{BackwardSearchResult, FMIndex, FMIndexable};

    let record = bio::io::fasta::Record::with_attrs("r", None, b"gccttaacattattacgccta$");
    let index = Builder::new()
        .build(Text::from_bio([&record]).unwrap())
        .unwrap();
    let (sa, alphabet) = (index.sa().unwrap(), bio::alphabets::dna::iupac_alphabet());
    let bwt = bwt(index.text().unwrap(), &sa.to_vec());
    let (less, occ) = (less(&bwt, &alphabet), Occ::new(&bwt, 3, &alphabet));
    let BackwardSearchResult::Complete(found) =
        FMIndex::new(&bwt, &less, &occ).backward_search(b"TTA".iter())
    else {
        panic!("TTA occurs");
    };
    assert_eq!(found.occ(&sa), [3, 12, 9]);
}
