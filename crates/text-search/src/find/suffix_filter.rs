//! Where a pattern may occur with mismatches: Kärkkäinen and Na's suffix filter.
//!
//! Cut a pattern that is allowed K mismatches into K + 1 pieces. Every occurrence then has a piece
//! that matches exactly, after which the next two have at most one mismatch, the next three at
//! most two, and so on to the end. Searching from each piece under that rule branches far less
//! than backtracking from the start, and leaves far fewer candidates than exact pieces alone.
//!
//! On an index whose strings grow leftwards, all this happens to the pattern reversed.

use std::ops::Range;

use crate::access::Suffixes;

/// Suffixes at which the pattern may have the letter at `offset`.
pub(super) struct Candidates {
    pub(super) ranks: Range<usize>,
    pub(super) offset: usize,
}

/// Candidates that cover every occurrence, some perhaps several times. `None` if finding and
/// testing them would cost more than testing `budget` places.
pub(super) fn candidates(
    suffixes: &Suffixes,
    pattern: &[u8],
    allowed: usize,
    mut budget: usize,
) -> Option<Vec<Candidates>> {
    let (is_reversed, few) = (suffixes.grows_leftwards(), suffixes.few());
    let mut pattern = pattern.to_vec();
    if is_reversed {
        pattern.reverse();
    }
    // What one search costs, in candidates tested.
    let search_cost = few.div_ceil(8);
    let bounds = piece_bounds(pattern.len(), allowed)?;
    let mut found = Vec::new();
    for (first, &from) in bounds[..=allowed].iter().enumerate() {
        let mut pending = vec![(0..suffixes.len(), from, 0)];
        while let Some((ranks, at, mismatches)) = pending.pop() {
            if ranks.len() <= few || at == pattern.len() {
                budget = budget.checked_sub(ranks.len())?;
                let offset = if is_reversed {
                    pattern.len() - at
                } else {
                    from
                };
                found.push(Candidates { ranks, offset });
                continue;
            }
            let (depth, searches) = (at - from, pending.len());
            let piece = bounds.partition_point(|&start| start <= at) - 1;
            if mismatches == piece - first {
                let end = bounds[piece + 1];
                pending.push((
                    suffixes.grow(ranks, depth, &pattern[at..end]),
                    end,
                    mismatches,
                ));
            } else {
                suffixes.branch(ranks, depth, |letter, child| {
                    pending.push((
                        child,
                        at + 1,
                        mismatches + usize::from(letter != pattern[at]),
                    ));
                });
            }
            budget = budget.checked_sub((pending.len() - searches) * search_cost)?;
        }
    }
    Some(found)
}

/// Where the pattern would start at each candidate. They are located a batch at a time, and their
/// letters are on their way when they are given.
pub(super) fn starts(suffixes: &Suffixes, found: Vec<Candidates>) -> impl Iterator<Item = usize> {
    let each = |Candidates { ranks, offset }| ranks.map(move |rank| (rank, offset));
    let mut candidates = found.into_iter().flat_map(each);
    let batches = std::iter::from_fn(move || {
        let batch = candidates.by_ref().take(suffixes.text.tuning.batch);
        let (mut places, offsets): (Vec<_>, Vec<_>) = batch.unzip();
        suffixes.locate(&mut places);
        for (place, offset) in places.iter_mut().zip(offsets) {
            *place = place.wrapping_sub(offset);
            suffixes.text.prefetch(*place);
        }
        (!places.is_empty()).then_some(places)
    });
    batches.flatten().filter(|&start| start < suffixes.len())
}

/// Where each piece starts, and then the end; `None` if the pattern is too short to cut. The last
/// piece has nothing after it to narrow its search, so it is twice as long as the others.
fn piece_bounds(len: usize, allowed: usize) -> Option<Vec<usize>> {
    if len <= allowed {
        return None;
    }
    let before_last = len - (2 * len / (allowed + 2)).min(len - allowed);
    let start = |piece| (piece as u128 * before_last as u128 / allowed as u128) as usize;
    Some((0..=allowed).map(start).chain([len]).collect())
}
