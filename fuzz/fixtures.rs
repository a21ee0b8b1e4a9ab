//! What the fuzz targets share.

use std::io::{self, Read};
use std::sync::LazyLock;

use text_index::Text;

/// Records whose names could be taken for numbers, delimiters, comments or regions.
pub static TEXT: LazyLock<Text> = LazyLock::new(|| {
    let letters = "ACGT".repeat(300);
    let names = ["a", "1", "a:1-2", "x,y", "#c", "gi|1|ref|NC_1|", "d", "d"];
    let records = names.map(|name| (name, letters.as_str()));
    Text::from_records(records.into_iter().chain([("e", ""), ("z", "A")])).unwrap()
});

/// Gives one byte a read, which puts a buffer's end at every place and keeps the fast paths idle.
pub struct Trickle<'a>(pub &'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(1).read(into)
    }
}

/// Decoders may notice damage sooner or later, depending on how their input is divided.
pub fn may_be_compressed(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0x1f, 0x8b, ..]
            | [0xfd, ..]
            | [0x28, 0xb5, ..]
            | [_, 0x2a, 0x4d, 0x18, ..]
            | [b'B', b'Z', b'h', ..]
    )
}
