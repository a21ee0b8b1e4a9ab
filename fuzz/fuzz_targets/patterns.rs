//! Every pattern has letters, and a name that is safe in a table.
#![no_main]

use text_index::input::{PatternBatch, PatternReader};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    for fold_case in [false, true] {
        let mut batch = PatternBatch::new();
        let mut reader = match PatternReader::new("-", file, fold_case) {
            Ok(reader) => reader,
            Err(_) => continue,
        };
        while let Ok(true) = reader.read_batch(&mut batch) {
            for (name, letters) in batch.iter() {
                assert!(!name.is_empty() && !name.contains(char::is_control));
                assert!(!letters.is_empty());
                assert!(!fold_case || !letters.iter().any(u8::is_ascii_lowercase));
            }
        }
    }
});
