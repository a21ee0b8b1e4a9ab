//! The part of `text_index.rs` that reads input.

use super::*;

#[test]
fn reading_sequences() -> Result<(), InputError> {
    let directory = tempfile::tempdir().unwrap();
    let paths = ["a.fa", "b.fq"].map(|name| directory.path().join(name));
    fs::write(&paths[0], ">a\nacgt\n>empty\n").unwrap();
    fs::write(&paths[1], "@b\nGG\n+\nII\n").unwrap();
    let Input {
        text,
        warnings,
        formats,
        ..
    } = Reader::default().format(Format::Auto).read(&paths)?;
    assert_eq!(text.as_bytes(), b"ACGT\0\0GG");
    assert_eq!(formats, [Format::Fasta, Format::Fastq]);
    assert_eq!(
        (Format::default(), &*Format::Fasta.to_string()),
        (Format::Auto, "FASTA")
    );
    let Warning {
        kind,
        path,
        line,
        count,
        ..
    } = warnings[0].clone();
    assert_eq!(
        kind,
        WarningKind::EmptyRecord {
            name: "empty".into()
        }
    );
    assert_eq!((path, line, count), (paths[0].clone(), Some(3u64), 1usize));

    let read = |reader: Reader| reader.read_from("x", &b">a\nacgt\n"[..]);
    assert_eq!(
        read(Reader::new().keep_case(true))?.text.as_bytes(),
        b"acgt"
    );
    assert_eq!(
        read(Reader::new().format(Format::Raw))?.text.as_bytes(),
        b">a\nacgt\n"
    );
    assert!(matches!(
        read(Reader::new().max_len(2)),
        Err(InputError::TooLong { limit: 2, .. })
    ));
    assert!(matches!(
        Reader::new().read(&paths[..0]),
        Err(InputError::NoFiles)
    ));
    assert!(matches!(
        Reader::new().read_from("x.fq", &b"@b\nGG\n+\nIII\n"[..]),
        Err(InputError::Content {
            problem: Problem::QualityCount {
                letters: 2,
                qualities: 3
            },
            ..
        })
    ));
    Ok(())
}

#[test]
fn reading_positions_and_patterns() -> Result<(), InputError> {
    let text = two_records();
    let records = text.records();
    const FIRST: [usize; 2] = [Base::Zero.first(), Base::One.first()];
    assert_eq!((FIRST, Base::default()), ([0, 1], Base::Zero));
    assert_eq!(parse_position(records, "b:1", Base::Zero), Ok(6));
    assert_eq!(parse_region(records, "b:1-2", Base::One), Ok(5..7));
    assert!(matches!(
        parse_position(records, "c:1", Base::Zero),
        Err(PositionError::UnknownRecord { .. })
    ));

    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("table");
    let table = "0\t5\na:1 b:1\n";
    fs::write(&path, table).unwrap();
    for mut reader in [
        PairReader::open(&path, records, Base::Zero)?,
        PairReader::new("pairs", table.as_bytes(), records, Base::Zero)?,
    ] {
        let (mut batch, mut pairs) = (Vec::new(), Vec::new());
        while reader.read_batch(&mut batch)? {
            pairs.extend_from_slice(&batch);
        }
        assert_eq!(pairs, [(0, 5), (1, 6)]);
    }

    let table = ">p\nacg\n>q\nTT\n";
    fs::write(&path, table).unwrap();
    for (mut reader, first) in [
        (PatternReader::open(&path, true)?, b"ACG"),
        (
            PatternReader::new("patterns", table.as_bytes(), false)?,
            b"acg",
        ),
    ] {
        let (mut batch, mut patterns) = (PatternBatch::new(), Vec::new());
        assert!(batch.is_empty());
        while reader.read_batch(&mut batch)? {
            assert_eq!(batch.iter().clone().len(), batch.len());
            assert!(batch.iter().eq((0..batch.len()).map(|k| batch.get(k))));
            let owned = |(name, letters): (&str, &[u8])| (name.to_owned(), letters.to_vec());
            patterns.extend(batch.iter().map(owned));
        }
        assert_eq!(
            patterns,
            [("p".into(), first.into()), ("q".into(), b"TT".into())]
        );
    }
    Ok(())
}
