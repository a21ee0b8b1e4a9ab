//! The digits of all nodes below the root, one node after another, with their counts.

use std::io::{Seek, Write};

use bytemuck::{cast_mut, cast_ref};

use super::digits::{digit_at, ones_before, places_of};
use crate::file::{IndexFile, Writer};
use crate::storage::buffer::Buffer;
use crate::system::pages::Pages;
use crate::system::prefetch::prefetch;
use crate::{FormatError, Result};

const LINES: &str = "bwt.inner";
const SUMS: &str = "bwt.inner_sums";

/// Three words of low bits and three of high bits. Then, in 16 bits each, how often each digit
/// occurs before the second word, and before the third.
type Line = [u64; 8];
const HIGH: usize = 3;
const FIELDS: usize = 24;

const DIGITS_PER_LINE: usize = 192;

/// A line counts from the start of its group, so that 16 bits are enough.
const LINES_PER_GROUP: usize = 256;

#[derive(Clone)]
pub(super) struct Inner {
    lines: Buffer<u64>,
    /// For each group, how often each digit occurs in all earlier ones.
    sums: Buffer<u64>,
}

fn lines_for(len: usize) -> usize {
    len / DIGITS_PER_LINE + 1
}

/// The line that holds a place, and which of its words do.
#[inline(always)]
fn line_and_word(place: usize) -> (usize, usize) {
    (place / DIGITS_PER_LINE, place / 64 % 3)
}

impl Inner {
    pub(super) fn read(file: &IndexFile, len: usize) -> Result<Self, FormatError> {
        let lines = lines_for(len);
        Ok(Self {
            lines: file.section_of_len(LINES, 8 * lines)?,
            sums: file.section_of_len(SUMS, 4 * lines.div_ceil(LINES_PER_GROUP))?,
        })
    }

    pub(super) fn write(&self, writer: &mut Writer<impl Write + Seek>) -> Result<()> {
        writer.section(LINES, &self.lines)?;
        writer.section(SUMS, &self.sums)
    }

    pub(super) fn size(&self) -> usize {
        8 * (self.lines.len() + self.sums.len())
    }

    #[inline(always)]
    pub(super) fn digit(&self, place: usize) -> usize {
        let (number, word) = line_and_word(place);
        let line: &Line = &self.lines.as_chunks().0[number];
        digit_at(place, line[word], line[HIGH + word])
    }

    /// How many earlier places have `digit`.
    #[inline(always)]
    pub(super) fn digits_before(&self, place: usize, digit: usize) -> usize {
        let ((number, word), digit) = (line_and_word(place), digit % 4);
        let line: &Line = &self.lines.as_chunks().0[number];
        let in_group = cast_ref::<Line, [u16; 32]>(line)[FIELDS + word / 2 * 4 + digit];
        let known = self.sums[number / LINES_PER_GROUP * 4 + digit].wrapping_add(in_group.into());
        let places = places_of(digit, line[word], line[HIGH + word]);
        ones_before(place, places, known, word == 0)
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, place: usize) {
        prefetch(&self.lines, place / DIGITS_PER_LINE * 8);
    }
}

/// Digits that may be set in any order, each once.
pub(super) struct InnerBuilder(Pages<u64>);

impl InnerBuilder {
    pub(super) fn new(len: usize) -> Result<Self> {
        Pages::zeroed(8 * lines_for(len)).map(Self)
    }

    /// A way to set the digit at a place.
    #[inline(always)]
    pub(super) fn setter(&mut self) -> impl FnMut(usize, usize) {
        let lines: &mut [Line] = self.0.as_chunks_mut().0;
        move |place, digit| {
            let (number, word) = line_and_word(place);
            lines[number][word] |= (digit as u64 & 1) << (place % 64);
            lines[number][HIGH + word] |= (digit as u64 >> 1) << (place % 64);
        }
    }

    pub(super) fn finish(mut self) -> Inner {
        let (mut sums, mut totals) = (Vec::new(), [0u64; 4]);
        for group in self.0.as_chunks_mut().0.chunks_mut(LINES_PER_GROUP) {
            let earlier = totals;
            sums.extend(earlier);
            for line in group {
                for (word, digit) in (0..12).map(|k| (k / 4, k % 4)) {
                    let places = places_of(digit, line[word], line[HIGH + word]);
                    totals[digit] += u64::from(places.count_ones());
                    if word < 2 {
                        cast_mut::<Line, [u16; 32]>(line)[FIELDS + 4 * word + digit] =
                            (totals[digit] - earlier[digit]) as u16;
                    }
                }
            }
        }
        Inner {
            lines: self.0.into(),
            sums: sums.into(),
        }
    }
}
