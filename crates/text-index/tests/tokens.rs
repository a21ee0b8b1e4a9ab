//! `TokenIndex` against brute force, on sound files and damaged ones, and the files that it reads.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;

use fastrand::Rng;
use text_index::input::{TokenFormat, read_tokens};
use text_index::{Builder, Error, FormatError, IndexKind, TextIndex, TokenIndex, Tokens, arrays};

const ALPHABETS: [&[u32]; 5] = [
    &[0],
    &[0, 1, 2],
    &[0, 1, 256, 65_535],
    &[1, 3, 65_536],
    &[0, 1 << 16, u32::MAX - 1, u32::MAX],
];

fn documents(random: &mut Rng, alphabet: &[u32], longest: usize) -> Vec<Vec<u32>> {
    let mut documents = vec![Vec::new()];
    for _ in 0..random.usize(..5) {
        let mut document = documents[random.usize(..documents.len())].clone();
        document.truncate(random.usize(..2 * longest));
        document
            .extend((0..random.usize(..longest)).map(|_| alphabet[random.usize(..alphabet.len())]));
        documents.push(document);
    }
    documents.split_off(usize::from(documents.len() > 1 && random.bool()))
}

fn check(index: &TokenIndex, documents: &[Vec<u32>], random: &mut Rng) {
    let documents = documents
        .iter()
        .map(|document| document.iter().copied().map(Some).collect());
    let text = documents.collect::<Vec<Vec<_>>>().join(&None);
    let lce = |i: usize, j: usize| {
        text[i..]
            .iter()
            .zip(&text[j..])
            .take_while(|(a, b)| a == b && a.is_some())
            .count()
    };
    assert!(
        index
            .extract(0..index.len())
            .into_iter()
            .eq(text.iter().map(|token| token.unwrap_or(0)))
    );

    let (sa, rank, lcp) = (index.sa().to_vec(), index.rank(), index.lcp());
    assert!(
        sa.iter()
            .map(|&position| rank.get(position))
            .eq(0..text.len())
    );
    for (r, pair) in sa.windows(2).enumerate() {
        assert!(text[pair[0]..] < text[pair[1]..]);
        assert_eq!(lcp.get(r + 1), lce(pair[0], pair[1]));
    }
    let some = 0..text.len().min(300);
    let pairs: Vec<_> = some
        .map(|k| (sa[k], sa[(k + random.usize(..9).pow(3)) % sa.len()]))
        .collect();
    let mut lengths = vec![0; pairs.len()];
    index.try_lce_batch(&pairs, &mut lengths).unwrap();
    for (&(i, j), length) in pairs.iter().zip(lengths) {
        assert_eq!((index.lce(i, j), length), (lce(i, j), lce(i, j)));
    }
    assert!(index.try_lce_batch(&[(0, text.len())], &mut [0]).is_err());

    // Some cross a separator or end in a token that does not occur.
    let ngram = |_| {
        let tokens = text[random.usize(..=text.len())..]
            .iter()
            .take(random.usize(..6));
        let extra = random
            .choice([0, 1, 2, 3, 65_535, 65_536, u32::MAX])
            .filter(|_| random.u8(..4) == 0);
        tokens
            .map(|token| token.unwrap_or(0))
            .chain(extra)
            .collect()
    };
    let ngrams: Vec<Vec<u32>> = (0..70).map(ngram).collect();
    let mut counts = vec![0; ngrams.len()];
    index.count_batch(&ngrams, &mut counts);
    for (ngram, count) in ngrams.iter().zip(counts) {
        let wanted: Vec<_> = ngram.iter().copied().map(Some).collect();
        let starts =
            (0..text.len()).filter(|&i| text[i].is_some() && text[i..].starts_with(&wanted));
        let (starts, mut next): (Vec<_>, _) = (starts.collect(), BTreeMap::new());
        for token in starts
            .iter()
            .filter_map(|start| *text.get(start + ngram.len())?)
        {
            *next.entry(token).or_insert(0) += 1;
        }
        assert_eq!(
            (index.count(ngram), count),
            (starts.len(), starts.len()),
            "{ngram:?}"
        );
        assert_eq!(index.find(ngram), starts);
        assert!(index.next_counts(ngram).into_iter().eq(next));
    }
}

#[test]
fn answers_equal_brute_force_in_every_width() {
    let (directory, mut random) = (tempfile::tempdir().unwrap(), Rng::with_seed(1));
    let path = directory.path().join("tokens.lce");
    for round in 0..150 {
        let documents = documents(&mut random, ALPHABETS[round % 5], [3, 20, 150][round % 3]);
        let builder = match round % 4 {
            0 => Builder::new().lower_thresholds(0, 0),
            _ => Builder::new(),
        };
        let mut index = builder
            .threads(1)
            .build_tokens(Tokens::from_documents(&documents).unwrap())
            .unwrap();
        if round % 7 == 0 {
            index.save(&path).unwrap();
            index = TokenIndex::open(&path).unwrap();
        }
        check(&index, &documents, &mut random);

        let lpf = (0..index.len()).map(|i| (0..i).map(|j| index.lce(i, j)).max().unwrap_or(0));
        assert!(lpf.eq(arrays::longest_previous_factors(&index).unwrap().as_array()));
        let expected = (documents.len() == 1).then(|| arrays::bwt(&documents[0]).unwrap());
        assert_eq!(arrays::bwt(&index).ok(), expected);
    }
}

#[test]
fn every_token_of_16_bits_may_occur() {
    let mut random = Rng::with_seed(2);
    for (missing, narrow) in [(0, 1 << 20), (777, 1 << 20), (65_535, 0), (65_536, 1 << 20)] {
        let mut all: Vec<u32> = (0..1 << 16).filter(|&token| token != missing).collect();
        random.shuffle(&mut all);
        let documents = [all[..40].to_vec(), all];
        let builder = Builder::new().lower_thresholds(narrow, narrow);
        let index = builder.build_tokens(Tokens::from_documents(&documents).unwrap());
        check(&index.unwrap(), &documents, &mut random);
    }
}

#[test]
fn what_cannot_be_built_or_opened_is_named() {
    let tokens = || Tokens::from_documents([[1u16, 2]]).unwrap();
    assert!(matches!(
        TokenIndex::from_documents([[0u16]; 0]),
        Err(Error::NoRecords)
    ));
    assert!(matches!(
        Builder::new().memory(9).build_tokens(tokens()),
        Err(Error::NotEnoughMemory { .. })
    ));
    assert!(matches!(
        Builder::new()
            .kind(IndexKind::Compact)
            .build_tokens(tokens()),
        Err(Error::Unsupported { .. })
    ));

    let file = tempfile::NamedTempFile::new().unwrap();
    Builder::new()
        .build_tokens(tokens())
        .unwrap()
        .save(&file)
        .unwrap();
    assert!(matches!(
        TextIndex::open(&file),
        Err(Error::Format {
            cause: FormatError::HoldsTokens,
            ..
        })
    ));
    TextIndex::from_bytes(b"text").unwrap().save(&file).unwrap();
    assert!(matches!(
        TokenIndex::open(&file),
        Err(Error::Format {
            cause: FormatError::HoldsText,
            ..
        })
    ));
}

fn ask_everything(index: &TokenIndex) {
    let pairs: Vec<_> = (0..index.len()).map(|i| (i, i * 7 % index.len())).collect();
    index
        .try_lce_batch(&pairs, &mut vec![0; pairs.len()])
        .unwrap();
    pairs.iter().for_each(|&(i, j)| _ = index.lce(i, j));
    for ngram in [&[][..], &[0u32], &[5, 0], &[0, 0, 5, 0]] {
        drop((
            index.count(ngram),
            index.find(ngram),
            index.next_counts(ngram),
        ));
    }
    index
        .records()
        .iter()
        .for_each(|record| _ = index.extract(record.range()));
    drop((
        arrays::lyndon_array(index),
        arrays::lz77(index).map(Iterator::count),
    ));
}

#[test]
fn verify_finds_every_changed_byte_and_queries_survive_it() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("tokens.lce");
    let open = |bytes: &[u8]| {
        fs::remove_file(&path).unwrap();
        fs::write(&path, bytes).unwrap();
        TokenIndex::open(&path)
    };
    for largest in [9u32, 1 << 20] {
        let documents = [[0, 0, 5].repeat(6), Vec::new(), vec![5, 0, largest]];
        TokenIndex::from_documents(documents)
            .unwrap()
            .save(&path)
            .unwrap();
        let file = fs::read(&path).unwrap();
        assert!(
            (0..file.len())
                .step_by(17)
                .all(|len| open(&file[..len]).is_err())
        );
        let end = 24 + u32::from_le_bytes(file[12..16].try_into().unwrap()) as usize;
        let mut opened = 0;
        for (at, mask) in (0..file.len()).flat_map(|at| [(at, 0x01), (at, 0xff)]) {
            let mut damaged = file.clone();
            damaged[at] ^= mask;
            if let Ok(index) = open(&damaged) {
                assert!(index.file().unwrap().verify().is_err(), "byte {at}");
                ask_everything(&index);
                opened += 1;
            } else if (24..end).contains(&at) {
                // A header that lies under a right checksum.
                let checksum = xxhash_rust::xxh3::xxh3_64(&damaged[24..end]);
                damaged[16..24].copy_from_slice(&checksum.to_le_bytes());
                open(&damaged).iter().for_each(ask_everything);
            }
        }
        assert!(
            opened > file.len(),
            "most of the file is not read on opening"
        );
    }
}

fn npy(descr: &str, order: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header =
        format!("{{'descr': '{descr}', 'fortran_order': {order}, 'shape': {shape}, }}  \n");
    [
        b"\x93NUMPY\x01\x00",
        &[header.len() as u8, 0][..],
        header.as_bytes(),
        data,
    ]
    .concat()
}

fn read(name: &str, bytes: &[u8], format: TokenFormat) -> Result<Vec<Vec<u32>>, Error> {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join(name), bytes).unwrap();
    let tokens = read_tokens(&[directory.path().join(name)], format)?;
    Ok(tokens
        .records()
        .iter()
        .map(|record| tokens.as_slice()[record.range()].to_vec())
        .collect())
}

#[test]
fn files_of_tokens_are_read() {
    use TokenFormat::{U16, U32};
    let bytes = [0x1f, 0x8b, 8, 0];
    assert_eq!(
        read("a.bin", &bytes, U16).unwrap(),
        [[0x8b1f, 8]],
        "no gzip"
    );
    assert_eq!(read("a.bin", &bytes, U32).unwrap(), [[0x0008_8b1f]]);
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(&[7, 0].repeat(300_000)).unwrap();
    assert!(read("a.bin.gz", &gzip.finish().unwrap(), U16).unwrap() == [vec![7; 300_000]]);

    assert_eq!(
        read("a", &npy(">u2", "False", "(2,)", &bytes), U32).unwrap(),
        [[0x1f8b, 0x800]]
    );
    assert_eq!(
        read("a", &npy("|u1", "False", "(2, 2)", &bytes), U16).unwrap(),
        [[0x1f, 0x8b], [8, 0]]
    );
    assert_eq!(
        read(
            "a",
            &npy("<i8", "True", "(1,)", &65_535i64.to_le_bytes()),
            U16
        )
        .unwrap(),
        [[65_535]]
    );

    for (name, file, cause) in [
        ("a", Vec::new(), "empty"),
        ("a", vec![1, 2, 3], "inside a token"),
        ("a.npy", vec![1, 2], "does not start"),
        ("a", npy("<i2", "False", "(2,)", &bytes), "negative"),
        (
            "a",
            npy("<u4", "False", "(1,)", &bytes),
            "too large for u16",
        ),
        ("a", npy("<u2", "False", "(3,)", &bytes), "truncated"),
        ("a", npy("<u2", "False", "(1,)", &bytes), "more bytes"),
        (
            "a",
            npy("<u2", "False", "(99999999999999, 0)", &[]),
            "empty",
        ),
        ("a", npy("<f4", "False", "(1,)", &bytes), "<f4"),
        ("a", npy("|u1", "True", "(2, 2)", &bytes), "C order"),
        (
            "a",
            npy("|u1", "False", "(1, 2, 2)", &bytes),
            "two dimensions",
        ),
        ("a", b"\x93NUMPY\x02".to_vec(), "expected an array"),
    ] {
        let message = read(name, &file, U16).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
