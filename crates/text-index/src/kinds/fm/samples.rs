//! The samples of the suffix array and of its inverse, each in as many bits as it needs.

use std::io::{Seek, Write};

use crate::file::{IndexFile, Writer};
use crate::storage::buffer::Buffer;
use crate::storage::word::Word;
use crate::system::pages::Pages;
use crate::system::prefetch::prefetch;
use crate::{FormatError, Result};

const INTERVALS: &str = "fm.intervals";
const POSITIONS: &str = "fm.positions";
const RANKS: &str = "fm.ranks";

/// The distances between sampled positions, which are powers of two.
#[derive(Clone, Copy, Debug)]
pub(super) struct Intervals {
    /// Of the suffix array.
    pub(super) positions: usize,
    /// Of its inverse, which few searches need.
    pub(super) ranks: usize,
}

impl Intervals {
    pub(super) const STANDARD: Self = Self {
        positions: 16,
        ranks: 128,
    };

    /// A query takes as many steps as an interval is long.
    const LONGEST: usize = 1 << 10;

    /// How the samples of each array are packed, for a text of `len` letters.
    fn packings(self, len: usize) -> [Packing; 2] {
        let marks = len.div_ceil(self.positions);
        [
            Packing::new(marks, marks),
            Packing::new(len.div_ceil(self.ranks), len),
        ]
    }
}

/// So many integers of so many bits, the first in the lowest bits of the first byte.
#[derive(Clone, Copy)]
struct Packing {
    len: usize,
    bits: usize,
}

impl Packing {
    /// For `len` integers below `limit`.
    fn new(len: usize, limit: usize) -> Self {
        let bits = limit.next_power_of_two().ilog2() as usize;
        Self { len, bits }
    }

    /// Eight bytes more than they fill, so that each is read as one word.
    fn size(self) -> usize {
        self.len * self.bits / 8 + 8
    }

    /// An index out of range, as a damaged file may give, reads the end.
    #[inline(always)]
    fn get(self, bytes: &[u8], index: usize) -> usize {
        let at = index.min(self.len) * self.bits;
        let word: u64 = bytemuck::pod_read_unaligned(&bytes[at / 8..][..8]);
        (word >> (at % 8) & ((1 << self.bits) - 1)) as usize
    }

    /// Sets an integer that is still 0.
    #[inline(always)]
    fn set(self, bytes: &mut [u8], index: usize, value: usize) {
        let at = index * self.bits;
        let bytes = &mut bytes[at / 8..][..8];
        let word = bytemuck::pod_read_unaligned::<u64>(bytes) | (value as u64) << (at % 8);
        bytes.copy_from_slice(&word.to_le_bytes());
    }

    #[inline(always)]
    fn prefetch(self, bytes: &[u8], index: usize) {
        let first = index.wrapping_mul(self.bits) / 8;
        prefetch(bytes, first);
        prefetch(bytes, first + 7);
    }
}

/// The bytes are a `Buffer` in an index, and `Pages` while it is built.
#[derive(Clone)]
pub(super) struct Samples<Bytes = Buffer<u8>> {
    pub(super) intervals: Intervals,
    /// For each marked rank in order, its position over the interval.
    positions: (Packing, Bytes),
    /// For each multiple of the interval, its rank.
    ranks: (Packing, Bytes),
}

impl<Bytes> Samples<Bytes> {
    pub(super) fn size(&self) -> usize {
        self.positions.0.size() + self.ranks.0.size()
    }
}

impl Samples {
    pub(super) fn read(file: &IndexFile, len: usize) -> Result<Self, FormatError> {
        let stored = file.section_of_len::<u16>(INTERVALS, 2)?;
        let [positions, ranks] = [stored[0], stored[1]].map(usize::from);
        let is_sound = |n: usize| n.is_power_of_two() && n <= Intervals::LONGEST;
        if !is_sound(positions) || !is_sound(ranks) {
            return Err(FormatError::inconsistent(
                "section \"fm.intervals\" does not hold two small powers of two",
            ));
        }
        let intervals = Intervals { positions, ranks };
        let [positions, ranks] = intervals.packings(len);
        Ok(Self {
            intervals,
            positions: (positions, file.section_of_len(POSITIONS, positions.size())?),
            ranks: (ranks, file.section_of_len(RANKS, ranks.size())?),
        })
    }

    pub(super) fn write(&self, writer: &mut Writer<impl Write + Seek>) -> Result<()> {
        let Intervals { positions, ranks } = self.intervals;
        writer.section(INTERVALS, &[positions as u16, ranks as u16])?;
        writer.section(POSITIONS, &self.positions.1)?;
        writer.section(RANKS, &self.ranks.1)
    }

    /// The position of the marked rank that has `marks` marked ones before it.
    #[inline(always)]
    pub(super) fn position(&self, marks: usize) -> usize {
        self.positions.0.get(&self.positions.1, marks) * self.intervals.positions
    }

    #[inline(always)]
    pub(super) fn prefetch_position(&self, marks: usize) {
        self.positions.0.prefetch(&self.positions.1, marks);
    }

    /// The rank of a sampled position.
    #[inline(always)]
    pub(super) fn rank(&self, position: usize) -> usize {
        let sample = position >> self.intervals.ranks.ilog2();
        self.ranks.0.get(&self.ranks.1, sample)
    }
}

pub(super) struct SamplesBuilder {
    pub(super) samples: Samples<Pages<u8>>,
    rank: usize,
    marks: usize,
}

impl SamplesBuilder {
    /// The ranks are sampled among the positions that are.
    pub(super) fn new(len: usize, intervals: Intervals) -> Result<Self> {
        assert!(intervals.ranks >= intervals.positions);
        let [positions, ranks] = intervals.packings(len);
        let samples = Samples {
            intervals,
            positions: (positions, Pages::zeroed(positions.size())?),
            ranks: (ranks, Pages::zeroed(ranks.size())?),
        };
        Ok(Self {
            samples,
            rank: 0,
            marks: 0,
        })
    }

    /// Appends the next suffixes in sorted order.
    pub(super) fn push<W: Word>(&mut self, suffixes: &[W]) {
        let Samples {
            intervals,
            positions,
            ranks,
        } = &mut self.samples;
        let (position_bytes, rank_bytes) = (&mut positions.1[..], &mut ranks.1[..]);
        // A branch on each suffix could not be predicted, so those of a block are gathered first.
        for block in suffixes.chunks(64) {
            let is_sampled = |position: &W| position.get() & (intervals.positions - 1) == 0;
            let mut hits =
                (block.iter().rev()).fold(0, |hits, at| hits << 1 | u64::from(is_sampled(at)));
            while hits != 0 {
                let k = hits.trailing_zeros() as usize;
                let position = block[k].get();
                let sample = position >> intervals.positions.ilog2();
                positions.0.set(position_bytes, self.marks, sample);
                self.marks += 1;
                if position & (intervals.ranks - 1) == 0 {
                    let sample = position >> intervals.ranks.ilog2();
                    ranks.0.set(rank_bytes, sample, self.rank + k);
                }
                hits &= hits - 1;
            }
            self.rank += block.len();
        }
    }

    pub(super) fn finish(self) -> Samples {
        let Samples {
            intervals,
            positions,
            ranks,
        } = self.samples;
        Samples {
            intervals,
            positions: (positions.0, positions.1.into()),
            ranks: (ranks.0, ranks.1.into()),
        }
    }
}
