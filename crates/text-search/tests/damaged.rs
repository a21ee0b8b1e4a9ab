//! A damaged index may give wrong answers, but no search may panic or hang on it.

use std::fs;

use fastrand::Rng;
use text_index::{Builder, IndexKind, Text, TextIndex};
use text_search::{
    Extension, Finder, MatchMode, Matches, Palindromes, Repeats, Strands, SuffixTree, Tandems,
    Unique,
};

fn search_everything(
    index: &TextIndex,
    patterns: &[&str],
    rng: &mut Rng,
) -> text_search::Result<()> {
    let query = Text::from_bytes(patterns.concat());
    for (min_len, mode) in [
        (50, MatchMode::Mem),
        (50, MatchMode::Mum),
        (9, MatchMode::Mum),
    ] {
        let matches = Matches::new(min_len).mode(mode).strands(Strands::Both);
        assert!(
            matches
                .find(index, &query)?
                .all(|it| it.reference < index.len())
        );
        let repeats = Repeats::new(min_len).strands(Strands::Both);
        assert!(
            repeats
                .find(index)?
                .take(10_000)
                .all(|it| it.second < index.len())
        );
    }

    for mismatches in [0, 1] {
        let extension = Extension::new(index).mismatches(mismatches);
        let extension = extension.backward(rng.bool()).acgt_only(rng.bool());
        for _ in 0..100 {
            let (i, j) = (rng.usize(..index.len()), rng.usize(..index.len()));
            assert!(extension.length(i, j)? <= index.len());
        }

        let finder = Finder::new(index)?.mismatches(mismatches);
        let finder = finder.strands(Strands::Both)?;
        for (pattern, found) in patterns.iter().zip(finder.search_batch(patterns)?) {
            assert!(found.hits().all(|hit| hit.start < index.len()));
            assert!(finder.search(pattern)?.records().len() <= index.records().len());
            assert!(finder.search(pattern)?.top_records(2).len() <= 2);
        }
    }

    let tree = SuffixTree::new(index)?;
    assert!(tree.bottom_up(tree.root()).count() <= 2 * index.len());
    for (number, node) in tree.top_down(tree.root()).enumerate() {
        assert!(number <= 2 * index.len());
        let leaf = tree.leaf(rng.usize(..index.len()));
        let others = [
            tree.parent(node),
            tree.suffix_link(node),
            tree.child(node, b'A'),
            leaf.map(|leaf| tree.lca(leaf, node)),
        ];
        for other in others.into_iter().flatten() {
            assert!(tree.label(other).len() <= other.depth());
        }
    }

    let (tandems, palindromes) = (
        Tandems::new(2),
        Palindromes::new(3).max_gap(4).mismatches(1),
    );
    assert!(tandems.find(index)?.all(|it| it.end <= index.len()));
    // On an fm index this verifies the file first.
    if let Ok(mut spans) = Unique::new().find(index) {
        assert!(spans.all(|it| it.end <= index.len()));
    }
    assert!(palindromes.find(index)?.all(|it| it.end <= index.len()));
    Ok(())
}

#[test]
fn every_search_ends_whatever_a_full_index_holds() {
    search_damaged(IndexKind::Full);
}

#[test]
fn every_search_ends_whatever_an_fm_index_holds() {
    search_damaged(IndexKind::Fm);
}

fn search_damaged(kind: IndexKind) {
    let mut rng = Rng::with_seed(5);
    let random: String = (0..700)
        .map(|_| ['A', 'C', 'G', 'T'][rng.usize(..4)])
        .collect();
    let periodic = "AT".repeat(400);
    let patterns = ["A", "T", "AT", "TA", &random[..12], &periodic[..600]];
    let records = [
        ("a", &random[..]),
        ("b", ""),
        ("c", &periodic),
        ("d", &random[..300]),
    ];

    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("damaged.lce");
    let index = Builder::new()
        .kind(kind)
        .build(Text::from_records(records).unwrap());
    index.unwrap().save(&path).unwrap();
    let sound = fs::read(&path).unwrap();

    let mut searched = 0;
    for _ in 0..150 {
        let mut bytes = sound.clone();
        let words = bytes.as_chunks_mut::<4>().0;
        // The small sections are at the two ends, past the header.
        let start = match rng.u8(..4) {
            0 => rng.usize(100..250),
            1 => words.len() - rng.usize(1..100),
            _ => rng.usize(100..words.len()),
        };
        let (len, rarity, kind) = (1 << rng.u8(..13), rng.u8(1..4), rng.usize(..4));
        for word in words[start..].iter_mut().take(len) {
            if rng.u8(..rarity) == 0 {
                *word = [0, u32::MAX, rng.u32(..2000), rng.u32(..)][kind].to_le_bytes();
            }
        }
        fs::write(&path, bytes).unwrap();
        if let Ok(index) = TextIndex::open(&path) {
            searched += usize::from(search_everything(&index, &patterns, &mut rng).is_ok());
        }
    }
    assert!(
        searched > 30,
        "only {searched} damaged indexes were searched"
    );
}
