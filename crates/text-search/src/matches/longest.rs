//! The length of the longest match, without listing the others.

use text_index::Builder;

use super::method::matches;
use super::query::Query;
use super::request::{Goal, Request};
use crate::access::Suffixes;
use crate::{Result, Strand, Strands};

/// The length of the longest of the matches that `goal` lists, or the minimum length if that is more.
pub(crate) fn greatest_length(query: Query, goal: Goal, mut request: Request) -> Result<usize> {
    /// Most genomes have a repeat this long, and seeds find it at little cost.
    const VERY_LONG: usize = 1024;

    let text = query.reference;
    request.check(&text)?;
    if !Suffixes::of(text).is_ok_and(|it| it.arrays().is_some()) {
        let long = request.min_len.max(text.tuning.long_match);
        let lens = [VERY_LONG]
            .into_iter()
            .filter(|&len| len > long)
            .chain([long]);
        match first_found(query, goal, request, lens)? {
            Some(longest) => return Ok(longest),
            None if long == request.min_len => return Ok(long),
            None => _ = Suffixes::of(text)?,
        }
    }
    if goal != Goal::Pairs {
        return searched(query, request);
    }
    if request.strands().contains(Strand::Forward) {
        request.min_len = direct(query, request)?;
    }
    if request.strands().contains(Strand::Reverse) {
        request.strands = Some(Strands::Reverse);
        request.min_len = searched(query, request)?;
    }
    Ok(request.min_len)
}

/// The greatest LCP value, once each is cut at the first letter that may not match.
fn direct(query: Query, request: Request) -> Result<usize> {
    let stretches = query.stretches(0..query.len(), &request);
    let room = |position: usize| {
        let begun = &stretches[..stretches.partition_point(|it| it.start <= position)];
        begun.last().map_or(0, |it| it.end.saturating_sub(position))
    };
    let mut longest = request.min_len;
    Builder::new().for_each_sorted(query.reference.index, |part| {
        for (k, shared) in part.lcp.iter().enumerate() {
            if shared > longest {
                longest = longest.max(shared.min(room(part.positions.get(k))));
            }
        }
        Ok(())
    })?;
    Ok(longest)
}

fn searched(query: Query, request: Request) -> Result<usize> {
    // Chance alone nearly always gives a match this long, and asking for no less is much faster.
    let likely = query.reference.chance_length() + query.len().max(1).ilog2() as usize / 2;
    let likely = Some(likely.saturating_sub(3)).filter(|&len| len > request.min_len);
    let lens = likely.into_iter().chain([request.min_len]);
    Ok(first_found(query, Goal::Longest, request, lens)?.unwrap_or(request.min_len))
}

/// The length of the longest match, by the first of these minimum lengths that gives any.
fn first_found(
    query: Query,
    goal: Goal,
    request: Request,
    min_lens: impl Iterator<Item = usize>,
) -> Result<Option<usize>> {
    for min_len in min_lens {
        let found = matches(query, goal, Request { min_len, ..request })?;
        if let Some(longest) = found.map(|it| it.len).max() {
            return Ok(Some(longest));
        }
    }
    Ok(None)
}
