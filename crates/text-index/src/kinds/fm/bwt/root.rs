//! The root of the wavelet tree: a digit and a mark for every rank, with their counts.
//!
//! A cache line holds all that a step needs for 128 ranks, so a step in DNA costs one miss.

use std::io::{Seek, Write};

use bytemuck::{cast_mut, cast_ref};

use super::digits::{digit_at, ones_before, places_of};
use crate::file::{IndexFile, Writer};
use crate::storage::buffer::Buffer;
use crate::system::pages::Pages;
use crate::system::prefetch::prefetch;
use crate::{FormatError, Result};

const LINES: &str = "bwt.root";
const SUMS: &str = "bwt.root_sums";
const ESCAPES: &str = "bwt.escapes";

/// Two words each of the digits' low bits, their high bits and the marks; then eight 16-bit fields.
type Line = [u64; 8];
const LOW: usize = 0;
const HIGH: usize = 2;
const MARKS: usize = 4;
const FIELDS: usize = 24;

const RANKS_PER_LINE: usize = 128;

/// A line's fields count from the start of its group, so that they fit in 16 bits.
const LINES_PER_GROUP: usize = 512;

/// The fifth digit, for what is rare. It is stored as 0, and set apart by a mask.
pub(super) const ESCAPE: usize = 4;

// Fields 0 to 4 count each digit before the middle of the line. These follow.
const MARK_COUNT: usize = 5;
/// The number of the line's mask among its group's, from 1; or 0 if it has no escape.
const MASK: usize = 6;

#[derive(Clone)]
pub(super) struct Root {
    lines: Buffer<u64>,
    /// For each group, eight words: what each field counts in all earlier groups.
    sums: Buffer<u64>,
    /// Masks of two words. Neighbouring lines share one if they can, as in a run of N.
    escapes: Buffer<u64>,
}

fn lines_for(len: usize) -> usize {
    len / RANKS_PER_LINE + 1
}

impl Root {
    pub(super) fn read(file: &IndexFile, len: usize) -> Result<Self, FormatError> {
        let lines = lines_for(len);
        Ok(Self {
            lines: file.section_of_len(LINES, 8 * lines)?,
            sums: file.section_of_len(SUMS, 8 * lines.div_ceil(LINES_PER_GROUP))?,
            escapes: file.section(ESCAPES)?,
        })
    }

    pub(super) fn write(&self, writer: &mut Writer<impl Write + Seek>) -> Result<()> {
        writer.section(LINES, &self.lines)?;
        writer.section(SUMS, &self.sums)?;
        writer.section(ESCAPES, &self.escapes)
    }

    pub(super) fn size(&self) -> usize {
        8 * (self.lines.len() + self.sums.len() + self.escapes.len())
    }

    #[inline(always)]
    pub(super) fn rows(&self) -> Rows<'_> {
        Rows {
            lines: self.lines.as_chunks().0,
            sums: self.sums.as_chunks().0,
            escapes: &self.escapes,
        }
    }
}

/// The root's slices, which a loop can keep in registers.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    lines: &'a [Line],
    sums: &'a [[u64; 8]],
    escapes: &'a Buffer<u64>,
}

impl<'a> Rows<'a> {
    /// What is stored for `rank`, which may be the text's length.
    #[inline(always)]
    pub(super) fn get(self, rank: usize) -> Row<'a> {
        let line = rank / RANKS_PER_LINE;
        Row {
            rank,
            line: &self.lines[line],
            sums: &self.sums[line / LINES_PER_GROUP],
            escapes: self.escapes,
        }
    }

    #[inline(always)]
    pub(super) fn prefetch(self, rank: usize) {
        prefetch(self.lines, rank / RANKS_PER_LINE);
    }
}

/// One rank's place in the root.
#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    rank: usize,
    line: &'a Line,
    sums: &'a [u64; 8],
    escapes: &'a Buffer<u64>,
}

impl Row<'_> {
    /// Whether its line has no escape, so that the `plain` methods are enough.
    #[inline(always)]
    pub(super) fn is_plain(self) -> bool {
        self.field(MASK) == 0
    }

    #[inline(always)]
    pub(super) fn plain_digit(self) -> usize {
        digit_at(self.rank, self.word(LOW), self.word(HIGH))
    }

    #[inline(always)]
    pub(super) fn plain_digits_before(self, digit: usize) -> usize {
        self.count(digit, places_of(digit, self.word(LOW), self.word(HIGH)))
    }

    #[inline(always)]
    pub(super) fn digit(self) -> usize {
        match self.escaped() >> (self.rank % 64) & 1 {
            0 => self.plain_digit(),
            _ => ESCAPE,
        }
    }

    /// How many earlier ranks have `digit`.
    #[inline(always)]
    pub(super) fn digits_before(self, digit: usize) -> usize {
        let places = match digit {
            ESCAPE => self.escaped(),
            _ => places_of(digit, self.word(LOW), self.word(HIGH)) & !self.escaped(),
        };
        self.count(digit, places)
    }

    #[inline(always)]
    pub(super) fn is_marked(self) -> bool {
        self.word(MARKS) >> (self.rank % 64) & 1 != 0
    }

    #[inline(always)]
    pub(super) fn marks_before(self) -> usize {
        self.count(MARK_COUNT, self.word(MARKS))
    }

    #[inline(always)]
    fn count(self, field: usize, places: u64) -> usize {
        let to_middle = self.sums[field % 8].wrapping_add(self.field(field));
        ones_before(self.rank, places, to_middle, self.half() == 0)
    }

    #[inline(always)]
    fn escaped(self) -> u64 {
        let Some(number) = self.field(MASK).checked_sub(1) else {
            return 0;
        };
        let masks = self.escapes.as_chunks::<2>().0;
        let mask = masks.get(self.sums[MASK].wrapping_add(number) as usize);
        mask.map_or(0, |mask| mask[self.half()])
    }

    #[inline(always)]
    fn half(self) -> usize {
        self.rank / 64 % 2
    }

    #[inline(always)]
    fn word(self, plane: usize) -> u64 {
        self.line[plane + self.half()]
    }

    #[inline(always)]
    fn field(self, field: usize) -> u64 {
        cast_ref::<Line, [u16; 32]>(self.line)[FIELDS + field % 8].into()
    }
}

/// A root that is given its ranks in order, a line at a time.
pub(super) struct RootBuilder {
    lines: Pages<u64>,
    sums: Vec<u64>,
    escapes: Vec<[u64; 2]>,
    /// What each field counts in the lines so far.
    totals: [u64; 8],
    filled: usize,
}

impl RootBuilder {
    pub(super) const LINE: usize = RANKS_PER_LINE;

    pub(super) fn new(len: usize) -> Result<Self> {
        Ok(Self {
            lines: Pages::zeroed(8 * lines_for(len))?,
            sums: Vec::new(),
            escapes: Vec::new(),
            totals: [0; 8],
            filled: 0,
        })
    }

    /// Appends a line. Each byte is a digit, plus 8 if its rank is marked.
    #[inline(always)]
    pub(super) fn push(&mut self, rows: &[u8; RANKS_PER_LINE]) {
        let [low, high, escaped, marks] = [0, 1, 2, 3].map(|bit| plane(rows, bit));
        if self.filled.is_multiple_of(LINES_PER_GROUP) {
            self.totals[MASK] = self.escapes.len() as u64;
            self.sums.extend(self.totals);
        }
        let sums = &self.sums[self.sums.len() - 8..];
        let line: &mut Line = &mut self.lines.as_chunks_mut().0[self.filled];
        line[..6].copy_from_slice([low, high, marks].as_flattened());
        let fields = &mut cast_mut::<Line, [u16; 32]>(line)[FIELDS..];
        for field in 0..=MARK_COUNT {
            let ones = |half: usize| match field {
                ESCAPE => escaped[half],
                MARK_COUNT => marks[half],
                digit => places_of(digit, low[half], high[half]) & !escaped[half],
            };
            self.totals[field] += u64::from(ones(0).count_ones());
            fields[field] = (self.totals[field] - sums[field]) as u16;
            self.totals[field] += u64::from(ones(1).count_ones());
        }
        if escaped != [0; 2] {
            let earlier = sums[MASK] as usize;
            if self.escapes[earlier..].last() != Some(&escaped) {
                self.escapes.push(escaped);
            }
            fields[MASK] = (self.escapes.len() - earlier) as u16;
        }
        self.filled += 1;
    }

    pub(super) fn finish(self) -> Root {
        Root {
            lines: self.lines.into(),
            sums: self.sums.into(),
            escapes: self.escapes.into_flattened().into(),
        }
    }
}

/// One bit of each byte.
#[inline(always)]
fn plane(rows: &[u8; RANKS_PER_LINE], bit: usize) -> [u64; 2] {
    let mut bytes = [0u8; 16];
    for (byte, &eight) in bytes.iter_mut().zip(rows.as_chunks().0) {
        // The product lines the eight bits up in its highest byte.
        let bits = u64::from_le_bytes(eight) >> bit & 0x0101_0101_0101_0101;
        *byte = (bits.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
    }
    bytemuck::cast(bytes)
}
