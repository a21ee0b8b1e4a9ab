//! Formats that people mistake for FASTA. Indexing their bytes would be a silent misread.

use memchr::memmem;

use super::detection::{filled_lines, is_bare_sequence, is_number};
use crate::input::Problem;
use crate::input::alphabet::looks_like_sequence;
use crate::input::format::FileName;

/// Names the format of a file that starts with `bytes`, which as normalized text are `head`.
pub(in crate::input) fn recognize(bytes: &[u8], head: &[u8], name: &FileName) -> Option<Problem> {
    let (found, way_out) = (binary(bytes).or_else(|| textual(head, name)))
        .or_else(|| alignment(head).map(|found| (found, SEQRET)))
        .or_else(|| name.is_companion.then_some(COMPANION))?;
    Some(Problem::OtherFormat { found, way_out })
}

/// A format's name, and the way from it to FASTA.
type Foreign = (&'static str, &'static str);

const SAMTOOLS: &str = "convert it with `samtools fasta`";
const SEQRET: &str = "download the FASTA version or convert it with EMBOSS `seqret`";
const COMPANION: Foreign = (
    "another program's index",
    "give only the FASTA file beside it",
);

fn binary(bytes: &[u8]) -> Option<Foreign> {
    Some(match bytes {
        [b'B', b'A', b'M', 1, ..] => ("BAM", SAMTOOLS),
        [b'C', b'R', b'A', b'M', 1..=4, ..] => ("CRAM", SAMTOOLS),
        [0x43, 0x27, 0x41, 0x1a, ..] | [0x1a, 0x41, 0x27, 0x43, ..] => {
            ("2bit", "convert it with `twoBitToFa`")
        }
        [0x89, b'L', b'C', b'E', ..] => ("an index", "give the file that it was built from"),
        [0x04, 0x22, 0x4d, 0x18, ..] => ("LZ4 data", "unpack it with `lz4 -d`"),
        [0x1f, 0x9d, 0x90, ..] => ("a .Z file", "unpack it with `gzip -d`"),
        [
            0x5d,
            0,
            0,
            _,
            _,
            _,
            _,
            _,
            _,
            _,
            0 | 0xff,
            0 | 0xff,
            0 | 0xff,
            0,
            ..,
        ] => ("an .lzma file", "unpack it with `xz -d`"),
        [b'L', b'Z', b'I', b'P', 1, ..] => ("an lzip file", "unpack it with `lzip -d`"),
        [b'R', b'a', b'r', b'!', 0x1a, 7, ..] => ("a RAR archive", "unpack it with `unrar x`"),
        [b'A', b'B', b'I', b'F', 0, ..] | [b'.', b's', b'c', b'f', 0, ..] => {
            ("a Sanger trace", SEQRET)
        }
        [b'.', b's', b'f', b'f', 0, ..] => ("SFF", "convert it with `sff2fastq`"),
        [b'N', b'C', b'B', b'I', b'.', b's', b'r', b'a', ..] => {
            ("an SRA archive", "convert it with `fasterq-dump`")
        }
        [0x8b, b'P', b'O', b'D', ..] => ("POD5 signal", "call its bases with `dorado`"),
        [9, 0, 0, 0, 14, b'S', b'n', b'a', b'p', ..] => ("a SnapGene file", "export it as FASTA"),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => ("a Word or Excel file", "save it as plain text"),
        [b'P', b'K', 3, 4, ..] if memmem::find(bytes, b"[Content_Types].xml").is_some() => {
            ("a Word or Excel file", "save it as plain text")
        }
        [b'7', b'z', 0xbc, 0xaf, ..] => ("a 7z archive", "unpack it with `7z x`"),
        [b'P', b'K', 3, 4, ..] => ("a zip archive", "unpack it with `unzip`"),
        [b'>' | b'@', 0, _, 0, _, 0, ..] | [0, b'>' | b'@', 0, _, 0, _, 0, ..] => (
            "UTF-16 without a byte-order mark",
            "convert it to UTF-8 with `iconv`",
        ),
        [0xff, 0xfe, 0, 0, b'>' | b'@', ..] | [0, 0, 0xfe, 0xff, 0, 0, 0, b'>' | b'@', ..] => {
            ("UTF-32", "convert it to UTF-8 with `iconv`")
        }
        _ if matches!(bytes.get(257..264), Some(b"ustar\x000" | b"ustar  ")) => {
            ("a tar archive", "unpack it with `tar -xf`")
        }
        _ => return None,
    })
}

fn textual(head: &[u8], name: &FileName) -> Option<Foreign> {
    let first = filled_lines(head).next()?;
    let mut above_header = filled_lines(head).take_while(|line| !matches!(line[0], b'>' | b'@'));
    Some(if above_header.any(is_locus_line) {
        ("GenBank", SEQRET)
    } else if first.starts_with(b"ID   ") {
        ("EMBL", SEQRET)
    } else if is_sam_line(first) {
        ("SAM", SAMTOOLS)
    } else if first[0] == b'<' && !name.is_markup && (name.format.is_some() || is_web_page(head)) {
        (
            "an HTML or XML page",
            "it may be a server's error message, so check the address and download again",
        )
    } else if is_pir(head) {
        ("PIR", SEQRET)
    } else if first.starts_with(b"HEADER    ") || first.starts_with(b"ATOM      1 ") {
        ("PDB", "download the FASTA version of the entry")
    } else if name.record_name.ends_with(".fai") && first[0] != b'>' {
        COMPANION
    } else if first.starts_with(b"{\\rtf") {
        ("RTF", "save it as plain text")
    } else if first.starts_with(b"version https://git-lfs.") {
        ("a Git LFS pointer", "fetch the file with `git lfs pull`")
    } else {
        return None;
    })
}

/// The formats of alignments and assemblies, which give a sequence in pieces between others.
fn alignment(head: &[u8]) -> Option<&'static str> {
    const MARKS: [(&str, &str); 12] = [
        ("CLUSTAL", "Clustal"),
        ("MUSCLE (", "Clustal"),
        ("PROBCONS version", "Clustal"),
        ("# STOCKHOLM 1", "Stockholm"),
        ("#NEXUS", "NEXUS"),
        ("#nexus", "NEXUS"),
        ("#MEGA", "MEGA"),
        ("#mega", "MEGA"),
        ("##maf", "MAF"),
        ("#FormatVersion Mauve", "XMFA"),
        ("!!AA_", "GCG or MSF"),
        ("!!NA_", "GCG or MSF"),
    ];
    let mut lines = filled_lines(head);
    let (first, second) = (lines.next()?, lines.next().unwrap_or_default());
    let marked = MARKS.iter().find(|it| first.starts_with(it.0.as_bytes()));
    // A comment or a title above FASTA may start with anything.
    if let Some((_, format)) = marked.filter(|it| it.1 == "XMFA" || !second.starts_with(b">")) {
        return Some(format);
    }
    let is_msf = |line: &[u8]| line.ends_with(b"..") && memmem::find(line, b"MSF: ").is_some();
    match (&words(first)[..], &words(second)[..]) {
        ([b"AS", contigs, reads], [b"CO", ..]) if is_number(contigs) && is_number(reads) => {
            Some("ACE")
        }
        ([taxa, sites] | [taxa, sites, [_]], row) if is_number(taxa) && is_number(sites) => {
            // A name takes ten columns and may touch its letters, or has a line of its own.
            let rest = [row.last().copied(), second.get(10..), lines.next()];
            let is_row = |it: &[u8]| {
                let letters =
                    Vec::from_iter(it.iter().copied().filter(|it| !b" -?.*".contains(it)));
                is_bare_sequence(&letters)
            };
            rest.into_iter().flatten().any(is_row).then_some("PHYLIP")
        }
        _ => filled_lines(head).take(5).any(is_msf).then_some("MSF"),
    }
}

fn words(line: &[u8]) -> Vec<&[u8]> {
    let words = line.split(u8::is_ascii_whitespace);
    words.filter(|word| !word.is_empty()).collect()
}

/// PIR is FASTA with a type before the name, a description on the next line, and a closing `*`.
fn is_pir(head: &[u8]) -> bool {
    const TYPES: [&[u8; 2]; 10] = [
        b"P1", b"F1", b"D1", b"DL", b"DC", b"RL", b"RC", b"N1", b"N3", b"XX",
    ];
    let mut lines = filled_lines(head);
    let is_typed =
        matches!(lines.next(), Some([b'>', a, b, b';', ..]) if TYPES.contains(&&[*a, *b]));
    let mut record = lines.take_while(|line| line[0] != b'>');
    is_typed
        && (record
            .clone()
            .next()
            .is_some_and(|it| !looks_like_sequence(it))
            || record.any(|line| line.ends_with(b"*")))
}

fn is_locus_line(line: &[u8]) -> bool {
    line.starts_with(b"LOCUS  ")
        || line.starts_with(b"LOCUS ") && memmem::find(line, b" bp").is_some()
}

fn is_sam_line(line: &[u8]) -> bool {
    let fields: Vec<_> = line.split(|&byte| byte == b'\t').take(11).collect();
    match fields[..] {
        [b"@HD" | b"@SQ" | b"@RG" | b"@PG", [_, _, b':', ..], ..] | [b"@CO", _, ..] => true,
        [_, flag, _, position, quality, cigar, _, _, _, _, _] => {
            [flag, position, quality].into_iter().all(is_number)
                && matches!(cigar, b"*" | [b'0'..=b'9', .., b'A'..=b'Z' | b'='])
        }
        _ => false,
    }
}

fn is_web_page(head: &[u8]) -> bool {
    let start = head[..head.len().min(1024)].to_ascii_lowercase();
    let marks: [&[u8]; 3] = [b"<html", b"<!doctype html", b"<error>"];
    marks
        .iter()
        .any(|mark| memmem::find(&start, mark).is_some())
}
