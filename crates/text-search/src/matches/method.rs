//! The choice of how to find matches. Every method gives the same ones in the same order.

use rayon::iter::Either;

use super::found::Match;
use super::query::Query;
use super::request::{Goal, Request};
use super::{seeded, sorted};
use crate::Result;
use crate::access::Suffixes;

/// The matches of a query with its reference.
pub(crate) fn matches<'a>(
    query: Query<'a>,
    goal: Goal,
    request: Request,
) -> Result<impl Iterator<Item = Match> + Send + 'a> {
    request.check(&query.reference)?;
    let is_long = request.min_len >= query.reference.tuning.long_match;
    Ok(match Suffixes::of(query.reference) {
        Ok(suffixes) if !seeds_pay(&suffixes, &query, goal, request.min_len) => {
            Either::Left(sorted::matches(suffixes, query, goal, request))
        }
        Err(error) if !is_long => return Err(error),
        _ => Either::Right(seeded::matches(query, goal, request)),
    })
}

/// Whether a table of seeds, which takes a pass over the reference, beats its sorted suffixes.
fn seeds_pay(suffixes: &Suffixes, query: &Query, goal: Goal, min_len: usize) -> bool {
    let text = &suffixes.text;
    // Seeds meet every copy of a repeat, which is waste unless every copy is wanted.
    let least = match goal {
        Goal::Maximal | Goal::Pairs => text.tuning.long_match.min(text.chance_length() + 3),
        Goal::UniqueInReference | Goal::Longest => text.tuning.long_match,
    };
    let is_large = query.len().saturating_mul(text.tuning.filter_ratio) >= text.len();
    suffixes.arrays().is_none() && is_large && min_len >= least
}
