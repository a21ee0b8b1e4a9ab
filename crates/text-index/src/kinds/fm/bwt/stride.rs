//! How far a walk along the BWT goes between two prefetches.

use std::ops::Range;

use super::code::Node;
use super::root::{ESCAPE, Row, Rows};
use super::{Bwt, ROOT};
use crate::system::popcount::{Popcount, with_popcount};

/// Moves that each wait for one cache line, as a rule.
pub(in crate::kinds::fm) trait Stride: Copy {
    /// The same node, as a constant if there is only one to stop at.
    fn node(node: usize) -> usize;

    /// Whether the suffix array is sampled at `rank`.
    fn is_marked(self, rank: usize) -> bool;

    fn prefetch(self, node: usize, place: usize);

    /// Moves towards `letter`. Gives the next node, and where `places` are in it.
    fn towards(self, letter: u8, node: usize, places: Range<usize>) -> (usize, Range<usize>);

    /// As [`towards`](Self::towards) for one place, or `None` if another letter is there.
    #[inline(always)]
    fn through(self, letter: u8, node: usize, place: usize) -> Option<(usize, usize)> {
        let (node, places) = self.towards(letter, node, place..place + 1);
        (!places.is_empty()).then_some((node, places.start))
    }

    /// Moves towards the letter at `place`. Gives the next node and the place in it.
    fn onwards(self, node: usize, place: usize) -> (usize, usize);
}

/// Evaluates `$body` with `$stride` bound to the [`Stride`] that suits an index.
macro_rules! with_stride {
    ($index:expr, $stride:ident => $body:expr) => {
        match $index.bwt.whole_steps($index.popcount) {
            Some($stride) => $crate::system::popcount::with_popcount!($index.popcount, $body),
            None => {
                let $stride = &$index.bwt;
                $crate::system::popcount::with_popcount!($index.popcount, $body)
            }
        }
    };
}
pub(in crate::kinds::fm) use with_stride;

/// One edge at a time.
impl Stride for &Bwt {
    #[inline(always)]
    fn node(node: usize) -> usize {
        node
    }

    #[inline(always)]
    fn is_marked(self, rank: usize) -> bool {
        self.root.rows().get(rank).is_marked()
    }

    #[inline(always)]
    fn prefetch(self, node: usize, place: usize) {
        match node {
            ROOT => self.root.rows().prefetch(place),
            _ => self.inner.prefetch(place),
        }
    }

    #[inline(always)]
    fn towards(self, letter: u8, node: usize, places: Range<usize>) -> (usize, Range<usize>) {
        let Some(digit) = self.code.nodes[node].digit_of(letter.into()) else {
            return (ROOT, 0..0);
        };
        let (edge, start) = self.follow(node, digit, places.start);
        let (_, end) = self.follow(node, digit, places.end);
        (edge.node as usize, start..end)
    }

    #[inline(always)]
    fn onwards(self, node: usize, place: usize) -> (usize, usize) {
        let (edge, place) = self.follow(node, self.digit(node, place), place);
        (edge.node as usize, place)
    }
}

/// A whole step at a time, for a text such as DNA in which only an escape leads below the root.
/// Escapes are left to calls, which keeps the loops short.
#[derive(Clone, Copy)]
pub(in crate::kinds::fm) struct WholeSteps<'a> {
    bwt: &'a Bwt,
    popcount: Popcount,
    rows: Rows<'a>,
    root: &'a Node,
    len: usize,
}

impl Bwt {
    #[inline(always)]
    pub(in crate::kinds::fm) fn whole_steps(&self, popcount: Popcount) -> Option<WholeSteps<'_>> {
        let root = &self.code.nodes[ROOT];
        let is_flat = root.edges[..ESCAPE]
            .iter()
            .all(|edge| edge.node as usize == ROOT);
        is_flat.then(|| WholeSteps {
            bwt: self,
            popcount,
            rows: self.root.rows(),
            root,
            len: self.len,
        })
    }

    #[cold]
    #[inline(never)]
    fn step_near_escape(
        &self,
        popcount: Popcount,
        ranks: Range<usize>,
        letter: u8,
    ) -> Range<usize> {
        with_popcount!(popcount, self.step(ranks, letter))
    }

    #[cold]
    #[inline(never)]
    fn rank_near_escape(&self, popcount: Popcount, rank: usize) -> usize {
        with_popcount!(popcount, self.letter_before(rank)).map_or(0, |(_, rank)| rank)
    }
}

impl WholeSteps<'_> {
    #[inline(always)]
    fn follow(self, digit: usize, row: Row<'_>) -> usize {
        let shift = self.root.edges[digit].shift;
        row.plain_digits_before(digit)
            .wrapping_add(shift)
            .min(self.len)
    }
}

impl Stride for WholeSteps<'_> {
    #[inline(always)]
    fn node(_: usize) -> usize {
        ROOT
    }

    #[inline(always)]
    fn is_marked(self, rank: usize) -> bool {
        self.rows.get(rank).is_marked()
    }

    #[inline(always)]
    fn prefetch(self, _: usize, rank: usize) {
        self.rows.prefetch(rank);
    }

    #[inline(always)]
    fn towards(self, letter: u8, _: usize, ranks: Range<usize>) -> (usize, Range<usize>) {
        let (start, end) = (self.rows.get(ranks.start), self.rows.get(ranks.end));
        let ranks = match self.root.digit_of(letter.into()) {
            Some(digit @ ..ESCAPE) if start.is_plain() && end.is_plain() => {
                self.follow(digit, start)..self.follow(digit, end)
            }
            _ => self.bwt.step_near_escape(self.popcount, ranks, letter),
        };
        (ROOT, ranks)
    }

    #[inline(always)]
    fn through(self, letter: u8, _: usize, rank: usize) -> Option<(usize, usize)> {
        let row = self.rows.get(rank);
        let digit = row.plain_digit();
        let next = if !row.is_plain() {
            self.bwt
                .step_near_escape(self.popcount, rank..rank + 1, letter)
                .next()?
        } else if self.root.edges[digit].symbol == u32::from(letter) {
            self.follow(digit, row)
        } else {
            return None;
        };
        (next < self.len).then_some((ROOT, next))
    }

    #[inline(always)]
    fn onwards(self, _: usize, rank: usize) -> (usize, usize) {
        match self.rows.get(rank) {
            row if row.is_plain() => (ROOT, self.follow(row.plain_digit(), row)),
            _ => (ROOT, self.bwt.rank_near_escape(self.popcount, rank)),
        }
    }
}
