//! Pattern files.

use text_index::input::{PatternBatch, PatternReader};

use crate::sources::{assert_mentions, encodings, gzip, impatient_pipe};

/// Each pattern as `name=letters`, and the error after them.
fn read(file: impl AsRef<[u8]>, fold_case: bool) -> (Vec<String>, Option<String>) {
    let mut reader = PatternReader::new("sites.txt", file.as_ref(), fold_case).unwrap();
    let (mut patterns, mut batch) = (Vec::new(), PatternBatch::new());
    loop {
        match reader.read_batch(&mut batch) {
            Ok(true) => patterns.extend(
                batch
                    .iter()
                    .map(|(name, letters)| format!("{name}={}", letters.escape_ascii())),
            ),
            result => return (patterns, result.err().map(|error| error.to_string())),
        }
    }
}

#[track_caller]
fn assert_reads(file: &str, fold_case: bool, expected: &[&str]) {
    for form in encodings(file).into_iter().chain([gzip(file.as_bytes())]) {
        let (patterns, error) = read(form, fold_case);
        assert_eq!(error, None, "{file:?}");
        assert_eq!(patterns, expected, "{file:?}");
    }
}

#[test]
fn a_lone_pattern_is_named_as_written() {
    for file in [
        "GAATTC\nggwcc",
        "# sites\n\n  GAATTC \t\n\n\"ggwcc\"\n",
        "GAATTC,,\n,,\nggwcc # AvaII\n",
        "pattern\nGAATTC\nggwcc\n",
        "Restriction sites, 2024\n\n\"Sequence\"\nGAATTC\nggwcc\n",
        "My enzymes\nGAATTC\nggwcc\n",
        "Enzymes\nsequence\nGAATTC\nggwcc\n",
        ">\nGAATTC\n>ggwcc\nGGWCC\n",
    ] {
        assert_reads(file, true, &["GAATTC=GAATTC", "ggwcc=GGWCC"]);
    }
    assert_reads(
        "pattern\nGAATTC\nggwcc\n",
        false,
        &["GAATTC=GAATTC", "ggwcc=ggwcc"],
    );
    assert_reads(
        "MKVLE\npeptide\n",
        true,
        &["MKVLE=MKVLE", "peptide=PEPTIDE"],
    );
    assert_reads("", true, &[]);
}

#[test]
fn named_patterns_come_as_tables_fasta_or_fastq() {
    for file in [
        "EcoRI\tGAATTC\nAvaII\tggwcc\n",
        "EcoRI   GAATTC\nAvaII ggwcc\n",
        "GAATTC;EcoRI\nggwcc;AvaII\n",
        "\"EcoRI\", \"GAATTC\"\n\"AvaII\",GG WCC\n",
        "enzyme,bases\nEcoRI,GAATTC\nAvaII,ggwcc\n",
        "Table 1\nTm\tPrimer sequence (5'-3')\tPrimer name\n\tGAATTC\tEcoRI\n20\tggwcc\tAvaII\n",
        "\"\",\"id\",\"seq\"\n\"1\",\"EcoRI\",\"GAATTC\"\n\"2\",\"AvaII\",\"ggwcc\"\n",
        "# sites\n>EcoRI one\nGAA\nTTC\n>AvaII\nggwcc",
        "My sites\n>EcoRI\nGAATTC\n>AvaII\nggwcc",
        "@EcoRI\nGAATTC\n+\n@IIIII\n@AvaII\nggwcc\n+\n>IIII\n",
    ] {
        assert_reads(file, true, &["EcoRI=GAATTC", "AvaII=GGWCC"]);
    }
}

#[test]
fn in_free_text_a_line_is_the_pattern() {
    let file = "pattern\nto be, or not\n# note\n\"#tag\"\n it's \nquote\t\"say \"\"hi\"\"\"\n";
    let expected = [
        "pattern=pattern",
        "to be, or not=to be, or not",
        "#tag=#tag",
        " it's = it\\'s ",
        "quote=say \\\"hi\\\"",
    ];
    assert_reads(file, false, &expected);
    assert_eq!(read(b"caf\xe9\n", false).0, ["café=caf\\xe9"]);
}

#[test]
fn a_bad_line_stops_with_its_number_after_the_patterns_before_it() {
    for (line, cause) in [
        ("ACG1T", "a pattern of letters"),
        ("#N/A", "a pattern of letters"),
        ("ACGT ACGT", "more than one column"),
        ("p,ACGT,60", "header row"),
        ("\"ACGT", "quote"),
        ("AC\0GT", "control byte"),
    ] {
        let (patterns, error) = read(format!("GATC\n\n{line}\nGATC\n"), true);
        assert_eq!(patterns, ["GATC=GATC"]);
        assert_mentions(&error.unwrap(), &["sites.txt, line 3", cause]);
    }
    for (file, line, delivered) in [
        ("#N/A\nACGT\n", "line 1", 0),
        ("p1,ACG1T\np2,ACGT\n", "line 1", 0),
        ("name,seq\na,ACGT\nb,\n", "line 3", 1),
        (">a\nACGT\n>b\n>c\nACGT\n", "line 3", 1),
        (">a\nACGT\n>b\nAC>c\nACGT\n", "line 4", 1),
    ] {
        let (patterns, error) = read(file, true);
        assert_eq!(patterns.len(), delivered);
        assert_mentions(&error.unwrap(), &[line]);
    }
}

#[test]
fn a_long_file_is_read_whole() {
    let mut rng = fastrand::Rng::with_seed(4);
    let pattern = |_| {
        (0..rng.usize(1..64))
            .map(|_| rng.choice(['A', 'C', 'G', 'T']).unwrap())
            .collect()
    };
    let patterns: Vec<String> = (0..20_000).map(pattern).collect();
    let expected: Vec<_> = patterns.iter().map(|it| format!("{it}={it}")).collect();
    let fasta: String = patterns.iter().map(|it| format!(">{it}\n{it}\n")).collect();
    let late_error = read(patterns.join("\n") + "\n\nAC1", true).1;
    assert_mentions(&late_error.unwrap(), &["line 20002"]);
    for file in [patterns.join("\n"), fasta] {
        assert!(read(file, true) == (expected.clone(), None));
    }
}

#[test]
fn a_whole_pattern_is_delivered_without_waiting_for_the_next() {
    for pieces in [
        ["AC\n", "GT\n"],
        ["@a\nAC\n+\nII\n", "@b\nGT\n+\nII\n"],
        [">a\nAC\n>b", "\nGT\n>c"],
    ] {
        let (writer, pipe) = impatient_pipe();
        writer.send(pieces[0].into()).unwrap();
        let mut reader = PatternReader::new("-", pipe, true).unwrap();
        let mut batch = PatternBatch::new();
        for letters in [b"AC", b"GT"] {
            assert!(reader.read_batch(&mut batch).unwrap());
            assert_eq!((batch.len(), batch.get(0).1), (1, &letters[..]));
            writer.send(pieces[1].into()).unwrap();
        }
    }
}
