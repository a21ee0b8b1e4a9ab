//! Positions and regions.

use text_index::Text;
use text_index::input::Base::{One, Zero};
use text_index::input::{parse_position, parse_region};

use crate::sources::assert_mentions;

/// Records at 0, 2001, 2006, 2011, 2016, 2017 and 2020.
fn text() -> Text {
    let long = "A".repeat(2000);
    Text::from_records([
        ("chr1", long.as_str()),
        ("gi|7|ref|NC_1.2|", "ACGT"),
        ("HLA:01,x", "ACGT"),
        ("chr1:1-3", "ACGT"),
        ("empty", ""),
        ("twin", "AC"),
        ("twin", "GTT"),
    ])
    .unwrap()
}

#[test]
fn every_letter_has_a_name_and_an_offset_in_both_bases() {
    let text = text();
    let records = text.records();
    for base in [Zero, One] {
        for (position, &letter) in text.as_bytes().iter().enumerate() {
            let expected = (letter != 0).then_some(position);
            let bare = (position + base.first()).to_string();
            assert_eq!(parse_position(records, &bare, base).ok(), expected);
            let record = records.iter().find(|it| it.end() >= position).unwrap();
            let named = format!("{}:{}", record.name, position - record.start + base.first());
            let expected = expected.filter(|_| record.name != "twin");
            assert_eq!(parse_position(records, &named, base).ok(), expected);
        }
    }
}

#[test]
fn numbers_may_be_written_in_many_ways() {
    let text = text();
    let forms = [
        "1200",
        "1,200",
        "1_200",
        "1 200",
        "1'200",
        "+1200",
        " 01200 ",
        "1200.0",
        "1200,00",
        "1,200.00",
        "1200.000",
        "1.2e+03",
        "12e2",
        "1.200000000000000000e+03",
        "1.200E+03",
    ];
    for form in forms {
        assert_eq!(
            parse_position(text.records(), form, Zero),
            Ok(1200),
            "{form}"
        );
        assert_eq!(
            parse_position(text.records(), &format!("chr1:{form}"), One),
            Ok(1199)
        );
    }
}

#[test]
fn a_bad_position_is_told_the_valid_range() {
    let text = text();
    let refusal = |position, base| {
        parse_position(text.records(), position, base)
            .unwrap_err()
            .to_string()
    };
    for position in [
        "", "x", "1.5", "1,20", "12,3456", "0x10", "1e-2", "1.25e1", "--1", "chr1",
    ] {
        assert_mentions(
            &refusal(position, Zero),
            &["not a whole number", "0 to 2022"],
        );
    }
    for position in ["2023", "99999999999999999999999", "1e999999999999999999999"] {
        assert_mentions(&refusal(position, Zero), &["out of range", "0 to 2022"]);
    }
    for position in ["1.200", "1.000", "1.2E+03"] {
        assert_mentions(&refusal(position, Zero), &["ambiguous"]);
    }
    assert_mentions(&refusal("-1", Zero), &["negative", "0 to 2022"]);
    assert_mentions(
        &refusal("chr1:-1", One),
        &["negative", "\"chr1\"", "1 to 2000"],
    );
    assert_mentions(&refusal("chr1:0", One), &["out of range", "1 to 2000"]);
    assert_mentions(&refusal("chr1:2000", Zero), &["out of range", "0 to 1999"]);
    assert_mentions(&refusal("empty:0", Zero), &["\"empty\" is empty"]);
    assert_mentions(
        &refusal("2000", Zero),
        &["separator", "\"chr1\"", "0 to 1999"],
    );
    assert_mentions(&refusal("2001", One), &["offset 2001", "1 to 2000"]);
    assert_mentions(
        &refusal("twin:0", Zero),
        &["2 records", "2017 (2 letters)", "2020 (3 letters)"],
    );
    assert_mentions(&refusal("Chr1:0", Zero), &["nearest names are \"chr1\""]);
    assert_mentions(
        &refusal("NC_1.2:0", Zero),
        &["nearest names are \"gi|7|ref|NC_1.2|\""],
    );
    assert_mentions(&refusal("tiwn:0", Zero), &["nearest names are \"twin\""]);
    assert!(!refusal("\x1b[2J:0", Zero).contains('\x1b'));
}

#[test]
fn regions_are_half_open_from_0_and_inclusive_from_1() {
    let text = text();
    for (region, base, expected) in [
        ("chr1", Zero, 0..2000),
        ("chr1:10-1,020", Zero, 10..1020),
        ("chr1:10-1,020", One, 9..1020),
        ("chr1:10-10", One, 9..10),
        ("chr1:2000-2000", Zero, 2000..2000),
        ("chr1:1990", Zero, 1990..2000),
        ("chr1:1990-", One, 1989..2000),
        ("HLA:01,x", One, 2006..2010),
        ("HLA:01,x:1-4", One, 2006..2010),
        ("chr1:1-3", Zero, 2011..2015),
        ("empty", One, 2016..2016),
        ("2020-2023", Zero, 2020..2023),
        ("2021-2023", One, 2020..2023),
    ] {
        assert_eq!(
            parse_region(text.records(), region, base),
            Ok(expected),
            "{region}"
        );
    }
    for (region, base, cause) in [
        ("chr1:5-4", Zero, "ends before it starts"),
        ("chr1:5-4", One, "ends before it starts"),
        ("chr1:0-4", One, "1 to 2000"),
        ("chr1:0-2001", Zero, "out of range"),
        ("chr1:-5", Zero, "negative"),
        ("chr1:a-b", Zero, "not a whole number"),
        ("1990-2003", Zero, "past the end of record \"chr1\""),
        ("twin", Zero, "2 records"),
        ("chr-1", Zero, "nearest"),
    ] {
        let error = parse_region(text.records(), region, base).unwrap_err();
        assert_mentions(&error.to_string(), &[cause]);
    }
}
