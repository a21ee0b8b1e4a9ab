//! The matches of one piece, from the seeds that it shares with the reference.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;
use std::vec;

use rayon::slice::ParallelSliceMut;

use super::table::SeedTable;
use crate::matches::found::{Anchor, Match};
use crate::matches::query::{Piece, Query};
use crate::matches::request::Goal;

/// Works through a piece a block of starts at a time, and holds the matches of one block.
pub(super) struct Sweep<'a> {
    table: Arc<SeedTable<'a>>,
    query: Query<'a>,
    goal: Goal,
    min_len: usize,
    /// Its starts are those that are still to be searched.
    piece: Piece,
    /// No match is followed further left than this. To know which are unique, the sweep needs
    /// the tails of those that start before the piece.
    floor: usize,
    /// The match that reaches furthest. Along it, LCE queries measure all the others.
    guide: Option<Anchor>,
    /// The furthest end of the matches that start before the current one.
    covered: usize,
    found: vec::IntoIter<Anchor>,
}

/// The letters of a stretch from offset `start` on.
struct Block<'a> {
    start: usize,
    letters: Cow<'a, [u8]>,
}

impl Block<'_> {
    #[inline(always)]
    fn from(&self, offset: usize) -> &[u8] {
        self.letters.get(offset - self.start..).unwrap_or_default()
    }

    #[inline(always)]
    fn before(&self, offset: usize, len: usize) -> &[u8] {
        &self.from(offset - len)[..len]
    }
}

impl<'a> Sweep<'a> {
    pub(super) fn new(
        table: Arc<SeedTable<'a>>,
        query: Query<'a>,
        piece: Piece,
        goal: Goal,
        min_len: usize,
    ) -> Self {
        let needs_tails = goal == Goal::UniqueInReference;
        Self {
            table,
            query,
            goal,
            min_len,
            floor: if needs_tails { piece.starts.start } else { 0 },
            guide: goal.is_direct_pairs(piece.strand).then(|| piece.itself()),
            piece,
            covered: 0,
            found: vec::IntoIter::default(),
        }
    }

    fn read(&self, offsets: Range<usize>) -> Block<'a> {
        let Range { start, end } = offsets;
        let positions = self
            .piece
            .positions(start..end.min(self.piece.stretch.len()));
        let letters = self.query.read(positions, self.piece.strand);
        Block { start, letters }
    }

    /// The matches that begin at `starts`: by their start, then in the order of the suffixes.
    fn search(&mut self, starts: Range<usize>) -> Vec<Anchor> {
        let (table, text) = (Arc::clone(&self.table), self.query.reference);
        let (sampling, period) = (table.sampling, table.sampling.period());
        let end = (starts.end + period - 1).min(self.piece.stretch.len() + 1 - sampling.seed_len);
        let block = self.read(starts.start.saturating_sub(period)..end + sampling.seed_len);
        let first = starts.start.next_multiple_of(sampling.query_step);
        let mut offsets = (first..end).step_by(sampling.query_step);
        // Of direct pairs, the earlier copy reports.
        let own_start = self
            .goal
            .is_direct_pairs(self.piece.strand)
            .then_some(self.piece.stretch.start);

        // Each stage starts the loads of the next for a whole batch.
        let (mut keys, mut near, mut hits) = (Vec::new(), Vec::new(), Vec::new());
        let mut found = Vec::new();
        while offsets.len() > 0 {
            keys.extend(offsets.by_ref().take(text.tuning.batch).map(|offset| {
                let key = table.key(block.from(offset));
                table.prefetch(key);
                (offset, key)
            }));
            let look_up = |(offset, key)| Some((offset, key, table.entries_near(key)?));
            near.extend(keys.drain(..).filter_map(look_up));
            for (offset, key, entries) in near.drain(..) {
                let context = (offset >= self.floor + period).then(|| block.before(offset, period));
                for position in table.positions(key, entries, context) {
                    if own_start.is_none_or(|start| position > start + offset) {
                        text.prefetch(position);
                        hits.push((offset, position));
                    }
                }
            }
            found.extend(
                hits.drain(..)
                    .filter_map(|hit| self.measure(&block, &starts, hit)),
            );
        }

        // Unlike the standard sort, rayon's bears the contradictions of a damaged index.
        if self.goal == Goal::UniqueInReference {
            found.sort_unstable_by_key(|it| (it.query, it.len));
            return self.unique(&block, &found);
        }
        found.par_sort_unstable_by(|a, b| {
            (a.query.cmp(&b.query)).then_with(|| text.compare_suffixes(a.reference, b.reference))
        });
        found
    }

    /// The match in which these are the first seeds to face each other, if it is wanted.
    #[inline]
    fn measure(
        &mut self,
        block: &Block,
        starts: &Range<usize>,
        (offset, position): (usize, usize),
    ) -> Option<Anchor> {
        let period = self.table.sampling.period();
        let limit = period.min(offset - self.floor).min(position);
        let before = self
            .query
            .reference
            .common_suffix_with(block.before(offset, limit), position);
        if before == period || !starts.contains(&(offset - before)) {
            return None;
        }
        let anchor = Anchor {
            query: offset - before,
            reference: position - before,
            len: before + self.extend(block, offset, position),
        };
        if anchor.len < self.min_len {
            return None;
        }
        if self.guide.is_none_or(|guide| guide.end() < anchor.end()) {
            self.guide = Some(anchor);
        }
        let is_later_copy = || self.piece.place(anchor).query > anchor.reference;
        (self.goal != Goal::Pairs || !is_later_copy()).then_some(anchor)
    }

    /// How many letters agree from `offset` of the stretch and `position` of the reference on.
    #[inline]
    fn extend(&self, block: &Block, offset: usize, position: usize) -> usize {
        let (text, mut len) = (&self.query.reference, 0);
        if let Some(guide) = self.guide.filter(|it| offset < it.end()) {
            len = guide.end() - offset;
            match text.lce(guide.opposite(offset), position) {
                shared if shared < len => return shared,
                _ => {}
            }
        }
        let (mut letters, mut further) = (block.from(offset + len), None);
        loop {
            let shared = text.common_prefix(letters, position + len);
            len += shared;
            if shared < letters.len() || offset + len == self.piece.stretch.len() {
                return len;
            }
            let wanted = (2 * shared).clamp(text.tuning.direct, text.tuning.chunk);
            letters = &further
                .insert(self.read(offset + len..offset + len + wanted))
                .letters;
        }
    }

    /// Of matches sorted by start and length, the whole ones that no other covers on the query.
    fn unique(&mut self, block: &Block, found: &[Anchor]) -> Vec<Anchor> {
        let is_tail = |it: &Anchor| {
            let before = self.query.reference.get(it.reference.wrapping_sub(1));
            it.query > 0 && before == Some(block.before(it.query, 1)[0])
        };
        let mut unique = Vec::new();
        for same_start in found.chunk_by(|a, b| a.query == b.query) {
            let Some((longest, others)) = same_start.split_last() else {
                continue;
            };
            let has_twin = others.last().is_some_and(|it| it.len == longest.len);
            if longest.end() > self.covered && !has_twin && !is_tail(longest) {
                unique.push(*longest);
            }
            self.covered = self.covered.max(longest.end());
        }
        unique
    }
}

impl Iterator for Sweep<'_> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        loop {
            if let Some(anchor) = self.found.next() {
                return Some(self.piece.place(anchor));
            }
            let Range { start, end } = self.piece.starts;
            if start == end {
                return None;
            }
            let end = end.min(start + self.query.reference.tuning.seed_block);
            self.piece.starts.start = end;
            self.found = self.search(start..end).into_iter();
        }
    }
}
