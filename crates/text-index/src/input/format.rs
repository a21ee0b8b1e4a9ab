//! The formats, and what a file's name says about its format and its records' names.

use std::collections::HashMap;
use std::fmt;
use std::path::{MAIN_SEPARATOR, Path};
use std::str::FromStr;

use crate::UnknownName;
use crate::error::input::is_standard_input;

/// How a file's bytes become records.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// FASTA, FASTQ, GFA or raw text, as the content suggests. Raw text is decompressed too.
    #[default]
    Auto,
    /// A record for each `>` header. Sequence with no header at all is one record. The features
    /// above the FASTA section of a GFF3 file are skipped.
    Fasta,
    /// A record for each read. Quality scores are counted and dropped.
    Fastq,
    /// One record that holds every byte of the file as it is, even if it is compressed.
    Raw,
    /// A record for each segment of an assembly graph.
    Gfa,
    /// A record for each line of JSON Lines: see [`JsonFields`](crate::input::JsonFields).
    Jsonl,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Fasta,
        Self::Fastq,
        Self::Gfa,
        Self::Jsonl,
        Self::Raw,
    ];

    /// The format as the value of an option, which is what `FromStr` reads.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Fasta => "fasta",
            Self::Fastq => "fastq",
            Self::Raw => "raw",
            Self::Gfa => "gfa",
            Self::Jsonl => "jsonl",
        }
    }

    /// The format that a file's extension names, under any extensions for compression.
    ///
    /// ```
    /// use text_index::input::Format;
    ///
    /// assert_eq!(Format::of_path("train.jsonl.zst"), Some(Format::Jsonl));
    /// assert_eq!(Format::of_path("notes.txt"), None);
    /// ```
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        FileName::of(path.as_ref()).format
    }

    pub(super) fn is_sequence(self) -> bool {
        matches!(self, Self::Fasta | Self::Fastq | Self::Gfa)
    }
}

impl FromStr for Format {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find_by(name, Self::ALL, |format| format.name().to_owned())
    }
}

/// The format in a sentence, such as `raw bytes`.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Auto => "auto",
            Self::Fasta => "FASTA",
            Self::Fastq => "FASTQ",
            Self::Raw => "raw bytes",
            Self::Gfa => "GFA",
            Self::Jsonl => "JSON Lines",
        })
    }
}

const EXTENSIONS: [(Format, &[&str]); 4] = [
    (
        Format::Fasta,
        &[
            "fa", "fasta", "fna", "faa", "ffn", "frn", "fas", "fsa", "mfa",
        ],
    ),
    (Format::Fastq, &["fq", "fastq"]),
    (Format::Gfa, &["gfa", "gfa1", "gfa2"]),
    (Format::Jsonl, &["jsonl", "ndjson", "json"]),
];

/// What samtools, BWA, BLAST and others add to the name of a FASTA file that they index.
const COMPANIONS: [&str; 19] = [
    "fai", "gzi", "amb", "ann", "bwt", "pac", "sa", "mmi", "ndb", "nhr", "nin", "njs", "not",
    "nsq", "ntf", "nto", "phr", "pin", "psq",
];

/// What a file's name says.
pub(super) struct FileName {
    /// For a record that has no header: the name without its FASTA and compression extensions.
    pub(super) record_name: String,
    pub(super) format: Option<Format>,
    pub(super) is_markup: bool,
    /// It is another program's index of a FASTA file, which `genome.fa*` takes along.
    pub(super) is_companion: bool,
}

impl FileName {
    pub(super) fn of(path: &Path) -> Self {
        let name = file_name(path);
        let stem = without_compression(&name);
        let parent = strip_extension(stem, &COMPANIONS).map(without_compression);
        Self {
            record_name: strip_extension(stem, EXTENSIONS[0].1)
                .unwrap_or(stem)
                .to_owned(),
            format: format_of(stem),
            is_markup: strip_extension(stem, &["html", "htm", "xhtml", "xml"]).is_some(),
            is_companion: parent.and_then(format_of).is_some_and(Format::is_sequence),
        }
    }
}

/// What a file lends to the names of its records.
pub(super) struct Label {
    /// The name of a record that has none of its own.
    pub(super) record: String,
    /// What stands before `#` in a prefixed name.
    pub(super) file: String,
}

impl Label {
    /// The labels of files given together: their names, or their paths where names clash.
    pub(super) fn of_all(paths: &[&Path]) -> Vec<Self> {
        let records = distinct(paths, |path| FileName::of(path).record_name);
        let labels = records.into_iter().zip(distinct(paths, file_name));
        labels.map(|(record, file)| Self { record, file }).collect()
    }

    /// A file found in a directory goes by its path, spaces included, so that it can be opened.
    pub(super) fn in_directory(path: &Path) -> Self {
        let file = path_name(path).replace(char::is_control, "_");
        let record = file.clone();
        Self { record, file }
    }
}

fn distinct(paths: &[&Path], name_of: impl Fn(&Path) -> String) -> Vec<String> {
    let mut owners = HashMap::new();
    for &path in paths {
        let owner = owners.entry(name_of(path)).or_insert(Some(path));
        owner.take_if(|owner| *owner != path);
    }
    let name = |path: &&Path| match name_of(path) {
        name if owners[&name].is_some() => name,
        _ => path_name(path).replace(ends_name, "_"),
    };
    paths.iter().map(name).collect()
}

fn file_name(path: &Path) -> String {
    let name = path.file_name().filter(|_| !is_standard_input(path));
    name.map_or("stdin".into(), |it| {
        it.to_string_lossy().replace(ends_name, "_")
    })
}

/// A path as it is written on any system, without a leading `./`.
fn path_name(path: &Path) -> String {
    let path = path.strip_prefix(".").unwrap_or(path);
    path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

fn without_compression(mut name: &str) -> &str {
    while let Some(rest) = strip_extension(name, &["gz", "bgz", "bz2", "xz", "zst"]) {
        name = rest;
    }
    name
}

fn format_of(name: &str) -> Option<Format> {
    let mut formats = EXTENSIONS.into_iter();
    formats.find_map(|(format, known)| strip_extension(name, known).and(Some(format)))
}

fn strip_extension<'a>(name: &'a str, known: &[&str]) -> Option<&'a str> {
    let (stem, extension) = name.rsplit_once('.')?;
    let is_known = known.iter().any(|it| it.eq_ignore_ascii_case(extension));
    (is_known && !stem.is_empty()).then_some(stem)
}

/// No name from a header holds such a character, so it is safe in a table and on a terminal.
pub(super) fn ends_name(character: char) -> bool {
    character.is_whitespace() || character.is_control()
}
