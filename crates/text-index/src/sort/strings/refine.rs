//! Sorting one bin: round after round, until no entries tie.

use std::mem;
use std::ops::Range;
use std::sync::PoisonError;

use rayon::prelude::*;

use super::entry::Entry;
use super::radix::sort_by_key;
use super::rounds::{Round, SMALL, Tie};
use super::small::Batch;
use super::{BATCH, Order, StringSorter};
use crate::Result;
use crate::progress::Meter;
use crate::text::Letters;

/// Entries of a bin that tie so far. The first holds their LCP with the entry before them.
#[derive(Clone, Copy)]
pub(super) struct Group {
    start: u32,
    end: u32,
    pub(super) tie: Tie,
}

impl Group {
    #[inline(always)]
    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A thread's working space, kept from bin to bin.
#[derive(Default)]
pub(super) struct Scratch {
    entries: Vec<Entry>,
    /// The entries that tied or were inexact in the last round, and in the first.
    marks: Vec<u32>,
    first_marks: Vec<u32>,
    /// Whether an inexact key has left an LCP unknown.
    has_inexact: bool,
    /// The groups still to sort.
    pub(super) small: Vec<Group>,
    large: Vec<Group>,
    pub(super) batch: Batch,
}

impl<O: Order> StringSorter<O> {
    /// Sorts entries that have their keys for `round`, and gives each its LCP. That of the first,
    /// and of a few others in a large bin, is left unknown.
    pub(super) fn refine(&self, bin: &mut [Entry], round: Round, meter: &Meter) -> Result<()> {
        if bin.len() > self.cached {
            return self.refine_in_pieces(bin, round, meter);
        }
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let mut scratch = spare().pop().unwrap_or_default();
        self.refine_in_cache(bin, round, &mut scratch);
        spare().push(scratch);
        meter.advance(bin.len())
    }

    fn refine_in_cache(&self, bin: &mut [Entry], round: Round, scratch: &mut Scratch) {
        let marked = self.end_round(bin, 0..bin.len(), round, usize::MAX, scratch);
        mem::swap(&mut scratch.marks, &mut scratch.first_marks);
        loop {
            if scratch.small.len() >= BATCH / 2
                || scratch.large.is_empty() && !scratch.small.is_empty()
            {
                self.refine_small(bin, scratch);
            } else if let Some(group) = scratch.large.pop() {
                let entries = &mut bin[group.range()];
                let lcp = self.layout.key(entries[0]);
                match self.next_round(entries, group.tie) {
                    Some(round) => _ = self.end_round(bin, group.range(), round, lcp, scratch),
                    None => entries[0] = self.layout.with_lcp(entries[0], lcp),
                }
            } else {
                break;
            }
        }
        if mem::take(&mut scratch.has_inexact) {
            self.compare_neighbours(bin, 0);
        }
        match round {
            // An LCP that the first keys gave is all bases.
            Round::Letters { depth: 0, .. } if !O::Letters::WORDS_HOLD_SEPARATORS => {
                let marks = &scratch.first_marks[..marked];
                self.cut(bin, marks.iter().map(|&mark| mark as usize / 2));
            }
            _ => self.cut(bin, 0..bin.len()),
        }
    }

    /// A bin too large for the cache is sorted by all threads, and falls into pieces that are not.
    fn refine_in_pieces(&self, bin: &mut [Entry], round: Round, meter: &Meter) -> Result<()> {
        let (layout, len) = (self.layout, bin.len());
        bin.par_sort_unstable();
        let (mut rest, mut pieces) = (bin, Vec::new());
        while !rest.is_empty() {
            let key = rest
                .get(self.cached / 4)
                .map_or(usize::MAX, |&entry| layout.key(entry));
            let end = match rest.partition_point(|&entry| layout.key(entry) < key) {
                0 => rest.partition_point(|&entry| layout.key(entry) == key),
                end => end,
            };
            pieces.extend(rest.split_off_mut(..end));
        }
        let refine = |piece: &mut [Entry]| {
            let last = piece[piece.len() - 1];
            let common = self.common(round, last, last);
            let tie = round.tie(common, layout.is_inexact(last), 2 * piece.len() > len);
            if piece.len() <= self.cached {
                return self.refine(piece, round, meter);
            } else if self.is_final(tie) {
                piece
                    .par_iter_mut()
                    .for_each(|entry| *entry = layout.with_lcp(*entry, tie.depth));
                piece[0] = layout.with_lcp(piece[0], usize::MAX);
            } else if let Some(round) = self.next_round(piece, tie) {
                return self.refine_in_pieces(piece, round, meter);
            }
            piece
                .par_chunks_mut(self.cached)
                .for_each(|part| self.cut(part, 0..part.len()));
            meter.advance(piece.len())
        };
        pieces.into_par_iter().try_for_each(refine)
    }

    /// Sorts part of a bin by its keys, turns the keys into LCPs, and sets aside the groups that
    /// tie. The part's own LCP with the entry before it is `lcp`. Gives the number of marks.
    #[inline(always)]
    pub(super) fn end_round(
        &self,
        bin: &mut [Entry],
        part: Range<usize>,
        round: Round,
        lcp: usize,
        scratch: &mut Scratch,
    ) -> usize {
        let (layout, offset) = (self.layout, part.start);
        let entries = &mut bin[part];
        let len = entries.len();
        sort_by_key(entries, &mut scratch.entries);

        // Few entries tie with the one before or are inexact, and which cannot be predicted. They
        // are marked with no branch: twice their index, plus one for a tie.
        if scratch.marks.len() <= len {
            scratch.marks.resize(len + 1, 0);
        }
        let (marks, mut count) = (&mut scratch.marks[..], 0);
        let mut previous = !entries[0];
        for (k, entry) in entries.iter_mut().enumerate() {
            let is_tie = layout.is_tie(previous, *entry);
            marks[count] = 2 * k as u32 + u32::from(is_tie);
            count += usize::from(is_tie | layout.is_inexact(*entry));
            let common = self.common(round, previous, *entry);
            (previous, *entry) = (*entry, layout.with_lcp(*entry, common));
        }

        let mut marks = marks[..count].iter().map(|&mark| mark as usize).peekable();
        while let Some(mark) = marks.next() {
            let (start, mut end) = (mark / 2 - mark % 2, mark / 2 + 1);
            let depth = layout.key(entries[end - 1]);
            let mut flags = entries[start] | entries[end - 1];
            while marks.next_if_eq(&(2 * end + 1)).is_some() {
                flags |= entries[end];
                end += 1;
            }
            let is_inexact = layout.is_inexact(flags);
            if is_inexact {
                scratch.has_inexact = true;
                // Their keys order them among the rest, but do not say how much they share.
                for k in [start, end].into_iter().filter(|&k| k < len) {
                    entries[k] = layout.with_lcp(entries[k], usize::MAX);
                }
            }
            let tie = round.tie(depth, is_inexact, 2 * (end - start) > len);
            let group = Group {
                start: (offset + start) as u32,
                end: (offset + end) as u32,
                tie,
            };
            if end - start == 1 || self.is_final(tie) {
                continue;
            } else if end - start <= SMALL && tie.depth < layout.unknown() {
                scratch.small.push(group);
            } else {
                scratch.large.push(group);
            }
        }
        entries[0] = layout.with_lcp(entries[0], lcp);
        count
    }

    #[inline(always)]
    fn is_final(&self, tie: Tie) -> bool {
        !O::IS_TOTAL && tie.depth >= self.order.horizon()
    }

    fn cut(&self, entries: &mut [Entry], which: impl Iterator<Item = usize>) {
        let layout = self.layout;
        if !self.order.has_records() {
            return;
        }
        for k in which {
            let entry = &mut entries[k];
            let (position, lcp) = (layout.position(*entry), layout.key(*entry));
            if lcp != layout.unknown() {
                *entry = layout.with_lcp(*entry, self.order.cut(position, lcp));
            }
        }
    }
}
