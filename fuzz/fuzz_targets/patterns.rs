//! Every pattern has letters, and a name that is safe in a table.
#![no_main]

use std::sync::LazyLock;

use text_index::TextIndex;
use text_index::input::{InputError, PatternBatch, PatternOptions, PatternReader};

static OPTIONS: LazyLock<Vec<PatternOptions>> = LazyLock::new(|| {
    let for_text = |text: &str| {
        let plain = PatternOptions::new(&TextIndex::from_bytes(text).unwrap());
        let by_label = plain.clone().column("seq").name_column("1");
        [plain.clone().column("2"), by_label, plain]
    };
    ["GATTACA", "MKVLE", "any text"].map(for_text).concat()
});

fn check(reader: Result<PatternReader, InputError>, is_folded: bool) {
    let Ok(mut reader) = reader else { return };
    let mut batch = PatternBatch::new();
    while let Ok(true) = reader.read_batch(&mut batch) {
        for (name, letters) in batch.iter() {
            assert!(!name.is_empty() && !name.contains(char::is_control));
            assert!(!letters.is_empty());
            assert!(!is_folded || !letters.iter().any(u8::is_ascii_lowercase));
        }
    }
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    for fold_case in [false, true] {
        check(PatternReader::new("-", file, fold_case), fold_case);
    }
    for options in &*OPTIONS {
        check(options.read_from("-", file), false);
    }
});
