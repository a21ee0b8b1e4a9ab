//! The fast path and the general path give the same pairs and the same error.
#![no_main]

use std::io::Read;

use lce_index_fuzz::{TEXT, Trickle, may_be_compressed};
use text_index::input::{Base, PairReader};

fn read(bytes: impl Read + Send, base: Base) -> (Vec<(usize, usize)>, Result<(), String>) {
    let (mut pairs, mut batch) = (Vec::new(), Vec::new());
    let result = PairReader::new("-", bytes, TEXT.records(), base).and_then(|mut reader| {
        while reader.read_batch(&mut batch)? {
            pairs.append(&mut batch);
        }
        Ok(())
    });
    (pairs, result.map_err(|error| error.to_string()))
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let base = [Base::Zero, Base::One][file.len() % 2];
    let whole = read(file, base);
    for &(i, j) in &whole.0 {
        assert!(TEXT.as_bytes()[i] != 0 && TEXT.as_bytes()[j] != 0);
    }
    if !may_be_compressed(file) {
        assert_eq!(whole, read(Trickle(file), base));
    }
});
