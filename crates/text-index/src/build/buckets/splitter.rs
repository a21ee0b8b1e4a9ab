//! Telling on which side of a bucket's bound a suffix lies.

use std::ops::Range;

use crate::text::Comparison;

/// Suffixes further apart than this are too few to be worth looking for a repeat.
const LONGEST_PERIOD: usize = 64;

/// Compares suffixes, given in text order, with one fixed suffix.
///
/// In a run or a tandem repeat, suffixes that are a period apart only rise or only fall. They pass
/// the splitter at most once, and a binary search finds where.
pub(super) struct Splitter {
    position: usize,
    /// The suffix asked about last, and its distance from the one before.
    previous: usize,
    period: usize,
    /// Steps of `period` are in one repeat up to `last`. They get `answer` before `turn`, and from
    /// there on the opposite.
    answer: bool,
    turn: usize,
    last: usize,
}

impl Splitter {
    pub(super) fn new(position: usize) -> Self {
        Self {
            position,
            previous: 0,
            period: usize::MAX,
            answer: false,
            turn: 0,
            last: 0,
        }
    }

    /// Whether the splitter is below the suffix at `position`.
    #[inline(always)]
    pub(super) fn is_below(
        &mut self,
        position: usize,
        compare: impl Fn(usize, usize) -> Comparison,
    ) -> bool {
        if position - self.previous != self.period || position > self.last {
            self.look_ahead(position, compare);
        }
        self.previous = position;
        self.answer == (position < self.turn)
    }

    /// The suffixes in a run of one letter that are `above` the splitter, or else those that are not.
    pub(super) fn part_of_run(
        mut self,
        run: Range<usize>,
        above: bool,
        compare: impl Fn(usize, usize) -> Comparison,
    ) -> Range<usize> {
        self.search(run.start, 1, run.len() - 1, compare);
        if self.answer == above {
            run.start..self.turn
        } else {
            self.turn..run.end
        }
    }

    /// Finds the answer for `start`, and for the rest of a repeat if it continues one.
    #[inline(never)]
    fn look_ahead(&mut self, start: usize, compare: impl Fn(usize, usize) -> Comparison) {
        let period = start - self.previous;
        let steps = match period {
            1..=LONGEST_PERIOD => compare(self.previous, start).common / period,
            _ => 0,
        };
        self.search(start, period, steps, compare);
    }

    /// Finds the answers for `start` and for so many `steps` of `period` from it.
    fn search(
        &mut self,
        start: usize,
        period: usize,
        steps: usize,
        compare: impl Fn(usize, usize) -> Comparison,
    ) {
        let answer_at = |step: usize| compare(start + step * period, self.position).order.is_gt();
        let answer = answer_at(0);
        let (mut same, mut turn) = (0, steps + 1);
        // Most repeats lie wholly on one side, so the last step is tried first.
        let mut step = steps;
        while step > same {
            if answer_at(step) == answer {
                same = step;
            } else {
                turn = step;
            }
            step = same.midpoint(turn);
        }
        (self.period, self.answer) = (period, answer);
        self.turn = start + same * period + 1;
        self.last = start + steps * period;
    }
}
