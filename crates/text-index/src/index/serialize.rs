//! serde for the types whose parts must be checked against each other.
//!
//! Bytes and names travel as sequences and never as strings: bincode allocates a string by its
//! stated length, whereas serde grows a `Vec` only as its items arrive.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

use crate::progress::Monitor;
use crate::storage::buffer::Buffer;
use crate::text::About;
use crate::{FormatError, IndexFile, Records, Source, Text, TextIndex};

/// An index is serialized as its file, in 64-bit words, and so shares the file's versioning.
impl Serialize for TextIndex {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let file = self.write(Cursor::new(Vec::new()), Path::new(""), &Monitor::default());
        let file = file.map_err(ser::Error::custom)?.into_inner();
        serializer.collect_seq(
            file.as_chunks()
                .0
                .iter()
                .map(|&word| u64::from_le_bytes(word)),
        )
    }
}

/// Deserializing verifies every checksum.
impl<'de> Deserialize<'de> for TextIndex {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let words = Buffer::from(Vec::<u64>::deserialize(deserializer)?);
        let read = || {
            let bytes = words
                .view(0..size_of_val(&*words))
                .ok_or(FormatError::NotAnIndex)?;
            let file = IndexFile::new(PathBuf::new(), bytes)?;
            file.check()?;
            Self::read(&file)
        };
        read().map_err(de::Error::custom)
    }
}

/// Records are serialized as a sequence of names and lengths.
impl Serialize for Records {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(
            self.iter()
                .map(|record| (record.name.as_bytes(), record.len)),
        )
    }
}

impl<'de> Deserialize<'de> for Records {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (mut starts, mut name_ends, mut names) = (Vec::new(), Vec::new(), String::new());
        let mut next = 0usize;
        for (name, len) in Vec::<(Vec<u8>, usize)>::deserialize(deserializer)? {
            starts.push(next as u64);
            names.push_str(str::from_utf8(&name).map_err(de::Error::custom)?);
            name_ends.push(names.len() as u64);
            let end = next
                .checked_add(len)
                .filter(|&end| end < isize::MAX as usize);
            next = end.ok_or_else(|| de::Error::custom("the records are too long"))? + 1;
        }
        let text_len = next
            .checked_sub(1)
            .ok_or_else(|| de::Error::custom("there is no record"))?;
        Ok(Self::new(text_len, starts, name_ends, names))
    }
}

impl Serialize for Text {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let About {
            records,
            upper_cased,
            sources,
        } = &self.about;
        (records, upper_cased, sources, &self.bytes).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (records, upper_cased, sources, bytes) =
            <(Records, bool, Vec<Source>, Vec<u8>)>::deserialize(deserializer)?;
        let separators = memchr::memchr_iter(crate::text::SEPARATOR, &bytes).chain([bytes.len()]);
        let separated_right = separators.eq(records.iter().map(|record| record.end()));
        if bytes.len() != records.text_len() || (records.are_separated() && !separated_right) {
            return Err(de::Error::custom("the letters do not fit the records"));
        }
        Ok(Self {
            bytes,
            about: About {
                records,
                upper_cased,
                sources,
            },
        })
    }
}
