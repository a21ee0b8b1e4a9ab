//! Tells FASTA, FASTQ and raw text apart, by content first and by name second.

use std::fmt;
use std::path::Path;

use crate::error::input::is_standard_input;
use crate::input::alphabet::{is_word, looks_like_sequence};

/// How many bytes at the start of a file decide its format.
pub(crate) const HEAD_LEN: usize = 64 << 10;

/// How a file's bytes become records.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// One of the others, as the content suggests. Raw text is decompressed too.
    #[default]
    Auto,
    /// A record for each `>` header. Sequence with no header at all is one record.
    Fasta,
    /// A record for each read. Quality scores are counted and dropped.
    Fastq,
    /// One record that holds every byte of the file as it is, even if it is compressed.
    Raw,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Auto => "auto",
            Self::Fasta => "FASTA",
            Self::Fastq => "FASTQ",
            Self::Raw => "raw bytes",
        })
    }
}

/// What a file's name says.
pub(crate) struct FileName {
    /// For a record that has no header: the name without its FASTA and compression extensions.
    pub(crate) record_name: String,
    pub(crate) format: Option<Format>,
    pub(crate) is_markup: bool,
}

impl FileName {
    pub(crate) fn of(path: &Path) -> Self {
        let name = path.file_name().filter(|_| !is_standard_input(path));
        let name = name.map_or("stdin".into(), |name| name.to_string_lossy());
        let mut stem = &*name;
        while let Some(rest) = strip_extension(stem, &["gz", "bgz", "bz2", "xz", "zst"]) {
            stem = rest;
        }
        let fasta = [
            "fa", "fasta", "fna", "faa", "ffn", "frn", "fas", "fsa", "mfa",
        ];
        let fasta_stem = strip_extension(stem, &fasta);
        let fastq_stem = strip_extension(stem, &["fq", "fastq"]);
        Self {
            record_name: fasta_stem.unwrap_or(stem).replace(ends_name, "_"),
            format: (fasta_stem.and(Some(Format::Fasta))).or(fastq_stem.and(Some(Format::Fastq))),
            is_markup: strip_extension(stem, &["html", "htm", "xhtml", "xml"]).is_some(),
        }
    }
}

fn strip_extension<'a>(name: &'a str, known: &[&str]) -> Option<&'a str> {
    let (stem, extension) = name.rsplit_once('.')?;
    let is_known = known.iter().any(|it| it.eq_ignore_ascii_case(extension));
    (is_known && !stem.is_empty()).then_some(stem)
}

/// No name holds such a character, so a name is safe in a table and on a terminal.
pub(crate) fn ends_name(character: char) -> bool {
    character.is_whitespace() || character.is_control()
}

/// The format of a text that starts with `head`, and whose name suggests `named`.
pub(crate) fn detect(head: &[u8], named: Option<Format>) -> Format {
    let mut lines = filled_lines(head).filter(|line| line[0] != b';');
    let mut is_first = true;
    let (mut has_sequence, mut has_prose) = (false, false);
    while let Some(line) = lines.next() {
        // Prose has lines that start with `>` or `@` too, so what follows has to bear them out.
        let following = lines.clone().take(8);
        match line[0] {
            b'>' if named.is_some() => return Format::Fasta,
            _ if named.is_none() && control_byte(line).is_some() => return Format::Raw,
            b'>' if is_first || continues_fasta(following.clone()) => return Format::Fasta,
            b'@' if named == Some(Format::Fastq) || continues_fastq(following) => {
                return Format::Fastq;
            }
            b'#' if named.is_some() => {}
            _ if looks_like_sequence(line) => has_sequence = true,
            _ => has_prose |= !is_word(line),
        }
        is_first = false;
    }
    match named {
        Some(format) if has_sequence || !has_prose => format,
        // Nothing but white space: the FASTA reader will look further, or say so.
        None if head.trim_ascii().is_empty() => Format::Fasta,
        _ => Format::Raw,
    }
}

fn continues_fasta<'a>(mut following: impl Iterator<Item = &'a [u8]>) -> bool {
    let first = following.find(|line| line[0] != b'>');
    first.is_some_and(looks_like_sequence)
}

fn continues_fastq<'a>(mut following: impl Iterator<Item = &'a [u8]>) -> bool {
    match (following.next(), following.next()) {
        (Some(letters), _) if looks_like_sequence(letters) => true,
        (Some(letters), Some([b'+', ..])) => is_word(letters),
        (Some(b"+"), _) => true,
        _ => false,
    }
}

/// The lines that are not blank, trimmed.
pub(crate) fn filled_lines(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    let lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    lines.filter(|line| !line.is_empty())
}

/// The first byte that text does not hold. NCBI joins the headers of equal proteins with 0x01.
pub(crate) fn control_byte(line: &[u8]) -> Option<u8> {
    let is_control = |byte: &u8| byte.is_ascii_control() && !matches!(byte, b'\t' | 0x01);
    line.iter().copied().find(is_control)
}
