//! Searches as tables, with the columns that the command prints.

use std::cell::Cell;
use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use pyo3::prelude::*;
use text_index::{Records, Text, TextIndex};
use text_search::{
    Cover, Finder, Kmers, Mappability, Matches, Notice, Occurrences, Palindromes, Repeats, Strand,
    Strands, Tandems, Unique,
};

use crate::error::{Result, advised, parse, warn};
use crate::input::Patterns;
use crate::table::Cells::{self, Labels, Numbers, Reciprocals};
use crate::table::Table;
use crate::threads::{self, Stop, Threads};

const STRANDS: Cells<'static> = Labels(&|is_reverse| ["+", "-"][is_reverse].to_owned());

/// The strands that a `strand` argument chooses, if it does.
pub fn strands(word: Option<&str>) -> PyResult<Option<Strands>> {
    word.map(|word| parse("strand", word)).transpose()
}

/// Patterns, and how to look for them.
pub struct Lookup {
    pub patterns: Patterns,
    pub strands: Option<Strands>,
    pub mismatches: usize,
    pub edits: usize,
    pub iupac: bool,
    pub pam: Option<String>,
    pub pam_before: Option<String>,
    pub circular: bool,
}

/// What every search has: an index, the most rows wanted, and a way to be stopped.
pub struct Search<'a> {
    index: &'a TextIndex,
    limit: usize,
    stop: &'a Stop,
    /// What the caller is to be warned of.
    notices: &'a Cell<Vec<Notice>>,
}

/// Runs a search on other threads.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    index: &Arc<TextIndex>,
    limit: Option<usize>,
    threads: Threads,
    job: impl FnOnce(Search<'_>) -> Result<T> + Send + 'static,
) -> Result<T> {
    let (index, limit) = (Arc::clone(index), limit.unwrap_or(usize::MAX));
    let (result, notices) = threads::run(py, threads, move |stop| {
        let (index, notices) = (&index, &Cell::default());
        Ok((
            job(Search {
                index,
                limit,
                stop,
                notices,
            })?,
            notices.take(),
        ))
    })?;
    for notice in notices {
        warn(py, &advised(&notice, notice.remedy()))?;
    }
    Ok(result)
}

impl Search<'_> {
    pub fn find(&self, lookup: &Lookup) -> Result<Table> {
        let (records, finder) = (self.index.records(), self.finder(lookup)?);
        let found = self.occurrences(&finder, lookup)?.enumerate();
        let rows = found.flat_map(|(pattern, occurrences)| {
            occurrences.hits().map(move |hit| {
                let [record, start, end] = bed(records, hit.start..hit.end);
                let strand = is_reverse(hit.strand);
                [record, start, end, pattern, hit.mismatches, strand]
            })
        });
        let header = [
            ("record", Labels(&names(records))),
            ("start", Numbers),
            ("end", Numbers),
            ("pattern", Labels(&|number| lookup.patterns.name(number))),
            ("mismatches", Numbers),
            ("strand", STRANDS),
        ];
        self.table(header, rows)
    }

    pub fn count(&self, lookup: &Lookup) -> Result<Vec<i64>> {
        let finder = self.finder(lookup)?;
        let found = self.occurrences(&finder, lookup)?;
        Ok(found.map(|it| it.count() as i64).collect())
    }

    pub fn repeats(&self, repeats: Repeats, only_longest: bool) -> Result<Table> {
        self.notices.set(repeats.notices(self.index));
        let pairs: Box<dyn Iterator<Item = _>> = match only_longest {
            true => Box::new(repeats.longest(self.index)?),
            false => Box::new(repeats.find(self.index)?),
        };
        let pairs = pairs.map(|pair| (pair.first_range(), pair.second_range(), pair.strand));
        self.bedpe(self.index.records(), pairs)
    }

    pub fn matches(&self, matches: Matches, query: &Text) -> Result<Table> {
        self.notices.set(matches.notices(self.index, query));
        let found = matches.find(self.index, query)?;
        let pairs = found.map(|it| (it.reference_range(), it.query_range(), it.strand));
        self.bedpe(query.records(), pairs)
    }

    pub fn cover(&self, cover: Cover, queries: &[Text]) -> Result<Table> {
        self.notices.set(cover.notices(self.index));
        let ranges: Box<dyn Iterator<Item = _>> = match queries {
            [] => Box::new(cover.find(self.index)?),
            queries => Box::new(cover.shared(self.index, queries)?),
        };
        Table::of_ranges(self.index.records(), ranges.take(self.limit), self.stop)
    }

    pub fn kmers(&self, kmers: Kmers, top: Option<usize>) -> Result<Table> {
        self.notices.set(kmers.notices(self.index));
        let mut found = Vec::new();
        match top {
            Some(top) => found = kmers.top(self.index, top)?,
            None => kmers.for_each(self.index, {
                let (found, limit, stop) = (&mut found, self.limit, self.stop);
                move |kmer| {
                    found.push(kmer);
                    match found.len() >= limit || stop.is_requested() {
                        true => ControlFlow::Break(()),
                        false => ControlFlow::Continue(()),
                    }
                }
            })?,
        }
        let spell = |number: usize| found[number].spell(self.index).into_owned();
        let rows = found
            .iter()
            .enumerate()
            .map(|(number, kmer)| [number, kmer.count]);
        self.table([("kmer", Labels(&spell)), ("count", Numbers)], rows)
    }

    pub fn histogram(&self, kmers: Kmers) -> Result<Table> {
        self.notices.set(kmers.notices(self.index));
        let rows = kmers.histogram(self.index)?.into_iter().map(Into::into);
        self.table([("count", Numbers), ("kmers", Numbers)], rows)
    }

    pub fn tandems(&self, tandems: Tandems) -> Result<Table> {
        self.notices.set(tandems.notices(self.index));
        let found = tandems.find(self.index)?;
        self.valued(
            ("period", Numbers),
            found.map(|it| (it.start..it.end, it.period)),
        )
    }

    pub fn unique(&self, unique: Unique) -> Result<Table> {
        self.notices.set(unique.notices(self.index));
        let found = unique.find(self.index)?;
        self.valued(
            ("value", Numbers),
            found.map(|it| (it.start..it.end, it.unique_len)),
        )
    }

    pub fn mappability(&self, mappability: Mappability) -> Result<Table> {
        let found = mappability.find(self.index)?;
        self.valued(
            ("value", Reciprocals),
            found.map(|it| (it.start..it.end, it.count)),
        )
    }

    pub fn palindromes(&self, palindromes: Palindromes) -> Result<Table> {
        let records = self.index.records();
        let rows = palindromes.find(self.index)?.map(|found| {
            let [record, start, end] = bed(records, found.start..found.end);
            [record, start, end, found.arm, found.gap, found.mismatches]
        });
        let header = [
            ("record", Labels(&names(records))),
            ("start", Numbers),
            ("end", Numbers),
            ("arm", Numbers),
            ("gap", Numbers),
            ("mismatches", Numbers),
        ];
        self.table(header, rows)
    }

    fn finder(&self, lookup: &Lookup) -> Result<Finder<'_>> {
        let finder = Finder::new(self.index)?
            .mismatches(lookup.mismatches)
            .edits(lookup.edits)
            .iupac(lookup.iupac)?
            .pam(lookup.pam.as_deref().unwrap_or_default())?
            .pam_before(lookup.pam_before.as_deref().unwrap_or_default())?
            .circular(lookup.circular);
        Ok(match lookup.strands {
            Some(strands) => finder.strands(strands)?,
            None => finder,
        })
    }

    fn occurrences<'f>(
        &self,
        finder: &'f Finder<'_>,
        lookup: &Lookup,
    ) -> Result<impl Iterator<Item = Occurrences<'f>>> {
        let found = finder.par_search_batch(&lookup.patterns.letters)?;
        self.notices.set(finder.notices(&lookup.patterns.letters));
        Ok(found.take_while(|_| !self.stop.is_requested()))
    }

    /// Ranges of the index, with a number each.
    fn valued(
        &self,
        column: (&'static str, Cells<'_>),
        found: impl Iterator<Item = (Range<usize>, usize)>,
    ) -> Result<Table> {
        let records = self.index.records();
        let rows = found.map(|(range, value)| {
            let [record, start, end] = bed(records, range);
            [record, start, end, value]
        });
        let header = [
            ("record", Labels(&names(records))),
            ("start", Numbers),
            ("end", Numbers),
            column,
        ];
        self.table(header, rows)
    }

    /// Pairs of a range of the index and a range of `others`.
    fn bedpe(
        &self,
        others: &Records,
        pairs: impl Iterator<Item = (Range<usize>, Range<usize>, Strand)>,
    ) -> Result<Table> {
        let records = self.index.records();
        let rows = pairs.map(|(first, second, strand)| {
            let (length, strand) = (first.len(), is_reverse(strand));
            let [record1, start1, end1] = bed(records, first);
            let [record2, start2, end2] = bed(others, second);
            [record1, start1, end1, record2, start2, end2, length, strand]
        });
        let header = [
            ("record1", Labels(&names(records))),
            ("start1", Numbers),
            ("end1", Numbers),
            ("record2", Labels(&names(others))),
            ("start2", Numbers),
            ("end2", Numbers),
            ("length", Numbers),
            ("strand", STRANDS),
        ];
        self.table(header, rows)
    }

    fn table<const N: usize>(
        &self,
        header: [(&'static str, Cells<'_>); N],
        rows: impl Iterator<Item = [usize; N]>,
    ) -> Result<Table> {
        Table::collect(header, rows.take(self.limit), self.stop)
    }
}

/// The names of records, by number.
pub fn names(records: &Records) -> impl Fn(usize) -> String {
    |number| records.get(number).name.to_owned()
}

/// A range of the joined text as the number of its record and its bounds there.
fn bed(records: &Records, range: Range<usize>) -> [usize; 3] {
    let (record, range) = records.locator().locate(range);
    [record, range.start, range.end]
}

fn is_reverse(strand: Strand) -> usize {
    usize::from(strand == Strand::Reverse)
}
