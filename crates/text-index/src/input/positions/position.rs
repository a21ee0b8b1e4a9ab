//! Positions and regions as users write them: `chr1:1,000`, `chr1:10-20` or a bare offset.

use std::fmt;
use std::ops::Range;

use super::number::{self, NumberError};
use crate::error::input::excerpt;
use crate::input::PositionError;
use crate::{Record, Records};

/// The number that a user gives to the first letter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Base {
    /// Positions count from 0, and a region excludes its end, as in BED.
    #[default]
    Zero,
    /// Positions count from 1, and a region includes its end, as in samtools.
    One,
}

impl Base {
    /// The first letter's number: 0 or 1.
    #[inline]
    pub const fn first(self) -> usize {
        match self {
            Self::Zero => 0,
            Self::One => 1,
        }
    }
}

/// Turns `NAME:POS`, split at the last colon, or a bare offset into a position in the joined text.
///
/// # Errors
/// Unless it is the position of a letter.
///
/// ```
/// use text_index::input::{Base, parse_position};
///
/// let text = text_index::Text::from_records([("a", "ACGT"), ("HLA:01", "ACGT")])?;
/// assert_eq!(parse_position(text.records(), "HLA:01:1", Base::One)?, 5);
/// assert!(parse_position(text.records(), "4", Base::Zero).is_err()); // the separator
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn parse_position(records: &Records, text: &str, base: Base) -> Result<usize, PositionError> {
    let (scope, number) = Scope::split(records, text, base)?;
    let position = scope.position(number, base.first(), false)?;
    let (number, offset) = records.locate(position);
    if scope.record.is_none() && offset >= records.range(number).len() {
        let record = records.get(number);
        return Err(PositionError::Separator {
            offset: position.saturating_add(base.first()),
            record: excerpt(record.name),
            valid: shifted(record.range(), base),
        });
    }
    Ok(position)
}

/// Turns `NAME`, `NAME:START-END`, `NAME:START` (to the record's end) or bare offsets `START-END`
/// into a range of the joined text. Text that is a record's whole name always means that record.
///
/// # Errors
/// Unless the region lies within one record.
///
/// ```
/// use text_index::input::{Base, parse_region};
///
/// let text = text_index::Text::from_records([("a", "ACGT"), ("b", "ACGT")])?;
/// assert_eq!(parse_region(text.records(), "b", Base::Zero)?, 5..9);
/// assert_eq!(parse_region(text.records(), "b:1-3", Base::Zero)?, 6..8);
/// assert_eq!(parse_region(text.records(), "b:1-3", Base::One)?, 5..8);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn parse_region(
    records: &Records,
    text: &str,
    base: Base,
) -> Result<Range<usize>, PositionError> {
    let is_offsets = text
        .split_once('-')
        .is_some_and(|(start, _)| number::parse(start).is_ok());
    if records.named(text).next().is_some() || !(text.contains(':') || is_offsets) {
        return Ok(find_record(records, text, base)?.range());
    }
    let (scope, numbers) = Scope::split(records, text, base)?;
    let (start, end) = match numbers.split_once(['-', '\u{2013}']) {
        Some((start, end)) if !start.is_empty() => (start, end),
        _ => (numbers, ""),
    };
    scope.region(records, [start, end], text)
}

/// As [`parse_region`], for the name, start and end that a table has in columns of their own.
pub(in crate::input) fn region_in_columns(
    records: &Records,
    [name, start, end]: [&str; 3],
    base: Base,
) -> Result<Range<usize>, PositionError> {
    let record = find_record(records, name, base)?;
    let scope = Scope {
        record: Some(record),
        range: record.range(),
        base,
    };
    scope.region(records, [start, end], format_args!("{name}:{start}-{end}"))
}

/// What a number counts in: one record, or the joined text.
struct Scope<'a> {
    record: Option<Record<'a>>,
    range: Range<usize>,
    base: Base,
}

impl<'a> Scope<'a> {
    /// Resolves the name before the last colon, if any, and returns what follows it.
    fn split<'t>(
        records: &'a Records,
        text: &'t str,
        base: Base,
    ) -> Result<(Self, &'t str), PositionError> {
        let (record, rest) = match text.rsplit_once(':') {
            Some((name, rest)) => (Some(find_record(records, name, base)?), rest),
            None => (None, text),
        };
        let range = record.map_or(0..records.text_len(), |record| record.range());
        Ok((
            Self {
                record,
                range,
                base,
            },
            rest,
        ))
    }

    /// The range from `start` to `end`, or to the record's end if that is empty. `text` is for messages.
    fn region(
        &self,
        records: &'a Records,
        [start, end]: [&str; 2],
        text: impl fmt::Display,
    ) -> Result<Range<usize>, PositionError> {
        let base = self.base;
        let start = self.position(start, base.first(), base == Base::Zero && !end.is_empty())?;
        let record = self
            .record
            .unwrap_or_else(|| records.get(records.locate(start).0));
        // An end that is included and counts from 1 equals one that is excluded and counts from 0.
        let end = match end {
            "" => record.end(),
            end => self.position(end, 0, true)?,
        };
        if end < start.saturating_add(base.first()) {
            let found = excerpt(&text.to_string());
            return Err(PositionError::Reversed { found });
        }
        if end > record.end() {
            return Err(PositionError::CrossesRecords {
                found: excerpt(&text.to_string()),
                record: excerpt(record.name),
                valid: shifted(record.range(), base),
            });
        }
        Ok(start..end)
    }

    /// The position of a number that counts from `first`. A `boundary` may follow the last letter.
    fn position(&self, text: &str, first: usize, boundary: bool) -> Result<usize, PositionError> {
        let number = number::parse(text);
        if let Some(offset) = number.ok().and_then(|number| number.checked_sub(first))
            && (offset < self.range.len() || boundary && offset == self.range.len())
        {
            return Ok(self.range.start + offset);
        }
        let found = excerpt(text);
        let record = self.record.map(|record| excerpt(record.name));
        let valid = shifted(0..self.range.len(), self.base);
        Err(match number {
            Ok(_) => PositionError::OutOfRange {
                found,
                record,
                valid,
            },
            Err(NumberError::Negative) => PositionError::Negative {
                found,
                record,
                valid,
            },
            Err(NumberError::Malformed) => PositionError::NotANumber {
                found,
                record,
                valid,
            },
            Err(NumberError::Ambiguous) => PositionError::AmbiguousNumber { found },
        })
    }
}

fn find_record<'a>(
    records: &'a Records,
    name: &str,
    base: Base,
) -> Result<Record<'a>, PositionError> {
    const MAX_CANDIDATES: usize = 5;
    let numbers = records.named(name);
    let mut first_two = numbers.clone();
    match (first_two.next(), first_two.next()) {
        (Some(number), None) => Ok(records.get(number)),
        (None, _) => Err(PositionError::UnknownRecord {
            name: excerpt(name),
            nearest: nearest_names(records, name),
        }),
        _ => Err(PositionError::DuplicateName {
            name: excerpt(name),
            count: numbers.clone().count(),
            candidates: (numbers.take(MAX_CANDIDATES))
                .map(|number| shifted(records.range(number), base))
                .collect(),
        }),
    }
}

/// Names that hold the wanted one or lack only its prefix come first, since the usual slips are an
/// accession without its `gi|…|ref|` and `chrX` for `X`. Edit distance orders the rest.
fn nearest_names(records: &Records, wanted: &str) -> Vec<String> {
    const SHOWN: usize = 3;
    const MAX_COMPARED: usize = 100_000;
    let wanted = excerpt(wanted).to_lowercase();
    let mut ranked: Vec<_> = (records.iter().take(MAX_COMPARED).enumerate())
        .map(|(number, record)| {
            let name = excerpt(record.name).to_lowercase();
            let is_related = name.contains(&wanted) || wanted.strip_prefix("chr") == Some(&name);
            (!is_related, strsim::osa_distance(&wanted, &name), number)
        })
        .collect();
    ranked.sort_unstable();
    let mut nearest = Vec::new();
    for (.., number) in ranked {
        let name = excerpt(records.get(number).name);
        if nearest.len() == SHOWN {
            break;
        } else if !nearest.contains(&name) {
            nearest.push(name);
        }
    }
    nearest
}

fn shifted(range: Range<usize>, base: Base) -> Range<usize> {
    range.start.saturating_add(base.first())..range.end.saturating_add(base.first())
}
