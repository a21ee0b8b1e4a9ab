//! Index files as each released format version wrote them. They must open, whole, for ever: never
//! regenerate one. A new version adds files of its own.

use text_index::TextIndex;
use text_index::input::Reader;

use crate::sandbox::{Sandbox, project_file};

/// Each index, with the input that it was built from.
const GOLDEN: [(&str, &str); 4] = [
    ("v1-full.lce", "dna.fa"),
    ("v1-full-wide.lce", "dna.fa"),
    ("v1-compact.lce", "dna.fa"),
    ("v1-compact-bytes.lce", "protein.fa"),
];

#[test]
fn golden_indexes_open_and_give_right_answers() {
    for (name, source) in GOLDEN {
        let sandbox = Sandbox::new();
        sandbox.write(name, project_file(&format!("tests/golden/{name}")));
        sandbox.run(["verify"]).ok();

        let fasta = project_file(&format!("tests/golden/{source}"));
        let text = Reader::new().read_from(source, &fasta[..]).unwrap().text;
        let letters = text.as_bytes();
        let index = TextIndex::open(sandbox.path(name)).unwrap();
        assert_eq!(index.is_compact(), name.contains("compact"));
        assert_eq!(index.records(), text.records());
        assert!(index.extract(0..index.len()) == letters, "{name}");
        for (number, record) in text.records().iter().enumerate() {
            assert!(index.records().named(record.name).eq([number]));
        }

        // Along a diagonal, each answer follows from the next.
        for distance in (0..letters.len()).step_by(50) {
            let mut expected = 0;
            for i in (0..letters.len() - distance).rev() {
                let agree = letters[i] == letters[i + distance] && letters[i] != 0;
                expected = if agree { expected + 1 } else { 0 };
                assert_eq!(index.lce(i, i + distance), expected, "{name}");
                if let Ok(by_formula) = index.lce_by_formula(i, i + distance) {
                    assert_eq!(by_formula, expected, "{name}");
                }
            }
        }
        if let Ok(sa) = index.sa() {
            assert!(sa.iter().map(|i| &letters[i..]).is_sorted(), "{name}");
            assert!(
                sa.iter()
                    .map(|i| index.rank().unwrap().get(i))
                    .eq(0..index.len()),
                "{name}"
            );
        }
    }
}
