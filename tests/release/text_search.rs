//! A program written against `text-search` 0.1.0. It never changes.

#![allow(
    deprecated,
    clippy::all,
    reason = "this program cannot follow later advice"
)]

#[macro_use]
mod traits;

use std::fmt::{Debug, Display};
use std::hash::Hash;

use text_index::input::Reader;
use text_index::{Builder, Text, TextIndex};
use text_search::{
    Completer, Error, Extension, Finder, Hit, Match, MatchMode, Matches, Node, Occurrences,
    Palindrome, Palindromes, Repeat, Repeats, Result, Strand, Strands, SuffixTree, Tandem, Tandems,
    Unique, UniqueSpan, dna,
};
use traits::Auto;

fn read(fasta: &[u8]) -> Text {
    Reader::new().read_from("text.fa", fasta).unwrap().text
}

/// Two records, of which the second starts at 112.
fn genome() -> TextIndex {
    Builder::new()
        .build(read(include_bytes!("data/genome.fa")))
        .unwrap()
}

/// Collects on another thread.
fn sent<T: Send>(rows: impl Iterator<Item = T> + Send) -> Vec<T> {
    std::thread::scope(|scope| scope.spawn(|| rows.collect()).join().unwrap())
}

#[test]
fn bases_and_strands() {
    const KNOWN: (bool, bool, u8) = (
        dna::is_acgt(b'A'),
        dna::is_acgt(b'N'),
        dna::complement(b'A'),
    );
    assert_eq!(KNOWN, (true, false, b'T'));
    assert_eq!(dna::reverse_complement(b"GATTN"), b"NAATC");
    assert!(dna::is_dna(b"GATTACA") && !dna::is_dna(b"the theme of the thesis"));
    assert_eq!(
        (dna::Strand::Forward.as_str(), &*Strand::Reverse.to_string()),
        ("+", "-")
    );
    assert!(
        dna::Strands::Both
            .iter()
            .clone()
            .eq([Strand::Forward, Strand::Reverse])
    );
    assert!(!Strands::Reverse.contains(Strand::Forward));
    // Neither enum may grow: callers match them with no wildcard.
    assert!(match (Strands::default(), Strand::Forward) {
        (Strands::Forward, Strand::Forward | Strand::Reverse) => true,
        (Strands::Reverse | Strands::Both, _) => false,
    });
}

#[test]
fn extensions() -> Result<()> {
    let index = genome();
    assert_eq!(Extension::new(&index).mismatches(2).length(10, 144)?, 31);
    assert_eq!(
        Extension::new(&index)
            .mismatches(1)
            .backward(true)
            .length(30, 164)?,
        23
    );
    let mut lengths = [9; 2];
    Extension::new(&index)
        .acgt_only(true)
        .length_batch(&[(90, 91), (10, 144)], &mut lengths)?;
    assert_eq!(lengths, [0, 24]);
    Ok(())
}

#[test]
fn patterns() -> Result<()> {
    let index = genome();
    let finder = Finder::new(&index)?.strands(Strands::Both)?.mismatches(1);
    let hits = finder.search("TCCGTAATC")?.hits();
    let row = |Hit {
                   start,
                   end,
                   strand,
                   mismatches,
                   ..
               }| (start, end, strand, mismatches);
    assert_eq!(
        sent(hits.map(row)),
        [(75, 84, Strand::Forward, 1), (184, 193, Strand::Reverse, 1)]
    );

    let finder = Finder::new(&index)?;
    let found = finder.search_batch(&["GAATTC", "CAG", "GGGGGG"])?;
    assert_eq!(
        sent(found.map(|found: Occurrences| found.count())),
        [2, 5, 0]
    );
    assert_eq!(finder.search(b"GAATTC")?.records(), [0, 1]);
    assert_eq!(
        finder.search(b"AT".to_vec())?.record_counts(),
        [(0, 8), (1, 14)]
    );
    assert_eq!(finder.search("AT")?.top_records(1), [(1, 14)]);
    Ok(())
}

#[test]
fn repeats() -> Result<()> {
    let index = genome();
    let row = |Repeat {
                   first,
                   second,
                   len,
                   strand,
                   ..
               }| (first, second, len, strand);
    let found = Repeats::new(16).strands(Strands::Both).find(&index)?;
    assert_eq!(
        sent(found.map(row)),
        [
            (9, 143, 25, Strand::Forward),
            (73, 178, 17, Strand::Reverse)
        ]
    );
    assert_eq!(Repeats::new(12).all_letters(true).find(&index)?.count(), 4);
    let longest = Repeats::new(1).longest(&index)?;
    assert_eq!(
        sent(longest.map(|found| (found.first_range(), found.second_range()))),
        [(9..34, 143..168)]
    );
    Ok(())
}

#[test]
fn matches() -> Result<()> {
    let (index, query) = (genome(), read(include_bytes!("data/other.fa")));
    let found = sent(
        Matches::new(20)
            .strands(Strands::Reverse)
            .find(&index, &query)?,
    );
    let row = |&Match {
                   reference,
                   query,
                   len,
                   strand,
                   ..
               }| (reference, query, len, strand);
    assert!(found.iter().map(row).eq([(114, 80, 27, Strand::Reverse)]));
    assert_eq!(
        (found[0].reference_range(), found[0].query_range()),
        (114..141, 80..107)
    );
    for (mode, count) in [
        (MatchMode::Mem, 4),
        (MatchMode::Mum, 2),
        (MatchMode::MumReference, 2),
    ] {
        assert_eq!(
            Matches::new(14).mode(mode).find(&index, &query)?.count(),
            count
        );
    }
    assert_eq!(
        Matches::new(14)
            .all_letters(true)
            .find(&index, &query)?
            .count(),
        5
    );
    assert_eq!(MatchMode::default(), MatchMode::Mem);
    Ok(())
}

#[test]
fn tandems_palindromes_and_unique_substrings() -> Result<()> {
    let index = genome();
    let runs = |tandems: Tandems| {
        let row = |Tandem {
                       start, end, period, ..
                   }| (start, end, period);
        sent(tandems.find(&index).unwrap().map(row))
    };
    assert_eq!(runs(Tandems::new(10).min_period(3)), [(53, 68, 3)]);
    assert_eq!(runs(Tandems::new(10).min_copies(6)), [(202, 214, 2)]);
    assert_eq!(
        runs(Tandems::new(10).max_period(1).all_letters(true)),
        [(90, 104, 1)]
    );

    let found = Palindromes::new(8).max_gap(3).mismatches(1).find(&index)?;
    let row = |Palindrome {
                   start,
                   end,
                   arm,
                   gap,
                   mismatches,
                   ..
               }| (start, end, arm, gap, mismatches);
    assert_eq!(
        sent(found.map(row)),
        [(118, 139, 9, 3, 0), (200, 216, 8, 0, 1)]
    );

    let index = TextIndex::from_bytes("ACGAN")?;
    let spans = |unique: Unique| {
        let row = |UniqueSpan {
                       start,
                       end,
                       unique_len,
                       ..
                   }| (start, end, unique_len);
        sent(unique.find(&index).unwrap().map(row))
    };
    assert_eq!(
        spans(Unique::new().all_letters(true)),
        [(0, 1, 2), (1, 3, 1), (3, 4, 2), (4, 5, 1)]
    );
    Ok(())
}

#[test]
fn the_suffix_tree() -> Result<()> {
    let index = TextIndex::from_bytes("banana$")?;
    // What the tree lends lasts as long as the index, and not only as long as the tree.
    let (label, positions) = {
        let tree = SuffixTree::new(&index)?;
        let node = tree.locus(b"an").unwrap();
        (tree.label(node), tree.positions(node))
    };
    assert_eq!((label, positions.len()), (&b"ana"[..], 2));
    assert_eq!(sent(positions), [3, 1]);

    let tree = SuffixTree::new(&index)?;
    let (root, ana): (Node, Node) = (tree.root(), tree.locus(&b"ana"[..]).unwrap());
    assert_eq!((ana.ranks(), ana.depth(), ana.is_leaf()), (2..4, 3, false));
    assert_eq!(tree.locus(&vec![b'n', b'n']), None);
    assert_eq!(tree.parent(ana), tree.child(root, b'a'));
    assert_eq!(tree.suffix_link(ana), tree.locus(b"na"));
    let (long, short) = (tree.leaf(1).unwrap(), tree.leaf(3).unwrap());
    assert_eq!(tree.lca(long, short), ana);
    assert_eq!(sent(tree.children(ana)), [short, long]);
    assert_eq!(sent(tree.top_down(ana)), [ana, short, long]);
    assert_eq!(sent(tree.bottom_up(ana)), [short, long, ana]);
    Ok(())
}

#[test]
fn completions() {
    let completer = Completer::new([("theme", 1), ("thesis", 5), ("other", 9)]);
    assert_eq!(
        sent(completer.complete("the")),
        [(&"thesis", &5), (&"theme", &1)]
    );
}

#[test]
fn errors() -> Result<()> {
    let prose = TextIndex::from_bytes("the theme of the thesis")?;
    assert!(matches!(
        Finder::new(&prose)?.strands(Strands::Both),
        Err(Error::NotDna)
    ));
    let index = genome();
    assert!(matches!(
        Repeats::new(0).find(&index),
        Err(Error::TooSmall {
            least: 1,
            found: 0,
            ..
        })
    ));
    let too_wide = Palindromes::new(5).max_gap(Palindromes::MAX_GAP + 1);
    assert!(matches!(
        too_wide.find(&index),
        Err(Error::TooLarge {
            most: Palindromes::MAX_GAP,
            ..
        })
    ));
    assert!(matches!(
        Error::from(text_index::Error::NeedsFullIndex),
        Error::Index(text_index::Error::NeedsFullIndex)
    ));
    for error in [
        Error::TooSmall {
            what: "the length",
            least: 1usize,
            found: 0usize,
        },
        Error::TooLarge {
            what: "the length",
            most: 1usize,
            found: 2usize,
        },
    ] {
        assert!(error.to_string().contains("the length"));
    }
    Ok(())
}

const _: fn() = || {
    implement!([Strand, Hit, Match, Repeat, Tandem]: Copy + Debug + Ord + Hash + Auto);
    implement!([Palindrome, UniqueSpan, Node, Strands, MatchMode]: Copy + Debug + Eq + Hash + Auto);
    implement!([Matches, Repeats, Tandems, Palindromes, Unique]: Copy + Debug + Auto);
    implement!([SuffixTree]: Copy + Debug + Send + Sync + Unpin);
    implement!([Extension, Finder, Occurrences]: Debug + Send + Sync + Unpin);
    implement!([Completer<String, u32>]: Clone + Debug + Auto);
    implement!([Unique]: Default);
    implement!([Strand]: Display);
    implement!([Error]: std::error::Error + Send + Sync + Unpin + 'static);
};
