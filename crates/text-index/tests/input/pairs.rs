//! Pair files.

use std::io::Read;

use text_index::Text;
use text_index::input::{Base, PairReader, WarningKind};

use crate::sources::{COMPRESSORS, assert_mentions, encodings, endless, impatient_pipe, trickle};

type Pairs = Vec<(usize, usize)>;

/// Records at 0, 20001, 20006 and 20011.
fn text() -> Text {
    let long = "A".repeat(20_000);
    let records = [
        ("a", long.as_str()),
        ("b", "ACGT"),
        ("x,y;z", "ACGT"),
        ("#c", "ACGT"),
    ];
    Text::from_records(records).unwrap()
}

/// The pairs that were delivered, and the error after them.
fn drain(bytes: impl Read + Send, base: Base) -> (Pairs, Option<String>) {
    let text = text();
    let mut reader = PairReader::new("pairs.csv", bytes, text.records(), base).unwrap();
    let (mut pairs, mut batch) = (Vec::new(), vec![(9, 9)]);
    let error = loop {
        match reader.read_batch(&mut batch) {
            Ok(true) => pairs.extend(&batch),
            result => break result.err().map(|error| error.to_string()),
        }
    };
    assert!(!reader.read_batch(&mut batch).unwrap() && batch.is_empty());
    (pairs, error)
}

fn read(file: impl AsRef<[u8]>) -> (Pairs, Option<String>) {
    let whole = drain(file.as_ref(), Base::Zero);
    assert_eq!(whole, drain(trickle(file.as_ref(), 1), Base::Zero));
    whole
}

#[test]
fn untidy_files_give_the_pairs_of_the_clean_one() {
    for file in [
        "12\t1345\n0\t20002\n",
        "12,1345\n0,20002",
        "12;1345\n0;b:1\n",
        "  12    1345 \n\ta:0 \t b:1\t\n",
        "12 , 1345\n0; 20002\n",
        "\"12\",\"1,345\"\n\"a:0\" \"b:1\"\n",
        "12\t1,345\n0 20,002\n",
        "12,0;1 345\n0,0;20_002\n",
        "12.0,1345.0,,\n0.0,2.0002e+04,,\n,,,\n",
        "Overlaps,\n,\ni,j\n12,1345\n0,20002\n",
        "i,j,note\n12,1345,\"two\n\"\"lines\"\"\"\n0,20002,\"\n\"",
        "\"a\", 12, 20, \"a\", 1345, 1353\na;0;2;b;1;3\n",
        "a\t12\t20\ta\t1345\t1353\na 0 2 b 1 3\n",
        "chrom1\tstart1\tend1\tchrom2\tstart2\tend2\na\t12\t20\ta\t1345\t1353\tmy pair\t8\t+\t+\na:0\tb:1\n",
        "# made by hand\n\n12 1345 # first, really\n \n  # 1 2\n\u{feff}0,20002 # last\n",
        "i,j\n12,1345\n0,20002\n",
        "sep=;\nLeft end;Right end\n12;1345\n0;20002\n",
        "Pairs for chromosome 1\n12 1345\n0 20002\n",
        "Table 1,,\n2024-03-01 12:30\n\n\"pos 1\",\"pos 2\"\n12,1345\n0,20002\n",
        "i,j,note\n12,1345,very good\n0,20002,\n",
        ",i,j\n0,12,1345\n1,0,20002\n",
        "\ti\tj\n0\t12\t1345\n1\t0\t20002\n",
        "\"\",\"i\",\"j\"\n\"1\",12,1345\n\"2\",0,20002\n",
        "2024 results\npos1 pos2\n12 1345\n0 20002\n",
    ] {
        for form in encodings(file) {
            assert_eq!(read(form), (vec![(12, 1345), (0, 20002)], None), "{file:?}");
        }
    }
    for file in ["", "\n# nothing\n", "i\tj\n"] {
        assert_eq!(read(file), (vec![], None));
    }
}

#[test]
fn names_may_hold_delimiters_and_comment_marks() {
    let file = "x,y;z:1\tx,y;z:2\n\"x,y;z:1\",b:0\n#c:0 b:0\nb:0\t#c:1\nb:0 #c:1 # note\n";
    let pairs = vec![
        (20007, 20008),
        (20007, 20001),
        (20011, 20001),
        (20001, 20012),
        (20001, 20012),
    ];
    assert_eq!(read(file), (pairs, None));
}

#[test]
fn a_bad_line_stops_with_its_number_after_the_pairs_before_it() {
    for (line, cause) in [
        ("7", "expected two positions"),
        ("7\t8\t9", "expected two positions"),
        ("7 100 200", "expected two positions"),
        ("7,,8", "expected two positions"),
        (",", "no positions"),
        ("\t", "no positions"),
        ("\"\";\"\"", "no positions"),
        ("a\t1\t2\tb\t1\t5", "out of range"),
        ("a\t1\t2\t.\t-1\t-1", "no record is called"),
        ("a\t1\t2\tb\t1\t2\t.\t1\t+\t-", "opposite strands"),
        ("1,000,2,000", "expected two positions"),
        ("12,345", "two positions or one"),
        ("i\tj", "not a whole number"),
        ("7\t8.5", "not a whole number"),
        ("#N/A\t8", "not a whole number"),
        ("-7\t8", "negative"),
        ("7\t20015", "0 to 20014"),
        ("7\t20000", "separator"),
        ("B:0\t8", "nearest names are \"b\""),
        ("\"7\t8", "quote"),
        ("7\t\x008", "control byte"),
    ] {
        let (pairs, error) = read(format!(
            "# title\n1\t2\n\n3\t4\n{line}\n{}",
            "5\t6\n".repeat(9)
        ));
        assert_eq!(pairs, [(1, 2), (3, 4)], "{line}");
        assert_mentions(&error.unwrap(), &["pairs.csv, line 5", cause]);
    }
}

#[test]
fn a_row_that_does_not_fit_a_wide_header_is_bad() {
    let padding = "# enough bytes for the fast path";
    for (start, line) in [
        ("i,j,note\n1,2", "3,4,5"),
        ("i,j,note\n1,2", "3,4,x,y"),
        (",i,j\n0,1,2", "1,3"),
        (",i,j\n0,1,2", "1 3"),
    ] {
        let (pairs, error) = read(format!("{start}\n{line}\n{padding}"));
        assert_eq!(pairs, [(1, 2)]);
        assert_mentions(&error.unwrap(), &["line 3", "expected two positions"]);
    }
}

#[test]
fn a_bad_first_line_is_not_taken_for_a_heading() {
    for line in [
        "x 5", "5 x", "1O 2O", "NA,NA", "z:1 z:2", "a:x a:y", "a 1 a 2", "7", "1,000", "p,1,2",
    ] {
        for header in ["", "i j\n"] {
            let (pairs, error) = read(format!("{header}{line}\n1 2\n"));
            assert_eq!(pairs, [], "{line}");
            assert_mentions(
                &error.unwrap(),
                &[&format!("line {}", 1 + header.lines().count())],
            );
        }
    }
    assert!(read("no pairs in here\n").1.is_some());
    assert!(read("word word\n".repeat(11)).1.is_some());
}

#[test]
fn a_long_file_is_read_whole_in_both_bases_compressed_or_not() {
    let mut rng = fastrand::Rng::with_seed(3);
    let pairs: Pairs = (0..30_000)
        .map(|_| (rng.usize(..20_000), rng.usize(20_001..20_005)))
        .collect();
    for base in [Base::Zero, Base::One] {
        let first = base.first();
        let line = |&(i, j): &(usize, usize)| match i % 3 {
            0 => format!("a:{}\tb:{}\n", i + first, j - 20_001 + first),
            _ => format!("{}\t{}\n", i + first, j + first),
        };
        let file = pairs.iter().map(line).collect::<String>() + "oops";
        let compressed = COMPRESSORS.map(|(_, compress)| compress(file.as_bytes()));
        for bytes in compressed.into_iter().chain([file.into_bytes()]) {
            let (found, error) = drain(&bytes[..], base);
            assert!(found == pairs);
            assert_mentions(&error.unwrap(), &["line 30001"]);
        }
    }
}

#[test]
fn a_whole_line_is_answered_without_waiting_for_the_next() {
    let text = text();
    let (writer, pipe) = impatient_pipe();
    writer.send(b"1 2\n".into()).unwrap();
    let mut reader = PairReader::new("-", pipe, text.records(), Base::Zero).unwrap();
    let mut batch = Vec::new();
    for (next, pair) in [
        ("3 4\r", (1, 2)),
        ("\n5 6\n# note\n7", (3, 4)),
        (" 8\n", (5, 6)),
        ("", (7, 8)),
    ] {
        assert!(reader.read_batch(&mut batch).unwrap());
        assert_eq!(batch, [pair]);
        writer.send(next.into()).unwrap();
    }
    assert!(!reader.read_batch(&mut batch).unwrap());
}

#[test]
fn an_endless_line_or_endless_comments_are_refused() {
    assert_mentions(
        &drain(endless(b"1"), Base::Zero).1.unwrap(),
        &["line 1", "longer than the limit"],
    );
    let comment = [&[b'#'; 4000][..], b"\n"].concat();
    assert_mentions(
        &drain(endless(&comment), Base::Zero).1.unwrap(),
        &["64 MiB"],
    );
}

#[test]
fn bedpe_on_opposite_strands_pairs_a_start_with_an_end() {
    let text = text();
    let file = "a\t5\t8\tb\t1\t4\t.\t3\t+\t-\na\t5\t8\tb\t1\t4\t.\t3\t+\t+\n";
    for (base, pair) in [(Base::Zero, (5, 20004)), (Base::One, (4, 20004))] {
        let reader = PairReader::new("-", file.as_bytes(), text.records(), base);
        let (mut reader, mut pairs) = (reader.unwrap().reverse(true), Vec::new());
        assert!(reader.read_batch(&mut pairs).unwrap());
        assert_eq!(pairs, [pair]);
        let error = reader.read_batch(&mut pairs).unwrap_err();
        assert_mentions(&error.to_string(), &["line 2", "same strand"]);
    }
}

#[test]
fn bare_numbers_among_several_records_and_empty_last_rows_are_pointed_out_once() {
    let warnings = |text: &Text, file: &str| {
        let reader = PairReader::new(
            "-",
            trickle(file.as_bytes(), 40),
            text.records(),
            Base::Zero,
        );
        let (mut reader, mut kinds) = (reader.unwrap(), Vec::new());
        loop {
            let has_more = reader.read_batch(&mut Vec::new()).unwrap();
            kinds.extend(reader.take_warnings().into_iter().map(|it| it.kind));
            if !has_more {
                return kinds;
            }
        }
    };
    let (named, bare) = ("a:1,b:2\n".repeat(20), "1,2\n".repeat(20));
    assert_eq!(warnings(&text(), &named), []);
    assert_eq!(warnings(&Text::from_bytes(b"ACGT"), &bare), []);
    assert_eq!(
        warnings(&text(), &(named.clone() + &bare)),
        [WarningKind::JoinedOffsets]
    );
    assert_eq!(
        warnings(&text(), &(named + ",\n,\n")),
        [WarningKind::EmptyLastRows]
    );
}

#[test]
fn only_what_may_be_a_comment_is_told_how_to_be_one() {
    for (line, is_comment) in [
        ("7 8 9", false),
        ("// later", true),
        ("see the next sheet", true),
    ] {
        let error = read(format!("1 2\n{line} x\n")).1.unwrap();
        assert_eq!(error.contains("a comment must"), is_comment, "{error}");
    }
}
