//! A line of JSON Lines that is written again reads as the new text, with the same id.
#![no_main]

use text_index::input::{JsonFields, JsonLines};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let fields = JsonFields::new();
    let Ok(mut lines) = JsonLines::new("-", file, &fields) else {
        return;
    };
    while let Ok(Some(document)) = lines.next_document() {
        for text in [
            document.text().into(),
            document.text().chars().rev().collect::<String>(),
        ] {
            let mut line = Vec::new();
            document.write_with_text(&text, &mut line).unwrap();
            let mut again = JsonLines::new("-", &line[..], &fields).unwrap();
            let same = again.next_document().unwrap().unwrap();
            assert_eq!((same.text(), same.id()), (&*text, document.id()));
            assert!(again.next_document().unwrap().is_none());
        }
    }
});
