//! Backward search for many patterns in step, so that their cache misses overlap.
//!
//! A pattern enters by the word table and then takes one step a round. Once it is down to one
//! suffix, and that one is sampled, the rest of it is compared with the text.

use std::ops::Range;

use super::FmIndex;
use super::bwt::ROOT;
use crate::text::{Letters, StoredText, with_letters};

/// The patterns under way at once. What a round fetches for them stays in the first cache.
const LANES: usize = 64;

/// With fewer letters left, stepping on is sooner done than reading a sample and the text.
const WORTH_COMPARING: usize = 3;

/// Where a pattern occurs. See [`Fm::search`](super::Fm::search).
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Found {
    /// It starts the suffixes with these ranks. If there are none, the range is `0..0`.
    Ranks(Range<usize>),
    /// It occurs once, at this position.
    At(usize),
}

impl Found {
    /// The number of occurrences.
    #[inline]
    pub fn count(&self) -> usize {
        match self {
            Self::Ranks(ranks) => ranks.len(),
            Self::At(_) => 1,
        }
    }
}

/// No occurrence.
impl Default for Found {
    #[inline]
    fn default() -> Self {
        Self::Ranks(0..0)
    }
}

/// A pattern under way.
#[derive(Clone, Copy, Default)]
struct Lane<'a> {
    slot: usize,
    /// The letters still to be found before the suffixes.
    rest: &'a [u8],
    node: usize,
    start: usize,
    end: usize,
}

/// The lanes at one stage of the search.
struct Stage<T> {
    items: [T; LANES],
    len: usize,
}

impl<T: Copy + Default> Stage<T> {
    #[inline(always)]
    fn new() -> Self {
        Self {
            items: [T::default(); LANES],
            len: 0,
        }
    }

    #[inline(always)]
    fn push(&mut self, item: T) {
        self.items[self.len % LANES] = item;
        self.len += 1;
    }

    /// Empties the stage. Item `k` is still there to be read until `k + 1` have been pushed.
    #[inline(always)]
    fn restart(&mut self) -> Range<usize> {
        0..std::mem::take(&mut self.len).min(LANES)
    }
}

/// A pattern's slot and its letters still to be found, with what the next stage needs to know.
type Waiting<'a> = (usize, &'a [u8], usize);

impl FmIndex {
    #[inline(always)]
    pub(super) fn search<P: AsRef<[u8]>>(&self, patterns: &[P], found: &mut [Found]) {
        let (bwt, table) = (&self.bwt, self.words.get(self, patterns.len()));
        let mut patterns = patterns.iter().map(P::as_ref).enumerate();
        let mut stepping = Stage::<Lane>::new();
        // These know a word's number, a sample's number and a position.
        let (mut entering, mut sampled, mut placed) = (
            Stage::<Waiting>::new(),
            Stage::<Waiting>::new(),
            Stage::<Waiting>::new(),
        );
        loop {
            for k in placed.restart() {
                let (slot, rest, start) = placed.items[k];
                let is_there = self.holds(start, rest);
                found[slot] = if is_there {
                    Found::At(start)
                } else {
                    Found::default()
                };
            }
            for k in sampled.restart() {
                let (slot, rest, marks) = sampled.items[k];
                let end = self.samples.position(marks).min(bwt.len());
                match end.checked_sub(rest.len()) {
                    None => found[slot] = Found::default(),
                    Some(start) => {
                        with_letters!(&self.compact.text, letters => {
                            letters.prefetch(start);
                            letters.prefetch(end + 28);
                        });
                        placed.push((slot, rest, start));
                    }
                }
            }
            for k in stepping.restart() {
                let Lane {
                    slot,
                    rest,
                    node,
                    start,
                    end,
                } = stepping.items[k];
                let is_alone = (end - start == 1) & (rest.len() >= WORTH_COMPARING);
                if node == ROOT && is_alone & bwt.is_marked(start) {
                    let marks = bwt.marks_before(start);
                    self.samples.prefetch_position(marks);
                    sampled.push((slot, rest, marks));
                } else if let Some((&letter, before)) = rest.split_last() {
                    match bwt.towards(letter, node, start..end) {
                        (ROOT, ranks) => {
                            self.go_on(slot, before, ROOT, ranks, &mut stepping, found)
                        }
                        (node, places) => {
                            self.go_on(slot, rest, node, places, &mut stepping, found)
                        }
                    }
                }
            }
            for k in entering.restart() {
                let (slot, pattern, word) = entering.items[k];
                match table.and_then(|table| Some((table.word_len, table.ranks(word)?))) {
                    Some((len, ranks)) => {
                        let rest = &pattern[..pattern.len() - len];
                        self.go_on(slot, rest, ROOT, ranks, &mut stepping, found);
                    }
                    None => self.begin(slot, pattern, &mut stepping, found),
                }
            }
            while stepping.len + entering.len < LANES
                && let Some((slot, pattern)) = patterns.next()
            {
                match table.and_then(|table| table.last_word(pattern)) {
                    Some(word) => entering.push((slot, pattern, word)),
                    None => self.begin(slot, pattern, &mut stepping, found),
                }
            }
            if entering.len + stepping.len + sampled.len + placed.len == 0 {
                return;
            }
        }
    }

    /// Starts a pattern from its last letter.
    #[inline(always)]
    fn begin<'a>(
        &self,
        slot: usize,
        pattern: &'a [u8],
        stepping: &mut Stage<Lane<'a>>,
        found: &mut [Found],
    ) {
        let (rest, ranks) = match pattern.split_last() {
            Some((&last, rest)) => (rest, self.bwt.start(last)),
            None => (pattern, 0..self.bwt.len()),
        };
        self.go_on(slot, rest, ROOT, ranks, stepping, found);
    }

    /// Gives a pattern its answer if it has one, and otherwise a step in the next round.
    #[inline(always)]
    fn go_on<'a>(
        &self,
        slot: usize,
        rest: &'a [u8],
        node: usize,
        Range { start, end }: Range<usize>,
        stepping: &mut Stage<Lane<'a>>,
        found: &mut [Found],
    ) {
        if start >= end {
            found[slot] = Found::default();
        } else if rest.is_empty() {
            found[slot] = Found::Ranks(start..end);
        } else {
            self.bwt.prefetch(node, start);
            self.bwt.prefetch(node, end);
            stepping.push(Lane {
                slot,
                rest,
                node,
                start,
                end,
            });
        }
    }

    /// Whether these letters are at `start`, where there is room for them.
    #[inline(always)]
    fn holds(&self, start: usize, letters: &[u8]) -> bool {
        match &self.compact.text {
            StoredText::Dna(dna) => dna.holds(start, letters),
            StoredText::Bytes(bytes) => bytes[start..].starts_with(letters),
        }
    }
}
