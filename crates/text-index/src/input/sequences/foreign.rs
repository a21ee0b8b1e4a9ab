//! Formats that people mistake for FASTA. Indexing their bytes would be a silent misread.

use memchr::memmem;

use super::format::{FileName, filled_lines};
use crate::input::Problem;

/// Names the format of a file that starts with `bytes`, which as normalized text are `head`.
pub(super) fn recognize(bytes: &[u8], head: &[u8], name: &FileName) -> Option<Problem> {
    let (found, way_out) = binary(bytes).or_else(|| textual(head, name))?;
    Some(Problem::OtherFormat { found, way_out })
}

/// A format's name, and the way from it to FASTA.
type Foreign = (&'static str, &'static str);

const SAMTOOLS: &str = "convert it with `samtools fasta`";
const SEQRET: &str = "download the FASTA version or convert it with EMBOSS `seqret`";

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
    } else if first.starts_with(b"{\\rtf") {
        ("RTF", "save it as plain text")
    } else if first.starts_with(b"version https://git-lfs.") {
        ("a Git LFS pointer", "fetch the file with `git lfs pull`")
    } else {
        return None;
    })
}

fn is_locus_line(line: &[u8]) -> bool {
    line.starts_with(b"LOCUS  ")
        || line.starts_with(b"LOCUS ") && memmem::find(line, b" bp").is_some()
}

fn is_sam_line(line: &[u8]) -> bool {
    let fields: Vec<_> = line.split(|&byte| byte == b'\t').take(11).collect();
    let is_number = |field: &[u8]| !field.is_empty() && field.iter().all(u8::is_ascii_digit);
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
