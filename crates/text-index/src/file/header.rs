//! The bytes before the first section.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use crate::{FormatError, Source};

/// As in PNG, the odd bytes show up a transfer in text mode.
pub(super) const MAGIC: [u8; 8] = *b"\x89LCE\r\n\x1a\n";
/// The last format version that this release knows. It opens all earlier ones too.
const NEWEST_VERSION: u32 = 2;
/// Sections start, and the file ends, at a multiple of a cache line.
pub(super) const ALIGNMENT: u64 = 64;

// The record table, which every kind of index has.
pub(super) const RECORD_STARTS: &str = "record.starts";
pub(super) const RECORD_NAME_ENDS: &str = "record.name_ends";
pub(super) const RECORD_NAMES: &str = "record.names";
pub(super) const RECORD_BY_NAME: &str = "record.by_name";

/// The magic number, the version, the header's length and the header's checksum.
const PREAMBLE: usize = 24;

/// Fixed-width integers make the header's length known before its contents are.
const ENCODING: bincode::config::Configuration<
    bincode::config::LittleEndian,
    bincode::config::Fixint,
> = bincode::config::legacy();

/// No field is a `String`: bincode would allocate one by its stated length, whereas serde grows a
/// `Vec` only as its items arrive.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Header {
    /// Stored in the preamble.
    #[serde(skip)]
    pub(super) version: u32,
    pub(super) file_len: u64,
    pub(super) kind: u32,
    pub(super) text_len: u64,
    pub(super) upper_cased: bool,
    pub(super) sources: Vec<Source>,
    pub(super) sections: Vec<Section>,
}

/// One array in an index file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Section {
    name: [u8; 16],
    pub(super) width: u32,
    pub(super) offset: u64,
    pub(super) size: u64,
    pub(super) checksum: u64,
}

impl Section {
    pub(super) fn new(name: &str, width: usize, offset: u64) -> Self {
        let mut section = Self {
            width: width as u32,
            offset,
            ..Self::default()
        };
        section.name[..name.len()].copy_from_slice(name.as_bytes());
        section
    }

    /// The name that the format gives it, such as `sa`.
    pub fn name(&self) -> &str {
        str::from_utf8(&self.name)
            .unwrap_or_default()
            .trim_end_matches('\0')
    }

    /// The size of one entry in bytes.
    pub fn width(&self) -> usize {
        self.width as usize
    }

    /// The size in bytes.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// The stored XXH3-64 checksum of its bytes.
    pub fn checksum(&self) -> u64 {
        self.checksum
    }

    pub(crate) fn range(&self) -> Range<usize> {
        self.offset as usize..self.offset.saturating_add(self.size) as usize
    }
}

impl Header {
    /// The preamble and the header.
    pub(super) fn encode(&self) -> Vec<u8> {
        let header =
            bincode::serde::encode_to_vec(self, ENCODING).expect("plain data always encodes");
        [
            &MAGIC[..],
            &self.version.to_le_bytes(),
            &(header.len() as u32).to_le_bytes(),
            &xxh3_64(&header).to_le_bytes(),
            &header,
        ]
        .concat()
    }

    /// Reads the header of `file` and checks that the sections lie in order inside the file.
    /// Also gives the offset at which the header ends.
    pub(super) fn decode(file: &[u8]) -> Result<(Self, usize), FormatError> {
        let truncated = |expected: u64| FormatError::Truncated {
            expected,
            found: file.len() as u64,
        };
        if file.is_empty() || !starts_like_an_index(file) {
            return Err(FormatError::NotAnIndex);
        }
        let preamble = file
            .first_chunk::<PREAMBLE>()
            .ok_or(truncated(PREAMBLE as u64))?;
        let version: u32 = bytemuck::pod_read_unaligned(&preamble[8..12]);
        let len: u32 = bytemuck::pod_read_unaligned(&preamble[12..16]);
        let expected: u64 = bytemuck::pod_read_unaligned(&preamble[16..]);
        if !(1..=NEWEST_VERSION).contains(&version) {
            return Err(FormatError::UnknownVersion {
                found: version,
                newest: NEWEST_VERSION,
            });
        }

        let end = PREAMBLE + len as usize;
        let bytes = file.get(PREAMBLE..end).ok_or(truncated(end as u64))?;
        check_sum("the header", bytes, expected)?;
        let (header, _): (Self, _) =
            bincode::serde::decode_from_slice(bytes, ENCODING).map_err(|cause| {
                FormatError::inconsistent(format_args!("the header does not decode ({cause})"))
            })?;

        if header.file_len > file.len() as u64 {
            return Err(truncated(header.file_len));
        }
        if header.file_len < file.len() as u64 {
            let (expected, found) = (header.file_len, file.len());
            return Err(FormatError::inconsistent(format_args!(
                "expected {expected} bytes, found {found}"
            )));
        }
        let mut free = end;
        for section in &header.sections {
            let range = section.range();
            if range.start < free || range.end > file.len() || section.offset % ALIGNMENT != 0 {
                let name = section.name();
                return Err(FormatError::inconsistent(format_args!(
                    "section {name:?} is misplaced"
                )));
            }
            free = range.end;
        }
        Ok((Self { version, ..header }, end))
    }
}

/// Whether `bytes` agree with the magic number as far as both go.
pub(super) fn starts_like_an_index(bytes: &[u8]) -> bool {
    bytes
        .iter()
        .zip(&MAGIC)
        .all(|(found, expected)| found == expected)
}

pub(super) fn check_sum(part: &str, bytes: &[u8], expected: u64) -> Result<(), FormatError> {
    match xxh3_64(bytes) {
        found if found == expected => Ok(()),
        found => Err(FormatError::Checksum {
            part: part.to_owned(),
            expected,
            found,
        }),
    }
}
