//! Records joined into one text, ready to be indexed.

use std::fmt;

use crate::system::pages;
use crate::{Error, Records, Result, Source};

/// The byte between two records. It sorts below every letter and matches nothing, not even itself.
pub(crate) const SEPARATOR: u8 = 0;

/// What gets indexed: one or more records, with a separator position between neighbours.
///
/// [`input::Reader`](crate::input::Reader) makes one from files.
#[derive(Clone)]
pub struct Text {
    pub(crate) bytes: Vec<u8>,
    pub(crate) about: About,
}

/// All that is known of a text besides its letters. Every kind of index keeps it.
#[derive(Clone)]
pub(crate) struct About {
    pub(crate) records: Records,
    pub(crate) upper_cased: bool,
    pub(crate) sources: Vec<Source>,
}

impl Text {
    /// One record, named `text`, in which all 256 byte values are letters.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Self {
        let mut builder = TextBuilder::new();
        builder.start_record("text");
        *builder.letters() = bytes.into();
        builder.finish(false)
    }

    /// Joins `(name, letters)` pairs. The letters are kept as they are.
    ///
    /// # Errors
    /// If there is no record, or there are several and one holds a zero byte.
    ///
    /// ```
    /// let text = text_index::Text::from_records([("a", "ACGT"), ("b", "GG")])?;
    /// assert_eq!(text.records().get(1).range(), 5..7);
    /// # Ok::<(), text_index::Error>(())
    /// ```
    pub fn from_records(
        records: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<[u8]>)>,
    ) -> Result<Self> {
        let mut builder = TextBuilder::new();
        for (name, letters) in records {
            builder.reserve(letters.as_ref().len() + 1)?;
            builder.start_record(name.as_ref());
            builder.letters().extend_from_slice(letters.as_ref());
        }
        if builder.starts.is_empty() {
            return Err(Error::NoRecords);
        }
        let text = builder.finish(false);
        if text.records().are_separated() {
            for record in text.records().iter() {
                if let Some(offset) = memchr::memchr(SEPARATOR, &text.bytes[record.range()]) {
                    let record = record.name.to_owned();
                    return Err(Error::SeparatorInRecord { record, offset });
                }
            }
        }
        Ok(text)
    }

    /// The joined text. The separator is the byte 0.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The records' names and extents.
    pub fn records(&self) -> &Records {
        &self.about.records
    }

    /// The number of positions, separators included.
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    /// Whether there is no position.
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// Whether the letters were upper-cased as they were read.
    pub fn is_upper_cased(&self) -> bool {
        self.about.upper_cased
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Text")
            .field("len", &self.len())
            .field("records", &self.records().len())
            .finish_non_exhaustive()
    }
}

/// Grows a [`Text`] record by record. The caller starts at least one record and, if it starts
/// several, keeps [`SEPARATOR`] out of their letters.
#[derive(Default)]
pub(crate) struct TextBuilder {
    bytes: Vec<u8>,
    starts: Vec<u64>,
    name_ends: Vec<u64>,
    names: String,
    sources: Vec<Source>,
}

impl TextBuilder {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    pub(crate) fn start_record(&mut self, name: &str) {
        if !self.starts.is_empty() {
            self.bytes.push(SEPARATOR);
        }
        self.starts.push(self.bytes.len() as u64);
        self.names.push_str(name);
        self.name_ends.push(self.names.len() as u64);
    }

    /// Takes back the record that was started last.
    pub(crate) fn drop_record(&mut self) {
        let start = self.starts.pop().unwrap_or(0) as usize;
        self.bytes.truncate(start.saturating_sub(1));
        self.name_ends.pop();
        self.names
            .truncate(self.name_ends.last().map_or(0, |&end| end as usize));
    }

    /// The joined text so far. What is appended belongs to the record started last.
    pub(crate) fn letters(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }

    pub(crate) fn reserve(&mut self, additional: usize) -> Result<()> {
        pages::reserve(&mut self.bytes, additional)
    }

    pub(crate) fn add_source(&mut self, source: Source) {
        self.sources.push(source);
    }

    pub(crate) fn finish(mut self, upper_cased: bool) -> Text {
        self.bytes.shrink_to_fit();
        let records = Records::new(self.bytes.len(), self.starts, self.name_ends, self.names);
        Text {
            bytes: self.bytes,
            about: About {
                records,
                upper_cased,
                sources: self.sources,
            },
        }
    }
}
