//! Where a motif may occur: the places of its seeds.
//!
//! Cut a motif that is allowed K errors into pieces, and allow each so many that, with one more
//! apiece, they add up to K + 1. Every occurrence then has a piece that keeps within its allowance.
//! A seed is the most telling stretch of a piece, and every string that it can become is looked up.
//!
//! Few long pieces mean many strings, and many short ones mean many candidates. An estimate of both
//! chooses the cut. It also keeps seeds away from runs of N, each of which makes four strings of one.

use std::ops::Range;

use super::motif::Motif;
use crate::access::Suffixes;

/// The most errors in a seed, the most letters in one that has several strings, and the most
/// strings of one motif.
const MOST_ERRORS: usize = 4;
const MOST_LETTERS: usize = 64;
const MOST_STRINGS: f64 = (1 << 20) as f64;

/// The errors that a search allows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Errors {
    pub(super) most: usize,
    /// Whether insertions and deletions are among them.
    pub(super) indels: bool,
}

/// The letters of a text.
#[derive(Debug)]
pub(super) struct Census {
    letters: Vec<u8>,
    /// The chance that two positions hold the same one.
    agreement: f64,
}

impl Census {
    pub(super) fn new(suffixes: &Suffixes) -> Self {
        let all = Vec::from_iter(0..=u8::MAX);
        let found = suffixes.ranks_of(&Vec::from_iter(all.chunks(1)), None);
        let shares = found
            .iter()
            .map(|it| it.len() as f64 / suffixes.len().max(1) as f64);
        let present = (0..=u8::MAX).zip(&found).filter(|it| !it.1.is_empty());
        Self {
            letters: present.map(|(letter, _)| letter).collect(),
            agreement: shares.map(|share| share * share).sum(),
        }
    }
}

/// What the steps of a search cost. Testing one position in a scan of the text costs 1.
#[derive(Clone, Copy)]
pub(super) struct Costs {
    pub(super) lookup: f64,
    pub(super) candidate: f64,
    pub(super) scan: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Seed {
    pub(super) offsets: Range<usize>,
    errors: usize,
    strings: f64,
    cost: f64,
}

/// Chooses and spells the seeds of one motif.
pub(super) struct Seeder<'a> {
    pub(super) motif: &'a Motif,
    pub(super) errors: Errors,
    pub(super) census: &'a Census,
    pub(super) text_len: usize,
    pub(super) costs: Costs,
}

impl Seeder<'_> {
    /// The cheapest seeds, or `None` if looking them up would cost more than a scan.
    pub(super) fn seeds(&self) -> Option<Vec<Seed>> {
        let mut best: Option<Vec<Seed>> = None;
        for errors in 0..=self.errors.most.min(MOST_ERRORS) {
            let Some(seeds) = self.cut(errors) else {
                continue;
            };
            if best.as_ref().is_some_and(|best| cost(best) < cost(&seeds)) {
                break;
            }
            let strings: f64 = seeds.iter().map(|seed| seed.strings).sum();
            if strings <= MOST_STRINGS && strings * self.costs.lookup <= self.costs.scan {
                best = Some(seeds);
            }
        }
        best
    }

    /// What the search is expected to cost, in a text that has no repeats.
    pub(super) fn expected_cost(&self) -> f64 {
        let scan = self.costs.scan;
        self.seeds().map_or(scan, |seeds| cost(&seeds).min(scan))
    }

    /// The seeds of the fewest pieces that have at most `most` errors each, unless one is too short.
    pub(super) fn cut(&self, most: usize) -> Option<Vec<Seed>> {
        let (len, shares) = (self.motif.classes.len(), self.errors.most + 1);
        let pieces = shares.div_ceil(most + 1);
        let errors = |piece| shares / pieces - usize::from(piece >= shares % pieces);

        // The pieces get equally many candidates: as much information each, less what errors undo.
        let by_choices = [1, 2, 3, 4].map(|choices| 0.01 - self.chance(choices).ln());
        let information = |at: usize| by_choices[self.motif.classes[at].letters().len() - 1];
        let variants = (len / pieces) as f64 * self.error_chance(1) / self.chance(1);
        let per_error = variants.ln_1p();
        let total: f64 = (0..len).map(information).sum();
        let share = (total - (shares - pieces) as f64 * per_error) / pieces as f64;

        let (mut end, mut owed) = (0, 0.0);
        let seed = |piece| {
            let start = end;
            owed += share + errors(piece) as f64 * per_error;
            while end < len && (piece + 1 == pieces || owed > information(end) / 2.0) {
                owed -= information(end);
                end += 1;
            }
            self.best_seed(start..end, errors(piece))
        };
        (0..pieces).map(seed).collect()
    }

    fn best_seed(&self, piece: Range<usize>, errors: usize) -> Option<Seed> {
        let choices = |at: usize| self.motif.classes[at].letters().len();
        let follows_a_code = |at: usize| choices(at - 1) > 1 && choices(at) < 4;
        let starts = piece
            .clone()
            .filter(|&at| at == piece.start || follows_a_code(at));
        let mut best: Option<Seed> = None;
        for start in starts {
            // By their errors: how many strings there are, and the chance that a position has one.
            let mut strings = [0.0; MOST_ERRORS + 1];
            strings[0] = 1.0;
            let mut chances = strings;
            for at in start..piece.end {
                let (choices, may_err) = (choices(at), f64::from(self.motif.site.contains(&at)));
                let wrong = may_err * self.error_strings(choices);
                let strings = multiply(&mut strings[..=errors], choices as f64, wrong);
                let wrong = may_err * self.error_chance(choices);
                let chance = multiply(&mut chances[..=errors], self.chance(choices), wrong);

                let (offsets, lookups) = (start..at + 1, strings * self.costs.lookup);
                let least = best.as_ref().map_or(f64::INFINITY, |best| best.cost);
                if lookups > least || (strings > 1.0 && offsets.len() > MOST_LETTERS) {
                    break;
                }
                let cost = lookups + chance * self.text_len as f64 * self.costs.candidate;
                // Of equals the longer wins, since fewer repeats share it.
                if cost <= least && offsets.len() > errors {
                    best = Some(Seed {
                        offsets,
                        errors,
                        strings,
                        cost,
                    });
                }
            }
        }
        best
    }

    /// The chance that a position of the text fits a class of so many letters.
    fn chance(&self, choices: usize) -> f64 {
        (choices as f64 * self.census.agreement).clamp(1e-3, 1.0)
    }

    /// The ways to make one error at such a class.
    fn error_strings(&self, choices: usize) -> f64 {
        let letters = self.census.letters.len();
        let indels = if self.errors.indels {
            1 + letters * choices
        } else {
            0
        };
        (letters.saturating_sub(choices) + indels) as f64
    }

    /// Their chances, summed.
    fn error_chance(&self, choices: usize) -> f64 {
        match self.errors.indels {
            true => 2.0,
            false => 1.0 - self.chance(choices),
        }
    }

    /// Strings such that wherever the seed is within its errors, one of them starts there or as
    /// many letters on.
    pub(super) fn strings(&self, seed: &Seed) -> Strings {
        let mut strings = Strings::default();
        self.spell(
            seed.offsets.clone(),
            seed.errors,
            &mut Vec::new(),
            &mut strings,
        );
        strings
    }

    /// Adds every way to go on from `string` through `offsets`.
    fn spell(&self, offsets: Range<usize>, errors: usize, string: &mut Vec<u8>, all: &mut Strings) {
        let (before, indels) = (string.len(), self.errors.indels);
        for at in offsets.clone() {
            let (class, is_first) = (self.motif.classes[at], string.is_empty());
            let mut branch = |letter: Option<u8>, next: usize, errors: usize| {
                let len = string.len();
                string.extend(letter);
                self.spell(next..offsets.end, errors, string, all);
                string.truncate(len);
            };
            for &letter in &class.letters()[1..] {
                branch(Some(letter), at + 1, errors);
            }
            if errors > 0 && self.motif.site.contains(&at) {
                // At either end a deletion finds all that another edit would.
                let substitutes = !indels || (!is_first && at + 1 < offsets.end);
                for &letter in &self.census.letters {
                    if substitutes && !class.holds(letter) {
                        branch(Some(letter), at + 1, errors - 1);
                    }
                    if indels && !is_first {
                        branch(Some(letter), at, errors - 1);
                    }
                }
                if indels {
                    branch(None, at + 1, errors - 1);
                }
            }
            string.push(class.letters()[0]);
        }
        all.spans
            .push(all.letters.len()..all.letters.len() + string.len());
        all.letters.extend_from_slice(string);
        string.truncate(before);
    }
}

#[derive(Default)]
pub(super) struct Strings {
    letters: Vec<u8>,
    spans: Vec<Range<usize>>,
}

impl Strings {
    /// In order, without those that start with another and so find nothing more.
    pub(super) fn distinct(&self) -> Vec<&[u8]> {
        let strings = self.spans.iter().map(|span| &self.letters[span.clone()]);
        let mut strings = Vec::from_iter(strings);
        strings.sort_unstable();
        strings.dedup_by(|later, earlier| later.starts_with(earlier));
        strings
    }
}

fn cost(seeds: &[Seed]) -> f64 {
    seeds.iter().map(|seed| seed.cost).sum()
}

/// Multiplies a polynomial by `right + wrong x`, dropping its highest term, and gives its sum.
fn multiply(terms: &mut [f64], right: f64, wrong: f64) -> f64 {
    let mut lower = 0.0;
    for term in &mut *terms {
        // The floor keeps clear of subnormal numbers, which are slow.
        (lower, *term) = (*term, (*term * right + lower * wrong).max(1e-99));
    }
    terms.iter().sum()
}
