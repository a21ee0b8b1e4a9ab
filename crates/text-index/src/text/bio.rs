//! The bridge to the `bio` crate.

use bio::data_structures::suffix_array::SuffixArray;
use bio::io::fasta;

use crate::{Array, Result, Text};

impl Text {
    /// Joins records read by `bio`, upper-casing their letters. Needs the feature `bio`.
    ///
    /// # Errors
    /// As for [`Text::from_records`].
    pub fn from_bio<'a>(records: impl IntoIterator<Item = &'a fasta::Record>) -> Result<Self> {
        let mut text = Self::from_records(
            records
                .into_iter()
                .map(|record| (record.id(), record.seq())),
        )?;
        text.bytes.make_ascii_uppercase();
        text.about.upper_cased = true;
        Ok(text)
    }
}

/// Lets `bio`'s FM-index locate its matches in [`TextIndex::sa`](crate::TextIndex::sa). Needs the
/// feature `bio`.
///
/// `bio` requires a text that ends in a letter smaller than all others, such as `$`.
impl SuffixArray for Array<'_> {
    fn get(&self, index: usize) -> Option<usize> {
        (index < Array::len(*self)).then(|| Array::get(*self, index))
    }

    fn len(&self) -> usize {
        Array::len(*self)
    }

    fn is_empty(&self) -> bool {
        Array::is_empty(*self)
    }
}
