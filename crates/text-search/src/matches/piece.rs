//! The parts of a query that can be searched independently.

use std::iter;
use std::ops::Range;

use text_index::Records;

use super::Match;
use super::maximal::Maximal;
use super::search::{Alphabet, Goal, Request, Search};
use super::supermaximal::{Anchor, Supermaximal};
use crate::Strand;

/// Some of the starts of one strand of a stretch of the query. A match may run on to the end of
/// the stretch, so nothing is lost or split where two pieces meet.
pub(super) struct Piece {
    stretch: Range<usize>,
    strand: Strand,
    /// Offsets into the stretch as the strand reads it.
    starts: Range<usize>,
}

/// Cuts a query into pieces, in the order of the output: by record, by strand, along the strand.
pub(super) fn pieces<'a>(
    query: &'a [u8],
    records: &'a Records,
    alphabet: Alphabet,
    request: Request,
) -> impl Iterator<Item = Piece> + Send + 'a {
    /// Each piece begins by measuring a match that may reach the end of the stretch. Bounding
    /// their number keeps that linear when the query is a copy of the reference.
    const MOST_PIECES: usize = 128;

    let cut = move |stretch: Range<usize>, strand| {
        let starts = stretch.len() + 1 - request.min_len;
        let len = starts.div_ceil(MOST_PIECES).max(request.tuning.job_len);
        (0..starts).step_by(len).map(move |start| Piece {
            stretch: stretch.clone(),
            strand,
            starts: start..starts.min(start + len),
        })
    };
    let ranges = (0..records.len()).map(|number| records.range(number));
    ranges.flat_map(move |record| {
        request.strands.iter().flat_map(move |strand| {
            let mut stretches = alphabet.stretches(&query[record.clone()], request.min_len);
            if strand == Strand::Reverse {
                stretches.reverse();
            }
            let shift = move |stretch: Range<usize>| {
                record.start + stretch.start..record.start + stretch.end
            };
            stretches
                .into_iter()
                .flat_map(move |stretch| cut(shift(stretch), strand))
        })
    })
}

impl Piece {
    pub(super) fn len(&self) -> usize {
        self.starts.len()
    }

    /// An anchor in this piece's stretch, as positions on the forward strands.
    #[inline]
    fn place(&self, anchor: Anchor) -> Match {
        let query = match self.strand {
            Strand::Forward => self.stretch.start + anchor.query,
            Strand::Reverse => self.stretch.end - anchor.end(),
        };
        Match {
            reference: anchor.reference,
            query,
            len: anchor.len,
            strand: self.strand,
        }
    }
}

/// The search of one piece, which can stop after any match and go on later.
pub(super) struct Sweep {
    piece: Piece,
    supermaximal: Supermaximal,
    /// The supermaximal match after the one that `maximal` is working along.
    upcoming: Option<Anchor>,
    maximal: Option<Maximal>,
}

impl Sweep {
    pub(super) fn new(search: &Search, piece: Piece) -> Self {
        let (supermaximal, upcoming) = if search.goal.needs_search(piece.strand) {
            let mut supermaximal = Supermaximal::new(piece.starts.clone());
            let first = supermaximal.next(search, search.letters(&piece.stretch, piece.strand));
            (supermaximal, first)
        } else {
            let itself = Anchor {
                query: piece.starts.start,
                reference: piece.stretch.start + piece.starts.start,
                len: piece.stretch.len() - piece.starts.start,
            };
            (Supermaximal::new(0..0), Some(itself))
        };
        Self {
            piece,
            supermaximal,
            upcoming,
            maximal: None,
        }
    }

    #[inline]
    pub(super) fn next(&mut self, search: &Search) -> Option<Match> {
        let query = search.letters(&self.piece.stretch, self.piece.strand);
        loop {
            if let Some(found) = self.next_maximal(search, query) {
                return Some(found);
            }
            let longest = self.upcoming?;
            self.upcoming = self.supermaximal.next(search, query);
            match search.goal {
                Goal::Maximal | Goal::Pairs => {
                    let end = self
                        .upcoming
                        .map_or(self.piece.starts.end, |next| next.query);
                    self.maximal = Some(Maximal::new(search, longest, end));
                }
                Goal::UniqueInReference if !is_maximal_and_unique(search, query, longest) => {}
                Goal::UniqueInReference | Goal::Supermaximal => {
                    return Some(self.piece.place(longest));
                }
            }
        }
    }

    #[inline]
    fn next_maximal(&mut self, search: &Search, query: &[u8]) -> Option<Match> {
        let (maximal, piece) = (self.maximal.as_mut()?, &self.piece);
        // A text matched with itself meets each pair from both copies; the earlier one reports it.
        // On the forward strand that is known before the length is.
        let is_direct_pair = search.goal == Goal::Pairs && piece.strand == Strand::Forward;
        let wanted = |start, position| !is_direct_pair || position > piece.stretch.start + start;
        iter::from_fn(|| maximal.next(search, query, wanted))
            .map(|anchor| piece.place(anchor))
            .find(|found| search.goal != Goal::Pairs || found.query <= found.reference)
    }
}

fn is_maximal_and_unique(search: &Search, query: &[u8], longest: Anchor) -> bool {
    let before = query[..longest.query].last().copied();
    let reference = &search.reference;
    (before.is_none() || reference.letter_before(longest.reference) != before)
        && reference.is_unique(longest.reference, longest.len)
}
