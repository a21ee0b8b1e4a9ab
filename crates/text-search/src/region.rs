//! The letters of regions, on either strand.

use std::borrow::Cow;
use std::ops::Range;

use text_index::TextIndex;
use text_index::input::BedRow;

use crate::{Error, Result, Strand};

/// A range of the joined text, to be read on one strand.
///
/// ```
/// use text_index::TextIndex;
/// use text_search::{Region, Strand};
///
/// let index = TextIndex::from_bytes(b"GAUUACA")?;
/// let region = Region::new("start", 0..4).on(Strand::Reverse);
/// assert_eq!(region.title(), "start(-)");
/// assert_eq!(*region.letters(&index)?, *b"AAUC");
/// # Ok::<(), text_search::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Region {
    name: String,
    range: Range<usize>,
    /// `None` reads forward too, and is left out of the title.
    strand: Option<Strand>,
}

impl Region {
    /// A range on the forward strand.
    pub fn new(name: impl Into<String>, range: Range<usize>) -> Self {
        Self {
            name: name.into(),
            range,
            strand: None,
        }
    }

    /// The region itself for [`Strand::Forward`], and otherwise the same range on its other strand.
    #[must_use]
    pub fn on(self, strand: Strand) -> Self {
        let strand = match (strand, self.strand) {
            (Strand::Forward, own) => own,
            (Strand::Reverse, Some(Strand::Reverse)) => Some(Strand::Forward),
            (Strand::Reverse, _) => Some(Strand::Reverse),
        };
        Self { strand, ..self }
    }

    /// Its positions in the joined text.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// Its name, with `(+)` or `(-)` if it was given a strand, as `bedtools getfasta -s` writes it.
    pub fn title(&self) -> String {
        match self.strand {
            Some(strand) => format!("{}({strand})", self.name),
            None => self.name.clone(),
        }
    }

    /// Its letters, from an index of any kind. On the reverse strand they are reversed and complemented.
    ///
    /// # Errors
    /// If that strand is asked of a text that is not DNA or RNA.
    ///
    /// # Panics
    /// Where slicing the text would.
    pub fn letters<'a>(&self, index: &'a TextIndex) -> Result<Cow<'a, [u8]>> {
        let whole = self.pieces(index, usize::MAX)?.next();
        Ok(whole.unwrap_or_default())
    }

    /// The [`letters`](Self::letters), up to `len` at a time, so that a chromosome needs little memory.
    ///
    /// # Errors
    /// As for `letters`.
    ///
    /// # Panics
    /// As `letters` does, and if `len` is 0.
    pub fn pieces<'a>(
        &self,
        index: &'a TextIndex,
        len: usize,
    ) -> Result<impl Iterator<Item = Cow<'a, [u8]>> + use<'a>> {
        let Range { start, end } = self.range;
        assert!(start <= end, "the range ends before it starts");
        let reversed = (self.strand == Some(Strand::Reverse)).then(|| index.alphabet());
        if reversed.is_some_and(|alphabet| !alphabet.is_nucleic()) {
            return Err(Error::NotDna);
        }
        Ok((0..end - start).step_by(len).map(move |done| {
            let next = done + len.min(end - start - done);
            match reversed {
                None => index.extract(start + done..start + next),
                Some(alphabet) => {
                    let letters = index.extract(end - next..end - done);
                    letters
                        .iter()
                        .rev()
                        .map(|&letter| alphabet.complement(letter))
                        .collect()
                }
            }
        }))
    }
}

impl From<BedRow> for Region {
    fn from(row: BedRow) -> Self {
        let strand = |is_reverse| {
            if is_reverse {
                Strand::Reverse
            } else {
                Strand::Forward
            }
        };
        Self {
            name: row.region,
            range: row.range,
            strand: row.is_reverse.map(strand),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_of_any_length_join_into_the_letters_of_either_strand() {
        let (forward, reverse) = (b"GATTACANRcg", b"cgYNTGTAATC");
        let index = TextIndex::from_bytes(forward).unwrap();
        for (end, len) in (0..=11).flat_map(|end| (1..13).map(move |len| (end, len))) {
            for start in 0..=end {
                let read = |strand| {
                    let pieces = Region::new("", start..end).on(strand).pieces(&index, len);
                    pieces.unwrap().collect::<Vec<_>>().concat()
                };
                assert_eq!(read(Strand::Forward), forward[start..end]);
                assert_eq!(read(Strand::Reverse), reverse[11 - end..11 - start]);
            }
        }
    }
}
