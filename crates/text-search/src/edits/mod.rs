//! Edit distance, in which substituting, inserting and deleting a letter each cost one.

pub(crate) mod bit_parallel;
mod distance;
pub(crate) mod landau_vishkin;

pub use self::distance::Distance;

/// The last row of the table of distances, by the textbook's recurrence. `first_row` is what it
/// costs to pass over each prefix of the text before the pattern begins.
#[cfg(test)]
pub(crate) fn last_row<P>(
    pattern: &[P],
    text: &[u8],
    first_row: Vec<usize>,
    is_match: impl Fn(&P, u8) -> bool,
) -> Vec<usize> {
    pattern.iter().fold(first_row, |above, wanted| {
        let mut row = vec![above[0] + 1];
        for (j, &letter) in text.iter().enumerate() {
            let diagonal = above[j] + usize::from(!is_match(wanted, letter));
            row.push(diagonal.min(above[j + 1] + 1).min(row[j] + 1));
        }
        row
    })
}

/// The distance from `a` to each prefix of `b`.
#[cfg(test)]
pub(crate) fn to_prefixes(a: &[u8], b: &[u8]) -> Vec<usize> {
    last_row(a, b, Vec::from_iter(0..=b.len()), |&x, y| x == y)
}
