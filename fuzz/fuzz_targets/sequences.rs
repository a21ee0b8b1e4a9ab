//! Any file is refused or gives sound records, however its bytes are divided into reads.
#![no_main]

use lce_index_fuzz::{Trickle, may_be_compressed};
use text_index::input::{Format, Reader};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&options, file)) = data.split_first() else {
        return;
    };
    let name = ["-", "-", "x.fa", "x.fq", "x.gfa"][usize::from(options) % 5];
    let format =
        [Format::Auto, Format::Auto, Format::Fasta, Format::Fastq][usize::from(options) % 4];
    let reader = Reader::new().format(format).max_len(1 << 16);
    let (whole, trickled) = (
        reader.read_from(name, file),
        reader.read_from(name, Trickle(file)),
    );
    let (input, trickled) = match (whole, trickled) {
        (Ok(whole), Ok(trickled)) => (whole, trickled),
        _ if may_be_compressed(file) => return,
        (whole, trickled) => {
            return assert_eq!(
                whole.unwrap_err().to_string(),
                trickled.unwrap_err().to_string()
            );
        }
    };
    let text = &input.text;
    assert_eq!(text.as_bytes(), trickled.text.as_bytes());
    assert_eq!(
        (text.records(), &input.warnings),
        (trickled.text.records(), &trickled.warnings)
    );
    assert!(text.records().letters() > 0);
    if input.formats == [Format::Raw] {
        return assert!(text.as_bytes() == file || may_be_compressed(file));
    }
    for record in text.records().iter() {
        assert!(!record.name.is_empty() && !record.name.contains(char::is_whitespace));
        for letter in &text.as_bytes()[record.range()] {
            assert!(
                letter.is_ascii_graphic() && !matches!(letter, b'a'..=b'z' | b'0'..=b'9' | b'>')
            );
        }
    }
});
