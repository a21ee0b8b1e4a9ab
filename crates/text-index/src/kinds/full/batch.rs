//! Many LCE queries at once, in stages, so that each stage's cache misses overlap.
//!
//! Pairs go through in groups. The answers of one group choose how many letters the next compares
//! before it turns to the formula, which changes the time and never an answer.

use bytemuck::cast_slice;

use super::Full;
use crate::system::prefetch::{pipeline, prefetch};
use crate::text::compare::{BLOCK, Compare, Matcher, WORD};
use crate::text::{Integer, common_in_word};

/// Pairs that go through the stages together. The first group is short, since it goes unadvised.
const GROUP: usize = 1024;
const FIRST_GROUP: usize = 128;

/// A middling match is compared so many letters at a time, up to [`FAR`].
const STRIDE: usize = 2 * BLOCK;
const FAR: usize = 4 * STRIDE;

/// What most pairs of a group are like.
#[derive(Clone, Copy)]
enum Matches {
    Short,
    Middling,
    Long,
}

impl Matches {
    fn among(lengths: &[usize]) -> Self {
        let some = &lengths[..lengths.len().min(FIRST_GROUP)];
        let below = |limit| some.iter().filter(|&&length| length < limit).count();
        match (below(WORD), below(FAR)) {
            (short, near) if near - short > some.len() * 3 / 4 => Self::Middling,
            (short, _) if short < some.len() / 4 => Self::Long,
            _ => Self::Short,
        }
    }
}

impl<T: Integer> Full<T> {
    /// The caller has checked that there is a length for each pair, and each position is in range.
    pub(crate) fn lce_batch(&self, mut pairs: &[(usize, usize)], mut lengths: &mut [usize]) {
        let separated = self.records.are_separated();
        let matcher = Matcher::new(separated);
        let word = |a: &_, b: &_| common_in_word::<T>(a, b, separated);
        let stride = |a: &[u8; STRIDE], b: &[u8; STRIDE]| {
            let half = |k: usize| {
                matcher
                    .block(&a.as_chunks().0[k], &b.as_chunks().0[k])
                    .unwrap_or(BLOCK)
            };
            let (first, second) = (half(0), half(1));
            Some(first + first / BLOCK * second).filter(|&same| same < STRIDE)
        };
        let all: [u16; GROUP] = std::array::from_fn(|k| k as u16);
        let (mut open, mut spare) = (&mut [0; GROUP], &mut [0; GROUP]);
        let (mut matches, mut size) = (Matches::Short, FIRST_GROUP);
        while !pairs.is_empty() {
            let all = &all[..size.min(pairs.len())];
            let mut group = Group {
                pairs: &pairs[..all.len()],
                lengths: &mut lengths[..all.len()],
            };
            let unanswered = match matches {
                Matches::Short => group.compare(&self.text, all, 0, word, open),
                Matches::Middling if size_of::<T>() == 1 => {
                    let mut count = group.compare(&self.text, all, 0, stride, open).len();
                    for skipped in (STRIDE..FAR).step_by(STRIDE) {
                        count = group
                            .compare(&self.text, &open[..count], skipped, stride, spare)
                            .len();
                        (open, spare) = (spare, open);
                    }
                    &open[..count]
                }
                Matches::Middling | Matches::Long => all,
            };
            group.apply_formula(self, unanswered);
            (matches, size) = (Matches::among(group.lengths), GROUP);
            (pairs, lengths) = (&pairs[all.len()..], &mut lengths[all.len()..]);
        }
    }
}

struct Group<'a> {
    pairs: &'a [(usize, usize)],
    lengths: &'a mut [usize],
}

impl Group<'_> {
    /// Answers those of the `wanted` pairs that differ within `N` bytes after `skipped` equal
    /// ones, and lists the others in `open`. A pair too near the text's end is left to the formula.
    #[inline(always)]
    fn compare<'a, T: Integer, const N: usize>(
        &mut self,
        text: &[T],
        wanted: &[u16],
        skipped: usize,
        compare: impl Fn(&[u8; N], &[u8; N]) -> Option<usize>,
        open: &'a mut [u16; GROUP],
    ) -> &'a [u16] {
        let (pairs, lengths, mut count) = (self.pairs, &mut *self.lengths, 0);
        let text = text.get(skipped..).unwrap_or_default();
        let fetch = |&k: &u16| {
            let (i, j) = pairs[usize::from(k)];
            // The letters may lie across two cache lines.
            let last = N / size_of::<T>() - 1;
            for position in [i, j, i + last, j + last] {
                prefetch(text, position);
            }
        };
        pipeline(wanted, fetch, |_, &k| {
            let (i, j) = pairs[usize::from(k)];
            let letters = |start: usize| cast_slice(text.get(start..)?).first_chunk();
            let same = letters(i).zip(letters(j)).and_then(|(a, b)| compare(a, b));
            lengths[usize::from(k)] = skipped + same.unwrap_or(0);
            // No branch, which would be mispredicted.
            open[count] = k;
            count += usize::from(same.is_none());
        });
        &open[..count]
    }

    fn apply_formula<T: Integer>(&mut self, index: &Full<T>, wanted: &[u16]) {
        let (pairs, rank) = (self.pairs, index.rank.array());
        let mut ranks = Vec::with_capacity(wanted.len());
        let fetch = |&k: &u16| {
            let (i, j) = pairs[usize::from(k)];
            rank.prefetch(i);
            rank.prefetch(j);
        };
        pipeline(wanted, fetch, |_, &k| {
            let (i, j) = pairs[usize::from(k)];
            ranks.push((rank.get(i), rank.get(j)));
        });
        let fetch = |&(a, b): &(usize, usize)| index.lcp.prefetch_between(a, b);
        pipeline(&ranks, fetch, |slot, &(a, b)| {
            let k = usize::from(wanted[slot]);
            self.lengths[k] = match a == b {
                true => index.records.remaining(pairs[k].0),
                false => index.lcp.between(a, b),
            };
        });
    }
}
