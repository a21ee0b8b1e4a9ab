//! T and U: which of the two an index writes, and so what a pattern or a query must write.

use text_index::Alphabet;

use super::{Letters, Suffixes};

impl Letters<'_> {
    /// The two cases of the letter that a nucleic text is not expected to hold.
    pub(crate) fn foreign_letters(&self) -> Option<[u8; 2]> {
        match self.alphabet() {
            Alphabet::Dna => Some(*b"Uu"),
            Alphabet::Rna => Some(*b"Tt"),
            _ => None,
        }
    }

    /// Whether some of `letters` would change if they were written as the text is.
    #[inline]
    pub(crate) fn finds_foreign(&self, letters: &[u8]) -> bool {
        let find = |[upper, lower]: [u8; 2]| memchr::memchr2(upper, lower, letters);
        self.foreign_letters().and_then(find).is_some()
    }

    /// Whether a nucleic text mixes the two. Patterns are then taken as they are written, or one
    /// of the letters could not be searched for. On a compact index this reads the whole text.
    pub(crate) fn holds_t_and_u(&self) -> bool {
        let Some([upper, lower]) = self.foreign_letters() else {
            return false;
        };
        if let Ok(suffixes) = Suffixes::of(*self) {
            let found = suffixes.ranks_of(&[&[upper], &[lower]], None);
            return found.iter().any(|ranks| !ranks.is_empty());
        }
        let own = |_, block: &[u8]| {
            if self.finds_foreign(block) {
                0
            } else {
                block.len()
            }
        };
        self.count_while(0..self.len(), own) < self.len()
    }
}
