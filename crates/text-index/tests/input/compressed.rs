//! Compressed files, whole and damaged.

use std::io::Write;

use text_index::input::{Format, InputError, Reader};

use crate::sources::{COMPRESSORS, assert_mentions, encodings, endless, gzip, trickle, zstd};

const FASTA: &[u8] = b">a\nACGTACGTNN\n>b\nGGATCC\n";
const JOINED: &[u8] = b"ACGTACGTNN\0GGATCC";

fn read(file: &[u8]) -> Result<Vec<u8>, InputError> {
    let input = Reader::new().read_from("genome.fa", file)?;
    Ok(input.text.as_bytes().to_vec())
}

/// A BGZF block. Its size field is left zero, since a sequential reader has no use for it.
fn bgzf_block(bytes: &[u8]) -> Vec<u8> {
    let builder = flate2::GzBuilder::new().extra(*b"BC\x02\0\0\0");
    let mut encoder = builder.write(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn compression_is_told_by_content() {
    for (_, compress) in COMPRESSORS {
        for file in encodings(str::from_utf8(FASTA).unwrap()) {
            let input = Reader::new().read_from("misnamed.gz", trickle(&compress(&file), 1));
            assert_eq!(input.unwrap().text.as_bytes(), JOINED);
        }
        assert_eq!(read(&gzip(&compress(FASTA))).unwrap(), JOINED);
        assert_eq!(read(&compress(b"To be,\r\n\0")).unwrap(), b"To be,\r\n\0");
        assert_mentions(&read(&compress(b"")).unwrap_err().to_string(), &["empty"]);
    }
    let plain = Reader::new().read_from("genome.fa.gz", FASTA);
    assert_eq!(plain.unwrap().text.as_bytes(), JOINED);
}

#[test]
fn every_member_is_read() {
    for (codec, compress) in COMPRESSORS {
        let members = FASTA
            .chunks(5)
            .flat_map(|piece| [compress(b""), compress(piece)]);
        let file: Vec<u8> = members.flatten().collect();
        assert_eq!(read(&file).unwrap(), JOINED, "{codec}");
    }
}

#[test]
fn bgzf_needs_its_last_block() {
    let mut file: Vec<u8> = FASTA.chunks(7).flat_map(bgzf_block).collect();
    assert_mentions(
        &read(&file).unwrap_err().to_string(),
        &["truncated", "BGZF"],
    );
    file.extend(bgzf_block(b""));
    assert_eq!(read(&file).unwrap(), JOINED);
}

#[test]
fn padding_is_skipped_and_other_trailing_data_refused() {
    for (codec, compress) in COMPRESSORS {
        let message = read(&[&compress(FASTA), FASTA].concat()).unwrap_err();
        assert_mentions(&message.to_string(), &["genome.fa", codec, "corrupt"]);
        if matches!(codec, "gzip" | "xz") {
            assert_eq!(
                read(&[compress(FASTA), vec![0; 512]].concat()).unwrap(),
                JOINED
            );
        }
    }
}

#[test]
fn zstd_may_have_skippable_frames_and_a_long_window() {
    let skippable = b"\x5e\x2a\x4d\x18\x03\0\0\0abc";
    assert_eq!(
        read(&[skippable, &zstd(FASTA)[..], skippable].concat()).unwrap(),
        JOINED
    );

    let mut file = zstd(FASTA);
    file[5] = (30 - 10) << 3; // The window descriptor, as from `zstd --long=30`.
    assert!(::zstd::decode_all(&file[..]).is_err());
    assert_eq!(read(&file).unwrap(), JOINED);
}

#[test]
fn a_stream_cut_at_any_length_is_refused() {
    for (codec, compress) in COMPRESSORS {
        let file = compress(FASTA);
        for len in 4..file.len() {
            let message = read(&file[..len]).unwrap_err().to_string();
            assert_mentions(&message, &["genome.fa", codec, "truncated"]);
        }
    }
}

#[test]
fn a_flipped_byte_is_refused_or_harmless() {
    for (codec, compress) in COMPRESSORS {
        let file = compress(FASTA);
        // Damage to the first ten bytes may hide that the file is compressed at all.
        for at in 10..file.len() {
            let mut damaged = file.clone();
            damaged[at] ^= 0x10;
            match read(&damaged) {
                Ok(text) => assert_eq!(text, JOINED, "{codec}, byte {at}"),
                Err(error) => assert!(matches!(error, InputError::Compression { .. }), "{error}"),
            }
        }
    }
}

#[test]
fn nonsense_before_a_failed_checksum_is_blamed_on_the_stream() {
    let fasta = format!(">a\nAC\x07GT\n{}", "ACGT\n".repeat(200_000));
    let mut file = gzip(fasta.as_bytes());
    assert_mentions(&read(&file).unwrap_err().to_string(), &["line 2"]);
    *file.last_mut().unwrap() ^= 1;
    assert_mentions(&read(&file).unwrap_err().to_string(), &["gzip", "corrupt"]);
}

#[test]
fn decompression_that_never_ends_is_stopped() {
    let reader = Reader::new().max_len(1 << 22);
    let letters = reader.read_from("x.fa", endless(&gzip(&[b'A'; 1 << 16])));
    assert!(matches!(letters, Err(InputError::TooLong { .. })));
    let comments = reader.read_from("x.fa", endless(&zstd(&[b';'; 1 << 20])));
    assert_mentions(&comments.unwrap_err().to_string(), &["64 MiB"]);
    let nested = (0..4).fold(FASTA.to_vec(), |file, _| gzip(&file));
    assert_mentions(
        &read(&nested).unwrap_err().to_string(),
        &["more than 3 times"],
    );
}

#[test]
fn format_raw_does_not_decompress_and_says_so() {
    let file = gzip(FASTA);
    let input = Reader::new()
        .format(Format::Raw)
        .read_from("x.gz", &file[..])
        .unwrap();
    assert_eq!(input.text.as_bytes(), file);
    assert_mentions(
        &input.warnings[0].to_string(),
        &["gzip", "without decompressing"],
    );
}
