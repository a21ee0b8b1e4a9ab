//! The order of the suffixes: from a rank to a position, and back.

use std::ops::Range;

use rayon::iter::Either;
use text_index::TextIndex;

use super::backward::Backward;
use super::{Arrays, Letters};
use crate::Result;
use crate::gallop::gallop;

/// The text of an index and its sorted suffixes.
#[derive(Clone, Copy)]
pub(crate) struct Suffixes<'a> {
    pub(crate) text: Letters<'a>,
    pub(super) kind: Kind<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Kind<'a> {
    Full(Arrays<'a>),
    Fm(Backward<'a>),
}

/// A suffix that has been located.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Suffix {
    pub(crate) rank: usize,
    pub(crate) position: usize,
}

impl<'a> Suffixes<'a> {
    /// Fails on a compact index, which sorts only some of its suffixes.
    pub(crate) fn new(index: &'a TextIndex) -> Result<Self> {
        Self::of(Letters::new(index))
    }

    /// As [`new`](Self::new), keeping the text's tuning.
    pub(crate) fn of(text: Letters<'a>) -> Result<Self> {
        let kind = match text.index.fm() {
            Some(fm) => Kind::Fm(Backward {
                fm,
                len: text.len(),
            }),
            None => Kind::Full(Arrays::new(text.index)?),
        };
        Ok(Self { text, kind })
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.text.len()
    }

    /// The whole arrays, for the tables that are made from them, if the index has them.
    #[inline]
    pub(crate) fn arrays(&self) -> Option<&Arrays<'a>> {
        match &self.kind {
            Kind::Full(arrays) => Some(arrays),
            Kind::Fm(_) => None,
        }
    }

    /// `sa[rank]`.
    #[inline]
    pub(crate) fn position(&self, rank: usize) -> usize {
        match &self.kind {
            Kind::Full(arrays) => arrays.position(rank),
            Kind::Fm(index) => index.positions([rank])[0],
        }
    }

    /// About how many positions can be scanned in the time it takes to locate a rank.
    pub(crate) fn locate_cost(&self) -> usize {
        match &self.kind {
            Kind::Full(_) => 0,
            Kind::Fm(_) => 60,
        }
    }

    /// Replaces each rank with its position.
    #[inline]
    pub(crate) fn locate(&self, ranks: &mut [usize]) {
        match &self.kind {
            Kind::Full(arrays) => ranks.iter_mut().for_each(|it| *it = arrays.position(*it)),
            Kind::Fm(index) => index.locate(ranks),
        }
    }

    /// The position of each rank in turn.
    #[inline]
    pub(crate) fn positions<R: Iterator<Item = usize>>(
        &self,
        mut ranks: R,
    ) -> impl Iterator<Item = usize> + use<'a, R> {
        // The batches start small, for a caller that wants only the first few.
        let (mut batch_len, most) = (2, self.text.tuning.batch);
        match self.kind {
            Kind::Full(arrays) => Either::Left(ranks.map(move |rank| arrays.position(rank))),
            Kind::Fm(index) => {
                let batches = std::iter::from_fn(move || {
                    let mut batch: Vec<_> = ranks.by_ref().take(batch_len).collect();
                    batch_len = most.min(8 * batch_len);
                    index.locate(&mut batch);
                    (!batch.is_empty()).then_some(batch)
                });
                Either::Right(batches.flatten())
            }
        }
    }

    /// `rank[position]`.
    #[inline]
    pub(crate) fn rank_of(&self, position: usize) -> usize {
        match &self.kind {
            Kind::Full(arrays) => arrays.rank_of(position),
            Kind::Fm(index) => {
                // So many letters nearly always occur once, and are fewer steps than a sample is away.
                let len = self.text.tuning.spelled / 2 + 1;
                let alone = self
                    .spelled(index, position, len)
                    .filter(|it| it.len() == 1);
                alone.map_or_else(|| index.rank_of(position), |it| it.start)
            }
        }
    }

    /// The letter before the suffix of this rank.
    #[inline]
    pub(crate) fn letter_before(&self, rank: usize) -> Option<u8> {
        match &self.kind {
            Kind::Full(arrays) => arrays.letter_before(rank),
            Kind::Fm(index) => match index.stood_for(rank) {
                Some(position) => self.text.get(position.wrapping_sub(1)),
                None => index.fm.letter_before(rank).map(|(letter, _)| letter),
            },
        }
    }

    /// How many suffixes at the front of `ranks` follow `letter`, as the first does: the length of
    /// a run in the Burrows-Wheeler transform, in O(log) of that length.
    #[inline]
    pub(crate) fn run_length(&self, ranks: Range<usize>, letter: u8) -> usize {
        match &self.kind {
            // Two suffixes after the same letter keep their distance in rank when that letter is
            // put in front of them exactly if all the suffixes between them follow it too.
            Kind::Full(arrays) => {
                let longer = |rank| arrays.rank_of(arrays.position(rank).saturating_sub(1));
                1 + gallop(ranks.len() - 1, |step| {
                    let other = ranks.start + step;
                    arrays.letter_before(other) == Some(letter)
                        && (step == 1 || longer(other) == longer(ranks.start) + step)
                })
            }
            Kind::Fm(index) => {
                let all_follow =
                    |len| index.fm.step(ranks.start..ranks.start + len, letter).len() == len;
                1 + gallop(ranks.len() - 1, |step| all_follow(step + 1))
            }
        }
    }
}

impl std::fmt::Debug for Suffixes<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.text.fmt(f)
    }
}
