//! From matches unique in the reference to matches unique in the query too.

use std::cmp::Reverse;
use std::iter;

use text_index::Records;

use super::found::Match;

/// Keeps the `candidates` that occur once on their strand of their record of the query, ordered
/// there by their position in the reference.
///
/// A second occurrence in the query extends to a candidate as well, and that one covers the first
/// on the reference. So the candidates alone decide, and the query needs no index.
pub(super) fn unique_in_query(
    candidates: impl Iterator<Item = Match>,
    records: &Records,
) -> impl Iterator<Item = Match> {
    let mut candidates = candidates.peekable();
    let groups = iter::from_fn(move || {
        let first = *candidates.peek()?;
        let record = records.range(records.locate(first.query).0);
        let belongs = |next: &Match| next.strand == first.strand && record.contains(&next.query);
        let mut group = vec![candidates.next()?];
        group.extend(iter::from_fn(|| candidates.next_if(belongs)));
        Some(uncovered(group))
    });
    groups.flatten()
}

/// The matches that no other covers on the reference.
fn uncovered(mut matches: Vec<Match>) -> Vec<Match> {
    matches.sort_unstable_by_key(|found| (found.reference, Reverse(found.len)));
    let (mut kept, mut covered) = (0, 0);
    for k in 0..matches.len() {
        let range = matches[k].reference_range();
        let has_twin = matches
            .get(k + 1)
            .is_some_and(|next| next.reference_range() == range);
        if range.end > covered && !has_twin {
            matches[kept] = matches[k];
            kept += 1;
        }
        covered = covered.max(range.end);
    }
    matches.truncate(kept);
    matches
}
