//! What `find` prints.

use std::num::NonZeroUsize;

use text_index::Records;
use text_search::Occurrences;

use crate::output::locator::Locator;
use crate::output::{Cell, Output, WriteError};

/// What is printed of each pattern.
#[derive(Clone, Copy)]
pub enum Report {
    Hits,
    Count,
    Records,
    RecordCounts { top: Option<NonZeroUsize> },
}

impl Report {
    pub fn columns(self) -> &'static [&'static str] {
        match self {
            Self::Hits => &["record", "start", "end", "pattern", "mismatches", "strand"],
            Self::Count => &["pattern", "count"],
            Self::Records => &["pattern", "record"],
            Self::RecordCounts { .. } => &["pattern", "record", "count"],
        }
    }

    pub fn print(
        self,
        output: &mut Output,
        records: &Records,
        pattern: &str,
        found: Occurrences,
    ) -> Result<(), WriteError> {
        let pattern = Cell::Text(pattern);
        let name = |number| Cell::Text(records.get(number).name);
        match self {
            Self::Hits => {
                let mut locator = Locator::new(records);
                found.hits().try_for_each(|hit| {
                    let [record, start, end] = locator.bed(hit.start..hit.end);
                    let mismatches = Cell::Number(hit.mismatches);
                    let strand = Cell::Text(hit.strand.as_str());
                    output.row(&[record, start, end, pattern, mismatches, strand])
                })
            }
            Self::Count => output.row(&[pattern, Cell::Number(found.count())]),
            Self::Records => {
                let mut numbers = found.records().into_iter();
                numbers.try_for_each(|number| output.row(&[pattern, name(number)]))
            }
            Self::RecordCounts { top } => {
                let counts = match top {
                    Some(k) => found.top_records(k.get()),
                    None => found.record_counts(),
                };
                counts.into_iter().try_for_each(|(number, count)| {
                    output.row(&[pattern, name(number), Cell::Number(count)])
                })
            }
        }
    }
}
