//! Testing stretches of the text for a motif that is allowed edits.
//!
//! Each end of a site has a distance: the least over the starts that the PAMs allow. The sites that
//! count are those whose ends are local minima. All of this is along the strand searched, so on the
//! reverse strand an *offset* counts from the end of a record.

use std::iter;
use std::ops::Range;

use super::circle::read_circle;
use super::motif::{Class, Motif};
use super::sites::Site;
use crate::Strand;
use crate::access::Letters;
use crate::edits::bit_parallel::{Myers, Start};

#[derive(Clone, Debug)]
pub(super) struct Levenshtein<'a> {
    text: Letters<'a>,
    /// In the order of the strand, but in the letters of the text.
    motif: Motif,
    allowed: usize,
    strand: Strand,
    circular: bool,
    /// The pattern, to find ends; and the pattern backwards, to find the start for an end.
    forwards: Myers,
    backwards: Myers,
}

impl<'a> Levenshtein<'a> {
    /// `allowed` must be less than the length of the pattern.
    pub(super) fn new(
        text: Letters<'a>,
        motif: Motif,
        allowed: usize,
        strand: Strand,
        circular: bool,
    ) -> Self {
        let pattern = motif.classes[motif.site.clone()].iter();
        let pattern = pattern.map(|class| class.letters().iter().copied());
        Self {
            forwards: Myers::new(pattern.clone()),
            backwards: Myers::new(pattern.rev()),
            text,
            motif,
            allowed,
            strand,
            circular,
        }
    }

    /// The letters that may belong to a site, given where one of its seeds is.
    pub(super) fn window_len(&self) -> usize {
        self.motif.site.len() + 2 * self.allowed
    }

    /// The letters in the longest site.
    pub(super) fn reach(&self) -> usize {
        self.motif.site.len() + self.allowed
    }

    /// Gives `found` the position of the last letter, along the strand, of each site within a
    /// stretch of the joined text. No site may end in the stretch and start before it, or end just
    /// outside it, except across an origin.
    #[inline]
    pub(super) fn search(
        &self,
        stretch: Range<usize>,
        letters: &mut Vec<u8>,
        mut found: impl FnMut(usize),
    ) {
        let records = self.text.records;
        let records = (records.locate(stretch.start).0..records.len()).map(|k| records.range(k));
        for record in records.take_while(|record| record.start < stretch.end) {
            let (start, end) = (stretch.start.max(record.start), stretch.end.min(record.end));
            if start >= end {
                continue;
            }
            match self.strand {
                Strand::Forward => {
                    let offsets = start - record.start..end - record.start;
                    self.minima(&record, offsets, letters, |it| found(record.start + it - 1));
                }
                Strand::Reverse => {
                    let offsets = record.end - end..record.end - start;
                    self.minima(&record, offsets, letters, |it| found(record.end - it));
                }
            }
        }
    }

    /// The site whose last letter is at `position`.
    pub(super) fn site(&self, position: usize) -> Option<Site> {
        let record = self.text.record_around(position);
        let end = match self.strand {
            Strand::Forward => position + 1 - record.start,
            Strand::Reverse => record.end - position,
        };
        let (errors, len) = self.best_ending_at(&record, end)?;
        let start = match self.strand {
            Strand::Forward => {
                let offset = (end as isize - len as isize).rem_euclid(record.len() as isize);
                record.start + offset as usize
            }
            Strand::Reverse => position,
        };
        Some(Site { start, len, errors })
    }

    /// Whether the site whose last letter is at `position` starts after it, being across an origin.
    pub(super) fn wraps(&self, position: usize) -> bool {
        self.circular
            && position - self.text.record_around(position).start < self.reach()
            && self
                .site(position)
                .is_some_and(|site| site.start + site.len != position + 1)
    }

    /// Gives `found` the local minima among the ends of these offsets' letters.
    #[inline]
    fn minima(
        &self,
        record: &Range<usize>,
        offsets: Range<usize>,
        letters: &mut Vec<u8>,
        mut found: impl FnMut(usize),
    ) {
        let (mut slope, mut first) = (Slope::HIGH, offsets.start as isize);
        if self.circular && offsets.start == 0 {
            let Some(at_origin) = self.slope_at_origin(record) else {
                return found(record.len());
            };
            (slope, first) = (at_origin, -(self.reach() as isize));
        }
        let mut step = |end, distance| slope.step(end, distance).map_or((), &mut found);

        let has_pam = self.motif.site.len() < self.motif.classes.len();
        let mut column = self.forwards.column(Start::Anywhere, self.allowed);
        let (mut start, last) = (first, offsets.end as isize);
        while start < last {
            let end = last.min(start + self.text.tuning.chunk as isize);
            self.read(record, start..end, letters);
            column.read(
                letters.iter().copied(),
                |read, distance| match usize::try_from(first + read as isize) {
                    Ok(end @ 1..) if has_pam => step(end, self.distance(record, end)),
                    Ok(end @ 1..) => step(end, distance),
                    _ => {}
                },
            );
            start = end;
        }
        let goes_round = self.circular && offsets.end == record.len();
        let next = goes_round.then(|| self.distance(record, 1));
        step(offsets.end + 1, next.unwrap_or(usize::MAX));
    }

    /// How the distances arrive at the origin of a circle, unless they are level all round it.
    fn slope_at_origin(&self, record: &Range<usize>) -> Option<Slope> {
        let distance = self.distance(record, record.len());
        if distance == usize::MAX {
            return Some(Slope::HIGH);
        }
        let mut earlier = (1..record.len()).rev().map(|it| self.distance(record, it));
        Some(Slope {
            end: 0,
            distance,
            has_fallen: earlier.find(|&it| it != distance)? > distance,
        })
    }

    /// The distance at an end, or `usize::MAX` if no site ends there.
    fn distance(&self, record: &Range<usize>, end: usize) -> usize {
        self.best_ending_at(record, end)
            .map_or(usize::MAX, |it| it.0)
    }

    /// The distance and length of the best site that ends at an offset; of equals, the longest.
    fn best_ending_at(&self, record: &Range<usize>, end: usize) -> Option<(usize, usize)> {
        let Motif { classes, site } = &self.motif;
        let (before, after) = (&classes[..site.start], &classes[site.end..]);
        let mut first = end as isize - (before.len() + self.reach()) as isize;
        if !self.circular {
            first = first.max(0);
            if end + after.len() > record.len() {
                return None;
            }
        }
        let mut letters = Vec::new();
        self.read(record, first..(end + after.len()) as isize, &mut letters);
        let (letters, next) = letters.split_at(letters.len().checked_sub(after.len())?);
        let fits = |pam: &[Class], letters| iter::zip(pam, letters).all(|(a, &b)| a.holds(b));
        if !fits(after, next) {
            return None;
        }

        let mut best: Option<(usize, usize)> = None;
        let mut column = self.backwards.column(Start::AtFirstLetter, self.allowed);
        let longest = letters.get(before.len()..)?;
        column.read(longest.iter().rev().copied(), |len, distance| {
            let pam = &letters[longest.len() - len..];
            if best.is_none_or(|best| distance <= best.0) && fits(before, pam) {
                best = Some((distance, len));
            }
        });
        best
    }

    #[inline]
    fn read(&self, record: &Range<usize>, offsets: Range<isize>, letters: &mut Vec<u8>) {
        if self.strand == Strand::Forward {
            return read_circle(&self.text, record, offsets, letters);
        }
        let len = record.len() as isize;
        read_circle(
            &self.text,
            record,
            len - offsets.end..len - offsets.start,
            letters,
        );
        letters.reverse();
    }
}

/// The last end whose distance was given, and whether the last change before it was a fall.
struct Slope {
    end: usize,
    distance: usize,
    has_fallen: bool,
}

impl Slope {
    const HIGH: Self = Self {
        end: 0,
        distance: usize::MAX,
        has_fallen: false,
    };

    /// Moves to a later end, past any that have no site. Gives the end before if that turns out to
    /// be a minimum. End 0 is none: on a circle it comes again, as the last.
    #[inline]
    fn step(&mut self, end: usize, distance: usize) -> Option<usize> {
        let is_next = end == self.end + 1;
        let rises = !is_next || distance > self.distance;
        let minimum = (self.has_fallen && rises && self.end > 0).then_some(self.end);
        let before = if is_next { self.distance } else { usize::MAX };
        *self = Self {
            end,
            distance,
            has_fallen: distance < before || (self.has_fallen && !rises),
        };
        minimum
    }
}
