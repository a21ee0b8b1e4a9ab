//! Where a pattern may occur with mismatches: Kärkkäinen and Na's suffix filter.
//!
//! Cut a pattern that is allowed K mismatches into K + 1 pieces. Every occurrence then has a piece
//! that matches exactly, after which the next two have at most one mismatch, the next three at
//! most two, and so on to the end. Searching from each piece under that rule branches far less
//! than backtracking from the start, and leaves far fewer candidates than exact pieces alone.

use std::ops::Range;

use crate::binary_search::{narrow, narrow_from_first};
use crate::view::View;

/// Testing this many candidates is cheaper than splitting them by their next letter.
const FEW: usize = if cfg!(test) { 1 } else { 512 };

/// What one binary search costs, in candidates tested.
const SEARCH_COST: usize = 64;

/// Suffixes at which the pattern may have the letter at `offset`.
pub(super) struct Candidates {
    pub(super) ranks: Range<usize>,
    pub(super) offset: usize,
}

/// Candidates that cover every occurrence, some perhaps several times. `None` if finding and
/// testing them would cost more than testing `budget` places.
pub(super) fn candidates(
    view: &View,
    pattern: &[u8],
    allowed: usize,
    mut budget: usize,
) -> Option<Vec<Candidates>> {
    let bounds = piece_bounds(pattern.len(), allowed)?;
    let mut found = Vec::new();
    for (first, &offset) in bounds[..=allowed].iter().enumerate() {
        let mut pending = vec![(0..view.len(), offset, 0)];
        while let Some((mut ranks, at, mismatches)) = pending.pop() {
            if ranks.len() <= FEW || at == pattern.len() {
                budget = budget.checked_sub(ranks.len())?;
                found.push(Candidates { ranks, offset });
                continue;
            }
            let depth = at - offset;
            let piece = bounds.partition_point(|&start| start <= at) - 1;
            if mismatches == piece - first {
                budget = budget.checked_sub(SEARCH_COST)?;
                let end = bounds[piece + 1];
                let exact = narrow(view, ranks, depth, &pattern[at..end]);
                pending.push((exact, end, mismatches));
                continue;
            }
            while !ranks.is_empty() {
                budget = budget.checked_sub(SEARCH_COST)?;
                let Some(&letter) = view.suffix(ranks.start).get(depth) else {
                    ranks.start += 1;
                    continue;
                };
                let child = narrow_from_first(view, ranks.clone(), depth, &[letter]);
                ranks.start = child.end;
                if !view.holds_separator(&[letter]) {
                    let mismatches = mismatches + usize::from(letter != pattern[at]);
                    pending.push((child, at + 1, mismatches));
                }
            }
        }
    }
    Some(found)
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
