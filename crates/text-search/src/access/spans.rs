//! The LCP intervals, and the moves between them that make a suffix tree.
//!
//! A full index moves by range minima. An fm index finds a short string's ranks from its letters,
//! and otherwise locates suffixes and compares them by LCE queries.

use std::ops::Range;

use super::backward::Backward;
use super::suffixes::Kind;
use super::{Suffixes, binary_search, work};
use crate::gallop::gallop;

/// Suffixes with consecutive ranks that share their first `depth` letters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) depth: usize,
    /// The position of any one of them. Only an fm index needs it and keeps it up.
    witness: usize,
}

impl Span {
    /// Suffixes that need share nothing.
    pub(crate) fn of(ranks: Range<usize>) -> Self {
        Self::new(ranks, 0, 0)
    }

    /// The suffix of this rank and position.
    pub(super) fn one(rank: usize, position: usize, depth: usize) -> Self {
        Self::new(rank..rank + 1, depth, position)
    }

    fn new(Range { start, end }: Range<usize>, depth: usize, witness: usize) -> Self {
        Self {
            start,
            end,
            depth,
            witness,
        }
    }

    pub(crate) fn ranks(self) -> Range<usize> {
        self.start..self.end
    }

    /// The ranks from `start` to the end of this span, which share `depth` letters.
    pub(crate) fn since(self, start: usize, depth: usize) -> Self {
        Self {
            start,
            depth,
            ..self
        }
    }
}

impl Suffixes<'_> {
    /// A suffix that has been located, to the end of its record.
    #[inline]
    pub(crate) fn leaf(&self, rank: usize, position: usize) -> Span {
        let end = self.text.record_around(position).end;
        Span::one(rank, position, end.saturating_sub(position))
    }

    /// Some ranks, with all that their suffixes have in common.
    #[inline]
    pub(crate) fn span(&self, ranks: Range<usize>) -> Span {
        let (first, last) = (ranks.start, ranks.end - 1);
        match &self.kind {
            _ if first == last => self.leaf(first, self.position(first)),
            Kind::Full(arrays) => {
                let depth = arrays.lcp.between(first, last).unwrap_or(0);
                Span::new(ranks, depth.min(self.len()), 0)
            }
            Kind::Fm(index) => self.between(ranks, index.positions([first, last])),
        }
    }

    #[inline]
    fn between(&self, ranks: Range<usize>, [first, last]: [usize; 2]) -> Span {
        Span::new(ranks, self.text.lce(first, last), first)
    }

    /// The positions of the letters that a span's suffixes share.
    #[inline]
    pub(crate) fn label(&self, span: Span) -> Range<usize> {
        let start = match &self.kind {
            Kind::Full(arrays) if span.depth > 0 => arrays.position(span.start),
            _ => span.witness,
        };
        start..self.len().min(start + span.depth)
    }

    /// The first suffixes of a span, as many as share more than its depth, and at least one.
    #[inline]
    pub(crate) fn first_part(&self, span: Span) -> Span {
        let (Span { start, end, .. }, inside) = (span, span.start + 1..span.end);
        match &self.kind {
            Kind::Full(arrays) => {
                let split = arrays.lcp.argmin(inside);
                let split = split.filter(|&rank| arrays.lcp_at(rank) <= span.depth);
                let part = self.span(start..split.unwrap_or(end));
                // In a damaged index it may be no deeper, and a walk would never end.
                let is_sound = part.depth > span.depth || part.end == start + 1;
                if is_sound {
                    part
                } else {
                    self.span(start..start + 1)
                }
            }
            Kind::Fm(index) => {
                let Some(split) = index.fm.lcp_argmin(inside) else {
                    return self.span(start..end);
                };
                let [first, before, after] = index.positions([start, split - 1, split]);
                match self.text.lce(before, after) {
                    least if least > span.depth => Span::new(start..end, least, first),
                    _ => self.between(start..split, [first, before]),
                }
            }
        }
    }

    /// The most that a span's suffixes share with any other.
    #[inline]
    pub(crate) fn outer_depth(&self, span: Span) -> usize {
        match &self.kind {
            Kind::Full(arrays) => arrays.lcp_at(span.start).max(arrays.lcp_at(span.end)),
            Kind::Fm(index) => {
                let beside = [span.start.wrapping_sub(1), span.end];
                let positions = index.positions(beside.map(|rank| rank.min(self.len() - 1)));
                let others = beside
                    .iter()
                    .zip(positions)
                    .filter(|(rank, _)| **rank < self.len());
                others.fold(0, |most, (_, it)| most.max(self.text.lce(span.witness, it)))
            }
        }
    }

    /// What all the suffixes of two different spans share.
    #[inline]
    pub(crate) fn common_depth(&self, a: Span, b: Span) -> usize {
        let shared = match &self.kind {
            Kind::Full(_) => self.span(a.start.min(b.start)..a.end.max(b.end)).depth,
            Kind::Fm(_) => self.text.lce(a.witness, b.witness),
        };
        shared.min(a.depth).min(b.depth)
    }

    /// All the suffixes that share the first `depth` letters of a span, in O(log) of their number.
    #[inline]
    pub(crate) fn widened(&self, span: Span, depth: usize) -> Span {
        let Span {
            start,
            end,
            witness,
            ..
        } = span;
        let ranks = match &self.kind {
            Kind::Full(arrays) => self.gallop_out(start..end, |other| {
                let (low, high) = if other < start {
                    (other, start)
                } else {
                    (end - 1, other)
                };
                work::count(1);
                arrays.lcp.get(high) >= depth
                    && (high == low + 1 || arrays.lcp.between(low, high) >= Some(depth))
            }),
            Kind::Fm(index) => self.spelled(index, witness, depth).unwrap_or_else(|| {
                self.gallop_out(start..end, |other| {
                    self.text.lce(witness, index.positions([other])[0]) >= depth
                })
            }),
        };
        Span::new(ranks, depth, witness)
    }

    /// The suffixes that share the letters of a span but its first, unless that leaves none. If
    /// `is_alone`, only the suffix after its one.
    #[inline]
    pub(crate) fn shortened(&self, span: Span, is_alone: bool) -> Option<Span> {
        let depth = span.depth.checked_sub(1).filter(|&depth| depth > 0)?;
        let next = Some(self.label(span).start + 1).filter(|&it| it < self.len())?;
        let rank = match &self.kind {
            Kind::Full(arrays) => arrays.rank_of(next),
            Kind::Fm(index) => match (!is_alone).then(|| self.spelled(index, next, depth)) {
                Some(Some(ranks)) => return Some(Span::new(ranks, depth, next)),
                _ => index.fm.rank_after(span.start)?,
            },
        };
        let one = Span::one(rank, next, depth);
        Some(if is_alone {
            one
        } else {
            self.widened(one, depth)
        })
    }

    /// The ranks of the suffixes of a whole LCP interval that go on with `letters`.
    #[inline]
    pub(crate) fn narrowed(&self, span: Span, letters: &[u8]) -> Range<usize> {
        let (ranks, depth) = (span.ranks(), span.depth);
        match &self.kind {
            Kind::Full(arrays) => binary_search::narrow(arrays, ranks, depth, letters),
            Kind::Fm(index) if depth <= self.text.tuning.spelled => {
                let found = index.steps(letters);
                self.text
                    .with(self.label(span), |label| index.prepend(label, found))
            }
            Kind::Fm(index) => {
                let order = |rank| {
                    let start = self.len().min(index.positions([rank])[0] + depth);
                    let next = start..self.len().min(start + letters.len());
                    self.text.with(next, |it| it.cmp(letters))
                };
                let start = span.start + gallop(ranks.len(), |k| order(span.start + k - 1).is_lt());
                start..start + gallop(span.end - start, |k| order(start + k - 1).is_eq())
            }
        }
    }

    /// The ranks of the `len` letters at `position`, if stepping through them is the quicker way.
    #[inline]
    pub(super) fn spelled(
        &self,
        index: &Backward,
        position: usize,
        len: usize,
    ) -> Option<Range<usize>> {
        let letters = position..self.len().min(position + len);
        let ranks = (len <= self.text.tuning.spelled)
            .then(|| self.text.with(letters, |it| index.steps(it)));
        // Only in a damaged index are there none.
        ranks.filter(|ranks| !ranks.is_empty())
    }

    /// `ranks` and their peers on both sides.
    #[inline(always)]
    fn gallop_out(&self, ranks: Range<usize>, is_peer: impl Fn(usize) -> bool) -> Range<usize> {
        let below = gallop(ranks.start, |step| is_peer(ranks.start - step));
        let above = gallop(self.len() - ranks.end, |step| is_peer(ranks.end - 1 + step));
        ranks.start - below..ranks.end + above
    }
}
