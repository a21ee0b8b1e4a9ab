//! Bases, complements and strands.
//!
//! Every function here accepts both cases and keeps them apart: `a` is a base and pairs with `t`.
//! Searches compare letters literally, so in an index that kept its case `a` does not match `A`.

use std::fmt;
use std::str::FromStr;

use text_index::{Alphabet, UnknownName};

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

impl FromStr for Strand {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find(name, &[Self::Forward, Self::Reverse])
    }
}

/// The strands that a search covers. Their names are `forward`, `reverse` and `both`.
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
    /// Every choice.
    pub const ALL: &[Self] = &[Self::Forward, Self::Reverse, Self::Both];

    /// The choices of one strand only.
    pub const SINGLE: &[Self] = &[Self::Forward, Self::Reverse];

    /// The first strand covered, which for one of [`SINGLE`](Self::SINGLE) is the only one.
    pub fn first(self) -> Strand {
        match self {
            Self::Forward | Self::Both => Strand::Forward,
            Self::Reverse => Strand::Reverse,
        }
    }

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

impl fmt::Display for Strands {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Forward => "forward",
            Self::Reverse => "reverse",
            Self::Both => "both",
        })
    }
}

impl FromStr for Strands {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find(name, Self::ALL)
    }
}

/// Whether `letter` is A, C, G or T, in either case.
#[inline]
pub const fn is_acgt(letter: u8) -> bool {
    let upper = letter & !0x20;
    // Without branches, so that loops over it are vectorised.
    (upper == b'A') | (upper == b'C') | (upper == b'G') | (upper == b'T')
}

/// Whether `letter` is A, C, G, T or U, in either case.
#[inline]
pub const fn is_base(letter: u8) -> bool {
    let upper = letter & !0x20;
    // T and U differ in the last bit only.
    (upper == b'A') | (upper == b'C') | (upper == b'G') | (upper & !1 == b'T')
}

/// How many leading letters are bases.
pub(crate) fn base_prefix(letters: &[u8]) -> usize {
    count_while(letters, is_base)
}

/// How many leading letters pass a `test`, which should not branch.
#[inline(always)]
pub(crate) fn count_while(letters: &[u8], test: impl Fn(u8) -> bool) -> usize {
    const BLOCK: usize = 32;
    // A fold has no early exit, so it is vectorised.
    let all_pass = |block: &&[u8; BLOCK]| block.iter().fold(true, |all, &x| all & test(x));
    let whole = BLOCK * letters.as_chunks().0.iter().take_while(all_pass).count();
    // With an early exit the compiler would branch on each letter, which no processor can predict.
    let rest = letters[whole..].iter().take(BLOCK).enumerate();
    let passed = rest.fold(0u32, |bits, (k, &x)| bits | u32::from(test(x)) << k);
    whole + passed.trailing_ones() as usize
}

/// The complement of a base of DNA or an IUPAC code, in the same case. Any other byte is its own
/// complement, so complementing twice always gives the letter back. For RNA, see
/// [`Alphabet::complement`].
#[inline]
pub const fn complement(letter: u8) -> u8 {
    match letter {
        b'U' | b'u' => letter,
        _ => Alphabet::Dna.complement(letter),
    }
}

/// The other strand of `letters`, read in its own direction.
///
/// ```
/// assert_eq!(text_search::dna::reverse_complement(b"GATTacaNR"), b"YNtgtAATC");
/// ```
pub fn reverse_complement(letters: &[u8]) -> Vec<u8> {
    letters.iter().rev().copied().map(complement).collect()
}

/// Whether `text` has two strands: whether its [`Alphabet`] is DNA or RNA.
///
/// ```
/// use text_search::dna::is_dna;
/// assert!(is_dna(b"NNNNNNNNgattacaGATTACAR"));
/// assert!(!is_dna(b"MKVLAAGITGLLA"));
/// ```
pub fn is_dna(text: &[u8]) -> bool {
    Alphabet::of(text).is_nucleic()
}

/// Refuses the reverse strand of a text that has none.
pub(crate) fn check_strands(alphabet: Alphabet, strands: Strands) -> Result<()> {
    if strands.contains(Strand::Reverse) && !alphabet.is_nucleic() {
        return Err(Error::NotDna);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_are_ten_bases() {
        let bases: Vec<u8> = (0..=255).filter(|&letter| is_base(letter)).collect();
        assert_eq!(bases, b"ACGTUacgtu");
        let of_dna = bases.into_iter().filter(|&letter| is_acgt(letter));
        assert!(of_dna.eq(*b"ACGTacgt"));
    }

    #[test]
    fn bases_end_at_any_other_letter() {
        for len in 0..100 {
            let letters = [&b"a".repeat(len)[..], b"R", &b"T".repeat(len)[..]].concat();
            assert_eq!(base_prefix(&letters), len);
            assert_eq!(base_prefix(&letters[len + 1..]), len);
        }
    }

    #[test]
    fn complementing_twice_changes_nothing() {
        assert!((0..=255).all(|letter| complement(complement(letter)) == letter));
    }

    #[test]
    fn names_are_read_back() {
        for &strands in Strands::ALL {
            assert_eq!(strands.to_string().parse(), Ok(strands));
        }
        assert_eq!("-".parse(), Ok(Strand::Reverse));
        assert!("plus".parse::<Strands>().is_err());
    }
}
