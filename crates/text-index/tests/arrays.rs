//! The textbook arrays against their definitions.

use std::collections::HashSet;
use std::ops::Range;

use fastrand::Rng;
use text_index::arrays::{self, Integer, Sequence};
use text_index::{Builder, Error, IndexKind, Text};

/// Every text of up to `longest` letters below `letters`.
fn every_text(letters: usize, longest: u32) -> impl Iterator<Item = Vec<u8>> {
    (0..=longest).flat_map(move |len| {
        let spell =
            move |code: usize| (0..len).map(move |k| (code / letters.pow(k) % letters) as u8);
        (0..letters.pow(len)).map(move |code| spell(code).collect())
    })
}

/// Letters of `alphabet`, with many copies of what came before.
fn repetitive<T: Copy>(random: &mut Rng, alphabet: &[T], len: usize) -> Vec<T> {
    let mut text = Vec::new();
    while text.len() < len {
        let from = random.usize(..=text.len());
        match random.u8(..12) {
            0 => text.extend_from_within(from..text.len().min(from + random.usize(..90))),
            _ => text.push(alphabet[random.usize(..alphabet.len())]),
        }
    }
    text
}

fn one_thread(test: impl FnOnce() + Send) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
    pool.unwrap().install(test);
}

/// Checks all but the BWT. `text` sorts as the joined text does.
fn check<T: Integer>(sequence: &(impl Sequence + ?Sized), text: &[T], records: &[Range<usize>]) {
    let positions = || 0..text.len();
    let rest = |i: usize| &text[i..records.iter().find(|record| i <= record.end).unwrap().end];
    let lce = |i, j| {
        rest(i)
            .iter()
            .zip(rest(j))
            .take_while(|(a, b)| a == b)
            .count()
    };
    let mut sa: Vec<_> = positions().collect();
    sa.sort_by_key(|&i| &text[i..]);
    let mut rank: Vec<_> = positions().collect();
    rank.sort_by_key(|&r| sa[r]);
    let lcp: Vec<_> = positions()
        .map(|r| if r == 0 { 0 } else { lce(sa[r - 1], sa[r]) })
        .collect();
    let apart = [
        arrays::suffix_array(sequence),
        arrays::rank_array(sequence),
        arrays::lcp_array(sequence),
    ];
    let expected = [sa, rank, lcp];
    assert_eq!(
        apart.map(|array| array.unwrap().to_vec()),
        expected,
        "{text:?}"
    );
    assert_eq!(
        arrays::sa_rank_lcp(sequence)
            .unwrap()
            .map(|array| array.to_vec()),
        expected
    );

    let lpf: Vec<_> = positions()
        .map(|i| (0..i).map(|j| lce(i, j)).max().unwrap_or(0))
        .collect();
    assert_eq!(
        arrays::longest_previous_factors(sequence).unwrap().to_vec(),
        lpf,
        "{text:?}"
    );
    let mut parsed = Vec::new();
    for factor in arrays::lz77(sequence).unwrap() {
        assert!(factor.source.is_none_or(|source| source < factor.start));
        assert_eq!(
            factor.source.map(|source| lce(source, factor.start)),
            Some(lpf[factor.start]).filter(|&len| len > 0)
        );
        assert_eq!(factor.len, lpf[factor.start].max(1));
        parsed.extend(factor.start..factor.start + factor.len);
    }
    assert!(
        parsed.into_iter().eq(records.iter().cloned().flatten()),
        "{text:?}"
    );

    if text.len() < 150 {
        let is_lyndon = |word: &[T]| (1..word.len()).all(|k| word < &word[k..]);
        let longest = |i| {
            (1..=rest(i).len())
                .rfind(|&len| is_lyndon(&rest(i)[..len]))
                .unwrap_or(0)
        };
        let lyndon: Vec<_> = positions().map(longest).collect();
        assert_eq!(
            arrays::lyndon_array(sequence).unwrap().to_vec(),
            lyndon,
            "{text:?}"
        );
        let words = positions().flat_map(|i| (1..=rest(i).len()).map(move |len| &text[i..i + len]));
        let words: HashSet<&[u8]> = words.map(bytemuck::cast_slice).collect();
        assert_eq!(
            arrays::distinct_substrings(sequence).unwrap(),
            words.len() as u128
        );
    }
}

fn check_bwt<T: Integer>(sequence: &(impl Sequence<Letter = T> + ?Sized), text: &[T]) {
    let mut rows: Vec<_> = (0..=text.len()).collect();
    rows.sort_by_key(|&start| &text[start..]);
    let expected = arrays::Bwt {
        primary: rows.iter().position(|&start| start == 0).unwrap(),
        letters: rows
            .iter()
            .filter_map(|&start| text[..start].last().copied())
            .collect(),
    };
    assert!(arrays::bwt(sequence).unwrap() == expected, "{text:?}");
    assert!(arrays::inverse_bwt(expected.primary, &expected.letters).unwrap() == text);
}

fn check_slice<T: Integer>(text: &[T]) {
    check(text, text, std::slice::from_ref(&(0..text.len())));
    check_bwt(text, text);
    let twice = [text, text].concat();
    let least = (0..text.len()).min_by_key(|&start| &twice[start..][..text.len()]);
    assert_eq!(arrays::least_rotation(text), least.unwrap_or(0), "{text:?}");
}

#[test]
fn of_every_tiny_slice() {
    one_thread(|| {
        every_text(3, 6)
            .chain(every_text(2, 9))
            .for_each(|text| check_slice(&text))
    });
}

#[test]
fn of_integers_of_every_width_and_spread() {
    let mut random = Rng::with_seed(1);
    one_thread(|| {
        for len in [40, 120, 700] {
            let dense: Vec<i32> = (-200..200).collect();
            let sparse: Vec<u64> = (0..600).map(|_| random.u64(..)).collect();
            check_slice(&repetitive(&mut random, &[i8::MIN, -1, 0, i8::MAX], len));
            check_slice(&repetitive(&mut random, &[0, 1, 256, u16::MAX], len));
            check_slice(&repetitive(&mut random, &[i64::MIN, -1, 0, i64::MAX], len));
            check_slice(&repetitive(&mut random, &dense, len));
            check_slice(&repetitive(&mut random, &sparse, len));
            check_slice(&repetitive(&mut random, b"ab", len / 5).repeat(3));
        }
    });
}

#[test]
fn of_an_index_of_every_kind() {
    let mut random = Rng::with_seed(2);
    let random_texts = (0..30).map(|k| repetitive(&mut random, &[1, 1, 1, 2, 2, 2, 3, 0], 5 * k));
    let mut builders: Vec<_> = IndexKind::ALL
        .iter()
        .map(|&kind| Builder::new().kind(kind))
        .collect();
    builders.push(Builder::new().lower_thresholds(0, 0));
    one_thread(|| {
        for (joined, builder) in every_text(3, 4)
            .chain(random_texts)
            .zip(builders.iter().cycle())
        {
            let text =
                Text::from_records(joined.split(|&letter| letter == 0).map(|it| ("", it))).unwrap();
            let records: Vec<_> = text.records().iter().map(|record| record.range()).collect();
            let index = builder.build(text).unwrap();
            check(&index, &joined, &records);
            check_bwt(&index, &joined);
        }
    });
}

/// Long enough for several pieces and many walks, with more than 2^16 different integers.
#[test]
fn of_a_long_slice() {
    let alphabet: Vec<u32> = (0..1 << 20).collect();
    let text = repetitive(&mut Rng::with_seed(3), &alphabet, 400_000);
    assert!(text.iter().collect::<HashSet<_>>().len() > 1 << 16);
    check_bwt(&text, &text);

    // Crochemore and Ilie's way, from the LCP array.
    let [sa, _, lcp] = arrays::sa_rank_lcp(&text)
        .unwrap()
        .map(|array| array.to_vec());
    let (mut lpf, mut stack) = (vec![0; text.len()], Vec::<(usize, usize)>::new());
    for (start, mut common) in sa.into_iter().zip(lcp).chain([(0, 0)]) {
        while let Some((top, before)) = stack.pop_if(|(top, _)| *top > start) {
            lpf[top] = before.max(common);
            common = before.min(common);
        }
        stack.push((start, common));
    }
    assert!(arrays::longest_previous_factors(&text).unwrap().to_vec() == lpf);
}

/// Long enough for the bucket sorter, which takes bytes alone.
#[test]
fn of_a_long_slice_of_bytes() {
    let mut random = Rng::with_seed(4);
    let bytes: Vec<u8> = (0..1 << 20).map(|_| random.u8(120..140)).collect();
    let wide: Vec<u16> = bytes.iter().map(|&byte| byte.into()).collect();
    let signed: Vec<i8> = bytes.iter().map(|&byte| (byte ^ 0x80) as i8).collect();
    let expected = arrays::sa_rank_lcp(&wide)
        .unwrap()
        .map(|array| array.to_vec());
    assert!(
        arrays::sa_rank_lcp(&bytes)
            .unwrap()
            .map(|array| array.to_vec())
            == expected
    );
    assert!(arrays::suffix_array(&bytes).unwrap().to_vec() == expected[0]);
    assert!(arrays::suffix_array(&signed).unwrap().to_vec() == expected[0]);
}

#[test]
fn only_a_transform_is_inverted() {
    one_thread(|| {
        let mut inverted = 0;
        for letters in every_text(2, 7) {
            for primary in 0..letters.len() + 2 {
                match arrays::inverse_bwt(primary, &letters) {
                    Ok(text) => {
                        let letters = letters.clone();
                        assert_eq!(
                            arrays::bwt(&text).unwrap(),
                            arrays::Bwt { primary, letters }
                        );
                        inverted += 1;
                    }
                    Err(error) => assert!(matches!(error, Error::NotABwt)),
                }
            }
        }
        assert_eq!(inverted, every_text(2, 7).count());
    });
}
