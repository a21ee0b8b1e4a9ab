//! Landau and Vishkin's method: how far each diagonal of the table reaches with 0, 1, 2, ... edits.
//!
//! A diagonal starts from where it or a neighbour stopped with one edit fewer, and then slides over
//! equal letters with one LCE query.

use std::iter;

/// One step of an alignment of two strings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    /// So many letters agree.
    Equal(usize),
    Substitution,
    /// A letter that only the first string has.
    Deletion,
    /// A letter that only the second has.
    Insertion,
}

/// Two strings, known by their lengths and by how many letters agree from an offset into each.
pub(crate) struct Strings<F> {
    pub(crate) lens: [usize; 2],
    pub(crate) lce: F,
}

/// With e edits, the offsets reached on each of the diagonals -e to e.
type Wave = Vec<Option<[usize; 2]>>;

impl<F: Fn([usize; 2]) -> usize> Strings<F> {
    /// The length of the longest prefix of the first string that is within `edits` of a prefix of
    /// the second, by at most (`edits` + 1)² queries.
    pub(crate) fn longest_prefix(&self, edits: usize) -> usize {
        self.waves(edits).last().map_or(0, |wave| reach(&wave))
    }

    /// An alignment of that prefix. This takes O(`edits`²) memory.
    pub(crate) fn alignment(&self, edits: usize) -> Vec<Step> {
        let mut waves: Vec<_> = self.waves(edits).collect();
        let mut wave = waves.pop().unwrap_or_default();
        let (furthest, middle) = (reach(&wave), waves.len());
        let best = (0..wave.len()).filter(|&k| wave[k].is_some_and(|[a, _]| a == furthest));
        let mut diagonal = best.min_by_key(|k| k.abs_diff(middle)).unwrap_or(0);

        let mut steps = Vec::new();
        while let Some([end, _]) = wave[diagonal] {
            let before = waves.pop().unwrap_or_default();
            let Some(([start, _], edit, from)) = self.entry(&before, diagonal) else {
                steps.push(Step::Equal(end));
                break;
            };
            steps.extend([Step::Equal(end - start), edit]);
            (wave, diagonal) = (before, from);
        }
        steps.reverse();
        steps
    }

    /// The waves for 0 to `edits` edits, or until one has used up the first string.
    fn waves(&self, edits: usize) -> impl Iterator<Item = Wave> {
        let slide = |offsets: [usize; 2]| {
            let len = (self.lce)(offsets);
            offsets.map(|offset| offset + len)
        };
        iter::successors(Some(vec![Some(slide([0, 0]))]), move |wave: &Wave| {
            let next = (0..wave.len() + 2).map(|k| Some(slide(self.entry(wave, k)?.0)));
            (wave.len() / 2 < edits && reach(wave) < self.lens[0]).then(|| next.collect())
        })
    }

    /// The furthest that one edit leads from `wave` onto a diagonal of the next wave: the offsets,
    /// the edit, and the diagonal that it leaves.
    #[inline]
    fn entry(&self, wave: &Wave, diagonal: usize) -> Option<([usize; 2], Step, usize)> {
        // Of equals the last wins. Each wave numbers its diagonals one higher than the one before.
        let moves = [
            (Step::Insertion, diagonal.wrapping_sub(2), [0, 1]),
            (Step::Deletion, diagonal, [1, 0]),
            (Step::Substitution, diagonal.wrapping_sub(1), [1, 1]),
        ];
        let entries = moves.into_iter().filter_map(|(edit, from, by)| {
            let [a, b] = (*wave.get(from)?)?;
            let [a, b] = [a + by[0], b + by[1]];
            (a <= self.lens[0] && b <= self.lens[1]).then_some(([a, b], edit, from))
        });
        entries.max_by_key(|&([a, _], ..)| a)
    }
}

fn reach(wave: &Wave) -> usize {
    wave.iter().flatten().map(|&[a, _]| a).max().unwrap_or(0)
}
