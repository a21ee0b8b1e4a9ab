use std::fs;

use fastrand::Rng;
use text_index::bounded::Plan;
use text_index::{Builder, Error, Fm, Found, IndexKind, Text, TextIndex};

use crate::texts;

fn builder() -> Builder {
    Builder::new().kind(IndexKind::Fm)
}

/// Substrings of the text, half of them with a letter changed, and some that overhang its ends.
fn patterns(letters: &[u8], rng: &mut Rng) -> Vec<Vec<u8>> {
    let len = letters.len();
    let mut patterns = vec![vec![], letters.to_vec(), b"?".to_vec()];
    patterns.push([b"A", letters].concat());
    patterns.push([&letters[len / 2..], b"A"].concat());
    for k in 0..(4 * len).min(1500) {
        let start = rng.usize(..len);
        let longest = [3, 20, 60, 2000][k / 2 % 4];
        let mut pattern = letters[start..len.min(start + rng.usize(1..=longest))].to_vec();
        if k % 2 == 1 {
            let at = rng.usize(..pattern.len());
            // A letter may differ from a base in bits that its code leaves out.
            pattern[at] = [letters[rng.usize(..len)], pattern[at] ^ 1 << rng.u8(..8)][k % 3 / 2];
        }
        patterns.push(pattern);
    }
    patterns
}

fn check_arrays(name: &str, fm: Fm, letters: &[u8], sa: &[usize], rank: &[usize]) {
    let mut values: Vec<_> = (0..letters.len()).collect();
    fm.locate(&mut values);
    assert!(values == sa, "{name}");
    let mut values: Vec<_> = (0..letters.len()).collect();
    fm.rank(&mut values);
    assert!(values == rank, "{name}");
    let mut positions: Vec<_> = (0..letters.len())
        .rev()
        .step_by(1 + sa.len() / 999)
        .collect();
    let expected: Vec<_> = positions.iter().map(|&at| rank[at]).collect();
    fm.rank(&mut positions);
    assert!(positions == expected, "{name}");
    for (r, &at) in sa.iter().enumerate().step_by(1 + sa.len() / 9999) {
        let before = at.checked_sub(1).map(|at| (letters[at], rank[at]));
        assert_eq!(fm.letter_before(r), before, "{name}");
        assert_eq!(fm.rank_after(r), rank.get(at + 1).copied(), "{name}");
    }
}

fn check_searches(name: &str, fm: Fm, letters: &[u8], sa: &[usize], rng: &mut Rng) {
    let ranks_of = |pattern: &[u8]| {
        let start = sa.partition_point(|&at| &letters[at..] < pattern);
        let count = sa[start..].partition_point(|&at| letters[at..].starts_with(pattern));
        if count == 0 {
            0..0
        } else {
            start..start + count
        }
    };
    let patterns = patterns(letters, rng);
    let mut found = vec![Found::At(usize::MAX); patterns.len()];
    // The first few come before the word table is made.
    fm.search(&patterns[..3], &mut found[..3]);
    fm.search(&patterns[3..], &mut found[3..]);
    for (pattern, found) in patterns.iter().zip(found) {
        let expected = ranks_of(pattern);
        match found {
            Found::Ranks(ranks) => assert_eq!(ranks, expected, "{name}: {pattern:?}"),
            Found::At(at) => assert_eq!(sa[expected.clone()], [at], "{name}: {pattern:?}"),
        }
        let (Some((&last, rest)), ..=20) = (pattern.split_last(), pattern.len()) else {
            continue;
        };
        let stepped = rest
            .iter()
            .rfold(fm.start(last), |ranks, &letter| fm.step(ranks, letter));
        assert!(stepped.eq(expected.clone()), "{name}: {pattern:?}");
    }
}

/// Everything that an fm index answers, against the arrays of a full one.
fn check(name: &str, index: &TextIndex, text: Text) {
    let (rng, len) = (&mut Rng::with_seed(1), text.len());
    let full = Builder::new().build(text).unwrap();
    let (fm, letters) = (index.fm().unwrap(), full.text().unwrap());
    let sa = full.sa().unwrap().to_vec();
    assert!(index.text().unwrap() == letters, "{name}");
    check_arrays(name, fm, letters, &sa, &full.rank().unwrap().to_vec());
    check_searches(name, fm, letters, &sa, rng);
    for k in 0..(len * len).min(5000) {
        let start = rng.usize(..len);
        let end = len.min(start + rng.usize(..=[4, 70, 1500, len][k % 4]));
        let expected = full.lcp().unwrap().argmin(start..end);
        assert_eq!(
            fm.lcp_argmin(start..end),
            expected,
            "{name}: {start}..{end}"
        );
        assert_eq!(index.lce(start, end % len), full.lce(start, end % len));
    }
}

#[test]
fn every_tiny_text() {
    for text in texts::all(b"AT|N", 5).chain(texts::all(b"\0x\xff", 4)) {
        let name = format!("{:?}", text.as_bytes());
        check(&name, &builder().build(text.clone()).unwrap(), text);
    }
}

#[test]
fn texts_that_end_about_a_line_or_a_block() {
    let rng = &mut Rng::with_seed(2);
    for len in [64, 128, 192, 512, 1024, 1 << 16] {
        for (len, alphabet) in (len - 1..=len + 1).flat_map(|n| [(n, "ACGT"), (n, "abcdefgh")]) {
            let text = Text::from_bytes(texts::random(rng, alphabet.as_bytes(), len));
            check(
                &format!("{len} of {alphabet}"),
                &builder().build(text.clone()).unwrap(),
                text,
            );
        }
    }
}

/// They are long enough for several groups of lines, and for several parts of the stream.
#[test]
fn hard_texts_saved_and_opened() {
    let directory = tempfile::tempdir().unwrap();
    for (name, text) in texts::hard(140_000) {
        let path = directory.path().join(name);
        check(
            name,
            &builder().build_file(text.clone(), path).unwrap(),
            text,
        );
    }
}

#[test]
fn letters_of_very_uneven_frequency() {
    let mut letters: Vec<_> = (0..60u8)
        .flat_map(|letter| vec![letter; 1 << (letter / 4)])
        .collect();
    Rng::with_seed(3).shuffle(&mut letters);
    let text = Text::from_bytes(letters);
    check("uneven", &builder().build(text.clone()).unwrap(), text);
}

#[test]
fn wide_arrays_give_the_same_answers() {
    let text = texts::strains(&mut Rng::with_seed(4), 5, 4000);
    let index = builder().lower_thresholds(0, 0).build(text.clone());
    check("wide", &index.unwrap(), text);
}

#[test]
fn the_file_depends_on_neither_buckets_nor_threads_nor_a_plan() {
    let directory = tempfile::tempdir().unwrap();
    let text = texts::strains(&mut Rng::with_seed(5), 6, 9000);
    let file = |builder: Builder| {
        let path = directory.path().join("index");
        builder.build_file(text.clone(), &path).unwrap();
        fs::read(path).unwrap()
    };
    let expected = file(builder().threads(1));
    assert_eq!(expected[8], 2, "the format version");
    assert!(file(builder().force_buckets(7).threads(3)) == expected);

    let (work, path) = (
        directory.path().join("work"),
        directory.path().join("assembled"),
    );
    let plan = Plan::create(text.clone(), &work, 3, &Builder::new()).unwrap();
    (0..3).for_each(|bucket| plan.sort_bucket(bucket, &Builder::new()).unwrap());
    plan.assemble(&path, &builder()).unwrap();
    assert!(fs::read(&path).unwrap() == expected);

    let mut bucket = fs::read(work.join("bucket-00001")).unwrap();
    bucket[..4].fill(0xff);
    fs::write(work.join("bucket-00001"), bucket).unwrap();
    let assembled = plan.assemble(&path, &builder());
    assert!(matches!(assembled, Err(Error::DamagedWorkFile { .. })));
}

#[test]
fn it_streams_the_arrays_that_it_cannot_lend() {
    let text = texts::strains(&mut Rng::with_seed(6), 3, 2000);
    let full = Builder::new().build(text.clone()).unwrap();
    let index = builder().build(text).unwrap();
    assert!(full.fm().is_none() && !index.is_compact());
    assert!(matches!(index.sa(), Err(Error::NeedsWholeArrays)));
    assert!(matches!(index.lcp(), Err(Error::NeedsWholeArrays)));
    let (mut sa, mut lcp) = (Vec::new(), Vec::new());
    let streamed = Builder::new().for_each_sorted(&index, |sorted| {
        sa.extend(sorted.positions);
        lcp.extend(sorted.lcp);
        Ok(())
    });
    streamed.unwrap();
    assert!(sa == full.sa().unwrap().to_vec() && lcp == full.lcp().unwrap().values().to_vec());
}

#[test]
#[should_panic(expected = "3 is out of range for a text of length 3")]
fn a_rank_past_the_end_is_refused() {
    let index = builder().build(Text::from_bytes("ACG")).unwrap();
    index.fm().unwrap().locate(&mut [0, 3]);
}
