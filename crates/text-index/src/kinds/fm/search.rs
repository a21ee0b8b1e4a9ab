//! Backward search for many patterns in step, so that their cache misses overlap.
//!
//! A pattern enters by the word table and then takes one step a round. Once it is down to one
//! suffix, and that one is sampled, the rest of it is compared with the text.

use std::ops::Range;

use super::FmIndex;
use super::bwt::{Bwt, ROOT, Stride};
use crate::text::{Letters, StoredText, with_letters};

/// The patterns under way at once. What a round fetches for them stays in the first cache.
const LANES: usize = 32;

/// With fewer letters left, stepping on is sooner done than reading a sample and the text.
const WORTH_COMPARING: usize = 8;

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

/// A pattern under way: the suffixes found so far, and the letters still to be found before them.
struct Lane<'a> {
    slot: usize,
    rest: &'a [u8],
    node: usize,
    /// Of a narrow lane only the start is kept up.
    places: Range<usize>,
}

/// A pattern that waits for a word's entry, for a sample or for the text.
#[derive(Clone, Copy)]
struct Waiting<'a> {
    slot: usize,
    rest: &'a [u8],
    /// Where to read.
    at: usize,
}

impl FmIndex {
    #[inline(always)]
    pub(super) fn search<S: Stride>(
        &self,
        stride: S,
        patterns: &[impl AsRef<[u8]>],
        found: &mut [Found],
    ) {
        let table = self.words.get(self, patterns.len());
        let room = patterns.len().min(LANES);
        let mut patterns = patterns.iter().map(AsRef::as_ref).enumerate();
        let (mut entering, mut sampled, mut placed) = (Vec::new(), Vec::new(), Vec::new());
        let mut lanes = Lanes {
            stride,
            wide: Vec::with_capacity(room),
            narrow: Vec::with_capacity(room),
            found,
        };
        loop {
            for Waiting { slot, rest, at } in placed.drain(..) {
                let is_there = self.holds(at, rest);
                lanes.found[slot] = if is_there {
                    Found::At(at)
                } else {
                    Found::default()
                };
            }
            for waiting @ Waiting { slot, rest, at } in sampled.drain(..) {
                let end = self.samples.position(at).min(self.bwt.len());
                let Some(at) = end.checked_sub(rest.len()) else {
                    lanes.found[slot] = Found::default();
                    continue;
                };
                with_letters!(&self.compact.text, letters => {
                    letters.prefetch(at);
                    letters.prefetch(end + 20);
                });
                placed.push(Waiting { at, ..waiting });
            }
            lanes.step_narrow(&mut sampled);
            lanes.step_wide();
            for waiting in &mut sampled {
                waiting.at = self.bwt.marks_before(waiting.at);
                self.samples.prefetch_position(waiting.at);
            }
            for Waiting { slot, rest, at } in entering.drain(..) {
                match table.and_then(|table| Some((table.word_len, table.ranks(at)?))) {
                    Some((len, ranks)) => lanes.enter(slot, &rest[..rest.len() - len], ROOT, ranks),
                    None => lanes.begin(&self.bwt, slot, rest),
                }
            }
            while lanes.len() + entering.len() < room
                && let Some((slot, rest)) = patterns.next()
            {
                match table.and_then(|table| table.last_word(rest)) {
                    Some(at) => entering.push(Waiting { slot, rest, at }),
                    None => lanes.begin(&self.bwt, slot, rest),
                }
            }
            if entering.len() + lanes.len() + sampled.len() + placed.len() == 0 {
                return;
            }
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

/// The patterns that are stepping through the BWT, and where their answers go.
struct Lanes<'a, 'p, S> {
    stride: S,
    wide: Vec<Lane<'p>>,
    /// Those that are down to one suffix, whose steps take half the work.
    narrow: Vec<Lane<'p>>,
    found: &'a mut [Found],
}

impl<'p, S: Stride> Lanes<'_, 'p, S> {
    fn len(&self) -> usize {
        self.wide.len() + self.narrow.len()
    }

    /// Starts a pattern from its last letter.
    #[inline(always)]
    fn begin(&mut self, bwt: &Bwt, slot: usize, pattern: &'p [u8]) {
        match pattern.split_last() {
            Some((&last, rest)) => self.enter(slot, rest, ROOT, bwt.start(last)),
            None => self.enter(slot, pattern, ROOT, 0..bwt.len()),
        }
    }

    /// Gives a pattern its answer if it has one, and otherwise a lane.
    #[inline(always)]
    fn enter(&mut self, slot: usize, rest: &'p [u8], node: usize, places: Range<usize>) {
        if places.is_empty() {
            self.found[slot] = Found::default();
        } else if rest.is_empty() {
            self.found[slot] = Found::Ranks(places);
        } else {
            self.stride.prefetch(node, places.start);
            self.stride.prefetch(node, places.end);
            let lanes = if places.len() == 1 {
                &mut self.narrow
            } else {
                &mut self.wide
            };
            lanes.push(Lane {
                slot,
                rest,
                node,
                places,
            });
        }
    }

    #[inline(always)]
    fn step_wide(&mut self) {
        let (stride, mut k) = (self.stride, 0);
        while let Some(lane) = self.wide.get_mut(k) {
            let (&letter, before) = lane.rest.split_last().expect("a lane has a letter left");
            let (node, places) = stride.towards(letter, S::node(lane.node), lane.places.clone());
            let rest = if node == ROOT { before } else { lane.rest };
            if (places.start + 1 < places.end) & !rest.is_empty() {
                stride.prefetch(node, places.start);
                stride.prefetch(node, places.end);
                (lane.rest, lane.node, lane.places) = (rest, node, places);
                k += 1;
            } else {
                let slot = self.wide.swap_remove(k).slot;
                self.enter(slot, rest, node, places);
            }
        }
    }

    /// A pattern that reaches a marked rank goes to `sampled`.
    #[inline(always)]
    fn step_narrow(&mut self, sampled: &mut Vec<Waiting<'p>>) {
        let (stride, mut k) = (self.stride, 0);
        while let Some(lane) = self.narrow.get_mut(k) {
            let (rest, node, at) = (lane.rest, S::node(lane.node), lane.places.start);
            if node == ROOT && stride.is_marked(at) & (rest.len() >= WORTH_COMPARING) {
                let slot = self.narrow.swap_remove(k).slot;
                sampled.push(Waiting { slot, rest, at });
                continue;
            }
            let (&letter, before) = rest.split_last().expect("a lane has a letter left");
            let answer = match stride.through(letter, node, at) {
                None => Found::default(),
                Some((ROOT, rank)) if before.is_empty() => Found::Ranks(rank..rank + 1),
                Some((node, place)) => {
                    stride.prefetch(node, place);
                    lane.rest = if node == ROOT { before } else { rest };
                    (lane.node, lane.places.start) = (node, place);
                    k += 1;
                    continue;
                }
            };
            self.found[self.narrow.swap_remove(k).slot] = answer;
        }
    }
}
