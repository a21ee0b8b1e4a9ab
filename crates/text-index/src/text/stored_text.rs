//! The two ways in which an index may store its text.

use std::borrow::Cow;
use std::ops::Range;

use rayon::prelude::*;

use super::letters::Letters;
use super::packed_dna::PackedDna;
use crate::Result;
use crate::storage::buffer::Buffer;
use crate::system::pages::Pages;

#[derive(Clone)]
pub(crate) enum StoredText {
    Dna(PackedDna),
    Bytes(Buffer<u8>),
}

/// Evaluates `$body` with `$letters` bound to the [`Letters`] of a `&StoredText`.
macro_rules! with_letters {
    ($text:expr, $letters:ident => $body:expr) => {
        match $text {
            $crate::text::StoredText::Dna($letters) => $body,
            $crate::text::StoredText::Bytes($letters) => $body,
        }
    };
}
pub(crate) use with_letters;

impl StoredText {
    /// Packs the text if it is mostly DNA, and then frees the bytes.
    pub(crate) fn new(bytes: Vec<u8>) -> Result<Self> {
        Ok(match PackedDna::new(&bytes)? {
            Some(dna) => Self::Dna(dna),
            None => Self::Bytes(Buffer::on_huge_pages(bytes)),
        })
    }

    pub(crate) fn len(&self) -> usize {
        with_letters!(self, letters => letters.len())
    }

    /// The bytes that it takes.
    pub(crate) fn size(&self) -> usize {
        match self {
            Self::Dna(dna) => dna.size(),
            Self::Bytes(bytes) => bytes.len(),
        }
    }

    /// Fills `letters` with the text from `start` on.
    pub(crate) fn copy_into(&self, start: usize, letters: &mut [u8]) {
        match self {
            Self::Dna(dna) => dna.unpack(start, letters),
            Self::Bytes(bytes) => letters.copy_from_slice(&bytes[start..][..letters.len()]),
        }
    }

    /// The text at a byte a letter.
    pub(crate) fn into_bytes(self) -> Result<Buffer<u8>> {
        const PIECE: usize = 1 << 20;
        let dna = match self {
            Self::Dna(dna) => dna,
            Self::Bytes(bytes) => return Ok(bytes),
        };
        let mut bytes = Pages::zeroed(dna.len)?;
        let pieces = bytes.par_chunks_mut(PIECE).enumerate();
        pieces.for_each(|(number, piece)| dna.unpack(number * PIECE, piece));
        Ok(bytes.into())
    }

    /// Panics where slicing would.
    #[track_caller]
    pub(crate) fn extract(&self, range: Range<usize>) -> Cow<'_, [u8]> {
        match self {
            Self::Dna(dna) => {
                let len = dna.len();
                assert!(
                    range.start <= range.end && range.end <= len,
                    "range {range:?} is out of bounds for a text of length {len}"
                );
                let mut letters = vec![0; range.len()];
                dna.unpack(range.start, &mut letters);
                Cow::Owned(letters)
            }
            Self::Bytes(bytes) => Cow::Borrowed(&bytes[range]),
        }
    }
}
