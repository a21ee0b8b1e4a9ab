//! A position is a letter's, a region lies in one record, and a message is safe on a terminal.
#![no_main]

use lce_index_fuzz::TEXT;
use text_index::input::{Base, PositionError, parse_position, parse_region};

fn check_message(error: PositionError) {
    assert!(!error.to_string().contains(char::is_control));
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let records = TEXT.records();
    for base in [Base::Zero, Base::One] {
        match parse_position(records, text, base) {
            Ok(position) => {
                assert_ne!(TEXT.as_bytes()[position], 0);
                // Whatever the standard library can read as a number means the same to us.
                if let Ok(number) = text.parse::<f64>() {
                    assert_eq!(number, (position + base.first()) as f64);
                }
            }
            Err(error) => check_message(error),
        }
        match parse_region(records, text, base) {
            Ok(range) => assert!(!TEXT.as_bytes()[range].contains(&0)),
            Err(error) => check_message(error),
        }
    }
});
