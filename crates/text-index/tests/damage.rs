//! Damaged files and damaged serialized values are refused, or at worst answer wrongly.

use std::fs;

use bincode::config::{legacy, standard};
use bincode::serde::{decode_from_slice, decode_from_std_read, encode_to_vec};
use serde::de::DeserializeOwned;
use text_index::{Builder, Error, FormatError, Found, IndexKind, Records, Text, TextIndex};

fn text() -> Text {
    Text::from_records([
        ("one", "GATTACA".repeat(12)),
        ("", String::new()),
        ("two", "GATTACAN".repeat(7)),
    ])
    .unwrap()
}

/// An index of each kind and width.
fn indexes() -> Vec<TextIndex> {
    let builders = [
        Builder::new(),
        Builder::new().compact(true),
        Builder::new().kind(IndexKind::Fm),
        Builder::new().lower_thresholds(0, 0),
    ];
    builders
        .iter()
        .map(|builder| builder.build(text()).unwrap())
        .collect()
}

fn answers(index: &TextIndex) -> Vec<usize> {
    let positions = 0..index.len();
    let pairs: Vec<_> = positions
        .clone()
        .flat_map(|i| {
            positions
                .clone()
                .skip(i % 7)
                .step_by(14)
                .map(move |j| (i, j))
        })
        .collect();
    let mut lengths = vec![0; pairs.len()];
    index.lce_batch(&pairs, &mut lengths);
    lengths.extend(pairs.iter().map(|&(i, j)| index.lce(i, j)));
    for record in index.records().iter() {
        lengths.push(index.extract(record.range()).len());
        lengths.extend(index.records().named(record.name));
        lengths.push(index.records().locate(record.start).0);
    }
    lengths.extend(fm_answers(index));
    lengths
}

/// Ranks and positions, which no damage may put out of range.
fn fm_answers(index: &TextIndex) -> Vec<usize> {
    let (Some(fm), len) = (index.fm(), index.len()) else {
        return Vec::new();
    };
    let mut answers: Vec<_> = (0..len).step_by(3).collect();
    fm.locate(&mut answers);
    fm.rank(&mut answers[..len / 40]);
    for rank in (0..len).step_by(5) {
        answers.extend(fm.letter_before(rank).map(|(_, before)| before));
        answers.extend(fm.rank_after(rank));
        answers.extend(fm.lcp_argmin(rank / 2..rank));
        answers.extend(fm.step(rank / 2..rank, b'N').last());
    }
    let patterns = [
        &b"A"[..],
        b"ANGAT",
        &b"GATTACA".repeat(12),
        &b"GATTACAN".repeat(7),
    ];
    let mut found = vec![Found::default(); patterns.len()];
    fm.search(&patterns, &mut found);
    answers.extend(found.into_iter().filter_map(|found| match found {
        Found::Ranks(ranks) => ranks.last(),
        Found::At(position) => Some(position),
    }));
    assert!(answers.iter().all(|&answer| answer < len));
    answers
}

/// `bytes` with each byte changed in turn, by a little and by a lot.
fn flips(bytes: &[u8]) -> impl Iterator<Item = (usize, Vec<u8>)> {
    (0..bytes.len())
        .flat_map(|at| [(at, 0x01), (at, 0xff)])
        .map(|(at, mask)| {
            let mut damaged = bytes.to_vec();
            damaged[at] ^= mask;
            (at, damaged)
        })
}

/// Runs `test` on the file of each index, with a way to open a changed copy of it.
fn for_each_file(test: impl Fn(&[u8], &dyn Fn(&[u8]) -> Result<TextIndex, Error>)) {
    let directory = tempfile::tempdir().unwrap();
    let (sound, changed) = (
        directory.path().join("sound.lce"),
        directory.path().join("changed.lce"),
    );
    for index in indexes() {
        index.save(&sound).unwrap();
        test(&fs::read(&sound).unwrap(), &|bytes| {
            fs::write(&changed, bytes).unwrap();
            let opened = TextIndex::open(&changed);
            fs::remove_file(&changed).unwrap();
            opened
        });
    }
}

fn cause(opened: Result<TextIndex, Error>) -> FormatError {
    match opened {
        Err(Error::Format { cause, .. }) => cause,
        other => panic!("expected a format error, found {other:?}"),
    }
}

#[test]
fn a_file_of_any_other_length_does_not_open() {
    for_each_file(|file, open| {
        assert_eq!(cause(open(b"")), FormatError::NotAnIndex);
        for len in 1..file.len() {
            assert!(
                matches!(cause(open(&file[..len])), FormatError::Truncated { .. }),
                "{len}"
            );
        }
        assert!(matches!(
            cause(open(&[file, b"\0"].concat())),
            FormatError::Inconsistent { .. }
        ));
    });
}

#[test]
fn verify_finds_every_changed_byte_and_queries_survive_it() {
    for_each_file(|file, open| {
        open(file).unwrap().file().unwrap().verify().unwrap();
        let mut opened = 0;
        for (at, damaged) in flips(file) {
            if let Ok(index) = open(&damaged) {
                assert!(index.file().unwrap().verify().is_err(), "byte {at}");
                answers(&index);
                opened += 1;
            }
        }
        assert!(
            opened > file.len() / 2,
            "most of the file is sections, which opening does not read"
        );
    });
}

#[test]
fn a_header_that_lies_under_a_right_checksum_does_no_harm() {
    for_each_file(|file, open| {
        let end = 24 + u32::from_le_bytes(file[12..16].try_into().unwrap()) as usize;
        let mut refused = 0;
        for (_, header) in flips(&file[24..end]) {
            let checksum = xxhash_rust::xxh3::xxh3_64(&header).to_le_bytes();
            match open(&[&file[..16], &checksum, &header, &file[end..]].concat()) {
                Ok(index) => drop((index.file().unwrap().verify(), answers(&index))),
                Err(_) => refused += 1,
            }
        }
        assert!(refused > end, "most fields are checked against others");
    });
}

#[test]
fn a_newer_format_is_named_as_such() {
    for_each_file(|file, open| {
        let newer = [&file[..8], &[3], &file[9..]].concat();
        assert_eq!(
            cause(open(&newer)),
            FormatError::UnknownVersion {
                found: 3,
                newest: 2
            }
        );
    });
}

#[test]
fn an_unknown_kind_is_called_newer_and_not_damaged() {
    for_each_file(|file, open| {
        let end = 24 + u32::from_le_bytes(file[12..16].try_into().unwrap()) as usize;
        let header = [&file[24..32], &[99], &file[33..end]].concat();
        let checksum = xxhash_rust::xxh3::xxh3_64(&header).to_le_bytes();
        let cause = cause(open(
            &[&file[..16], &checksum, &header, &file[end..]].concat(),
        ));
        assert_eq!(cause, FormatError::UnknownKind { found: 99 });
        assert!(cause.to_string().contains("newer"), "{cause}");
    });
}

#[test]
fn saving_does_not_put_fresh_checksums_on_damage() {
    for_each_file(|file, open| {
        let mut damaged = file.to_vec();
        damaged[file.windows(6).position(|name| name == b"onetwo").unwrap()] = b'x';
        let directory = tempfile::tempdir().unwrap();
        let saved = open(&damaged)
            .unwrap()
            .save(directory.path().join("copy.lce"));
        assert!(saved.unwrap_err().to_string().contains("record.names"));
    });
}

fn round_trip<T: serde::Serialize + DeserializeOwned>(value: &T) -> T {
    decode_from_slice(&encode_to_vec(value, standard()).unwrap(), standard())
        .unwrap()
        .0
}

fn decode<T: DeserializeOwned>(mut bytes: &[u8]) -> Option<T> {
    decode_from_std_read(&mut bytes, legacy()).ok()
}

#[test]
fn values_round_trip_through_plain_bincode() {
    for index in indexes() {
        assert_eq!(answers(&round_trip(&index)), answers(&index));
        assert_eq!(&round_trip(index.records()), index.records());
    }
    let copy = round_trip(&text());
    assert_eq!(
        (copy.as_bytes(), copy.records()),
        (text().as_bytes(), text().records())
    );
}

#[test]
fn a_damaged_serialized_index_is_refused() {
    for index in indexes() {
        let bytes = encode_to_vec(&index, legacy()).unwrap();
        assert!(decode::<TextIndex>(&bytes).is_some());
        assert!((0..bytes.len()).all(|len| decode::<TextIndex>(&bytes[..len]).is_none()));
        assert!(flips(&bytes).all(|(_, damaged)| decode::<TextIndex>(&damaged).is_none()));
    }
}

#[test]
fn a_damaged_serialized_text_is_refused_or_is_another_sound_text() {
    let bytes = encode_to_vec(text(), legacy()).unwrap();
    assert!((0..bytes.len()).all(|len| decode::<Text>(&bytes[..len]).is_none()));
    for (_, damaged) in flips(&bytes) {
        if let Some(records) = decode::<Records>(&damaged) {
            assert_eq!(records.iter().last().unwrap().end(), records.text_len());
        }
        if let Some(text) = decode::<Text>(&damaged) {
            let index = Builder::new().build(text).unwrap();
            assert_eq!(index.lce(0, 0), index.records().get(0).len);
        }
    }
}
