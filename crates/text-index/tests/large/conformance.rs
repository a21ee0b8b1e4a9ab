//! What every kind of index must do, by whichever sorter it was built and however it was opened.

use fastrand::Rng;
use text_index::{Builder, Error, IndexKind, Sorter, Text, TextIndex};

use crate::texts;

/// The answers, by brute force.
struct Oracle {
    sa: Vec<usize>,
    lcp: Vec<usize>,
    pairs: Vec<(usize, usize)>,
    lengths: Vec<usize>,
}

impl Oracle {
    fn new(text: &Text) -> Self {
        let (letters, is_separated) = (text.as_bytes(), text.records().len() > 1);
        let lce = |&(i, j): &(usize, usize)| {
            let pairs = letters[i..].iter().zip(&letters[j..]);
            pairs
                .take_while(|&(a, b)| a == b && !(is_separated && *a == 0))
                .count()
        };
        let mut sa: Vec<_> = (0..letters.len()).collect();
        sa.sort_by_key(|&i| &letters[i..]);
        let neighbours: Vec<_> = sa.windows(2).map(|pair| (pair[0], pair[1])).collect();
        let lcp = sa
            .first()
            .map(|_| 0)
            .into_iter()
            .chain(neighbours.iter().map(lce))
            .collect();

        // A batch meets stretches of short, middling and long matches, each with a few of the rest.
        let mut rng = Rng::with_seed(1);
        let random = sa.iter().map(|&i| (i, sa[rng.usize(..sa.len())]));
        let mut pairs: Vec<_> = random
            .chain(neighbours)
            .chain(sa.iter().take(9).map(|&i| (i, i)))
            .collect();
        pairs.sort_by_cached_key(lce);
        for _ in 0..pairs.len() / 20 {
            let [a, b] = [(); 2].map(|()| rng.usize(..pairs.len()));
            pairs.swap(a, b);
        }
        let lengths = pairs.iter().map(lce).collect();
        Self {
            sa,
            lcp,
            pairs,
            lengths,
        }
    }

    fn check(&self, name: &str, index: &TextIndex, text: &Text) {
        assert_eq!(index.records(), text.records(), "{name}");
        assert!(index.extract(0..index.len()) == text.as_bytes(), "{name}");
        let singly = self.pairs.iter().map(|&(i, j)| index.lce(i, j));
        assert!(singly.eq(self.lengths.iter().copied()), "{name}");
        let mut lengths = vec![usize::MAX; self.pairs.len()];
        index.lce_batch(&self.pairs, &mut lengths);
        assert!(lengths == self.lengths, "{name}");
        assert!(matches!(
            index.try_lce(0, index.len()),
            Err(Error::OutOfRange { .. })
        ));

        let (mut sa, mut lcp) = (Vec::new(), Vec::new());
        let streamed = Builder::new().for_each_sorted(index, |sorted| {
            assert_eq!(sorted.first_rank, sa.len(), "{name}");
            sa.extend(sorted.positions);
            lcp.extend(sorted.lcp);
            Ok(())
        });
        streamed.unwrap();
        assert!(sa == self.sa && lcp == self.lcp, "{name}");
        match index.rank() {
            Ok(rank) => assert!(sa.iter().map(|&i| rank.get(i)).eq(0..sa.len()), "{name}"),
            Err(_) => assert_ne!(index.kind(), IndexKind::Full),
        }
    }
}

/// A builder for each kind and, where the sorter matters, for each sorter.
fn builders() -> Vec<(String, IndexKind, Builder)> {
    let with_sorters = |&kind: &IndexKind| {
        let sorters = if kind == IndexKind::Full {
            Sorter::ALL
        } else {
            &Sorter::ALL[..1]
        };
        let builder = move |&sorter| {
            (
                format!("{kind}, {sorter}"),
                kind,
                Builder::new().kind(kind).sorter(sorter),
            )
        };
        sorters.iter().map(builder)
    };
    IndexKind::ALL.iter().flat_map(with_sorters).collect()
}

#[test]
fn every_tiny_text() {
    let builders = builders();
    for text in texts::all(b"AN|", 5) {
        let oracle = Oracle::new(&text);
        for (name, _, builder) in &builders {
            let name = format!("{name}: {:?}", text.as_bytes());
            oracle.check(&name, &builder.build(text.clone()).unwrap(), &text);
        }
    }
}

#[test]
fn hard_texts_in_memory_in_a_file_and_from_its_bytes() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("index.lce");
    for (text_name, text) in texts::hard(3000) {
        let oracle = Oracle::new(&text);
        for (name, kind, builder) in builders() {
            let built = builder.build(text.clone()).unwrap();
            built.save(&path).unwrap();
            let saved = std::fs::read(&path).unwrap();
            let mapped = builder.build_file(text.clone(), &path).unwrap();
            assert!(
                std::fs::read(&path).unwrap() == saved,
                "{name}: {text_name}"
            );
            assert_eq!(
                mapped.file().unwrap().version(),
                if kind == IndexKind::Fm { 2 } else { 1 }
            );
            for index in [built, mapped, TextIndex::open_bytes(saved).unwrap()] {
                assert_eq!(index.kind(), kind);
                oracle.check(&format!("{name}: {text_name}"), &index, &text);
            }
        }
    }
}

/// The shipped sizes: bins past the cache, several parts and pieces, and a choice to make.
#[test]
fn long_texts_give_one_file_whatever_the_sorter() {
    let directory = tempfile::tempdir().unwrap();
    let rng = &mut Rng::with_seed(1);
    let genome = [
        texts::random(rng, b"ACGT", 800_000),
        vec![b'N'; 150_000],
        b"AT".repeat(140_000),
    ];
    let protein = texts::random(rng, b"ACDE", 600_000);
    for text in [texts::records(genome), Text::from_bytes(protein)] {
        let file = |sorter| {
            let path = directory.path().join("index.lce");
            Builder::new()
                .sorter(sorter)
                .build_file(text.clone(), &path)
                .unwrap();
            std::fs::read(path).unwrap()
        };
        let expected = file(Sorter::Libsais);
        assert!(file(Sorter::Buckets) == expected && file(Sorter::Auto) == expected);
    }
}

#[test]
fn bytes_that_are_not_aligned_open_too() {
    struct Shifted(Vec<u8>);
    impl AsRef<[u8]> for Shifted {
        fn as_ref(&self) -> &[u8] {
            &self.0[1..]
        }
    }
    let file = tempfile::NamedTempFile::new().unwrap();
    TextIndex::from_bytes("banana")
        .unwrap()
        .save(file.path())
        .unwrap();
    let bytes = [vec![0], std::fs::read(file.path()).unwrap()].concat();
    let index = TextIndex::open_bytes(Shifted(bytes)).unwrap();
    assert_eq!(
        index.sa().unwrap().into_iter().rev().collect::<Vec<_>>(),
        [2, 4, 0, 1, 3, 5]
    );
    assert_eq!(
        index
            .records()
            .into_iter()
            .map(|record| record.len)
            .collect::<Vec<_>>(),
        [6]
    );
}

#[test]
fn kinds_and_sorters_are_parsed_from_their_names() {
    for &kind in IndexKind::ALL {
        assert_eq!(kind.to_string().parse(), Ok(kind));
    }
    for &sorter in Sorter::ALL {
        assert_eq!(sorter.to_string().parse(), Ok(sorter));
    }
    let message = "quick".parse::<Sorter>().unwrap_err().to_string();
    assert!(
        message.contains("quick") && message.contains("libsais"),
        "{message}"
    );
}
