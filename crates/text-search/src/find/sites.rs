//! The sites of a motif on one strand: candidates from its seeds, each tested in the text.

use std::iter;

use rayon::iter::Either;

use super::Finder;
use super::hamming::Hamming;
use super::levenshtein::Levenshtein;
use super::motif::Motif;
use super::seeds::{Costs, Errors, Seeder};
use super::sorted_set::{Gatherer, SortedSet};
use crate::Strand;

/// One occurrence on a strand that is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Site {
    pub(super) start: usize,
    pub(super) len: usize,
    pub(super) errors: usize,
}

/// Sites in little memory: one position of each, from which its test can tell the rest again.
#[derive(Clone, Debug)]
pub(super) struct Sites<'a> {
    positions: SortedSet,
    test: Either<Hamming<'a>, Levenshtein<'a>>,
    /// Those that an origin puts out of order.
    wrapped: Vec<Site>,
}

impl<'a> Sites<'a> {
    pub(super) fn new(finder: &Finder<'a>, mut motif: Motif, strand: Strand) -> Self {
        if strand == Strand::Reverse {
            motif = motif.complement(finder.suffixes.text.alphabet());
        }
        let mut sites = match finder.edits {
            0 => Self::with_mismatches(finder, as_in_text(motif, strand)),
            _ => Self::with_edits(finder, motif, strand),
        };
        sites.wrapped.sort_unstable();
        sites
    }

    fn with_mismatches(finder: &Finder<'a>, motif: Motif) -> Self {
        let seeder = finder.seeder(&motif);
        let mut test = Hamming::new(&finder.suffixes, &motif, seeder.errors.most);
        let mut starts = Gatherer::new(finder.suffixes.len());
        if !test.is_absent() {
            match finder.candidates(&seeder) {
                Some(candidates) => {
                    let candidates = candidates.filter_map(|start| usize::try_from(start).ok());
                    let mut candidates = Ahead::new(candidates);
                    while let Some(start) = candidates.next(|later| test.prefetch(later)) {
                        if test.occurs_at(start) {
                            starts.add(start);
                        }
                    }
                }
                None => test.scan(|start| starts.add(start)),
            }
        }
        Self {
            positions: starts.finish(),
            wrapped: if finder.circular {
                test.across_origins()
            } else {
                Vec::new()
            },
            test: Either::Left(test),
        }
    }

    fn with_edits(finder: &Finder<'a>, motif: Motif, strand: Strand) -> Self {
        let (text, pattern) = (
            finder.suffixes.text,
            as_in_text(motif.without_pams(), strand),
        );
        let test = Levenshtein::new(text, motif, finder.edits, strand, finder.circular);
        let (mut ends, mut wrapped) = (Gatherer::new(text.len()), Vec::new());
        let mut letters = Vec::new();
        let mut search = |stretch| {
            test.search(stretch, &mut letters, |end| {
                match strand == Strand::Forward && test.wraps(end) {
                    true => wrapped.extend(test.site(end)),
                    false => ends.add(end),
                }
            });
        };

        if let Some(candidates) = finder.candidates(&finder.seeder(&pattern)) {
            let width = test.window_len();
            let seeded = candidates.map(|start| start.saturating_sub_unsigned(finder.edits));
            // No seed is found across an origin, so the first ends of each circle are all tested.
            let circles = 0..if finder.circular {
                text.records.len()
            } else {
                0
            };
            let origins = circles.map(|number| match (strand, text.records.range(number)) {
                (Strand::Forward, record) => record.start as isize,
                (Strand::Reverse, record) => record.end as isize - width as isize,
            });
            let starts = seeded.chain(origins).map(|start| start.max(0) as usize);
            let starts = SortedSet::new(text.len() + 1, starts).into_sorted();

            // Windows that touch are searched as one, so that each end gets its least distance.
            let (mut starts, mut stretch) = (Ahead::new(starts), 0..0);
            let prefetch = |start| [start, start + 31].map(|it| text.prefetch(it))[0];
            while let Some(start) = starts.next(prefetch) {
                if start > stretch.end {
                    search(std::mem::replace(&mut stretch, start..start));
                }
                stretch.end = start + width;
            }
            search(stretch);
        } else {
            search(0..text.len());
        }
        Self {
            positions: ends.finish(),
            wrapped,
            test: Either::Right(test),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.positions.len() + self.wrapped.len()
    }

    /// For each site a position in its record, in no particular order.
    pub(super) fn positions(self) -> impl Iterator<Item = usize> + use<> {
        let wrapped = self.wrapped.into_iter().map(|site| site.start);
        self.positions.into_sorted().chain(wrapped)
    }

    /// By start, then by length.
    pub(super) fn sorted(self, finder: &Finder<'a>) -> impl Iterator<Item = Site> + use<'a> {
        let (text, mut test) = (finder.suffixes.text, self.test);
        let mut positions = Ahead::new(self.positions.into_sorted());
        let sites = iter::from_fn(move || {
            let position = positions.next(|later| text.prefetch(later))?;
            Some(match &mut test {
                Either::Left(test) => Some(test.site(position)),
                Either::Right(test) => test.site(position),
            })
        });
        merged(sites.flatten(), self.wrapped.into_iter(), |&site| site)
    }
}

fn as_in_text(motif: Motif, strand: Strand) -> Motif {
    match strand {
        Strand::Forward => motif,
        Strand::Reverse => motif.reversed(),
    }
}

impl Finder<'_> {
    pub(super) fn seeder<'s>(&'s self, motif: &'s Motif) -> Seeder<'s> {
        let (text, indels) = (self.suffixes.text, self.edits > 0);
        let most = self.edits.max(self.mismatches).min(motif.site.len());
        let test = if indels {
            motif.site.len() + 2 * most + 8
        } else {
            3
        };
        Seeder {
            motif,
            errors: Errors { most, indels },
            census: self.census(),
            text_len: text.len(),
            costs: Costs {
                lookup: text.tuning.lookup_cost as f64,
                candidate: (test + self.suffixes.locate_cost()) as f64,
                scan: (text.len() * text.tuning.scan_cost) as f64,
            },
        }
    }

    /// Where each occurrence of a seed would put the motif's start, which may be before the text.
    /// `None` if a scan is cheaper than testing them.
    fn candidates(&self, seeder: &Seeder) -> Option<impl Iterator<Item = isize> + use<'_>> {
        let (mut found, mut budget) = (Vec::new(), seeder.costs.scan);
        let seeds = seeder.seeds()?;
        let strings: Vec<_> = seeds.iter().map(|seed| seeder.strings(seed)).collect();
        let strings = iter::zip(&seeds, &strings)
            .flat_map(|(seed, strings)| iter::repeat(seed.offsets.start).zip(strings.distinct()));
        let (offsets, strings): (Vec<_>, Vec<_>) = strings.unzip();
        let prefixes = self.prefixes(strings.len());
        for group in strings.chunks(super::GROUP) {
            for ranks in self.suffixes.ranks_of(group, prefixes) {
                budget -= ranks.len() as f64 * seeder.costs.candidate;
                found.push(ranks);
            }
            if budget < 0.0 {
                return None;
            }
        }
        let mut suffixes = iter::zip(found, offsets).flat_map(|(a, b)| a.zip(iter::repeat(b)));
        let batches = iter::from_fn(move || {
            let batch = suffixes.by_ref().take(self.suffixes.text.tuning.batch);
            let (mut positions, offsets): (Vec<_>, Vec<_>) = batch.unzip();
            self.suffixes.locate(&mut positions);
            (!offsets.is_empty()).then(|| iter::zip(positions, offsets))
        });
        let starts = batches
            .flatten()
            .map(|(at, offset)| at as isize - offset as isize);
        Some(starts)
    }
}

/// Positions, each of which is announced some time before it is given.
struct Ahead<I> {
    positions: iter::Fuse<I>,
    waiting: [usize; AHEAD],
    taken: usize,
    given: usize,
}

const AHEAD: usize = 32;

impl<I: Iterator<Item = usize>> Ahead<I> {
    fn new(positions: I) -> Self {
        Self {
            positions: positions.fuse(),
            waiting: [0; AHEAD],
            taken: 0,
            given: 0,
        }
    }

    #[inline(always)]
    fn next(&mut self, announce: impl Fn(usize)) -> Option<usize> {
        while self.taken < self.given + AHEAD
            && let Some(position) = self.positions.next()
        {
            announce(position);
            self.waiting[self.taken % AHEAD] = position;
            self.taken += 1;
        }
        let position = (self.given < self.taken).then(|| self.waiting[self.given % AHEAD])?;
        self.given += 1;
        Some(position)
    }
}

/// Two sorted sequences as one. Of equals, the first's come first.
pub(super) fn merged<T, K: Ord>(
    first: impl Iterator<Item = T>,
    second: impl Iterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> impl Iterator<Item = T> {
    let (mut first, mut second) = (first.peekable(), second.peekable());
    iter::from_fn(move || {
        let is_next = |ahead: &T| second.peek().is_none_or(|other| key(ahead) <= key(other));
        first.next_if(is_next).or_else(|| second.next())
    })
}
