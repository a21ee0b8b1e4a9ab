//! From ranks to positions and back: walks along the BWT to a sample or from one, many in step.

use super::FmIndex;
use super::bwt::ROOT;

/// The walks that go together. Their cache lines fit in the first cache.
const GROUP: usize = 256;

/// So few are not worth the clearing of a whole group's memory.
const SMALL_GROUP: usize = 8;

#[derive(Clone, Copy, Default)]
struct Walk {
    place: usize,
    slot: u16,
    node: u16,
    /// Taken so far when locating, and still to take when ranking.
    steps: u32,
}

impl FmIndex {
    #[inline(always)]
    pub(super) fn locate(&self, ranks: &mut [usize]) {
        let (mut small, mut large);
        let memory: &mut [Walk] = if ranks.len() <= SMALL_GROUP {
            small = [Walk::default(); 2 * SMALL_GROUP];
            &mut small
        } else {
            large = [Walk::default(); 2 * GROUP];
            &mut large
        };
        let (walks, arrived) = memory.split_at_mut(memory.len() / 2);
        for group in ranks.chunks_mut(walks.len()) {
            self.locate_group(group, walks, arrived);
        }
    }

    #[inline(always)]
    fn locate_group(&self, ranks: &mut [usize], walks: &mut [Walk], arrived: &mut [Walk]) {
        let (bwt, interval) = (&self.bwt, self.samples.intervals.positions as u32);
        for ((slot, &place), walk) in (0..).zip(&*ranks).zip(&mut *walks) {
            bwt.prefetch(ROOT, place);
            *walk = Walk {
                place,
                slot,
                ..Walk::default()
            };
        }
        let (mut active, mut done) = (ranks.len(), 0);
        while active > 0 {
            for k in 0..std::mem::take(&mut active) {
                let walk = walks[k];
                // Only in a damaged file does a walk go a whole interval and meet no mark.
                let has_arrived = usize::from(walk.node) == ROOT
                    && bwt.is_marked(walk.place) | (walk.steps >= interval);
                if has_arrived {
                    let place = bwt.marks_before(walk.place);
                    self.samples.prefetch_position(place);
                    arrived[done] = Walk { place, ..walk };
                    done += 1;
                } else {
                    let (node, place) = bwt.onwards(walk.node.into(), walk.place);
                    bwt.prefetch(node, place);
                    walks[active] = Walk {
                        place,
                        node: node as u16,
                        steps: walk.steps + u32::from(node == ROOT),
                        ..walk
                    };
                    active += 1;
                }
            }
        }
        for walk in &arrived[..done] {
            let position = self.samples.position(walk.place) + walk.steps as usize;
            ranks[usize::from(walk.slot)] = position.min(bwt.len() - 1);
        }
    }

    #[inline(always)]
    pub(super) fn rank(&self, positions: &mut [usize]) {
        let (bwt, last) = (&self.bwt, self.bwt.len().saturating_sub(1));
        let mut walks = Vec::with_capacity(positions.len().min(GROUP));
        for group in positions.chunks_mut(GROUP) {
            walks.extend((0..).zip(&*group).map(|(slot, &position)| {
                let (from, place) = match position.next_multiple_of(self.samples.intervals.ranks) {
                    from if from <= last => (from, self.samples.rank(from).min(last)),
                    _ => (last, bwt.rank_of_last()),
                };
                Walk {
                    place,
                    slot,
                    node: ROOT as u16,
                    steps: (from - position) as u32,
                }
            }));
            let mut active = walks.len();
            while active > 0 {
                for k in 0..std::mem::take(&mut active) {
                    let walk = walks[k];
                    if walk.steps == 0 {
                        group[usize::from(walk.slot)] = walk.place.min(last);
                        continue;
                    }
                    let (node, place) = bwt.onwards(walk.node.into(), walk.place);
                    bwt.prefetch(node, place);
                    walks[active] = Walk {
                        place,
                        node: node as u16,
                        steps: walk.steps - u32::from(node == ROOT),
                        ..walk
                    };
                    active += 1;
                }
            }
            walks.clear();
        }
    }
}
