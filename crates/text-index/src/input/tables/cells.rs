//! Whether a cell of a table looks like a pattern, a name or a column's label.

use std::borrow::Cow;

use crate::input::alphabet::{is_iupac, is_one_case, is_word, nucleotide_percent};

/// What the patterns are made of, which is what the indexed text is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Letters {
    Nucleotides,
    /// Any other sequence. Like nucleotides, it holds no space, comma or digit.
    Residues,
    Text,
}

/// How much a cell looks like a pattern, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    Unlike,
    Word,
    /// A pattern or a name, such as `ACTB` or `TATA`; of residues, any word in lower case.
    Doubtful,
    /// A pattern with something else in it, such as `GGTCTC(1/5)`.
    Damaged,
    Sure,
}

/// Few gene names that are all IUPAC codes are this long.
pub(super) const SURE_LEN: usize = 6;

impl Letters {
    pub(super) fn likeness(self, cell: &str) -> Likeness {
        let cell = bare(cell);
        let bytes = cell.as_bytes();
        let is_word = !bytes.is_empty() && is_word(bytes);
        let is_upper = !bytes.iter().any(u8::is_ascii_lowercase);
        match self {
            Self::Nucleotides => {
                let plain = plain_percent(bytes);
                let is_code =
                    bytes.iter().copied().all(is_iupac) && (is_one_case(bytes) || plain >= 80);
                match bytes.len() {
                    SURE_LEN.. if is_code && (is_upper || plain > 50) => return Likeness::Sure,
                    SURE_LEN.. if plain >= 80 || has_run_of_bases(&cell) => {
                        return Likeness::Damaged;
                    }
                    _ if is_code && plain >= 50 => return Likeness::Doubtful,
                    _ => {}
                }
            }
            Self::Residues if is_word && is_upper => return Likeness::Sure,
            Self::Residues if is_word && is_one_case(bytes) => return Likeness::Doubtful,
            Self::Residues if is_upper && cell.contains(['(', '[', '/', '*']) => {
                return Likeness::Damaged;
            }
            Self::Residues | Self::Text => {}
        }
        if is_word {
            Likeness::Word
        } else {
            Likeness::Unlike
        }
    }

    /// Whether a cell may have been meant as a pattern. It is lenient, so that a first pattern with
    /// a slip in it is an error and not a skipped heading.
    pub(super) fn may_be_pattern(self, cell: &str) -> bool {
        let letters = Vec::from_iter(cell.bytes().filter(u8::is_ascii_alphabetic));
        let is_code = letters
            .iter()
            .all(|&it| is_iupac(it) && it.is_ascii_uppercase());
        let is_nearly_bases = is_code || plain_percent(&letters) >= 75 && is_one_case(&letters);
        Label::of(cell) == Label::Other
            && (self.likeness(cell) >= Likeness::Doubtful
                || self == Self::Nucleotides && letters.len() >= 3 && is_nearly_bases)
    }
}

/// Whether a name can be told from a pattern by length alone, as `ACTB` from a primer.
pub(super) fn is_name_beside(name_len: usize, pattern_len: usize) -> bool {
    name_len < pattern_len && (name_len <= 3 || name_len < SURE_LEN && pattern_len >= 2 * SURE_LEN)
}

/// Whether no label or title could be this: it is bases, or holds a run of them.
pub(super) fn is_plainly_bases(cell: &str) -> bool {
    let bytes = cell.as_bytes();
    let is_code = bytes.iter().copied().all(is_iupac) && is_one_case(bytes);
    has_run_of_bases(cell) || is_code && bytes.len() >= 4 && plain_percent(bytes) >= 80
}

/// Whether a cell is words that no pattern of nucleotides could be, even with inosine or an X.
pub(super) fn is_plainly_label(cell: &str) -> bool {
    let label = without_remark(cell);
    label
        .chars()
        .all(|it| it.is_alphabetic() || " _.-/".contains(it))
        && (label.bytes()).any(|it| {
            (it.is_ascii_alphabetic() || !it.is_ascii()) && !is_iupac(it) && !b"IX".contains(&it)
        })
}

/// The percentage of plain nucleotides. A word with both `t` and `u`, such as `mutant`, has none.
fn plain_percent(bytes: &[u8]) -> usize {
    match bytes.contains(&b't') && bytes.contains(&b'u') {
        true => 0,
        false => nucleotide_percent(bytes),
    }
}

/// Spaces do not break a run, and a change of case does.
pub(super) fn has_run_of_bases(text: &str) -> bool {
    [b"ACGTU", b"acgtu"].iter().any(|bases| {
        let mut run = 0;
        text.bytes().filter(|&byte| byte != b' ').any(|byte| {
            run = if bases.contains(&byte) { run + 1 } else { 0 };
            run == SURE_LEN
        })
    })
}

/// A sequence without what suppliers write around and inside it: `5'-AGA GTT TG-3'`.
pub(super) fn bare(cell: &str) -> Cow<'_, str> {
    const PRIMES: [char; 5] = ['\'', '′', '’', '´', '`'];
    const JOINTS: [char; 4] = ['-', '–', '‐', ' '];
    let start = cell
        .strip_prefix('5')
        .and_then(|it| it.strip_prefix(PRIMES));
    let cell = start.map_or(cell, |it| it.trim_start_matches(JOINTS));
    let end = cell
        .strip_suffix(PRIMES)
        .and_then(|it| it.strip_suffix('3'));
    match end.map_or(cell, |it| it.trim_end_matches(JOINTS)) {
        cell if cell.contains([' ', '\u{a0}']) => cell.replace([' ', '\u{a0}'], "").into(),
        cell => cell.into(),
    }
}

/// What a header cell says about its column, from least to most in favour of patterns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Label {
    /// It has the word `name` or `id`.
    Name,
    Other,
    /// It has a word such as `primer`, which people put above names too.
    Likely,
    /// It is `sequence`, `seq` or `pattern`.
    Exact,
}

impl Label {
    pub(super) fn of(cell: &str) -> Self {
        const WORDS: [&str; 16] = [
            "sequence", "seq", "pattern", "motif", "kmer", "site", "spacer", "barcode", "primer",
            "probe", "oligo", "guide", "peptide", "query", "dna", "rna",
        ];
        let words = without_remark(cell).split(|it: char| !it.is_alphabetic());
        let words = Vec::from_iter(words.filter(|it| !it.is_empty()).map(str::to_lowercase));
        let has = |known: &[&str]| {
            let mut singular = words.iter().map(|it| it.strip_suffix('s').unwrap_or(it));
            singular.any(|word| known.contains(&word))
        };
        if has(&["name", "id"]) {
            Self::Name
        } else if words.len() == 1 && has(&WORDS[..3]) {
            Self::Exact
        } else if has(&WORDS) {
            Self::Likely
        } else {
            Self::Other
        }
    }

    /// As [`Label::of`], but a numbered cell such as `primer_1` counts as a name and not a label.
    pub(super) fn unless_numbered(cell: &str) -> Self {
        match without_remark(cell).contains(|it: char| it.is_ascii_digit()) {
            true => Self::Other,
            false => Self::of(cell),
        }
    }
}

/// `Sequence` of `Sequence (5'-3')` or `Sequence 5'-3'`.
fn without_remark(label: &str) -> &str {
    let ends = ["(", "[", "5'", "5′", "5’"].map(|it| label.find(it));
    &label[..ends.into_iter().flatten().min().unwrap_or(label.len())]
}
