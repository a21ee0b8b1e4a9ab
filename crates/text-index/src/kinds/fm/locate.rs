//! From ranks to positions and back: walks along the BWT to a sample or from one, many in step.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::FmIndex;
use super::bwt::{ROOT, Stride};

/// The walks that go together. Their cache lines fit in the first cache.
const GROUP: usize = 256;

/// So few are not worth the clearing of a whole group's memory.
const SMALL_GROUP: usize = 8;

/// A walk from a rank to the next marked one.
#[derive(Clone, Copy, Default)]
struct Walk {
    place: usize,
    /// From the lowest byte up: its slot in the group, its node, and its steps so far.
    tag: usize,
}

/// A walk from a sample down to some consecutive positions.
struct Descent {
    place: usize,
    node: usize,
    /// Still to take, to the first of the positions.
    steps: usize,
    slots: Range<usize>,
}

impl FmIndex {
    #[inline(always)]
    pub(super) fn locate(&self, stride: impl Stride, ranks: &mut [usize]) {
        if ranks.len() <= SMALL_GROUP {
            self.locate_in_groups::<_, SMALL_GROUP>(stride, ranks);
        } else {
            self.locate_in_groups::<_, GROUP>(stride, ranks);
        }
    }

    #[inline(always)]
    fn locate_in_groups<S: Stride, const N: usize>(&self, stride: S, ranks: &mut [usize]) {
        // Only in a damaged file does a walk go a whole interval and meet no mark.
        let lost = self.samples.intervals.positions << 16;
        let node_of = |walk: &Walk| S::node(walk.tag >> 8 & 0xff);
        let [mut walks, mut arrived] = [[Walk::default(); N]; 2];
        for ranks in ranks.chunks_mut(N) {
            for (tag, (&place, walk)) in ranks.iter().zip(&mut walks).enumerate() {
                stride.prefetch(ROOT, place);
                *walk = Walk { place, tag };
            }
            let (mut active, mut done) = (ranks.len(), 0);
            while active > 0 {
                let earlier = done;
                for k in 0..std::mem::take(&mut active).min(N) {
                    let (walk, from) = (walks[k], node_of(&walks[k]));
                    let has_arrived =
                        from == ROOT && stride.is_marked(walk.place) | (walk.tag >= lost);
                    let (node, place) = stride.onwards(from, walk.place);
                    let tag =
                        walk.tag - (from << 8) + if node == ROOT { 1 << 16 } else { node << 8 };
                    stride.prefetch(node, select_unpredictable(has_arrived, 0, place));
                    // No branch could tell which walks arrive, so each is written to both lists.
                    arrived[done % N] = walk;
                    walks[active % N] = Walk { place, tag };
                    done += usize::from(has_arrived);
                    active += usize::from(!has_arrived);
                }
                for walk in &mut arrived[earlier..done] {
                    walk.place = self.bwt.marks_before(walk.place);
                    self.samples.prefetch_position(walk.place);
                }
            }
            for walk in &arrived[..done] {
                let position = self.samples.position(walk.place) + (walk.tag >> 16);
                ranks[walk.tag & 0xff] = position.min(self.bwt.len() - 1);
            }
        }
    }

    #[inline(always)]
    pub(super) fn rank(&self, stride: impl Stride, positions: &mut [usize]) {
        let (bwt, mut next) = (&self.bwt, 0);
        let mut descents = Vec::with_capacity(positions.len().min(GROUP));
        while next < positions.len() || !descents.is_empty() {
            while next < positions.len() && descents.len() < GROUP {
                let descent = self.descent(positions, next);
                next = descent.slots.end;
                descents.push(descent);
            }
            let mut k = 0;
            while let Some(descent) = descents.get_mut(k) {
                if descent.node == ROOT && descent.steps < descent.slots.len() {
                    positions[descent.slots.start + descent.steps] =
                        descent.place.min(bwt.len() - 1);
                }
                if descent.steps == 0 {
                    descents.swap_remove(k);
                    continue;
                }
                (descent.node, descent.place) = stride.onwards(descent.node, descent.place);
                stride.prefetch(descent.node, descent.place);
                descent.steps -= usize::from(descent.node == ROOT);
                k += 1;
            }
        }
    }

    /// The walk that ranks the position in `slot`, and those after it that lie on its way.
    #[inline(always)]
    fn descent(&self, positions: &[usize], slot: usize) -> Descent {
        let (first, last) = (positions[slot], self.bwt.len() - 1);
        let (from, place) = match first.next_multiple_of(self.samples.intervals.ranks) {
            from if from <= last => (from, self.samples.rank(from).min(last)),
            _ => (last, self.bwt.rank_of_last()),
        };
        let on_the_way = (first..=from).zip(&positions[slot..]);
        let count = on_the_way
            .take_while(|&(passed, &wanted)| passed == wanted)
            .count();
        Descent {
            place,
            node: ROOT,
            steps: from - first,
            slots: slot..slot + count,
        }
    }
}
