//! Removing repeated passages from documents.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::iter::Peekable;
use std::ops::Range;
use std::path::Path;

use text_index::input::{InputError, JsonFields, JsonLines};
use text_index::{Error, OutputFile, available_memory};

use crate::Result;
use crate::cover::{Words, later_copies, whole_characters};
use crate::error::at_least;

/// Copies JSON Lines, less the letters that [`Cover::keep_first`](crate::Cover::keep_first) covers
/// in their texts: those in a word of a given length that has occurred before.
///
/// Only whole characters go. Every document keeps its line, even if no text is left, and nothing
/// but the text changes. No index is built: it holds the texts and takes up to 3.3 bytes a byte
/// more, or as little as 0.4 under a [limit](Self::memory). The threads are those of the current
/// pool.
///
/// ```
/// # let directory = tempfile::tempdir()?;
/// # let (input, output) = (directory.path().join("in"), directory.path().join("out"));
/// std::fs::write(&input, "{\"text\": \"to be or\"}\n{\"text\": \"not to be\", \"n\": 2}\n")?;
/// let summary = text_search::Dedup::new(5).run(&[&input], &output)?;
///
/// assert_eq!(summary.removed_bytes, 5);
/// assert!(std::fs::read_to_string(&output)?.ends_with("{\"text\": \"not \", \"n\": 2}\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Dedup {
    len: usize,
    fields: JsonFields,
    memory: Option<u64>,
}

/// What a [`Dedup`] read and removed. Bytes are those of the texts, in UTF-8.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DedupSummary {
    /// The documents read, and written.
    pub documents: usize,
    /// The bytes read.
    pub bytes: usize,
    /// The bytes removed.
    pub removed_bytes: usize,
    /// The ranges in which they lay.
    pub removed_ranges: usize,
    /// The documents that lost any text.
    pub changed_documents: usize,
    /// Those among them that lost all of it.
    pub emptied_documents: usize,
}

impl DedupSummary {
    /// Each count with the name of its field.
    pub fn counts(&self) -> [(&'static str, usize); 6] {
        [
            ("documents", self.documents),
            ("bytes", self.bytes),
            ("removed_bytes", self.removed_bytes),
            ("removed_ranges", self.removed_ranges),
            ("changed_documents", self.changed_documents),
            ("emptied_documents", self.emptied_documents),
        ]
    }
}

impl Dedup {
    /// Removes repeated words of `min_length` bytes from the field `text`.
    pub fn new(min_length: usize) -> Self {
        Self {
            len: min_length,
            fields: JsonFields::new(),
            memory: None,
        }
    }

    /// Names the field that holds a document's text.
    pub fn text_field(self, name: &str) -> Self {
        Self {
            fields: self.fields.text(name),
            ..self
        }
    }

    /// Limits the peak memory of the process, counting nothing that the caller holds. Less memory
    /// costs more time, and changes no result.
    pub fn memory(self, bytes: u64) -> Self {
        Self {
            memory: Some(bytes),
            ..self
        }
    }

    /// Reads `inputs`, compressed or not, as one corpus, and writes it to `output`. That appears
    /// whole or not at all, and is compressed if its name ends in `.gz`, `.zst`, `.bz2` or `.xz`.
    ///
    /// The inputs are read twice. One that cannot be, such as a pipe or `-`, is copied to a
    /// temporary file beside the output.
    ///
    /// # Errors
    /// If the length is 0, an input cannot be read or changes meanwhile, the output cannot be
    /// written or is an input, or memory is short.
    pub fn run(
        &self,
        inputs: &[impl AsRef<Path>],
        output: impl AsRef<Path>,
    ) -> Result<DedupSummary> {
        at_least("the minimum length", 1, self.len)?;
        if inputs.is_empty() {
            return Err(Error::from(InputError::NoFiles).into());
        }
        let output = OutputFile::new(output.as_ref(), inputs)?;
        let limit = [self.memory, available_memory()]
            .into_iter()
            .flatten()
            .min();
        let mut corpus = Corpus {
            limit: limit.map_or(usize::MAX, |limit| limit as usize),
            ..Corpus::default()
        };
        let inputs = inputs
            .iter()
            .map(|path| self.read(path.as_ref(), &mut corpus, &output));
        let inputs = inputs.collect::<Result<Vec<_>, _>>()?;

        let table = corpus.room_for_table()?;
        let documents = (0..corpus.documents).map(|number| corpus.range(number));
        let removed = later_copies(&Words::new(&corpus.texts, documents, self.len, None), table)?;

        let mut cutter = Cutter {
            removed: removed.peekable(),
            kept: String::new(),
            summary: DedupSummary::default(),
        };
        output.write(|output, lines| {
            inputs
                .into_iter()
                .try_for_each(|input| self.rewrite(input, &corpus, &mut cutter, output, lines))
        })?;
        Ok(cutter.summary)
    }

    fn read<'a>(
        &self,
        path: &'a Path,
        corpus: &mut Corpus,
        output: &OutputFile,
    ) -> Result<Input<'a>, Error> {
        let mut lines = JsonLines::open(path, &self.fields)?;
        let is_stream = path == Path::new("-") || !path.is_file();
        let mut copy = is_stream
            .then(|| output.scratch().map(BufWriter::new))
            .transpose()?;
        while let Some(document) = lines.next_document()? {
            corpus.push(document.text())?;
            if let Some(copy) = &mut copy {
                document
                    .write_with_text(document.text(), copy)
                    .map_err(|cause| output.failed(cause))?;
            }
        }
        let rewound = |mut copy: BufWriter<File>| copy.rewind().map(|()| copy.into_parts().0);
        let copy = copy
            .map(rewound)
            .transpose()
            .map_err(|cause| output.failed(cause))?;
        Ok(Input {
            path,
            copy,
            end: corpus.documents,
        })
    }

    fn rewrite(
        &self,
        input: Input<'_>,
        corpus: &Corpus,
        cutter: &mut Cutter<impl Iterator<Item = Range<usize>>>,
        output: &OutputFile,
        mut written: &mut dyn Write,
    ) -> Result<(), Error> {
        let changed = || InputError::Io {
            path: input.path.to_owned(),
            cause: io::Error::other("it changed while it was read"),
        };
        let mut lines = match input.copy {
            Some(copy) => JsonLines::new(input.path, copy, &self.fields)?,
            None => JsonLines::open(input.path, &self.fields)?,
        };
        for range in (cutter.summary.documents..input.end).map(|number| corpus.range(number)) {
            let document = lines.next_document()?;
            let document = document
                .filter(|it| *it.text().as_bytes() == corpus.texts[range.clone()])
                .ok_or_else(changed)?;
            let kept = cutter.cut(document.text(), range.start);
            document
                .write_with_text(kept, &mut written)
                .map_err(|cause| output.failed(cause))?;
        }
        lines
            .next_document()?
            .map_or(Ok(()), |_| Err(changed().into()))
    }
}

/// A file that has been read once.
struct Input<'a> {
    path: &'a Path,
    copy: Option<File>,
    /// The number of documents in it and before it.
    end: usize,
}

/// The texts end to end. Past the limit they are only counted, so that the error can say what
/// would do.
#[derive(Default)]
struct Corpus {
    texts: Vec<u8>,
    ends: Vec<usize>,
    limit: usize,
    documents: usize,
    bytes: usize,
    longest: usize,
}

impl Corpus {
    fn push(&mut self, text: &str) -> Result<(), Error> {
        self.documents += 1;
        self.bytes += text.len();
        self.longest = self.longest.max(text.len());
        if self.room_for_table().is_ok() {
            let bytes = self.bytes as u64;
            self.texts
                .try_reserve(text.len())
                .map_err(|_| Error::Allocation { bytes })?;
            self.texts.extend_from_slice(text.as_bytes());
            self.ends.push(self.bytes);
        }
        Ok(())
    }

    fn range(&self, number: usize) -> Range<usize> {
        number.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[number]
    }

    /// The memory that is left for the table of words, if that is enough.
    fn room_for_table(&self) -> Result<usize, Error> {
        /// For the program itself, its threads and its buffers.
        const OVERHEAD: usize = 24 << 20;
        let (marks, ranges) = (self.bytes / 8, 3 * size_of::<usize>() * self.documents);
        // A document is held as a line, decoded, and cut.
        let held = OVERHEAD + self.bytes + marks + ranges + 4 * self.longest;
        // With this the texts are read 48 times.
        let needed = held + self.bytes / 4;
        match needed <= self.limit {
            true => Ok(self.limit - held),
            false => Err(Error::NotEnoughMemory {
                needed: needed as u64,
                available: self.limit as u64,
            }),
        }
    }
}

/// Takes ranges of the corpus out of its documents, one after another.
struct Cutter<I: Iterator> {
    removed: Peekable<I>,
    kept: String,
    summary: DedupSummary,
}

impl<I: Iterator<Item = Range<usize>>> Cutter<I> {
    /// What is left of the next document, which starts at `start` in the corpus.
    fn cut(&mut self, text: &str, start: usize) -> &str {
        let (end, mut done) = (start + text.len(), 0);
        self.kept.clear();
        while let Some(range) = self
            .removed
            .peek()
            .filter(|range| range.start < end)
            .cloned()
        {
            let within = range.start.saturating_sub(start)..range.end.min(end) - start;
            if let Some(characters) = whole_characters(text.as_bytes(), within) {
                self.kept.push_str(&text[done..characters.start]);
                self.summary.removed_ranges += 1;
                done = characters.end;
            }
            // A range may run on into the next document.
            if self.removed.next_if(|range| range.end <= end).is_none() {
                break;
            }
        }
        self.kept.push_str(&text[done..]);
        self.summary.documents += 1;
        self.summary.bytes += text.len();
        self.summary.removed_bytes += text.len() - self.kept.len();
        self.summary.changed_documents += usize::from(done > 0);
        self.summary.emptied_documents += usize::from(done > 0 && self.kept.is_empty());
        &self.kept
    }
}
