//! What kind of letters a text has: the one rule that every search follows.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use super::SEPARATOR;
use crate::UnknownName;

/// What a text is taken for. It decides which letters can match, and whether there are strands.
///
/// - A text is **nucleic** if, leaving N and the gap `-` aside, four letters in five are bases: A,
///   C, G, and the commoner of T and U, in either case. That letter tells DNA from RNA. A text with
///   fewer than two different bases, such as `bananana`, is nucleic only if all the rest is `N`.
/// - Any other is **protein** if 19 letters in 20 are capitals, `*` or `-`.
///
/// A text of more than 4096 letters is judged by 64 evenly spaced windows of 64 letters, so the
/// cost is constant and a mapped text is not read through.
///
/// ```
/// use text_index::Alphabet;
///
/// assert_eq!(Alphabet::of(b"NNNNNNNNgattacaGATTACAR"), Alphabet::Dna);
/// assert_eq!(Alphabet::of(b"GAUUACA"), Alphabet::Rna);
/// assert_eq!(Alphabet::of(b"MKVLAAGITGLLA"), Alphabet::Protein);
/// assert_eq!(Alphabet::of(b"bananana"), Alphabet::Other);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alphabet {
    /// Mostly A, C, G and T.
    Dna,
    /// Mostly A, C, G and U.
    Rna,
    /// Capitals that are not mostly bases.
    Protein,
    /// Prose, code or any other bytes.
    Other,
}

impl Alphabet {
    /// Every alphabet.
    pub const ALL: &[Self] = &[Self::Dna, Self::Rna, Self::Protein, Self::Other];

    /// The alphabet of a joined text.
    pub fn of(text: &[u8]) -> Self {
        Self::of_windows(text.len(), |range| &text[range])
    }

    /// The alphabet of a text of `len` letters, of which `read` gives any range.
    pub(crate) fn of_windows<L: AsRef<[u8]>>(len: usize, read: impl Fn(Range<usize>) -> L) -> Self {
        const WINDOWS: usize = 64;
        const WINDOW_LEN: usize = 64;

        let mut counts = [0; 256];
        for start in (0..len).step_by(len.div_ceil(WINDOWS).max(WINDOW_LEN)) {
            for &letter in read(start..len.min(start + WINDOW_LEN)).as_ref() {
                counts[usize::from(letter)] += 1;
            }
        }
        counts[usize::from(SEPARATOR)] = 0;
        Self::of_counts(&counts)
    }

    fn of_counts(counts: &[usize; 256]) -> Self {
        let count = |letters: &[u8]| letters.iter().map(|&x| counts[usize::from(x)]).sum();
        let total: usize = counts.iter().sum();
        let [a, c, g, t, u]: [usize; 5] = [b"Aa", b"Cc", b"Gg", b"Tt", b"Uu"].map(|it| count(it));
        let bases = a + c + g + t.max(u);
        let is_varied = [a, c, g, t.max(u)].iter().all(|&one| one < bases);
        let is_nucleic = match is_varied {
            true => 5 * bases >= 4 * (total - count(b"Nn-")),
            false => bases + count(b"N") == total,
        };
        if is_nucleic {
            if u > t { Self::Rna } else { Self::Dna }
        } else if 20 * count(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ*-") >= 19 * total {
            Self::Protein
        } else {
            Self::Other
        }
    }

    /// Whether it is DNA or RNA, and so has two strands.
    #[inline]
    pub const fn is_nucleic(self) -> bool {
        matches!(self, Self::Dna | Self::Rna)
    }

    /// A letter as this alphabet writes it, in the same case: U becomes T in DNA, and T becomes U
    /// in RNA. Nothing else changes.
    #[inline]
    pub const fn respell(self, letter: u8) -> u8 {
        match (self, letter & !0x20) {
            (Self::Dna, b'U') => letter - 1,
            (Self::Rna, b'T') => letter + 1,
            _ => letter,
        }
    }

    /// The complement of a base or an IUPAC code, in the same case. That of A is U in RNA and
    /// otherwise T. Any other byte is its own complement.
    #[inline]
    pub const fn complement(self, letter: u8) -> u8 {
        COMPLEMENTS[matches!(self, Self::Rna) as usize][letter as usize]
    }
}

static COMPLEMENTS: [[u8; 256]; 2] = [complements(b"TGCAAYRMKVBHD"), complements(b"UGCAAYRMKVBHD")];

const fn complements(to: &[u8; 13]) -> [u8; 256] {
    let mut table = [0; 256];
    let mut letter = 0;
    while letter < table.len() {
        table[letter] = letter as u8;
        letter += 1;
    }
    let (from, mut k) = (b"ACGTURYKMBVDH", 0);
    while k < from.len() {
        table[from[k] as usize] = to[k];
        table[from[k].to_ascii_lowercase() as usize] = to[k].to_ascii_lowercase();
        k += 1;
    }
    table
}

impl fmt::Display for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Dna => "dna",
            Self::Rna => "rna",
            Self::Protein => "protein",
            Self::Other => "other",
        })
    }
}

impl FromStr for Alphabet {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find(name, Self::ALL)
    }
}

#[cfg(test)]
mod tests {
    use super::Alphabet::{self, Dna, Other, Protein, Rna};

    #[test]
    fn texts_are_taken_for_what_they_are() {
        let cases: [(Alphabet, &[&str]); 4] = [
            (
                Dna,
                &[
                    "",
                    "NNN",
                    "aaaa",
                    "AANNAA",
                    "GGACTACHVGGGTWTCTAAT",
                    "AC------GT",
                    "ACGTT\0ACGU",
                ],
            ),
            (
                Rna,
                &[
                    "UUUU",
                    "gauuaca",
                    "GGCAGCCGCGGUAAGACGGAGGGUGCAAGC",
                    "ACGUU\0ACGT",
                ],
            ),
            (Protein, &["MRGDKRNT", "MKV-LAAGIVG*\0MKV", "BANANANA"]),
            (
                Other,
                &[
                    "bananana",
                    "nanana",
                    "aaaab",
                    "tut tut",
                    "mississippi",
                    "TO BE OR NOT",
                ],
            ),
        ];
        for (alphabet, texts) in cases {
            for text in texts {
                assert_eq!(Alphabet::of(text.as_bytes()), alphabet, "{text}");
            }
        }
    }

    #[test]
    fn a_long_gap_does_not_hide_what_a_text_is() {
        let after_gap = |letters: &[u8]| [vec![b'N'; 90_000], letters.repeat(1000)].concat();
        assert_eq!(Alphabet::of(&after_gap(b"GATTACAGGC")), Dna);
        assert_eq!(Alphabet::of(&after_gap(b"MKVLAAGITG")), Protein);
    }

    #[test]
    fn complementing_twice_respells() {
        for alphabet in [Dna, Rna] {
            let twice = |letter| alphabet.complement(alphabet.complement(letter));
            assert!((0..=255).all(|letter| twice(letter) == alphabet.respell(letter)));
        }
        assert_eq!(b"AaTUuR".map(|x| Rna.complement(x)), *b"UuAAaY");
    }
}
