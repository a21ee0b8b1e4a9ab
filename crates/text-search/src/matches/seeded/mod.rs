//! Long matches from sampled seeds, with no order of the suffixes (as in copMEM).
//!
//! Seeds are taken every r letters of the reference and every q letters of the query. If r and q
//! are coprime, two of them face each other once in every r q letters of any match. So a table of
//! the reference's seeds finds every match that is long enough, and comparing letters measures it.

mod sampling;
mod sweep;
mod table;

use std::sync::Arc;

use self::sampling::Sampling;
use self::sweep::Sweep;
use self::table::SeedTable;
use super::found::Match;
use super::query::Query;
use super::request::{Goal, Request};
use super::stream::stream;

pub(super) fn matches<'a>(
    query: Query<'a>,
    goal: Goal,
    request: Request,
) -> impl Iterator<Item = Match> + Send + 'a {
    let text = query.reference;
    let searched = query.len() * request.strands().iter().count();
    let sampling = Sampling::new(&text, searched, request.min_len);
    let table = Arc::new(SeedTable::new(text, sampling, request.is_bases_only(&text)));
    let sweep = move |piece| Sweep::new(Arc::clone(&table), query, piece, goal, request.min_len);
    stream(query.pieces(request), text.tuning, sweep)
}
