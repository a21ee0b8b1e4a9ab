//! A row of BEDPE as a pair of positions.

use super::fields;
use crate::Records;
use crate::error::input::excerpt;
use crate::input::positions::number;
use crate::input::positions::position::region_in_columns;
use crate::input::{Base, Problem};

/// Where the two ranges on a line start to agree; `None` if the line is not BEDPE.
///
/// That is their starts or, if they are compared in `reverse`, the first's start and the second's
/// last letter. The strand columns, if any, must say the same.
pub(super) fn pair(
    records: &Records,
    line: &str,
    base: Base,
    reverse: bool,
) -> Option<Result<(usize, usize), Problem>> {
    let fields = fields::split(line, fields::delimiters(line).next()?).ok()?;
    let fields: Vec<&str> = fields.iter().map(AsRef::as_ref).collect();
    let [name1, start1, end1, name2, start2, end2, ref rest @ ..] = fields[..] else {
        return None;
    };
    let is_number = |it: &str| number::parse(it) != Err(number::NumberError::Malformed);
    [start1, end1, start2, end2]
        .into_iter()
        .all(is_number)
        .then(|| {
            if let [_, _, first @ ("+" | "-"), second @ ("+" | "-")] = rest
                && (first != second) != reverse
            {
                return Err(Problem::Strands {
                    are_opposite: !reverse,
                });
            }
            let first = region_in_columns(records, [name1, start1, end1], base)?;
            let second = region_in_columns(records, [name2, start2, end2], base)?;
            if first.is_empty() || second.is_empty() {
                let (expected, found) = ("two ranges that hold letters", excerpt(line));
                return Err(Problem::Fields { expected, found });
            }
            Ok((
                first.start,
                if reverse {
                    second.end - 1
                } else {
                    second.start
                },
            ))
        })
}
