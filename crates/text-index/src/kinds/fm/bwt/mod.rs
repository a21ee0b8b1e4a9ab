//! The Burrows-Wheeler transform, as a wavelet tree with four children to a node.
//!
//! A *place* is a rank in the root, and an index into the inner digits in any other node. To follow
//! edges from the root down to a letter's leaf is to count that letter before a rank. Whatever a
//! damaged file holds, each edge leads to a place that exists, and back to the root in the end.

mod builder;
mod code;
mod digits;
mod inner;
mod root;
mod stride;

use std::io::{Seek, Write};
use std::ops::Range;

pub(super) use self::builder::BwtBuilder;
pub(super) use self::code::ROOT;
use self::code::{Code, Edge};
use self::inner::Inner;
use self::root::Root;
pub(super) use self::stride::{Stride, with_stride};
use crate::file::{IndexFile, Writer};
use crate::text::StoredText;
use crate::{FormatError, Result};

const TREE: &str = "bwt.tree";

#[derive(Clone)]
pub(super) struct Bwt {
    len: usize,
    last_letter: Option<u8>,
    code: Code,
    root: Root,
    inner: Inner,
}

fn last_letter(text: &StoredText) -> Option<u8> {
    let last = text.len().checked_sub(1)?;
    Some(text.extract(last..last + 1)[0])
}

impl Bwt {
    pub(super) fn read(file: &IndexFile, text: &StoredText) -> Result<Self, FormatError> {
        let (len, last_letter) = (text.len(), last_letter(text));
        let code = Code::new(file.section(TREE)?.to_vec(), len, last_letter).ok_or_else(|| {
            FormatError::inconsistent("section \"bwt.tree\" is not a code for the text")
        })?;
        Ok(Self {
            len,
            last_letter,
            root: Root::read(file, len)?,
            inner: Inner::read(file, code.inner_len)?,
            code,
        })
    }

    pub(super) fn write(&self, writer: &mut Writer<impl Write + Seek>) -> Result<()> {
        writer.section(TREE, &self.code.definition)?;
        self.root.write(writer)?;
        self.inner.write(writer)
    }

    pub(super) fn size(&self) -> usize {
        self.root.size() + self.inner.size()
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// The ranks of the suffixes that start with `letter`.
    #[inline(always)]
    pub(super) fn start(&self, letter: u8) -> Range<usize> {
        self.code.starts[usize::from(letter)]..self.code.starts[usize::from(letter) + 1]
    }

    /// The rank of the suffix of one letter, or 0 if there is none.
    pub(super) fn rank_of_last(&self) -> usize {
        self.last_letter.map_or(0, |last| self.start(last).start)
    }

    /// How many earlier ranks are marked.
    #[inline(always)]
    pub(super) fn marks_before(&self, rank: usize) -> usize {
        self.root.rows().get(rank).marks_before()
    }

    /// A step of backward search: of the suffixes with these ranks, those after `letter`, with it.
    #[inline(always)]
    pub(super) fn step(&self, ranks: Range<usize>, letter: u8) -> Range<usize> {
        let (mut node, mut places) = self.towards(letter, ROOT, ranks);
        while node != ROOT {
            (node, places) = self.towards(letter, node, places);
        }
        places.start..places.end.max(places.start)
    }

    /// The letter before the suffix of this rank, and the rank of the suffix that it starts.
    #[inline(always)]
    pub(super) fn letter_before(&self, rank: usize) -> Option<(u8, usize)> {
        let (mut node, mut place) = (ROOT, rank);
        loop {
            let edge;
            (edge, place) = self.follow(node, self.digit(node, place), place);
            node = edge.node as usize;
            if node == ROOT {
                return Some((edge.symbol.try_into().ok()?, place.min(self.len - 1)));
            }
        }
    }

    /// The rank of the suffix one letter shorter, by climbing from its first letter's leaf.
    #[inline(always)]
    pub(super) fn rank_after(&self, rank: usize) -> Option<usize> {
        if rank == self.rank_of_last() {
            return None;
        }
        let letter = self.code.starts.partition_point(|&start| start <= rank) - 1;
        let (mut place, mut reached) = (rank, ROOT);
        loop {
            let (node, digit) = self.edge_into(reached, letter)?;
            (place, reached) = (self.climb(node, digit, place), node);
            if reached == ROOT {
                return Some(place.min(self.len - 1));
            }
        }
    }

    /// The node and digit of the edge on `letter`'s path that leads to `child`.
    #[inline(always)]
    fn edge_into(&self, child: usize, letter: usize) -> Option<(usize, usize)> {
        let mut node = ROOT;
        loop {
            let digit = self.code.nodes[node].digit_of(letter)?;
            match self.code.nodes[node].edges[digit].node as usize {
                next if next == child => return Some((node, digit)),
                ROOT => return None,
                next => node = next,
            }
        }
    }

    /// The place in `node` that has `digit` and leads to `target`. An interpolation search, which
    /// halves the range whenever a guess has failed to.
    #[inline(always)]
    fn climb(&self, node: usize, digit: usize, target: usize) -> usize {
        let Range { mut start, mut end } = self.code.nodes[node].places;
        let mut low = self.follow(node, digit, start).1;
        let mut high = self.follow(node, digit, end).1;
        let mut misses = 0;
        while end - start > 1 && (low..high).contains(&target) {
            let width = end - start;
            let share = match misses {
                0..2 => ((target - low) as f64 + 0.5) / (high - low) as f64,
                _ => 0.5,
            };
            let guess = start + ((width as f64 * share) as usize).clamp(1, width - 1);
            match self.follow(node, digit, guess).1 {
                found if found <= target => (start, low) = (guess, found),
                found => (end, high) = (guess, found),
            }
            misses = if end - start > width.div_ceil(2) {
                misses + 1
            } else {
                0
            };
        }
        start
    }

    #[inline(always)]
    fn digit(&self, node: usize, place: usize) -> usize {
        match node {
            ROOT => self.root.rows().get(place).digit(),
            _ => self.inner.digit(place),
        }
    }

    /// The edge of `digit`, and where `place` leads along it.
    #[inline(always)]
    fn follow(&self, node: usize, digit: usize, place: usize) -> (Edge, usize) {
        let before = match node {
            ROOT => self.root.rows().get(place).digits_before(digit),
            _ => self.inner.digits_before(place, digit),
        };
        let edge = self.code.nodes[node].edges[digit];
        let last = match edge.node as usize {
            ROOT => self.len,
            _ => self.code.inner_len,
        };
        (edge, before.wrapping_add(edge.shift).min(last))
    }
}
