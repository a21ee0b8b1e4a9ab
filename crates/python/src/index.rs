//! The class `TextIndex`.
#![expect(clippy::too_many_arguments, reason = "they are Python's keywords")]

use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use numpy::{PyArray1, PyUntypedArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::{PyBytes, PyDict, PyString, PyTuple};
use text_index::input::{Base, BedReader, PatternOptions, parse_region};
use text_index::{Array, IndexFile, Text, TextIndex};
use text_search::plot::Plot;
use text_search::{
    Cover, Distance, Extension, Kmers, Mappability, Matches, Palindromes, Region, Repeats, Strands,
    Tandems, Unique,
};

use crate::error::{Result, advised, parse, parse_among, warn};
use crate::files::{self, Files, TableColumn};
use crate::input::Patterns;
use crate::options::Options;
use crate::pickle::Saved;
use crate::picture::{Picture, choose_format};
use crate::positions::{self, as_array, check_range, not_integers, shaped};
use crate::search::{self, Lookup, names};
use crate::table::Cells::{Labels, Numbers};
use crate::table::{Column, Table};
use crate::threads::{self, Threads};
use crate::{batch, documents, input, view};

/// An indexed text, built in memory or mapped from a file.
///
/// Positions are 0-based offsets into the joined text, which has one separator between records.
/// No match crosses the end of a record. Searches return a dict of NumPy arrays, whose `start` and
/// `end` count within a record, as in BED. `limit` keeps their first rows only.
///
/// All ways to build take these options:
///
/// output: build into this file and map it, in less memory than the index takes if need be.
/// kind: "full" (13.5 bytes a base), "fm" (far smaller, with every search) or "compact" (under 0.5,
///     for `lce`, `extract` and long matches).
/// compact: short for kind="compact".
/// memory: the most bytes that the build may use.
/// tmp_dir: has no effect, since a build writes nothing but the index.
/// sorter: "auto", "buckets", "libsais" or "suffix-array".
/// threads: here and everywhere, one for each core by default.
#[pyclass(frozen, weakref, name = "TextIndex", module = "lce_index")]
pub struct Index {
    index: Arc<TextIndex>,
    saved: Mutex<Option<Saved>>,
}

type Positions<'py> = Bound<'py, PyArray1<i64>>;

impl From<TextIndex> for Index {
    fn from(index: TextIndex) -> Self {
        Self {
            saved: Mutex::new(Saved::of(&index)),
            index: Arc::new(index),
        }
    }
}

#[pymethods]
impl Index {
    /// Index bytes, an ASCII str or any buffer of bytes as one record, called "text".
    #[staticmethod]
    #[pyo3(signature = (data, **options))]
    fn from_bytes(data: &Bound<'_, PyAny>, options: Option<&Bound<'_, PyDict>>) -> Result<Self> {
        let records = [("text", input::letters(data)?)];
        let index = Options::new(options)?.build(data.py(), || Text::from_records(records))?;
        Ok(index.into())
    }

    /// Index a mapping from names to letters, (name, letters) pairs, Biopython records, a pandas
    /// Series, or bare strings, which are called "0", "1" and so on. Their case is kept.
    #[staticmethod]
    #[pyo3(signature = (records, **options))]
    fn from_records(
        records: &Bound<'_, PyAny>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> Result<Self> {
        let (py, options) = (records.py(), Options::new(options)?);
        let records = input::records(records)?;
        Ok(options.build(py, || Text::from_records(records))?.into())
    }

    /// Index one FASTA or FASTQ file or several, or an open file, compressed or not, in upper case.
    ///
    /// Whatever is odd but accepted, such as an empty record, is a UserWarning. With
    /// `format="raw"` every byte of a file is a letter. `prefix_names` calls each record FILE#NAME.
    #[staticmethod]
    #[pyo3(signature = (paths, *, format="auto", keep_case=false, prefix_names=false, **options))]
    fn from_fasta(
        paths: &Bound<'_, PyAny>,
        format: &str,
        keep_case: bool,
        prefix_names: bool,
        options: Option<&Bound<'_, PyDict>>,
    ) -> Result<Self> {
        let (py, options) = (paths.py(), Options::new(options)?);
        let files = Files::new(paths, format, keep_case)?.prefix_names(prefix_names);
        let text = files.read(py, options.threads)?;
        Ok(options.build(py, || Ok(text))?.into())
    }

    /// Index whatever the command `build` does: sequence files, directories, JSON Lines or raw bytes.
    ///
    /// A directory gives a record for each text file, named by its path. With `format="jsonl"` each
    /// line gives one, from the fields `text_field` ("text") and `id_field` ("id", if it is there).
    #[staticmethod]
    #[pyo3(signature = (paths, *, format="auto", keep_case=false, prefix_names=false, text_field=None, id_field=None, **options))]
    fn from_files(
        paths: &Bound<'_, PyAny>,
        format: &str,
        keep_case: bool,
        prefix_names: bool,
        text_field: Option<&str>,
        id_field: Option<&str>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> Result<Self> {
        let (py, options) = (paths.py(), Options::new(options)?);
        let files = Files::new(paths, format, keep_case)?.prefix_names(prefix_names);
        let text = (files.of_any_format(text_field, id_field)).read(py, options.threads)?;
        Ok(options.build(py, || Ok(text))?.into())
    }

    /// Index strings or bytes from any iterable, or from a column of pandas, Polars or Arrow.
    ///
    /// A str is indexed as UTF-8, so positions count its bytes. The records are called by `names`,
    /// by the keys of a mapping, or else "0", "1" and so on.
    #[staticmethod]
    #[pyo3(signature = (documents, *, names=None, **options))]
    fn from_documents(
        documents: &Bound<'_, PyAny>,
        names: Option<&Bound<'_, PyAny>>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> Result<Self> {
        let (py, options) = (documents.py(), Options::new(options)?);
        let text = documents::text(documents, names)?;
        Ok(options.build(py, || Ok(text))?.into())
    }

    /// Read a file of patterns as `find --patterns` does, into (name, letters) pairs for `find`.
    ///
    /// `column` and `name_column` each take a label or a number from 1. Unless `column` is given,
    /// a UserWarning says which columns of a table were taken.
    #[pyo3(signature = (path, *, column=None, name_column=None))]
    fn read_patterns(
        &self,
        py: Python<'_>,
        path: PathBuf,
        column: Option<TableColumn>,
        name_column: Option<TableColumn>,
    ) -> Result<files::Patterns> {
        let is_guessed = column.is_none();
        let options =
            (column.into_iter()).fold(PatternOptions::new(&self.index), PatternOptions::column);
        let options = (name_column.into_iter()).fold(options, PatternOptions::name_column);
        let (patterns, note) =
            threads::run(py, None, move |stop| files::patterns(path, &options, stop))?;
        if let Some(note) = note.filter(|_| is_guessed) {
            warn(py, &note)?;
        }
        Ok(patterns)
    }

    /// Read a file of pairs or BEDPE as `query --pairs` does, into two arrays for `lce`.
    ///
    /// With `strand="reverse"`, a row of BEDPE gives the last letter of its second range.
    #[pyo3(signature = (path, *, one_based=false, strand="forward"))]
    fn read_pairs<'py>(
        &self,
        py: Python<'py>,
        path: PathBuf,
        one_based: bool,
        strand: &str,
    ) -> Result<(Positions<'py>, Positions<'py>)> {
        let base = if one_based { Base::One } else { Base::Zero };
        let reverse = parse_among("strand", strand, Strands::SINGLE)? == Strands::Reverse;
        let index = Arc::clone(&self.index);
        let ([i, j], warnings) = threads::run(py, None, move |stop| {
            files::pairs(path, index.records(), base, reverse, stop)
        })?;
        warnings.iter().try_for_each(|message| warn(py, message))?;
        Ok((PyArray1::from_vec(py, i), PyArray1::from_vec(py, j)))
    }

    /// Map a saved index, in time and memory that do not depend on its size.
    ///
    /// While it is open the file may be replaced or removed, but not written in place. On NFS, no
    /// other machine may replace or remove it.
    ///
    /// on_demand: read only the pages that are touched, until the requests turn out to be large.
    /// This suits a few questions to an index that is not cached, or is larger than memory.
    #[staticmethod]
    #[pyo3(signature = (path, *, on_demand=false))]
    fn open(py: Python<'_>, path: PathBuf, on_demand: bool) -> Result<Self> {
        let index = py.detach(|| match on_demand {
            true => TextIndex::open_on_demand(path),
            false => TextIndex::open(path),
        })?;
        if let Some(source) = index.sources().iter().find(|source| source.has_changed()) {
            let path = source.path();
            let message = format!("{} has changed since the index was built", path.display());
            warn(py, &message)?;
        }
        Ok(index.into())
    }

    /// Write the index to a file, which appears whole or not at all. It then pickles as that path.
    fn save(&self, py: Python<'_>, path: PathBuf) -> Result<()> {
        let index = Arc::clone(&self.index);
        let saved = threads::run(py, None, move |_| {
            index.save(&path)?;
            Ok(Saved::of(&TextIndex::open(path)?))
        })?;
        *self.saved() = saved;
        Ok(())
    }

    /// Raise ValueError unless every byte of the mapped file agrees with its checksums.
    fn verify(&self, py: Python<'_>) -> Result<()> {
        let index = Arc::clone(&self.index);
        threads::run(py, None, move |_| {
            Ok(index.file().map_or(Ok(()), IndexFile::verify)?)
        })
    }

    /// The longest common extension: how many letters agree from positions `i` and `j` on. O(1).
    ///
    /// A position is an integer or a "NAME:POS" string. Arrays of them are broadcast and give an
    /// array. A position out of range is an IndexError, and negative ones do not wrap around.
    ///
    /// mismatches: pass this many and stop before the next.
    /// edits: give the longest prefix at i that is within this many edits of some prefix at j.
    /// strand: with "reverse", compare i, i + 1, ... with the complements of j, j - 1, ...
    /// backward: compare i with j, then i - 1 with j - 1, and so on.
    /// acgt_only: stop before the first letter that is not A, C, G or T.
    #[pyo3(signature = (
        i, j, *, mismatches=0, edits=0, strand="forward", backward=false, acgt_only=false,
        threads=None
    ))]
    fn lce<'py>(
        &self,
        i: &Bound<'py, PyAny>,
        j: &Bound<'py, PyAny>,
        mismatches: usize,
        edits: usize,
        strand: &str,
        backward: bool,
        acgt_only: bool,
        threads: Threads,
    ) -> Result<Bound<'py, PyAny>> {
        let (py, records) = (i.py(), Some(self.index.records()));
        let extension = Extension::new(&self.index)
            .mismatches(mismatches)
            .edits(edits)
            .strand(parse_among("strand", strand, Strands::SINGLE)?.first())?
            .backward(backward)
            .acgt_only(acgt_only);
        let steps = mismatches
            .max(edits.saturating_mul(edits))
            .saturating_add(1);
        if steps <= batch::BRIEF
            && let Some((i, j)) = positions::one(i, records)?.zip(positions::one(j, records)?)
        {
            return Ok(extension.length(i, j)?.into_bound_py_any(py)?);
        }
        let arrays = [positions::many(i, records)?, positions::many(j, records)?];
        batch::answer(arrays, steps, threads, |pairs, lengths| {
            extension.length_batch(pairs, lengths).or_else(|error| {
                // The first position that is out of range is the one to name.
                let mut positions = pairs.iter().flat_map(|&(i, j)| [i, j]);
                positions.try_for_each(|position| self.index.records().check_position(position))?;
                Err(error.into())
            })
        })
    }

    /// What `lce` compares, to be printed: both places, the match marked, and why it stopped.
    #[pyo3(signature = (
        i, j, *, mismatches=0, edits=0, strand="forward", backward=false, acgt_only=false
    ))]
    fn show(
        &self,
        i: &Bound<'_, PyAny>,
        j: &Bound<'_, PyAny>,
        mismatches: usize,
        edits: usize,
        strand: &str,
        backward: bool,
        acgt_only: bool,
    ) -> Result<String> {
        let extension = Extension::new(&self.index)
            .mismatches(mismatches)
            .edits(edits)
            .strand(parse_among("strand", strand, Strands::SINGLE)?.first())?
            .backward(backward)
            .acgt_only(acgt_only);
        let records = Some(self.index.records());
        let one = |it| positions::one(it, records)?.ok_or_else(|| not_integers(it.get_type()));
        let (py, i, j) = (i.py(), one(i)?, one(j)?);
        Ok(py.detach(|| extension.show(i, j, Base::Zero))?)
    }

    /// The edit distance between two regions, each "NAME", "NAME:START-END" or (start, end).
    ///
    /// The time grows with its square. It is None if it is above `max`. Without a `max`, a distance
    /// that is still unknown after a few seconds is a ValueError.
    #[pyo3(signature = (a, b, *, max=None))]
    fn distance(
        &self,
        a: &Bound<'_, PyAny>,
        b: &Bound<'_, PyAny>,
        max: Option<usize>,
    ) -> Result<Option<usize>> {
        let region = |it: &Bound<'_, PyAny>| match it.extract::<[Bound<'_, PyAny>; 2]>() {
            Ok([start, end]) if !it.is_instance_of::<PyString>() => self.region(&start, Some(&end)),
            _ => self.region(it, None),
        };
        let (py, a, b, index) = (a.py(), region(a)?, region(b)?, Arc::clone(&self.index));
        threads::run(py, None, move |_| {
            Ok(Distance::new(&index).max(max).between(a, b)?)
        })
    }

    /// The letters of a region, "NAME" or "NAME:START-END", or from position `start` to `end`.
    ///
    /// strand: "reverse" gives their reverse complement.
    #[pyo3(signature = (start, end=None, /, *, strand="forward"))]
    fn extract<'py>(
        &self,
        start: &Bound<'py, PyAny>,
        end: Option<&Bound<'py, PyAny>>,
        strand: &str,
    ) -> Result<Bound<'py, PyBytes>> {
        let py = start.py();
        let range = self.region(start, end)?;
        let region =
            Region::new("", range).on(parse_among("strand", strand, Strands::SINGLE)?.first());
        let letters = py.detach(|| region.letters(&self.index))?;
        Ok(PyBytes::new(py, &letters))
    }

    /// The title and the letters of each row of a BED file, on the strand in its sixth column.
    ///
    /// strand: "reverse" gives each row's other strand.
    #[pyo3(signature = (path, *, strand="forward"))]
    fn extract_bed(
        &self,
        py: Python<'_>,
        path: PathBuf,
        strand: &str,
    ) -> Result<Vec<(String, Vec<u8>)>> {
        let (index, strand) = (
            Arc::clone(&self.index),
            parse_among("strand", strand, Strands::SINGLE)?.first(),
        );
        threads::run(py, None, move |stop| {
            let rows = BedReader::open(path, index.records(), Base::Zero)?;
            rows.map(|row| {
                stop.check()?;
                let region = Region::from(row?).on(strand);
                Ok((region.title(), region.letters(&index)?.into_owned()))
            })
            .collect()
        })
    }

    /// The position in the joined text of `offset` in the record of this name.
    ///
    /// Either may be an array, such as a column of a search's result. An offset may be the
    /// record's length, as an `end` may.
    fn position<'py>(
        &self,
        record: &Bound<'py, PyAny>,
        offset: &Bound<'py, PyAny>,
    ) -> Result<Bound<'py, PyAny>> {
        let py = record.py();
        let names = py
            .import("numpy")?
            .call_method1("asarray", (record, "object"))?;
        let [names, offsets] =
            positions::broadcast([as_array(names)?, positions::many(offset, None)?])?;
        let mut positions = Vec::new();
        let names = names.getattr("flat")?.try_iter()?;
        for (name, &offset) in names.zip(positions::flat(&offsets)?.as_array()) {
            py.check_signals()?;
            let name: PyBackedStr = name?.extract()?;
            let position = positions::in_record(self.index.records(), &name, offset as usize)?;
            positions.push(position as i64);
        }
        let positions = PyArray1::from_vec(py, positions).into_any();
        Ok(shaped(positions, offsets.shape())?)
    }

    /// The name of the record that holds a position, and the offset there; or two arrays of them.
    ///
    /// A separator counts as the end of the record before it.
    fn locate<'py>(
        &self,
        position: &Bound<'py, PyAny>,
    ) -> Result<(Bound<'py, PyAny>, Bound<'py, PyAny>)> {
        let (py, records) = (position.py(), self.index.records());
        let positions = positions::many(position, Some(records))?;
        let (mut numbers, mut offsets) = (Vec::new(), Vec::new());
        for &position in positions::flat(&positions)?.as_array() {
            py.check_signals()?;
            records.check_position(position as usize)?;
            let (number, offset) = records.locate(position as usize);
            numbers.push(number as i64);
            offsets.push(offset as i64);
        }
        let finish = |column: Column| shaped(column.into_array(py)?, positions.shape());
        let names = finish(Column::new(numbers, Labels(&names(records))))?;
        Ok((names, finish(Column::new(offsets, Numbers))?))
    }

    /// Where patterns occur: record, start, end, pattern, mismatches, strand.
    ///
    /// `patterns` is one, an iterable of them, or a mapping from names to them. They are
    /// upper-cased if the text was, and N matches only N. Rows come by pattern, then by position.
    ///
    /// `strand` is "forward", "reverse" or "both". Without it, here and in the other searches, the
    /// forward strand is searched, and a UserWarning says so if the text has another.
    ///
    /// mismatches: allow this many letters to differ.
    /// edits: allow this many substitutions, insertions and deletions instead.
    /// iupac: let a code in a pattern match any of its bases; N in the text then matches nothing.
    /// pam, pam_before: IUPAC codes that must follow or precede a site. Rows leave them out.
    /// circular: take each record for a circle. A row across the origin ends past the record.
    #[pyo3(signature = (
        patterns, *, strand=None, mismatches=0, edits=0, iupac=false, pam=None,
        pam_before=None, circular=false, limit=None, threads=None
    ))]
    fn find(
        &self,
        patterns: &Bound<'_, PyAny>,
        strand: Option<&str>,
        mismatches: usize,
        edits: usize,
        iupac: bool,
        pam: Option<String>,
        pam_before: Option<String>,
        circular: bool,
        limit: Option<usize>,
        threads: Threads,
    ) -> Result<Table> {
        let (py, strands) = (patterns.py(), search::strands(strand)?);
        let patterns = Patterns::new(patterns)?;
        let lookup = Lookup {
            patterns,
            strands,
            mismatches,
            edits,
            iupac,
            pam,
            pam_before,
            circular,
        };
        search::run(py, &self.index, limit, threads, move |it| it.find(&lookup))
    }

    /// How many rows `find` would give: an int for one pattern, and an array for several.
    #[pyo3(signature = (
        patterns, *, strand=None, mismatches=0, edits=0, iupac=false, pam=None,
        pam_before=None, circular=false, threads=None
    ))]
    fn count<'py>(
        &self,
        patterns: &Bound<'py, PyAny>,
        strand: Option<&str>,
        mismatches: usize,
        edits: usize,
        iupac: bool,
        pam: Option<String>,
        pam_before: Option<String>,
        circular: bool,
        threads: Threads,
    ) -> Result<Bound<'py, PyAny>> {
        let (py, strands) = (patterns.py(), search::strands(strand)?);
        let patterns = Patterns::new(patterns)?;
        let lookup = Lookup {
            patterns,
            strands,
            mismatches,
            edits,
            iupac,
            pam,
            pam_before,
            circular,
        };
        let is_single = lookup.patterns.is_single;
        let counts = search::run(py, &self.index, None, threads, move |it| it.count(&lookup))?;
        Ok(match is_single {
            true => counts[0].into_bound_py_any(py)?,
            false => PyArray1::from_vec(py, counts).into_any(),
        })
    }

    /// The maximal repeated pairs: record1, start1, end1, record2, start2, end2, length, strand.
    ///
    /// Each comes once, its earlier copy first. `longest` keeps those of the greatest length. On
    /// DNA or RNA only bases match, here and in the other searches, unless `all_letters`.
    #[pyo3(signature = (
        min_length, *, strand=None, longest=false, all_letters=false, limit=None, threads=None
    ))]
    fn repeats(
        &self,
        py: Python<'_>,
        min_length: usize,
        strand: Option<&str>,
        longest: bool,
        all_letters: bool,
        limit: Option<usize>,
        threads: Threads,
    ) -> Result<Table> {
        let repeats = Repeats::new(min_length).all_letters(all_letters);
        let repeats = search::strands(strand)?.map_or(repeats, |it| repeats.strands(it));
        search::run(py, &self.index, limit, threads, move |it| {
            it.repeats(repeats, longest)
        })
    }

    /// The maximal exact matches of a query, in the columns of `repeats`; the query's come second.
    ///
    /// `query` is the path of a FASTA or FASTQ file, bytes, or a mapping from names to letters. It
    /// is upper-cased if the text was. The modes "mem", "mum" and "mum-reference" are MUMmer's.
    #[pyo3(signature = (
        query, min_length=20, *, mode="mem", strand=None, all_letters=false, limit=None,
        threads=None
    ))]
    fn matches(
        &self,
        query: &Bound<'_, PyAny>,
        min_length: usize,
        mode: &str,
        strand: Option<&str>,
        all_letters: bool,
        limit: Option<usize>,
        threads: Threads,
    ) -> Result<Table> {
        let matches = Matches::new(min_length)
            .mode(parse("mode", mode)?)
            .all_letters(all_letters);
        let matches = search::strands(strand)?.map_or(matches, |it| matches.strands(it));
        let py = query.py();
        let query = input::query(query, self.index.is_upper_cased(), threads)?;
        search::run(py, &self.index, limit, threads, move |it| {
            it.matches(matches, &query)
        })
    }

    /// A dot plot of a query against the indexed text, or of that against itself.
    ///
    /// `query`, `mode` and `all_letters` are as for `matches`. The least length suits the texts
    /// unless it is given, and both strands of DNA are drawn.
    ///
    /// layout: order the query's records along the indexed text, and turn those on its reverse strand.
    /// max_matches: draw this many of the longest one by one, and only shade the rest.
    /// format: "svg", "png" or "html"; by default what `output` ends in, or else "svg".
    /// output: a file to save it to.
    #[pyo3(signature = (
        query=None, min_length=None, *, mode="mem", strand=None, layout=false, all_letters=false,
        max_matches=None, format=None, output=None, threads=None
    ))]
    fn plot(
        &self,
        py: Python<'_>,
        query: Option<&Bound<'_, PyAny>>,
        min_length: Option<usize>,
        mode: &str,
        strand: Option<&str>,
        layout: bool,
        all_letters: bool,
        max_matches: Option<usize>,
        format: Option<&str>,
        output: Option<PathBuf>,
        threads: Threads,
    ) -> Result<Picture> {
        if query.is_none() && (layout || mode != "mem") {
            return Err(PyValueError::new_err("a layout or a mode needs a query").into());
        }
        let format = choose_format(format, output.as_deref())?;
        let plot = Plot::new(format)
            .min_len(min_length)
            .mode(parse("mode", mode)?)
            .strands(search::strands(strand)?)
            .layout(layout)
            .all_letters(all_letters)
            .max_matches(max_matches);
        let path = query.and_then(|query| query.extract::<PathBuf>().ok());
        let name = path.as_ref().and_then(|path| path.file_name()?.to_str());
        let name = name.unwrap_or("query").to_owned();
        let read = |query| input::query(query, self.index.is_upper_cased(), threads);
        let (query, index) = (query.map(read).transpose()?, Arc::clone(&self.index));
        let picture = threads::run(py, threads, move |_| match query {
            Some(query) => Ok(plot.matches(&index, &query, &name)?),
            None => Ok(plot.repeats(&index)?),
        })?;
        for notice in &picture.notices {
            warn(py, &advised(notice, notice.remedy()))?;
        }
        let picture = Picture { picture, format };
        output.map_or(Ok(()), |path| picture.save(py, path))?;
        Ok(picture)
    }

    /// The tandem repeats of at least `min_length` letters in all: record, start, end, period.
    #[pyo3(signature = (
        min_length, *, min_period=1, max_period=None, min_copies=2, all_letters=false, limit=None,
        threads=None
    ))]
    fn tandems(
        &self,
        py: Python<'_>,
        min_length: usize,
        min_period: usize,
        max_period: Option<usize>,
        min_copies: usize,
        all_letters: bool,
        limit: Option<usize>,
        threads: Threads,
    ) -> Result<Table> {
        let tandems = Tandems::new(min_length)
            .min_period(min_period)
            .max_period(max_period.unwrap_or(usize::MAX))
            .min_copies(min_copies)
            .all_letters(all_letters);
        search::run(py, &self.index, limit, threads, move |it| {
            it.tandems(tandems)
        })
    }

    /// The inverted repeats with arms of at least `min_length` letters: record, start, end, arm,
    /// gap, mismatches.
    #[pyo3(signature = (min_length, *, max_gap=0, mismatches=0, limit=None, threads=None))]
    fn palindromes(
        &self,
        py: Python<'_>,
        min_length: usize,
        max_gap: usize,
        mismatches: usize,
        limit: Option<usize>,
        threads: Threads,
    ) -> Result<Table> {
        let palindromes = Palindromes::new(min_length)
            .max_gap(max_gap)
            .mismatches(mismatches);
        search::run(py, &self.index, limit, threads, move |it| {
            it.palindromes(palindromes)
        })
    }

    /// The length of the shortest unique substring at each position: record, start, end, value.
    ///
    /// With `strand="both"` it must not occur on the reverse strand either.
    #[pyo3(signature = (*, strand=None, all_letters=false, limit=None, threads=None))]
    fn unique(
        &self,
        py: Python<'_>,
        strand: Option<&str>,
        all_letters: bool,
        limit: Option<usize>,
        threads: Threads,
    ) -> Result<Table> {
        let unique = Unique::new().all_letters(all_letters);
        let unique = search::strands(strand)?.map_or(unique, |it| unique.strands(it));
        search::run(py, &self.index, limit, threads, move |it| it.unique(unique))
    }

    /// How uniquely a read from each position could be mapped: record, start, end, value.
    ///
    /// The value is 1 over what `count` gives on both strands for the `length` letters that start
    /// there. A position has no row if they pass the end of the record or are not all bases.
    #[pyo3(signature = (length, *, mismatches=0, limit=None, threads=None))]
    fn mappability(
        &self,
        py: Python<'_>,
        length: usize,
        mismatches: usize,
        limit: Option<usize>,
        threads: Threads,
    ) -> Result<Table> {
        let mappability = Mappability::new(length).mismatches(mismatches);
        search::run(py, &self.index, limit, threads, move |it| {
            it.mappability(mappability)
        })
    }

    /// The letters in a word of `min_length` letters that also occurs elsewhere: record, start, end.
    ///
    /// With `queries`, each given as to `matches`, the word must occur in one of them; with `all`,
    /// a letter must be so covered for every one. `keep_first` takes only the words that also occur
    /// earlier. Ranges that touch are merged, and in UTF-8 they shrink to whole characters.
    #[pyo3(signature = (
        min_length, *queries, all=false, strand=None, keep_first=false, all_letters=false,
        limit=None, threads=None
    ))]
    fn cover(
        &self,
        min_length: usize,
        queries: &Bound<'_, PyTuple>,
        all: bool,
        strand: Option<&str>,
        keep_first: bool,
        all_letters: bool,
        limit: Option<usize>,
        threads: Threads,
    ) -> Result<Table> {
        let cover = Cover::new(min_length)
            .all(all)
            .keep_first(keep_first)
            .all_letters(all_letters);
        let cover = search::strands(strand)?.map_or(cover, |it| cover.strands(it));
        let read = |query| input::query(&query, self.index.is_upper_cased(), threads);
        let texts = queries.iter().map(read).collect::<Result<Vec<_>>>()?;
        search::run(queries.py(), &self.index, limit, threads, move |it| {
            it.cover(cover, &texts)
        })
    }

    /// Each word of `length` letters in sorted order, counted on the forward strand: kmer, count.
    ///
    /// top: only so many of the commonest, the commonest first.
    /// histogram: instead, how many words have each count: count, kmers.
    #[pyo3(signature = (
        length, *, top=None, histogram=false, all_letters=false, limit=None, threads=None
    ))]
    fn kmers(
        &self,
        py: Python<'_>,
        length: usize,
        top: Option<usize>,
        histogram: bool,
        all_letters: bool,
        limit: Option<usize>,
        threads: Threads,
    ) -> Result<Table> {
        if histogram && top.is_some() {
            return Err(PyTypeError::new_err("give top or histogram, not both").into());
        }
        let kmers = Kmers::new(length).all_letters(all_letters);
        search::run(py, &self.index, limit, threads, move |it| match histogram {
            true => it.histogram(kmers),
            false => it.kmers(kmers, top),
        })
    }

    /// The joined text, as a read-only array of uint8. The separator is 0.
    #[getter]
    fn text<'py>(this: &Bound<'py, Self>) -> Result<Bound<'py, PyAny>> {
        let text = view::lend(this, |this| this.index.text().ok());
        Ok(text.ok_or(text_index::Error::NeedsFullIndex)?)
    }

    /// The suffix array, read-only and not copied: uint32, or uint64 if the text needs it.
    #[getter]
    fn sa<'py>(this: &Bound<'py, Self>) -> Result<Bound<'py, PyAny>> {
        lend_array(this, |index| index.sa().ok())
    }

    /// The inverse of `sa`, read-only and not copied.
    #[getter]
    fn rank<'py>(this: &Bound<'py, Self>) -> Result<Bound<'py, PyAny>> {
        lend_array(this, |index| index.rank().ok())
    }

    /// The common prefix of suffixes `sa[r - 1]` and `sa[r]` for each r, read-only and not copied.
    #[getter]
    fn lcp<'py>(this: &Bound<'py, Self>) -> Result<Bound<'py, PyAny>> {
        lend_array(this, |index| Some(index.lcp().ok()?.values()))
    }

    /// The records in text order, as columns: record, start, length.
    #[getter]
    fn records(&self) -> Result<Table> {
        Table::of_records(self.index.records())
    }

    /// The file that the index was opened from or last saved to, or None.
    #[getter]
    fn path(&self) -> Option<PathBuf> {
        self.saved().as_ref().map(|saved| saved.path.clone())
    }

    /// What the index stores, by the name that the option `kind` takes.
    #[getter]
    fn kind(&self) -> String {
        self.index.kind().to_string()
    }

    /// What the text is taken for: "dna", "rna", "protein" or "other".
    #[getter]
    fn alphabet(&self) -> String {
        self.index.alphabet().to_string()
    }

    /// Whether the index is compact, and so has no arrays and no searches.
    #[getter]
    fn is_compact(&self) -> bool {
        self.index.is_compact()
    }

    fn __len__(&self) -> usize {
        self.index.len()
    }

    fn __repr__(&self) -> String {
        let kind = self.index.kind();
        let (len, records) = (self.index.len(), self.index.records().len());
        format!("<TextIndex: {kind}, length {len}, records {records}>")
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let unsaved = || PyTypeError::new_err("an index pickles as its path; save it first");
        let saved = self.saved().clone();
        saved.ok_or_else(unsaved)?.reduce(py, "reopen")
    }

    fn __copy__(this: Py<Self>) -> Py<Self> {
        this
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(this: Py<Self>, _memo: &Bound<'_, PyAny>) -> Py<Self> {
        this
    }
}

impl Index {
    pub fn shared(&self) -> Arc<TextIndex> {
        Arc::clone(&self.index)
    }

    /// The positions of a region by its name, or from `start` to `end`.
    fn region<'py>(
        &self,
        start: &Bound<'py, PyAny>,
        end: Option<&Bound<'py, PyAny>>,
    ) -> Result<Range<usize>> {
        let range = match end {
            None => parse_region(self.index.records(), start.extract()?, Base::Zero)?,
            Some(end) => {
                let bound =
                    |it| positions::one(it, None)?.ok_or_else(|| not_integers(it.get_type()));
                bound(start)?..bound(end)?
            }
        };
        check_range(range.start, range.end, self.index.len())?;
        Ok(range)
    }

    fn saved(&self) -> MutexGuard<'_, Option<Saved>> {
        self.saved.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn lend_array<'py>(
    owner: &Bound<'py, Index>,
    array: fn(&TextIndex) -> Option<Array<'_>>,
) -> Result<Bound<'py, PyAny>> {
    let narrow = view::lend(owner, |owner| array(&owner.index)?.as_u32());
    let either = narrow.or_else(|| view::lend(owner, |owner| array(&owner.index)?.as_u64()));
    Ok(either.ok_or(text_index::Error::NeedsFullIndex)?)
}
