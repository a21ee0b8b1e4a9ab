//! Testing places in the text for a motif that is allowed mismatches.

use std::ops::Range;

use super::circle::read_circle;
use super::kangaroo::Kangaroo;
use super::motif::{Class, Motif};
use super::sites::Site;
use crate::access::{Letters, Suffixes};

const WORD: usize = size_of::<u64>();
const ONES: u64 = u64::from_ne_bytes([1; WORD]);

/// Up to eight literal letters of a motif, which are compared at once.
#[derive(Clone, Debug)]
struct Word {
    offset: usize,
    letters: u64,
    /// A 1 in each byte that counts.
    counted: u64,
}

/// Neighbouring positions that have the same choice of letters, or the same letter of a PAM.
#[derive(Clone, Debug)]
struct Run {
    offsets: Range<usize>,
    class: Class,
    is_pam: bool,
    /// The positions of the text last seen to fit. With them a scan reads each letter once for a
    /// run, however long that is.
    fitting: Range<usize>,
}

/// A motif as the forward strand has it, and its allowance.
#[derive(Clone, Debug)]
pub(super) struct Hamming<'a> {
    text: Letters<'a>,
    len: usize,
    site: Range<usize>,
    allowed: usize,
    words: Vec<Word>,
    runs: Vec<Run>,
    /// For a pattern so long that jumping is quicker than comparing.
    kangaroo: Option<Kangaroo<'a>>,
}

impl<'a> Hamming<'a> {
    pub(super) fn new(suffixes: &Suffixes<'a>, motif: &Motif, allowed: usize) -> Self {
        let (text, len) = (suffixes.text, motif.classes.len());
        let mut words: Vec<Word> = Vec::new();
        let mut runs: Vec<Run> = Vec::new();
        for (at, &class) in motif.classes.iter().enumerate() {
            let is_pam = !motif.site.contains(&at);
            if let &[letter] = class.letters() {
                if words.last().is_none_or(|word| word.offset + WORD <= at) {
                    words.push(Word {
                        offset: at.min(len.saturating_sub(WORD)),
                        letters: 0,
                        counted: 0,
                    });
                }
                let word = words.last_mut().expect("one has been pushed");
                word.letters |= u64::from(letter) << (8 * (at - word.offset));
                word.counted |= 1 << (8 * (at - word.offset));
            }
            match runs.last_mut() {
                Some(run) if (run.offsets.end, run.class, run.is_pam) == (at, class, is_pam) => {
                    run.offsets.end += 1;
                }
                _ if is_pam || class.letters().len() > 1 => runs.push(Run {
                    offsets: at..at + 1,
                    class,
                    is_pam,
                    fitting: 0..0,
                }),
                _ => {}
            }
        }
        let is_long = len / text.tuning.jump > allowed;
        let letters = is_long.then(|| motif.as_letters()).flatten();
        Self {
            text,
            len,
            site: motif.site.clone(),
            allowed,
            words,
            runs,
            kangaroo: letters.map(|letters| Kangaroo::new(suffixes, &letters, allowed)),
        }
    }

    /// Whether it is already clear that the motif lies within no record.
    pub(super) fn is_absent(&self) -> bool {
        self.len > self.text.len() || self.kangaroo.as_ref().is_some_and(Kangaroo::is_absent)
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, start: usize) {
        self.text.prefetch(start);
        self.text.prefetch(start + self.len.min(32) - 1);
    }

    /// Whether the motif, with its PAMs, occurs at `start`.
    #[inline(always)]
    pub(super) fn occurs_at(&mut self, start: usize) -> bool {
        start + self.len <= self.text.len()
            && self.mismatches(start) <= self.allowed
            && self.is_in_one_record(start)
    }

    /// Tests every position.
    pub(super) fn scan(&mut self, mut found: impl FnMut(usize)) {
        let (text, len) = (self.text, self.len);
        if self.kangaroo.is_some() {
            return (0..text.len())
                .filter(|&it| self.occurs_at(it))
                .for_each(found);
        }
        let step = text.tuning.chunk.max(len);
        for first in (0..text.len()).step_by(step) {
            text.with(first..text.len().min(first + step + len - 1), |letters| {
                for (start, window) in (first..).zip(letters.windows(len)) {
                    if self.compare(window, start) <= self.allowed && self.is_in_one_record(start) {
                        found(start);
                    }
                }
            });
        }
    }

    /// The site of an occurrence at `start`.
    pub(super) fn site(&mut self, start: usize) -> Site {
        let errors = if self.allowed > 0 {
            self.mismatches(start)
        } else {
            0
        };
        Site {
            start: start + self.site.start,
            len: self.site.len(),
            errors,
        }
    }

    /// The sites of the occurrences that pass from the end of a record to its start.
    pub(super) fn across_origins(&mut self) -> Vec<Site> {
        let (text, mut sites, mut letters) = (self.text, Vec::new(), Vec::new());
        // These letters are numbered on from the text's, so that no run mistakes them for others.
        let mut number = text.len();
        for record in (0..text.records.len()).map(|k| text.records.range(k)) {
            let first = (record.len() + 1).saturating_sub(self.len);
            let offsets = first as isize..(record.len() + self.len - 1) as isize;
            read_circle(&text, &record, offsets, &mut letters);
            for (k, window) in letters.windows(self.len).enumerate() {
                let errors = self.compare(window, number + k);
                if errors <= self.allowed {
                    let start = record.start + (first + k + self.site.start) % record.len();
                    let len = self.site.len();
                    sites.push(Site { start, len, errors });
                }
            }
            number += letters.len();
        }
        sites
    }

    #[inline(always)]
    fn is_in_one_record(&self, start: usize) -> bool {
        start + self.len <= self.text.record_around(start).end
    }

    /// Exact up to the number allowed.
    #[inline(always)]
    fn mismatches(&mut self, start: usize) -> usize {
        match (&self.kangaroo, self.text) {
            (Some(kangaroo), _) => kangaroo.mismatches(start),
            (None, text) => text.with(start..start + self.len, |it| self.compare(it, start)),
        }
    }

    /// The mismatches in `window`, which starts at `start`; exact up to the number allowed.
    #[inline(always)]
    fn compare(&mut self, window: &[u8], start: usize) -> usize {
        const LOW_BITS: u64 = 0x7f * ONES;

        let mut mismatches = 0;
        // Whether the next word is one too many cannot be predicted, so several go together.
        for words in self.words.chunks(4) {
            let differing = words.iter().map(|word| {
                let difference = word.letters ^ word_at(window, word.offset);
                (((difference & LOW_BITS) + LOW_BITS) | difference) >> 7 & word.counted
            });
            mismatches += (differing.sum::<u64>().wrapping_mul(ONES) >> 56) as usize;
            if mismatches > self.allowed {
                return mismatches;
            }
        }
        for run in &mut self.runs {
            let spare = if run.is_pam {
                0
            } else {
                self.allowed - mismatches
            };
            match run.mismatches(window, start, spare) {
                found if found > spare => return usize::MAX,
                found => mismatches += found,
            }
        }
        mismatches
    }
}

impl Run {
    /// Exact up to `spare`.
    #[inline]
    fn mismatches(&mut self, window: &[u8], start: usize, spare: usize) -> usize {
        let (first, end) = (start + self.offsets.start, start + self.offsets.end);
        if !self.fitting.contains(&first) {
            self.fitting = first..first;
        }
        let unread = &window[self.fitting.end.min(end) - start..self.offsets.end];
        let fitting = unread
            .iter()
            .take_while(|&&it| self.class.holds(it))
            .count();
        self.fitting.end += fitting;
        let misfits = unread[fitting..]
            .iter()
            .filter(|&&it| !self.class.holds(it));
        misfits.take(spare + 1).count()
    }
}

#[inline(always)]
fn word_at(window: &[u8], offset: usize) -> u64 {
    match window[offset..].first_chunk() {
        Some(&word) => u64::from_le_bytes(word),
        None => window
            .iter()
            .rfold(0, |word, &it| word << 8 | u64::from(it)),
    }
}
