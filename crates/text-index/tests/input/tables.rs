//! Tables of patterns, read for an index of a known alphabet.

use std::io::Read;

use text_index::input::{InputError, PatternBatch, PatternOptions, Reader};
use text_index::{Builder, TextIndex};

use crate::sources::{advised, assert_mentions, encodings, impatient_pipe};

fn options(file: &str) -> PatternOptions {
    let text = Reader::new().read_from("-", file.as_bytes()).unwrap().text;
    PatternOptions::new(&Builder::new().build(text).unwrap())
}

fn dna() -> PatternOptions {
    options(">a\nACGTTGCA")
}

fn protein() -> PatternOptions {
    options(">p\nMRGDKRNT")
}

fn prose() -> PatternOptions {
    PatternOptions::new(&TextIndex::from_bytes(b"the data and that").unwrap())
}

/// The patterns as `name=letters|...`, or the error and its remedy.
fn read(options: &PatternOptions, bytes: impl Read + Send) -> Result<String, String> {
    let explain = |error: InputError| advised(&error, error.remedy());
    let mut reader = options.read_from("t.csv", bytes).map_err(explain)?;
    let (mut patterns, mut batch) = (Vec::new(), PatternBatch::new());
    while reader.read_batch(&mut batch).map_err(explain)? {
        let show = |(name, letters)| format!("{name}={}", String::from_utf8_lossy(letters));
        patterns.extend(batch.iter().map(show));
    }
    Ok(patterns.join("|"))
}

/// Each file must read the same with other delimiters, encodings and line ends.
#[track_caller]
fn assert_read(options: &PatternOptions, cases: &[(&str, &str)]) {
    let mut wrong = Vec::new();
    for (file, expected) in cases {
        let delimiters = if expected.contains(',') {
            &[","][..]
        } else {
            &[",", ";", "\t"]
        };
        for file in delimiters.iter().map(|it| file.replace(',', it)) {
            let mut results = encodings(&file)
                .into_iter()
                .map(|it| read(options, &it[..]));
            wrong.extend(
                results
                    .find(|it| it.as_deref() != Ok(expected))
                    .map(|it| (file, it)),
            );
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[track_caller]
fn assert_refused(options: &PatternOptions, files: &[&str], parts: &[&str]) {
    for file in files {
        assert_mentions(&read(options, file.as_bytes()).expect_err(file), parts);
    }
}

#[test]
fn a_first_row_is_not_lost_for_looking_odd() {
    assert_read(
        &dna(),
        &[
            ("p1,AGA GTT TGA TC\np2,GAATTC", "p1=AGAGTTTGATC|p2=GAATTC"),
            ("p1,5'-GAATTC-3'\np2,5′ gga tcc 3′", "p1=GAATTC|p2=GGATCC"),
            (
                "aga gtt tg\n5' GATC 3'",
                "aga gtt tg=AGAGTTTG|5' GATC 3'=GATC",
            ),
            ("p53,RRRCWWGYYY\np2,GAATTC", "p53=RRRCWWGYYY|p2=GAATTC"),
            ("HaeII,RGCGC^Y\np2,GAATTC", "HaeII=RGCGC^Y|p2=GAATTC"),
            ("probe,ATG\nsite,RGATCY", "probe=ATG|site=RGATCY"),
            ("EcoRI,unknown\np2,GAATTC", "EcoRI=UNKNOWN|p2=GAATTC"),
            ("x,GAIITC\np2,GAATTC", "x=GAIITC|p2=GAATTC"),
            ("x,YR\np2,GAATTC", "x=YR|p2=GAATTC"),
            ("V1,V2\np2,GAATTC", "p2=GAATTC"),
            ("p1,later\np2,GAATTC", "p1=LATER|p2=GAATTC"),
            (
                "Primer #1,GAATTC\nPrimer #2,GGATCC # last",
                "Primer #1=GAATTC|Primer #2=GGATCC",
            ),
        ],
    );
    let damaged = [
        "BsaI,GGTCTC(1/5)\np2,GGATCC",
        "BsrI,ACTGG(1/-1)\np2,GGATCC",
        "ACTB,GGTCTC(1/5)",
        "repeat,(CA)10\np2,GGATCC",
        "EcoRI,\np2,GGATCC",
        "probe,/56-FAM/ACGTACGT\np2,GGATCC",
        "p1,3'-GAATTC-5'\np2,GGATCC",
        "p1 AGA GTT TGA\np2 GGATCC",
    ];
    assert_refused(&dna(), &damaged, &["line 1"]);
    assert_read(
        &protein(),
        &[
            ("m1,RGD\nm2,KRNT", "m1=RGD|m2=KRNT"),
            ("m1,rgd\nsite,krnt", "m1=RGD|site=KRNT"),
            ("peptide,RGD\nm2,KRNT", "peptide=RGD|m2=KRNT"),
            ("RGD,m1\nKRNT,NLS", "m1=RGD|NLS=KRNT"),
            ("NLS,PKKKRKV", "NLS=PKKKRKV"),
            ("PEPTIDE\nRGD", "PEPTIDE=PEPTIDE|RGD=RGD"),
            ("ID,Sequence,MW\nm1,RGD,346", "m1=RGD"),
            ("Peptide,HLA\nSIINFEKL,A0201", "A0201=SIINFEKL"),
        ],
    );
}

#[test]
fn a_column_is_checked_against_its_cells() {
    assert_read(
        &dna(),
        &[
            (
                "name,spacer,PAM sequence\ng1,AGAGTTTGATCATG,AGG",
                "g1=AGAGTTTGATCATG",
            ),
            ("Primer,Sequence 5'-3'\nrrs_F,AGAGTTTG", "rrs_F=AGAGTTTG"),
            ("Primer,Bases\nrrs_F,GATC", "rrs_F=GATC"),
            ("NAME,SEQUENCE,STRAND,GC\np,GATC,+,50", "p=GATC"),
            ("sequence,strand\nGAATTC,+", "+=GAATTC"),
            ("name,tag\nx,ACGTACGT", "x=ACGTACGT"),
            ("name,sequence,context\nx,TATA,GGCTATAAAAGGCC", "x=TATA"),
            ("enzyme,bases,price\nEcoRI,GAATTC,60", "EcoRI=GAATTC"),
            (",name,seq\n0,a,GATC\n1,b,GGCC", "a=GATC|b=GGCC"),
            ("ACTB,GTGCCAGCAGCCGCGGTAA", "ACTB=GTGCCAGCAGCCGCGGTAA"),
            ("ACTB,GAATTC\nGAPDH,GGATCC", "ACTB=GAATTC|GAPDH=GGATCC"),
            ("KRAS,GAATTC\nGATA3,GATA", "KRAS=GAATTC|GATA3=GATA"),
            ("ATG,start\nTAA,stop", "start=ATG|stop=TAA"),
            ("EcoRI,GAATTC\nGGATCC,BamHI", "EcoRI=GAATTC|BamHI=GGATCC"),
        ],
    );
    let two_readings = [
        "gene,forward_primer,reverse_primer\nx,GAATTC,GGATCC",
        "gene,F,R\nx,GAATTC,GGATCC",
        "name,seq1,seq2\nx,GAATTC,GGATCC",
        "motif,consensus\nTATA,TATAAT",
        "forward,reverse\nGAATTC,GGATCC",
        "wildtype,mutant\nGAATTC,GGATCC",
        "GATC,GAATTC",
        "p,GAATTC,60",
    ];
    assert_refused(&dna(), &two_readings, &["option `column`"]);
    assert_refused(
        &protein(),
        &["RGD,integrin", "PKKKRKV,NLS"],
        &["option `column`"],
    );
}

#[test]
fn columns_are_chosen_by_label_or_number() {
    let file = "My primers\ngene,forward,reverse,well\nx,GAATTC,GGATCC,A1\n";
    for column in ["reverse", "REVERSE", "3"] {
        assert_read(&dna().column(column), &[(file, "x=GGATCC")]);
        assert_read(
            &dna().column(column).name_column("well"),
            &[(file, "A1=GGATCC")],
        );
    }
    assert_read(
        &dna().column("2"),
        &[("p,GAATTC,60\nq,GATC", "p=GAATTC|q=GATC")],
    );
    assert_read(&dna().name_column("1"), &[("GATC,GAATTC", "GATC=GAATTC")]);
    assert_read(&dna().column("tag"), &[("tag\nGATC", "GATC=GATC")]);
    assert_read(
        &prose().column("phrase"),
        &[("n,phrase\n1,\"a, b\"", "1=a, b")],
    );
    for column in ["left", "0", "5"] {
        assert_refused(
            &dna().column(column),
            &[file],
            &["line 2", "no column", "2 (\"forward\")"],
        );
    }
    assert_refused(&dna().column("a"), &["a,a\nGATC,GGCC"], &["more than one"]);
    assert_refused(&dna().column("1"), &[">a\nGATC"], &["FASTA"]);
}

#[test]
fn a_line_of_free_text_is_one_pattern_unless_it_is_plainly_a_row() {
    for line in [
        "the data",
        "and that",
        "data, then",
        "\"Yes\", he said",
        "\"a\" and \"b\"",
        "name, rank and pattern",
        "> quoted",
    ] {
        let file = format!("{line}\nwhat he asked");
        let expected = format!("{line}={line}|what he asked=what he asked");
        assert_eq!(read(&prose(), file.as_bytes()), Ok(expected));
    }
    assert_read(
        &prose(),
        &[
            ("data\tfoo\nx\tthe pattern", "data=foo|x=the pattern"),
            ("x\tsite\ny\tissue #1\nz\t#if", "x=site|y=issue #1|z=#if"),
            ("\treturn 0;", " return 0;=\treturn 0;"),
            ("name,pattern\nx,the data", "x=the data"),
        ],
    );
}

#[test]
fn a_quoted_cell_may_span_lines() {
    let file =
        "name,\"Sequence\n(5'-3')\",note\na,GATC,\"one\n\n# \"\"two\"\"\"\nb,GGCC,5\" tube\n";
    assert_read(&dna(), &[(file, "a=GATC|b=GGCC")]);
    assert_refused(&dna(), &[&format!("{file}c,GG1,")], &["line 7"]);
    let unclosed = "name,seq,note\na,GATC,\"one\nb,GGCC,";
    assert_refused(
        &dna(),
        &[unclosed, &format!("{unclosed}\"two\"\n")],
        &["line 2", "quote"],
    );
}

#[test]
fn a_spreadsheet_is_named() {
    assert_refused(&dna(), &["PK\x03\x04\x14\0"], &[".xlsx", "CSV"]);
}

#[test]
fn the_note_says_what_was_taken() {
    let note = |file: &str| {
        let reader = dna().read_from("t", file.as_bytes()).unwrap();
        reader.note().map(str::to_owned)
    };
    assert_eq!(note("GATC\nGGCC"), None);
    assert_mentions(
        &note("GAATTC,EcoRI").unwrap(),
        &["from column 1;", "names from column 2"],
    );
    let parts = ["column 2 (\"seq\")", "column 1 (\"id\")", "lines 2 to 3"];
    assert_mentions(&note("\nTitle\nid,seq\na,GATC").unwrap(), &parts);
}

#[test]
fn a_header_that_comes_alone_is_checked_against_the_next_row() {
    let (writer, pipe) = impatient_pipe();
    for piece in ["Primer,Bases\n", "p,GATC\n"] {
        writer.send(piece.into()).unwrap();
    }
    let (mut reader, mut batch) = (dna().read_from("-", pipe).unwrap(), PatternBatch::new());
    assert!(reader.read_batch(&mut batch).unwrap());
    assert_eq!(batch.get(0), ("p", &b"GATC"[..]));
}
