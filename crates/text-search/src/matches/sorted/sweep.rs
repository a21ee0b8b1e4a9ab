//! The matches of one piece, from the supermaximal ones.

use std::iter;
use std::sync::Arc;

use super::maximal::Maximal;
use super::search::Search;
use super::supermaximal::Supermaximal;
use crate::matches::found::{Anchor, Match};
use crate::matches::query::Piece;
use crate::matches::request::Goal;

/// The search of one piece, which can stop after any match and go on later.
pub(super) struct Sweep<'a> {
    search: Arc<Search<'a>>,
    piece: Piece,
    supermaximal: Supermaximal,
    /// The supermaximal match after the one that `maximal` is working along.
    upcoming: Option<Anchor>,
    maximal: Option<Maximal>,
}

impl<'a> Sweep<'a> {
    pub(super) fn new(search: Arc<Search<'a>>, piece: Piece) -> Self {
        let (supermaximal, upcoming) = if search.goal.is_direct_pairs(piece.strand) {
            (Supermaximal::new(0..0), Some(piece.itself()))
        } else {
            let mut supermaximal = Supermaximal::new(piece.starts.clone());
            let first = supermaximal.next(&search, search.letters(&piece));
            (supermaximal, first)
        };
        Self {
            search,
            piece,
            supermaximal,
            upcoming,
            maximal: None,
        }
    }
}

impl Iterator for Sweep<'_> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        let (search, piece) = (&*self.search, &self.piece);
        let query = search.letters(piece);
        loop {
            if let Some(maximal) = &mut self.maximal
                && let Some(found) = next_maximal(maximal, search, piece, query)
            {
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
                Goal::UniqueInReference | Goal::Longest => {
                    return Some(self.piece.place(longest));
                }
            }
        }
    }
}

#[inline]
fn next_maximal(
    maximal: &mut Maximal,
    search: &Search,
    piece: &Piece,
    query: &[u8],
) -> Option<Match> {
    // A text matched with itself meets each pair from both copies; the earlier one reports it.
    // On the forward strand that is known before the length is.
    let is_direct = search.goal.is_direct_pairs(piece.strand);
    let wanted = |start, position| !is_direct || position > piece.stretch.start + start;
    iter::from_fn(|| maximal.next(search, query, wanted))
        .map(|anchor| piece.place(anchor))
        .find(|found| search.goal != Goal::Pairs || found.query <= found.reference)
}

fn is_maximal_and_unique(search: &Search, query: &[u8], longest: Anchor) -> bool {
    let before = query[..longest.query].last().copied();
    let reference = &search.reference;
    (before.is_none() || reference.text.get(longest.reference.wrapping_sub(1)) != before)
        && reference.is_unique(longest.reference, longest.len)
}
