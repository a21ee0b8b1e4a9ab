//! The choice of how to find matches. Every method gives the same ones in the same order.

use super::found::Match;
use super::query::Query;
use super::request::{Goal, Request};
use super::sorted;
use crate::Result;
use crate::access::Suffixes;

/// The matches of a query with its reference.
pub(crate) fn matches<'a>(
    query: Query<'a>,
    goal: Goal,
    request: Request,
) -> Result<impl Iterator<Item = Match> + Send + 'a> {
    let suffixes = Suffixes::of(query.reference)?;
    request.check(&query.reference)?;
    Ok(sorted::matches(suffixes, query, goal, request))
}
