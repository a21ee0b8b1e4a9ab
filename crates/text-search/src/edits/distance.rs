//! The edit distance between two regions of an index.

use std::ops::Range;

use text_index::TextIndex;

use super::bit_parallel::{Myers, Start};
use crate::access::Letters;
use crate::{Error, Result};

/// The steps, of a few nanoseconds each, that are spent on a pair when no limit is given.
const EFFORT: usize = 1 << 29;

/// The most diagonals, and the most rows of a bit-parallel column: 128 MiB of either.
const MOST_DIAGONALS: usize = 1 << 23;
const MOST_ROWS: usize = 1 << 22;

/// The edit distance between two regions: the fewest letters to substitute, insert and delete to
/// turn one into the other. It works on an index of any kind.
///
/// A distance of d takes d²/2 LCE queries and O(d) memory, however long the regions are (Landau
/// and Vishkin), and fewer queries the more of it is the difference in length. Where filling in
/// the whole table, 64 cells at a time, would be quicker, that is done instead.
///
/// ```
/// use text_index::TextIndex;
/// use text_search::Distance;
///
/// let index = TextIndex::from_bytes(b"kitten sitting")?;
/// assert_eq!(Distance::new(&index).between(0..6, 7..14)?, Some(3));
/// assert_eq!(Distance::new(&index).max(2).between(0..6, 7..14)?, None);
/// # Ok::<(), text_search::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Distance<'a> {
    text: Letters<'a>,
    max: Option<usize>,
    effort: usize,
}

impl<'a> Distance<'a> {
    /// Measures distances until that has taken a few seconds: up to about 32,000, or any distance
    /// between regions of up to 180,000 letters.
    pub fn new(index: &'a TextIndex) -> Self {
        Self {
            text: Letters::new(index),
            max: None,
            effort: EFFORT,
        }
    }

    /// Measures distances up to `max`, however long that takes.
    pub fn max(mut self, max: impl Into<Option<usize>>) -> Self {
        self.max = max.into();
        self
    }

    /// The distance, or `None` if it is above the [`max`](Self::max). Letters are compared
    /// literally, so N equals N.
    ///
    /// # Errors
    /// If a range is not within one record; or [`Error::TooDistant`] if there is no `max` and the
    /// distance is out of reach.
    pub fn between(&self, a: Range<usize>, b: Range<usize>) -> Result<Option<usize>> {
        let mut regions = [self.checked(a)?, self.checked(b)?];
        regions.sort_by_key(Range::len);
        let [short, long] = regions;
        let (gap, max) = (long.len() - short.len(), self.max.unwrap_or(usize::MAX));
        if gap > max || short.is_empty() {
            return Ok((gap <= max).then_some(gap));
        }

        let effort = self.max.map_or(self.effort, |_| usize::MAX);
        let table = Myers::blocks(short.len()).saturating_mul(long.len());
        let table_is_affordable = table <= effort && short.len() <= MOST_ROWS;
        let mut steps_left = if table_is_affordable {
            table / 4
        } else {
            effort
        };
        let mut diagonals = Diagonals::new(self.text, short.clone(), long.clone());
        for distance in gap..=max {
            // A round takes a step on each diagonal.
            if distance >= steps_left.min(MOST_DIAGONALS) {
                return match (table_is_affordable, self.max) {
                    (true, _) => Ok(self.by_table(short, long, max)),
                    (false, None) => Err(Error::TooDistant { least: distance }),
                    (false, Some(found)) => Err(Error::TooLarge {
                        what: "the greatest distance to measure",
                        most: MOST_DIAGONALS - 1,
                        found,
                    }),
                };
            }
            steps_left -= distance;
            if diagonals.reach_the_end(distance) {
                return Ok(Some(distance));
            }
        }
        Ok(None)
    }

    fn checked(&self, range: Range<usize>) -> Result<Range<usize>> {
        let Range { start, end } = range;
        if start > end || end > self.text.record_around(start).end {
            return Err(Error::NotInOneRecord { start, end });
        }
        Ok(range)
    }

    fn by_table(&self, short: Range<usize>, long: Range<usize>, max: usize) -> Option<usize> {
        let pattern = self
            .text
            .with(short, |it| Myers::new(it.iter().map(|&x| [x])));
        let (mut column, mut last) = (pattern.column(Start::AtFirstLetter, max), None);
        let chunk = self.text.tuning.chunk;
        for start in long.clone().step_by(chunk) {
            self.text.with(start..long.end.min(start + chunk), |it| {
                column.read(it.iter().copied(), |read, found| last = Some((read, found)));
            });
        }
        last.and_then(|(read, distance)| (read == long.len()).then_some(distance))
    }
}

/// Landau and Vishkin's table, filled in Berghel and Roach's order. The goal is the diagonal that
/// ends in the last cell. Round d gives the diagonal that is t away from it d - t edits, since with
/// more it could not lead to a distance of d.
struct Diagonals<'a> {
    text: Letters<'a>,
    /// The side of the goal on which the longer region lags behind, and the other side.
    sides: [Side; 2],
}

/// The diagonals on one side of the goal. Each is measured along `region`, and the diagonal t away
/// from the goal pairs `region.end` with `other_end - t`.
struct Side {
    region: Range<usize>,
    other_end: usize,
    /// By t, where each would be after one more substitution: from the last round and the one before.
    newer: Vec<usize>,
    older: Vec<usize>,
}

impl<'a> Diagonals<'a> {
    fn new(text: Letters<'a>, short: Range<usize>, long: Range<usize>) -> Self {
        let sides = [(short.clone(), long.end), (long, short.end)];
        let sides = sides.map(|(region, other_end)| Side {
            region,
            other_end,
            newer: Vec::new(),
            older: Vec::new(),
        });
        Self { text, sides }
    }

    /// Whether the goal reaches the end with this many edits. Every round before must have been run.
    fn reach_the_end(&mut self, distance: usize) -> bool {
        let (text, [short, long]) = (&self.text, &mut self.sides);
        let gap = long.region.len() - short.region.len();
        let width = (distance - gap) / 2;
        let [mut a, mut b] = [short.begin_round(gap + width), long.begin_round(width)];
        for t in (width + 1..=gap + width).rev() {
            a = short.advance(text, t, a);
        }
        // Each step waits for the one before it, so the two sides take turns.
        for t in (1..=width).rev() {
            a = short.advance(text, t, a);
            b = long.advance(text, t, b);
        }
        let from_long = short.region.end.saturating_sub(long.region.end - b);
        let reached = short.slide(text, 0, a.max(from_long).max(short.older[0]));
        let left = short.region.end - reached;
        (short.newer[0], long.newer[0]) = (reached + 1, long.region.end - left + 1);
        left == 0
    }
}

impl Side {
    /// Makes room for the diagonals up to `width` away, and gives the start of the region.
    fn begin_round(&mut self, width: usize) -> usize {
        std::mem::swap(&mut self.newer, &mut self.older);
        self.newer.resize(width + 1, 0);
        self.older.resize(width + 1, 0);
        self.region.start
    }

    /// Gives diagonal `t` one more edit, when the next one outwards has just reached `outer`. The
    /// next one inwards still holds its value of two rounds ago.
    #[inline(always)]
    fn advance(&mut self, text: &Letters, t: usize, outer: usize) -> usize {
        let reached = self.slide(text, t, self.older[t].max(self.newer[t - 1]).max(outer));
        self.newer[t] = reached + 1;
        reached
    }

    #[inline(always)]
    fn slide(&self, text: &Letters, t: usize, from: usize) -> usize {
        let Some(left @ 1..) = self.region.end.checked_sub(from) else {
            return self.region.end;
        };
        from + text.index.lce(from, self.other_end - t - left).min(left)
    }
}

#[cfg(test)]
mod tests {
    use text_index::Builder;

    use super::*;
    use crate::edits::to_prefixes;
    use crate::samples;

    #[test]
    fn both_methods_give_the_textbooks_distance() {
        let mut rng = fastrand::Rng::with_seed(5);
        samples::for_each(|sample| {
            let (text, records) = (sample.text.as_bytes(), sample.text.records());
            for way in sample.texts() {
                let mut regions = [(); 2].map(|()| {
                    let record = records.range(rng.usize(..records.len()));
                    let start = rng.usize(record.start..=record.start.midpoint(record.end));
                    start..rng.usize(start..=record.end)
                });
                let [a, b] = regions.clone();
                let expected = to_prefixes(&text[a.clone()], &text[b.clone()])[b.len()];
                let distance = Distance::new(way.index);
                for max in [None, Some(expected), expected.checked_sub(1)] {
                    let found = distance.max(max).between(a.clone(), b.clone()).unwrap();
                    assert_eq!(
                        found,
                        Some(expected).filter(|&it| max.is_none_or(|k| it <= k))
                    );
                }

                regions.sort_by_key(Range::len);
                let [short, long] = regions;
                if !short.is_empty() {
                    let mut diagonals = Diagonals::new(way, short.clone(), long.clone());
                    let found = (long.len() - short.len()..).find(|&d| diagonals.reach_the_end(d));
                    assert_eq!(found, Some(expected), "{a:?} {b:?} {}", text.escape_ascii());
                }
            }
        });
    }

    #[test]
    fn what_is_out_of_reach_is_refused_unless_a_maximum_is_given() {
        let joined = [&b"AC".repeat(500)[..], b"|", &b"AG".repeat(500)].concat();
        let index = Builder::new()
            .compact(true)
            .build(samples::records(&joined));
        let index = index.unwrap();
        let mut distance = Distance::new(&index);
        distance.effort = 5000;
        assert_eq!(distance.between(0..900, 1..1000).unwrap(), Some(99));
        let refusal = distance.between(0..1000, 1001..2001);
        assert!(matches!(refusal, Err(Error::TooDistant { least: 100 })));
        assert_eq!(
            distance.max(600).between(0..1000, 1001..2001).unwrap(),
            Some(500)
        );

        for (start, end) in [(990, 1010), (2001, 2002), (5000, 5000), (7, 3)] {
            let refusal = distance.between(0..1, start..end);
            assert!(matches!(refusal, Err(Error::NotInOneRecord { .. })));
        }
    }
}
