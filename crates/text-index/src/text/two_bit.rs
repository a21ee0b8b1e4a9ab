//! Bases at two bits each: packing, unpacking and comparing them a word or more at a time.

use rayon::prelude::*;

use super::compare::{BLOCK, Compare, Matcher};
use super::letters::Comparison;
use crate::Result;
use crate::storage::buffer::Buffer;
use crate::system::pages::Pages;

/// The letters that have a code, in the order of their codes.
pub(crate) const BASES: [u8; 4] = *b"ACGT";

/// The bases that a [`TwoBit::word`] is sure to hold, wherever in a byte it starts.
const WORD: usize = 29;

/// Zero bytes after the last base, so that a word or a block may start at any position.
const PADDING: usize = 64;

/// Four bases to a byte, the first in the highest bits, so that words compare as strings do.
#[derive(Clone)]
pub(crate) struct TwoBit(pub(crate) Buffer<u8>);

impl TwoBit {
    /// Packs `letters`. One that is not a base gets the code of some base.
    pub(crate) fn pack(letters: &[u8]) -> Result<Self> {
        const CHUNK: usize = 1 << 18;
        let mut bytes = Pages::zeroed(Self::size(letters.len()))?;
        let (quartets, rest) = letters.as_chunks();
        let chunks = bytes.par_chunks_mut(CHUNK).zip(quartets.par_chunks(CHUNK));
        chunks.for_each(|(bytes, quartets)| {
            for (byte, &quartet) in bytes.iter_mut().zip(quartets) {
                *byte = pack_quartet(quartet);
            }
        });
        let mut last = [0; 4];
        last[..rest.len()].copy_from_slice(rest);
        bytes[quartets.len()] = pack_quartet(last);
        Ok(Self(bytes.into()))
    }

    /// The bytes that `len` bases take.
    pub(crate) fn size(len: usize) -> usize {
        len.div_ceil(4) + PADDING
    }

    #[inline(always)]
    pub(crate) fn base(&self, position: usize) -> u8 {
        BASES[usize::from(self.0[position / 4] << (position % 4 * 2) >> 6)]
    }

    /// Fills `letters` with the bases from `start` on.
    pub(crate) fn unpack(&self, start: usize, letters: &mut [u8]) {
        const QUARTETS: [[u8; 4]; 256] = {
            let mut table = [[0; 4]; 256];
            let mut k = 0;
            while k < 256 * 4 {
                table[k / 4][k % 4] = BASES[(k / 4) >> (6 - k % 4 * 2) & 3];
                k += 1;
            }
            table
        };
        let end = start + letters.len();
        let aligned = start.next_multiple_of(4).min(end);
        let quartets = letters[aligned - start..].as_chunks_mut().0;
        let tail = aligned + 4 * quartets.len();
        for (quartet, &byte) in quartets.iter_mut().zip(&self.0[aligned / 4..]) {
            *quartet = QUARTETS[usize::from(byte)];
        }
        for position in (start..aligned).chain(tail..end) {
            letters[position - start] = self.base(position);
        }
    }

    /// At least [`WORD`] bases from `position` on, the first in the highest bits.
    #[inline(always)]
    pub(crate) fn word(&self, position: usize) -> u64 {
        word_from(*self.bytes_at(position / 4), position)
    }

    /// The first difference among [`WORD`] bases from `i` and from `j`, if there is one.
    #[inline(always)]
    pub(crate) fn compare_words(&self, i: usize, j: usize) -> Option<Comparison> {
        first_difference(self.word(i), self.word(j))
    }

    /// The first difference among `len` bases from `i` and from `j`, if there is one.
    #[inline(always)]
    pub(crate) fn mismatch(&self, i: usize, j: usize, len: usize) -> Option<Comparison> {
        let mut done = 0;
        while done < len {
            if let Some(found) = self.compare_words(i + done, j + done) {
                return Some(found.after(done)).filter(|found| found.common < len);
            }
            if done == 0 {
                // Brings `i` to the start of a byte.
                done = 28 - i % 4;
                while done < len && self.blocks_match((i + done) / 4, j + done) {
                    done += 4 * BLOCK;
                }
            } else {
                done += WORD;
            }
        }
        None
    }

    /// Whether the block at byte `byte` holds the same bases as follow `position`.
    #[inline(always)]
    fn blocks_match(&self, byte: usize, position: usize) -> bool {
        Matcher::shifted_eq(
            self.bytes_at(byte),
            self.bytes_at(position / 4),
            position as u32 % 4 * 2,
        )
    }

    #[inline(always)]
    pub(super) fn bytes_at<const N: usize>(&self, start: usize) -> &[u8; N] {
        let bytes = &self.0[start..start + N];
        bytes.try_into().expect("the range has N bytes")
    }
}

/// The [`TwoBit::word`] at `position`, given the bytes that start with its base.
#[inline(always)]
pub(crate) fn word_from(bytes: [u8; 8], position: usize) -> u64 {
    u64::from_be_bytes(bytes) << (position % 4 * 2)
}

/// The first difference among the [`WORD`] bases of two words, if there is one.
#[inline(always)]
pub(crate) fn first_difference(a: u64, b: u64) -> Option<Comparison> {
    (a ^ b > u64::MAX >> (2 * WORD)).then(|| Comparison {
        common: (a ^ b).leading_zeros() as usize / 2,
        order: a.cmp(&b),
    })
}

#[inline(always)]
pub(crate) fn is_base(letter: u8) -> bool {
    (letter == b'A') | (letter == b'C') | (letter == b'G') | (letter == b'T')
}

/// Eight letters in 16 bits, the first in the highest, if all are bases.
#[inline(always)]
pub(crate) fn pack_eight(letters: [u8; 8]) -> Option<u16> {
    const ONES: u64 = 0x0101_0101_0101_0101;
    let letters = u64::from_le_bytes(letters);
    let codes = (letters >> 1 ^ letters >> 2) & (3 * ONES);
    // C, G and T are 2, 6 and 19 past A.
    let (low, high) = (codes & ONES, codes >> 1 & ONES);
    let bases = u64::from(b'A') * ONES + 2 * low + 6 * high + 11 * (low & high);
    let [first, second] =
        [codes, codes >> 32].map(|four| (four as u32).wrapping_mul(0x4010_0401) >> 24);
    (bases == letters).then_some((first << 8 | second) as u16)
}

#[inline(always)]
fn pack_quartet(letters: [u8; 4]) -> u8 {
    let letters = u32::from_le_bytes(letters);
    // In ASCII these two bits number A, C, G and T in order. The product lines the four codes up.
    let codes = (letters >> 1 ^ letters >> 2) & 0x0303_0303;
    (codes.wrapping_mul(0x4010_0401) >> 24) as u8
}
