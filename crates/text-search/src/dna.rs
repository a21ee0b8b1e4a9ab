//! Bases, complements and strands.
//!
//! Every function here accepts both cases and keeps them apart: `a` is a base and pairs with `t`.
//! Searches compare letters literally, so in an index that kept its case `a` does not match `A`.

use std::fmt;
use std::ops::Range;

use crate::{Error, Result};

/// One of the two strands of DNA.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strand {
    /// The text as it is written. Displays as `+`.
    Forward,
    /// Its reverse complement. Displays as `-`.
    Reverse,
}

impl Strand {
    /// `"+"` or `"-"`, as in BED and PAF.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Forward => "+",
            Self::Reverse => "-",
        }
    }
}

impl fmt::Display for Strand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// The strands that a search covers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Strands {
    /// The text as it is written.
    #[default]
    Forward,
    /// Its reverse complement.
    Reverse,
    /// Both of them.
    Both,
}

impl Strands {
    /// Whether `strand` is covered.
    pub fn contains(self, strand: Strand) -> bool {
        !matches!(
            (self, strand),
            (Self::Forward, Strand::Reverse) | (Self::Reverse, Strand::Forward)
        )
    }

    /// The strands covered, the forward one first.
    pub fn iter(self) -> impl Iterator<Item = Strand> + Clone {
        [Strand::Forward, Strand::Reverse]
            .into_iter()
            .filter(move |&strand| self.contains(strand))
    }
}

/// Whether `letter` is A, C, G or T, in either case.
#[inline]
pub const fn is_acgt(letter: u8) -> bool {
    let upper = letter & !0x20;
    // Without branches, so that loops over it are vectorised.
    (upper == b'A') | (upper == b'C') | (upper == b'G') | (upper == b'T')
}

/// How many leading letters are A, C, G or T.
pub(crate) fn acgt_prefix(letters: &[u8]) -> usize {
    const BLOCK: usize = 32;
    // A fold has no early exit, so it is vectorised.
    let is_clean = |block: &&[u8; BLOCK]| block.iter().fold(true, |all, &x| all & is_acgt(x));
    let whole = BLOCK * letters.as_chunks().0.iter().take_while(is_clean).count();
    whole + letters[whole..].iter().take_while(|&&x| is_acgt(x)).count()
}

/// The maximal stretches of A, C, G and T, in order.
pub(crate) fn acgt_stretches(letters: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + letters[end..].iter().position(|&x| is_acgt(x))?;
        end = start + acgt_prefix(&letters[start..]);
        Some(start..end)
    })
}

const COMPLEMENTS: [u8; 256] = {
    let mut table = [0; 256];
    let mut letter = 0;
    while letter < table.len() {
        table[letter] = letter as u8;
        letter += 1;
    }
    let (from, to) = (b"ACGTRYKMBVDHacgtrykmbvdh", b"TGCAYRMKVBHDtgcayrmkvbhd");
    let mut k = 0;
    while k < from.len() {
        table[from[k] as usize] = to[k];
        k += 1;
    }
    table
};

/// The complement of a base or an IUPAC code, in the same case. Any other byte is its own
/// complement, so complementing twice always gives the letter back.
#[inline]
pub const fn complement(letter: u8) -> u8 {
    COMPLEMENTS[letter as usize]
}

/// The other strand of `letters`, read in its own direction.
///
/// ```
/// assert_eq!(text_search::dna::reverse_complement(b"GATTacaNR"), b"YNtgtAATC");
/// ```
pub fn reverse_complement(letters: &[u8]) -> Vec<u8> {
    letters.iter().rev().copied().map(complement).collect()
}

/// Whether `text` is taken for DNA: leaving N and record separators aside, at least four letters
/// in five are A, C, G or T.
///
/// A text of more than 4096 letters is judged by 64 evenly spaced windows of 64 letters, so the
/// cost is constant and a mapped text is not read through.
///
/// ```
/// use text_search::dna::is_dna;
/// assert!(is_dna(b"NNNNNNNNgattacaGATTACAR"));
/// assert!(!is_dna(b"MKVLAAGITGLLA"));
/// ```
pub fn is_dna(text: &[u8]) -> bool {
    const WINDOWS: usize = 64;
    const WINDOW_LEN: usize = 64;

    let stride = text.len().div_ceil(WINDOWS).max(WINDOW_LEN);
    let sample = text
        .chunks(stride)
        .flat_map(|chunk| chunk.iter().take(WINDOW_LEN))
        .filter(|letter| !matches!(letter, b'N' | b'n' | 0));
    let bases = sample.clone().filter(|&&letter| is_acgt(letter)).count();
    5 * bases >= 4 * sample.count()
}

/// Refuses the reverse strand of a text that has none.
pub(crate) fn check_strands(text: &[u8], strands: Strands) -> Result<()> {
    if strands.contains(Strand::Reverse) && !is_dna(text) {
        return Err(Error::NotDna);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_are_eight_bases() {
        let bases: Vec<u8> = (0..=255).filter(|&letter| is_acgt(letter)).collect();
        assert_eq!(bases, b"ACGTacgt");
    }

    #[test]
    fn stretches_end_at_other_letters() {
        for len in 1..100 {
            let letters = [b"N", &b"a".repeat(len)[..], b"R\0", &b"T".repeat(len)[..]].concat();
            let stretches: Vec<_> = acgt_stretches(&letters).collect();
            assert_eq!(stretches, [1..len + 1, len + 3..2 * len + 3]);
        }
    }

    #[test]
    fn complementing_twice_changes_nothing() {
        assert!((0..=255).all(|letter| complement(complement(letter)) == letter));
    }

    #[test]
    fn a_long_gap_does_not_hide_what_a_text_is() {
        let after_gap = |letters: &[u8]| [vec![b'N'; 90_000], letters.repeat(1000)].concat();
        assert!(is_dna(&after_gap(b"GATTACAGGC")));
        assert!(!is_dna(&after_gap(b"MKVLAAGITG")));
    }
}
