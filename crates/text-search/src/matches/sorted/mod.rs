//! Matches of any length, from the order of the suffixes.

mod bit_tree;
mod gram_filter;
mod intervals;
mod maximal;
mod search;
mod supermaximal;
mod sweep;

use std::sync::Arc;

use self::search::Search;
use self::sweep::Sweep;
use super::found::Match;
use super::query::Query;
use super::request::{Goal, Request};
use super::stream::stream;
use crate::access::Suffixes;

pub(super) fn matches<'a>(
    reference: Suffixes<'a>,
    query: Query<'a>,
    goal: Goal,
    request: Request,
) -> impl Iterator<Item = Match> + Send + 'a {
    let search = Arc::new(Search::new(reference, query, goal, request));
    let sweep = move |piece| Sweep::new(Arc::clone(&search), piece);
    stream(query.pieces(request), reference.text.tuning, sweep)
}
