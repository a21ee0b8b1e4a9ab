//! Index files as each released format version wrote them. They must open, whole, for ever: never
//! regenerate one. A new version adds files of its own.

use text_index::input::Reader;
use text_index::{Fm, Found, TextIndex, TokenIndex};

use crate::sandbox::{Sandbox, project_file};

/// Each index, with the input that it was built from.
const GOLDEN: [(&str, &str); 6] = [
    ("v1-full.lce", "dna.fa"),
    ("v1-full-wide.lce", "dna.fa"),
    ("v1-compact.lce", "dna.fa"),
    ("v1-compact-bytes.lce", "protein.fa"),
    ("v2-fm.lce", "dna.fa"),
    ("v2-fm-bytes.lce", "protein.fa"),
];

#[test]
fn golden_indexes_open_and_give_right_answers() {
    for (name, source) in GOLDEN {
        let sandbox = Sandbox::new();
        sandbox.write(name, project_file(&format!("tests/golden/{name}")));
        sandbox.run(["verify"]).ok();

        let fasta = project_file(&format!("tests/golden/{source}"));
        let text = Reader::new().read_from(source, &fasta[..]).unwrap().text;
        let letters = text.as_bytes();
        let index = TextIndex::open(sandbox.path(name)).unwrap();
        assert_eq!(index.is_compact(), name.contains("compact"));
        assert_eq!(index.records(), text.records());
        assert!(index.extract(0..index.len()) == letters, "{name}");
        for (number, record) in text.records().iter().enumerate() {
            assert!(index.records().named(record.name).eq([number]));
        }

        // Along a diagonal, each answer follows from the next.
        for distance in (0..letters.len()).step_by(50) {
            let mut expected = 0;
            for i in (0..letters.len() - distance).rev() {
                let agree = letters[i] == letters[i + distance] && letters[i] != 0;
                expected = if agree { expected + 1 } else { 0 };
                assert_eq!(index.lce(i, i + distance), expected, "{name}");
                if let Ok(by_formula) = index.lce_by_formula(i, i + distance) {
                    assert_eq!(by_formula, expected, "{name}");
                }
            }
        }
        assert_eq!(index.fm().is_some(), name.contains("fm"));
        if let Some(fm) = index.fm() {
            check_fm(fm, letters);
        }
        if let Ok(sa) = index.sa() {
            assert!(sa.iter().map(|i| &letters[i..]).is_sorted(), "{name}");
            assert!(
                sa.iter()
                    .map(|i| index.rank().unwrap().get(i))
                    .eq(0..index.len()),
                "{name}"
            );
        }
    }
}

fn check_fm(fm: Fm<'_>, letters: &[u8]) {
    let mut sa: Vec<_> = (0..letters.len()).collect();
    fm.locate(&mut sa);
    assert!(sa.iter().map(|&i| &letters[i..]).is_sorted());
    let mut ranks = sa.clone();
    fm.rank(&mut ranks);
    assert!(ranks.into_iter().eq(0..letters.len()));

    let lcp = |&rank: &usize| {
        let pairs = letters[sa[rank - 1]..].iter().zip(&letters[sa[rank]..]);
        pairs.take_while(|&(a, b)| a == b && *a != 0).count()
    };
    for start in (1..letters.len()).step_by(37) {
        for end in [start + 9, start + 700].map(|end| end.min(letters.len())) {
            assert_eq!(fm.lcp_argmin(start..end), (start..end).min_by_key(lcp));
            let (pattern, mut found) = (&letters[start..end], [Found::default()]);
            fm.search(&[pattern], &mut found);
            let places = letters.windows(pattern.len());
            assert_eq!(found[0].count(), places.filter(|&at| at == pattern).count());
        }
    }
}

#[test]
fn golden_indexes_of_tokens_open_and_give_right_answers() {
    let bytes = project_file("tests/golden/dna.fa");
    for (name, width) in [("v2-tokens-16.lce", 2), ("v2-tokens-32.lce", 4)] {
        let sandbox = Sandbox::new();
        sandbox.write(name, project_file(&format!("tests/golden/{name}")));
        sandbox.run(["verify"]).ok();

        let value = |bytes: &[u8]| bytes.iter().rfold(0, |sum, &it| sum << 8 | u32::from(it));
        let tokens = Vec::from_iter(bytes[..1000].chunks(width).map(value));
        let index = TokenIndex::open(sandbox.path(name)).unwrap();
        assert_eq!(index.extract(0..index.len()), tokens);
        assert!(index.sa().iter().map(|i| &tokens[i..]).is_sorted());
        for (i, ngram) in tokens.windows(2).enumerate() {
            let copies = tokens.windows(2).filter(|&other| other == ngram);
            assert_eq!(index.count(ngram), copies.count(), "{name}");
            for j in 0..tokens.len() {
                let pairs = tokens[i..].iter().zip(&tokens[j..]);
                assert_eq!(index.lce(i, j), pairs.take_while(|(a, b)| a == b).count());
            }
        }
    }
}
