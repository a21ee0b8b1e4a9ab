//! The part of `text_index.rs` that meets errors.

use super::*;

#[test]
fn errors_of_calls() {
    let index = TextIndex::from_bytes("banana").unwrap();
    assert!(matches!(
        index.try_lce(0, 6),
        Err(Error::OutOfRange {
            position: 6,
            len: 6
        })
    ));
    assert!(matches!(
        Text::from_records([("", ""); 0]),
        Err(Error::NoRecords)
    ));
    assert!(matches!(
        Text::from_records([("a", "A"), ("b", "A\0")]),
        Err(Error::SeparatorInRecord { offset: 1, .. })
    ));
}

/// A variant that can be built has kept its fields and their types, and has gained none.
#[test]
fn every_variant_can_be_built_and_shown() {
    fn show(values: &[impl Display]) {
        assert!(values.iter().all(|value| !value.to_string().is_empty()));
    }
    let path = || Path::new("x").to_owned();
    let cause = || io::Error::other("cause");
    let word = || String::from("word");
    let (n, bytes, byte) = (1usize, 1u64, 1u8);
    show(&[
        Error::Io {
            action: "read",
            path: path(),
            cause: cause(),
        },
        Error::Input(InputError::NoFiles),
        Error::from(InputError::NoFiles),
        Error::Format {
            path: path(),
            cause: FormatError::NotAnIndex,
        },
        Error::WouldOverwrite { path: path() },
        Error::SavedButNotOpened {
            path: path(),
            cause: cause(),
        },
        Error::OutOfRange {
            position: n,
            len: n,
        },
        Error::NeedsFullIndex,
        Error::NoRecords,
        Error::SeparatorInRecord {
            record: word(),
            offset: n,
        },
        Error::TooLongForSorter { len: n, limit: n },
        Error::TooLongToSample { len: n },
        Error::NoSuchBucket {
            bucket: n,
            buckets: n,
        },
        Error::BucketsNotSorted {
            directory: path(),
            missing: vec![n],
        },
        Error::DamagedWorkFile { path: path() },
        Error::NotEnoughMemory {
            needed: bytes,
            available: bytes,
        },
        Error::NotEnoughDisk {
            directory: path(),
            needed: bytes,
            available: bytes,
        },
        Error::Allocation { bytes },
        Error::Threads { cause: word() },
        Error::Cancelled,
    ]);
    show(&[
        FormatError::UnknownVersion {
            found: 9u32,
            newest: 1u32,
        },
        FormatError::Truncated {
            expected: bytes,
            found: bytes,
        },
        FormatError::Checksum {
            part: word(),
            expected: bytes,
            found: bytes,
        },
        FormatError::Inconsistent { what: word() },
    ]);
    show(&[
        InputError::Io {
            path: path(),
            cause: cause(),
        },
        InputError::Compression {
            path: path(),
            codec: "gzip",
            cause: cause(),
        },
        InputError::Content {
            path: path(),
            line: Some(1u64),
            problem: Problem::Empty,
        },
        InputError::TooLong {
            path: path(),
            limit: n,
        },
        InputError::OutOfMemory {
            path: PathBuf::new(),
            letters: n,
        },
    ]);
    show(&[
        Problem::NoLetters,
        Problem::OtherFormat {
            found: "BAM",
            way_out: "convert it",
        },
        Problem::SequenceAboveHeader { header_line: 1u64 },
        Problem::HeaderInsideLine,
        Problem::NotALetter { byte },
        Problem::NumberInsideLine,
        Problem::FastqInFasta,
        Problem::ExpectedFastqHeader { found: word() },
        Problem::MissingQualities,
        Problem::QualityCount {
            letters: n,
            qualities: n,
        },
        Problem::ZeroByte { offset: n },
        Problem::LineTooLong,
        Problem::EndlessFiller,
        Problem::TooMany {
            what: "records",
            limit: n,
        },
        Problem::NotText { byte },
        Problem::BadQuote,
        Problem::Fields {
            expected: "two",
            found: word(),
        },
        Problem::AmbiguousComma { found: word() },
        Problem::Position(PositionError::Reversed { found: word() }),
        Problem::from(PositionError::Reversed { found: word() }),
        Problem::EmptyPattern,
    ]);
    show(&[
        PositionError::NotANumber {
            found: word(),
            record: Some(word()),
            valid: 0..n,
        },
        PositionError::AmbiguousNumber { found: word() },
        PositionError::Negative {
            found: word(),
            record: Some(word()),
            valid: 0..n,
        },
        PositionError::OutOfRange {
            found: word(),
            record: Some(word()),
            valid: 0..n,
        },
        PositionError::Separator {
            offset: n,
            record: word(),
            valid: 0..n,
        },
        PositionError::UnknownRecord {
            name: word(),
            nearest: vec![word()],
        },
        PositionError::DuplicateName {
            name: word(),
            count: n,
            candidates: vec![0..n],
        },
        PositionError::CrossesRecords {
            found: word(),
            record: word(),
            valid: 0..n,
        },
    ]);
    show(&[
        WarningKind::SkippedProse,
        WarningKind::UnnamedRecord { name: word() },
        WarningKind::DuplicateName { name: word() },
        WarningKind::NoHeader { name: word() },
        WarningKind::Symbol { symbol: '*' },
        WarningKind::WordInSequence,
        WarningKind::Misnamed,
        WarningKind::RawSequence,
        WarningKind::StillCompressed { codec: "gzip" },
    ]);
}
