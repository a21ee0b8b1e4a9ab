//! Seeded pairs of positions to query.

use std::ops::{Range, RangeInclusive};

use anyhow::{Result, ensure};
use fastrand::Rng;
use text_index::TextIndex;

/// Uniformly random pairs of positions below `len`.
pub fn random_pairs(len: usize, count: usize) -> Vec<(usize, usize)> {
    let mut random = Rng::with_seed(1);
    (0..count)
        .map(|_| (random.usize(..len), random.usize(..len)))
        .collect()
}

/// Pairs whose answer is in `answers`, in random order, outside runs of N (which stay in cache).
///
/// The first position is uniform among those that have a match of the least length, and the second
/// uniform among its matches. So ranks are as far apart as the genome's repeat families make them,
/// and not just neighbours.
pub fn matching_pairs(
    index: &TextIndex,
    answers: RangeInclusive<usize>,
    count: usize,
) -> Result<Vec<(usize, usize)>> {
    let (text, sa, lcp) = (index.text()?, index.sa()?, index.lcp()?.values());
    let least = *answers.start();

    // Each family is a range of ranks whose suffixes share `least` letters.
    let mut families: Vec<Range<usize>> = Vec::new();
    for rank in (1..index.len()).filter(|&rank| lcp.get(rank) >= least) {
        match families.last_mut() {
            Some(family) if family.end == rank => family.end += 1,
            _ => families.push(rank - 1..rank + 1),
        }
    }
    families.retain(|family| {
        let shared = &text[sa.get(family.start)..][..least];
        shared[0] != b'N' && shared[least - 1] != b'N'
    });
    let members: Vec<&Range<usize>> = families
        .iter()
        .flat_map(|family| family.clone().map(move |_| family))
        .collect();
    ensure!(
        !members.is_empty(),
        "the genome has no repeat of {least} letters"
    );

    let mut random = Rng::with_seed(least as u64);
    let candidates = std::iter::repeat_with(|| {
        let family = members[random.usize(..members.len())];
        (
            sa.get(random.usize(family.clone())),
            sa.get(random.usize(family.clone())),
        )
    });
    let is_wanted = |&(i, j): &(usize, usize)| i != j && answers.contains(&index.lce(i, j));
    let pairs: Vec<_> = candidates
        .take(1000 * count)
        .filter(is_wanted)
        .take(count)
        .collect();
    ensure!(
        pairs.len() == count,
        "the genome has too few pairs with an answer in {answers:?}"
    );
    Ok(pairs)
}
