//! A pattern as the letters that each of its positions accepts.

use std::ops::Range;

use text_index::Alphabet;

use crate::{Error, Result};

/// From one to four letters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Class {
    /// Padded with the first.
    letters: [u8; 4],
    len: u8,
}

impl Class {
    pub(super) fn literal(letter: u8) -> Self {
        Self {
            letters: [letter; 4],
            len: 1,
        }
    }

    /// The bases that an IUPAC code stands for, in its case and as `alphabet` writes them.
    pub(super) fn of_code(code: u8, alphabet: Alphabet) -> Option<Self> {
        let bases: &[u8] = match code.to_ascii_uppercase() {
            b'A' => b"A",
            b'C' => b"C",
            b'G' => b"G",
            b'T' | b'U' => b"T",
            b'R' => b"AG",
            b'Y' => b"CT",
            b'S' => b"CG",
            b'W' => b"AT",
            b'K' => b"GT",
            b'M' => b"AC",
            b'B' => b"CGT",
            b'D' => b"AGT",
            b'H' => b"ACT",
            b'V' => b"ACG",
            b'N' => b"ACGT",
            _ => return None,
        };
        let case = code ^ code.to_ascii_uppercase();
        let letter = |k| alphabet.respell(bases.get(k).unwrap_or(&bases[0]) | case);
        Some(Self {
            letters: std::array::from_fn(letter),
            len: bases.len() as u8,
        })
    }

    /// The classes of a PAM, which holds nothing but IUPAC codes.
    pub(super) fn of_pam(pam: &[u8], alphabet: Alphabet) -> Result<Vec<Self>> {
        let class = |&letter| Self::of_code(letter, alphabet).ok_or(Error::NotIupac { letter });
        pam.iter().map(class).collect()
    }

    pub(super) fn letters(&self) -> &[u8] {
        &self.letters[..self.len.into()]
    }

    /// Without branches, so that loops over it are vectorised.
    #[inline(always)]
    pub(super) fn holds(self, letter: u8) -> bool {
        let [a, b, c, d] = self.letters;
        (letter == a) | (letter == b) | (letter == c) | (letter == d)
    }
}

/// A pattern between its PAMs.
#[derive(Clone, Debug)]
pub(super) struct Motif {
    pub(super) classes: Vec<Class>,
    /// The pattern's positions. The others allow no error, and are no part of a hit.
    pub(super) site: Range<usize>,
}

impl Motif {
    /// What the other strand has where this one has the motif, read in the same direction.
    pub(super) fn complement(mut self, alphabet: Alphabet) -> Self {
        for class in &mut self.classes {
            class.letters = class.letters.map(|letter| alphabet.complement(letter));
        }
        self
    }

    pub(super) fn reversed(mut self) -> Self {
        let len = self.classes.len();
        self.classes.reverse();
        self.site = len - self.site.end..len - self.site.start;
        self
    }

    pub(super) fn without_pams(&self) -> Self {
        Self {
            classes: self.classes[self.site.clone()].to_vec(),
            site: 0..self.site.len(),
        }
    }

    /// Its letters, if it has no PAM and no choice of letter.
    pub(super) fn as_letters(&self) -> Option<Vec<u8>> {
        let letter = |class: &Class| (class.len == 1).then_some(class.letters[0]);
        let has_no_pam = self.site.len() == self.classes.len();
        has_no_pam.then(|| self.classes.iter().map(letter).collect())?
    }
}
