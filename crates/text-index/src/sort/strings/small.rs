//! Sorting small groups of suffixes that tie, many at a time, so that their cache misses overlap.

use std::mem;

use super::entry::{Entry, Layout};
use super::refine::{Group, Scratch};
use super::rounds::Round;
use super::{Anchors, BATCH, Order, StringSorter};
use crate::system::prefetch::pipeline;

/// The groups that go together.
#[derive(Default)]
pub(super) struct Batch {
    /// Those that take a pivot, and what they compare.
    groups: Vec<Group>,
    pairs: Vec<(usize, usize)>,
    /// Those that reach anchors, each with its shift; and the anchors.
    anchored: Vec<(Group, usize)>,
    anchors: Vec<u64>,
}

impl<O: Order> StringSorter<O> {
    /// Gives a round to a batch of small groups. Each one's first entry is its pivot.
    pub(super) fn refine_small(&self, bin: &mut [Entry], scratch: &mut Scratch) {
        let layout = self.layout;
        let mut batch = mem::take(&mut scratch.batch);
        let waiting = scratch.small.len().saturating_sub(BATCH / 2);
        batch.groups.extend(scratch.small.drain(waiting..));
        if let Some(anchors) = self.order.anchors() {
            batch.settle_anchored(bin, anchors, layout);
        }
        batch.pairs.clear();
        let mut least_depth = usize::MAX;
        for group in &batch.groups {
            let suffix = |&entry: &Entry| layout.position(entry) + group.tie.depth;
            let (pivot, others) = bin[group.range()]
                .split_first()
                .expect("a group has entries");
            batch
                .pairs
                .extend(others.iter().map(|entry| (suffix(entry), suffix(pivot))));
            least_depth = least_depth.min(group.tie.depth);
        }
        let mut comparisons = self.compare(&batch.pairs, least_depth).into_iter();
        for group in batch.groups.drain(..) {
            let entries = &mut bin[group.range()];
            let (lcp, pivot) = (layout.key(entries[0]), layout.position(entries[0]));
            let mut next = || {
                comparisons
                    .next()
                    .expect("each pair is compared")
                    .after(group.tie.depth)
            };
            if let [a, b] = entries {
                let comparison = next();
                let (low, high) =
                    std::hint::select_unpredictable(comparison.order.is_lt(), (*b, *a), (*a, *b));
                (*a, *b) = (
                    layout.with_lcp(low, lcp),
                    layout.with_lcp(high, comparison.common),
                );
                continue;
            }
            entries[0] = layout.with_lcp(pivot as Entry, usize::MAX);
            for entry in &mut entries[1..] {
                *entry = layout.by_pivot(layout.position(*entry), next());
            }
            self.end_round(bin, group.range(), Round::Pivot, lcp, scratch);
        }
        scratch.batch = batch;
    }
}

impl Batch {
    /// Sorts the groups that reach anchors, and leaves the others.
    fn settle_anchored(&mut self, bin: &mut [Entry], anchors: &Anchors, layout: Layout) {
        const AHEAD: usize = 24;
        let groups = mem::replace(&mut self.groups, Vec::with_capacity(BATCH / 2));
        let first = |group: &Group| layout.position(bin[group.range().start]);
        self.anchors.clear();
        let fetch = |group: &Group| anchors.prefetch(first(group));
        pipeline(&groups, fetch, |_, &group| {
            let Some(shift) = anchors.shift(first(&group), group.tie.depth) else {
                return self.groups.push(group);
            };
            let anchor = |&entry: &Entry| anchors.after(entry, shift, layout);
            self.anchors.extend(bin[group.range()].iter().map(anchor));
            self.anchored.push((group, shift));
        });
        anchors.rank(&mut self.anchors);
        let mut rest = &self.anchors[..];
        for (group, shift) in self.anchored.drain(..) {
            let entries = &mut bin[group.range()];
            let (lcp, members) = (layout.key(entries[0]), &rest[..entries.len()]);
            for (k, member) in members.iter().enumerate() {
                anchors.prefetch_lcp(*rest.get(k + AHEAD).unwrap_or(member));
                // Unlike a sort, counting has no branch to mispredict.
                entries[members.iter().filter(|&other| other < member).count()] = *member;
            }
            anchors.settle(entries, shift, lcp, layout);
            rest = &rest[members.len()..];
        }
    }
}
