//! The text whose matches are sought, and the parts of it that can be searched independently.

use std::borrow::Cow;
use std::ops::Range;

use text_index::{Alphabet, Records, Text};

use super::found::{Anchor, Match};
use super::request::Request;
use crate::Strand;
use crate::access::Letters;
use crate::dna::{base_prefix, count_while, is_base};

/// Another text or the reference itself, read on either strand and spelled as the reference is.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub(super) reference: Letters<'a>,
    /// `None` if the reference is compared with itself.
    other: Option<&'a Text>,
    is_respelled: bool,
}

impl<'a> Query<'a> {
    pub(crate) fn new(reference: Letters<'a>, other: Option<&'a Text>) -> Self {
        let has_foreign = other.is_some_and(|it| reference.finds_foreign(it.as_bytes()));
        Self {
            reference,
            other,
            is_respelled: has_foreign && !reference.holds_t_and_u(),
        }
    }

    pub(super) fn records(&self) -> &'a Records {
        self.other.map_or(self.reference.records, Text::records)
    }

    pub(super) fn len(&self) -> usize {
        self.records().text_len()
    }

    /// The letters of a range, as `strand` reads them.
    pub(super) fn read(&self, range: Range<usize>, strand: Strand) -> Cow<'a, [u8]> {
        /// No base, and no letter that a nucleic text is likely to hold.
        const UNPAIRED: u8 = u8::MAX;

        let (written, alphabet) = (self.written(range), self.reference.alphabet());
        let spell =
            |spell: fn(Alphabet, u8) -> u8| written.iter().map(move |&x| spell(alphabet, x));
        match strand {
            Strand::Forward if !self.is_respelled => written,
            Strand::Forward => spell(Alphabet::respell).collect(),
            // A text with both T and U pairs only its own, or a pair would be seen from one copy.
            Strand::Reverse if self.other.is_none() && self.reference.finds_foreign(&written) => {
                let own = |it: Alphabet, x| {
                    if it.respell(x) == x {
                        it.complement(x)
                    } else {
                        UNPAIRED
                    }
                };
                spell(own).rev().collect()
            }
            Strand::Reverse => written
                .iter()
                .rev()
                .map(|&x| alphabet.complement(x))
                .collect(),
        }
    }

    fn written(&self, range: Range<usize>) -> Cow<'a, [u8]> {
        match self.other {
            Some(other) => Cow::Borrowed(&other.as_bytes()[range]),
            None => self.reference.index.extract(range),
        }
    }

    /// The maximal stretches in `record` of letters that can match, if they are long enough.
    pub(super) fn stretches(&self, record: Range<usize>, request: &Request) -> Vec<Range<usize>> {
        let bases_only = request.is_bases_only(&self.reference);
        let has_separators = self.reference.records.len() > 1 || self.records().len() > 1;
        // How many letters at the front can match, and how many after them cannot.
        let split = |letters: &[u8]| {
            if bases_only {
                let bases = base_prefix(letters);
                return (bases, count_while(&letters[bases..], |x| !is_base(x)));
            }
            let zero = memchr::memchr(0, letters).filter(|_| has_separators);
            zero.map_or((letters.len(), 0), |at| (at, 1))
        };
        let (mut stretches, mut start) = (Vec::new(), record.start);
        let mut close = |stretch: Range<usize>| {
            stretches.extend((stretch.len() >= request.min_len).then_some(stretch));
        };
        let chunk_len = self.reference.tuning.chunk;
        for first in record.clone().step_by(chunk_len) {
            let letters = self.written(first..record.end.min(first + chunk_len));
            let mut done = 0;
            while let (matching, others @ 1..) = split(&letters[done..]) {
                close(start..first + done + matching);
                done += matching + others;
                start = first + done;
            }
        }
        close(start..record.end);
        stretches
    }

    /// Cuts the query into pieces, in the order of the output: by record, by strand, along the strand.
    pub(super) fn pieces(self, request: Request) -> impl Iterator<Item = Piece> + Send + 'a {
        /// Each piece begins by measuring a match that may reach the end of the stretch. Bounding
        /// their number keeps that linear when the query is a copy of the reference.
        const MOST_PIECES: usize = 128;

        let (records, least) = (self.records(), self.reference.tuning.chunk);
        let cut = move |stretch: Range<usize>, strand| {
            let starts = stretch.len() + 1 - request.min_len;
            let len = starts.div_ceil(MOST_PIECES).max(least);
            (0..starts).step_by(len).map(move |start| Piece {
                stretch: stretch.clone(),
                strand,
                starts: start..starts.min(start + len),
            })
        };
        // An empty reference has no suffix to search among.
        let numbers = 0..if self.reference.len() > 0 {
            records.len()
        } else {
            0
        };
        numbers.flat_map(move |number| {
            let stretches = self.stretches(records.range(number), &request);
            request.strands().iter().flat_map(move |strand| {
                let mut stretches = stretches.clone();
                if strand == Strand::Reverse {
                    stretches.reverse();
                }
                stretches.into_iter().flat_map(move |it| cut(it, strand))
            })
        })
    }
}

/// Some of the starts of one strand of a stretch of the query. A match may run on to the end of
/// the stretch, so nothing is lost or split where two pieces meet.
pub(super) struct Piece {
    pub(super) stretch: Range<usize>,
    pub(super) strand: Strand,
    /// Offsets into the stretch as the strand reads it.
    pub(super) starts: Range<usize>,
}

impl Piece {
    /// The positions of the query that hold these offsets.
    #[inline]
    pub(super) fn positions(&self, offsets: Range<usize>) -> Range<usize> {
        match self.strand {
            Strand::Forward => self.stretch.start + offsets.start..self.stretch.start + offsets.end,
            Strand::Reverse => self.stretch.end - offsets.end..self.stretch.end - offsets.start,
        }
    }

    /// An anchor in this piece's stretch, as positions on the forward strands.
    #[inline]
    pub(super) fn place(&self, anchor: Anchor) -> Match {
        Match {
            reference: anchor.reference,
            query: self.positions(anchor.query..anchor.end()).start,
            len: anchor.len,
            strand: self.strand,
        }
    }

    /// The match of the rest of the stretch with itself, if the query is the reference.
    pub(super) fn itself(&self) -> Anchor {
        Anchor {
            query: self.starts.start,
            reference: self.stretch.start + self.starts.start,
            len: self.stretch.len() - self.starts.start,
        }
    }
}
