//! The forms in which the same bytes may arrive.

use std::fmt::Display;
use std::io::{self, Read, Write};
use std::sync::mpsc::{Receiver, Sender, channel};

use text_index::Remedy;

pub type Compressor = fn(&[u8]) -> Vec<u8>;

pub const COMPRESSORS: [(&str, Compressor); 4] =
    [("gzip", gzip), ("bzip2", bzip2), ("xz", xz), ("zstd", zstd)];

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    liblzma::encode_all(bytes, 0).unwrap()
}

/// With a checksum, as the `zstd` program writes it.
pub fn zstd(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.include_checksum(true).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// `text` in each Unicode encoding with each line end.
pub fn encodings(text: &str) -> Vec<Vec<u8>> {
    let mut forms = Vec::new();
    for end in ["\n", "\r\n", "\r"] {
        let text = text.replace('\n', end);
        let marked = format!("\u{feff}{text}");
        forms.push(marked.encode_utf16().flat_map(u16::to_le_bytes).collect());
        forms.push(marked.encode_utf16().flat_map(u16::to_be_bytes).collect());
        forms.extend([marked.into_bytes(), text.into_bytes()]);
    }
    forms
}

/// Gives at most this many bytes a read and is often interrupted, as a slow pipe may be.
pub struct Trickle<'a> {
    bytes: &'a [u8],
    step: usize,
    reads: usize,
}

pub fn trickle(bytes: &[u8], step: usize) -> Trickle<'_> {
    Trickle {
        bytes,
        step,
        reads: 0,
    }
}

impl Read for Trickle<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.reads += 1;
        if self.reads.is_multiple_of(3) {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let len = into.len().min(self.step);
        self.bytes.read(&mut into[..len])
    }
}

/// The same bytes over and over.
pub struct Endless {
    bytes: Vec<u8>,
    at: usize,
}

pub fn endless(bytes: &[u8]) -> Endless {
    let bytes = bytes.repeat(1 + 4096 / bytes.len());
    Endless { bytes, at: 0 }
}

impl Read for Endless {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let count = (&self.bytes[self.at..]).read(into)?;
        self.at = (self.at + count) % self.bytes.len();
        Ok(count)
    }
}

/// A pipe that panics where a real one would block.
pub struct Impatient(Receiver<Vec<u8>>);

pub fn impatient_pipe() -> (Sender<Vec<u8>>, Impatient) {
    let (sender, receiver) = channel();
    (sender, Impatient(receiver))
}

impl Read for Impatient {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let bytes = self.0.try_recv().expect("the reader would block");
        into[..bytes.len()].copy_from_slice(&bytes);
        Ok(bytes.len())
    }
}

#[track_caller]
pub fn assert_mentions(message: &str, parts: &[&str]) {
    for part in parts {
        assert!(message.contains(part), "{part:?} is not in {message:?}");
    }
}

/// An error or a warning, and its remedy.
pub fn advised(message: impl Display, remedy: Option<Remedy>) -> String {
    remedy.map_or(message.to_string(), |remedy| format!("{message}; {remedy}"))
}
