//! FASTA, FASTQ and raw files.

use std::fs;
use std::io::Read;

use text_index::input::{Format, Input, InputError, Reader, WarningKind};
use text_index::{Error, Text, TextIndex};

use crate::sources::{advised, assert_mentions, encodings, endless, trickle};

const CLEAN: &[(&str, &str)] = &[("a", "ACGTACGTNN"), ("b", "GGATCC")];

pub fn records(text: &Text) -> Vec<(&str, &str)> {
    let letters = |range| str::from_utf8(&text.as_bytes()[range]).unwrap();
    let records = text.records().iter();
    records.map(|it| (it.name, letters(it.range()))).collect()
}

/// Reads a file, and checks that it makes no difference how its bytes are divided into reads.
pub fn read(name: &str, bytes: impl AsRef<[u8]>) -> Result<Input, String> {
    let read = |step| {
        let input = Reader::new().read_from(name, trickle(bytes.as_ref(), step));
        input.map_err(|error| advised(&error, error.remedy()))
    };
    let outcome = |input: &Input| (input.text.as_bytes().to_vec(), input.warnings.clone());
    let whole = read(usize::MAX);
    assert_eq!(whole.as_ref().map(outcome), read(1).as_ref().map(outcome));
    whole
}

#[track_caller]
fn assert_clean(file: impl AsRef<[u8]>) {
    for name in ["genome.fa", "-"] {
        let input = read(name, &file).unwrap();
        assert_eq!(
            records(&input.text),
            CLEAN,
            "{}",
            file.as_ref().escape_ascii()
        );
        assert_eq!(input.warnings, []);
    }
}

#[track_caller]
pub fn assert_warns(name: &str, file: &str, expected: &[(&str, &str)], parts: &[&str]) {
    let input = read(name, file).unwrap();
    assert_eq!(records(&input.text), expected);
    assert_eq!(input.warnings.len(), 1, "{:?}", input.warnings);
    let warning = &input.warnings[0];
    assert_mentions(&advised(warning, warning.remedy()), parts);
}

#[track_caller]
pub fn assert_refused(name: &str, file: impl AsRef<[u8]>, parts: &[&str]) {
    let message = read(name, file).unwrap_err();
    assert_mentions(&message, &[name]);
    assert_mentions(&message, parts);
}

#[test]
fn line_layout_makes_no_difference() {
    assert_clean(">a\nACGTACGTNN\n>b\nGGATCC\n");
    assert_clean(">a\nA\nCGTAC\nGT\nNN\n>b\nGGATCC");
    assert_clean("\n\n>a\n\nACGTA\n \t\nCGTNN\n\n\n>b\n\nGGATCC\n\n");
    assert_clean("  >a\n ACG TAC\tGTNN \n\t>b\t\nGGATCC\t ");
    assert_clean(">a\u{a0}x\nACGTA\u{a0}CGT\u{200b}NN\n\u{feff}>b\nGGATCC");
    assert_clean(b">a\nACGTA\xa0CGTNN\n>b\nGGATCC");
}

#[test]
fn encoding_and_line_ends_make_no_difference() {
    for file in encodings(">a 大腸菌\nACGTA\nCGTNN\n>b\nGGATCC\n") {
        assert_clean(file);
    }
    assert_clean(">a\r\r\nACGTA\rCGTNN\n>b\r\nGGATCC\r");
    for file in encodings(">a\nAC\n\nG\x07T\n") {
        assert_refused("bell.fa", file, &["line 4", "control byte (0x07)"]);
    }
}

#[test]
fn names_may_be_in_latin_1_or_any_script() {
    let file = [
        ">é大𝄞 x\nA\n>é ".as_bytes(),
        b"\xe9\nC\n>caf\xe9\nG\n>gi|1\x01gi|2\nT",
    ]
    .concat();
    let text = read("names.fa", file).unwrap().text;
    assert_eq!(
        records(&text),
        [("é大𝄞", "A"), ("é", "C"), ("café", "G"), ("gi|1", "T")]
    );
}

#[test]
fn case_comments_and_odd_headers_make_no_difference() {
    assert_clean(">a\nacgtACgtnN\n>b\nggatcc\n");
    assert_clean(";old\n>a\n;more > less\nACGTA\n; ACGT\nCGTNN\n>b\n# note\nGGATCC\n;end");
    assert_clean("> a 5'->3' >b\nACGTACGTNN\n>\tb\nGGATCC\n");
}

#[test]
fn margin_numbers_are_dropped() {
    assert_clean(">a\n        1 acgta cgt\n        9 nn\n>b\n1ggatcc\n");
    assert_clean(">a\nORIGIN      \n        1 acgtacgtnn\n//\n>b\n     ggat cc      6\n//");
    assert_eq!(
        records(&read("-", ">a\nORIGIN\nAL\n").unwrap().text),
        [("a", "ORIGINAL")]
    );
    for line in ["T0123", "40 40 38", "ACGT 5 ACGT"] {
        assert_refused("x.fa", format!(">a\n{line}\n"), &["line 2", "number"]);
    }
}

#[test]
fn other_letters_are_kept_and_case_on_request() {
    let file = ">p\nMKvl*\nRy-.u\n";
    let folded = read("-", file).unwrap();
    assert_eq!(records(&folded.text), [("p", "MKVL*RY-.U")]);
    assert!(folded.text.is_upper_cased());
    let kept = Reader::new()
        .keep_case(true)
        .read_from("-", file.as_bytes());
    let kept = kept.unwrap().text;
    assert_eq!(records(&kept), [("p", "MKvl*Ry-.u")]);
    assert!(!kept.is_upper_cased());
    assert_warns(
        "-",
        ">b\nbanana$\n",
        &[("b", "BANANA$")],
        &["line 2", "'$'"],
    );
}

#[test]
fn fastq_qualities_may_start_like_headers() {
    assert_clean("@a x\nACGTACGTNN\n+\n@IIIIIIIII\n@b\nGGATCC\n+b\n>IIIII\n");
    assert_clean("\n@a\nacgta\ncgtnn\n+\n+III\n@I\n#;II\n\n@b\n\nGGATCC \n+\n\n;IIIII ");
    for file in encodings("@a\nACGTACGTNN\n+\n>IIIIIIIII\n@b\nGGATCC\n+\n@@@@@@\n") {
        assert_clean(file);
    }
    let file = "@e\n\n+\n\n@a\nA\n+\n@\n";
    assert_warns("-", file, &[("e", ""), ("a", "A")], &["line 1", "empty"]);
}

#[test]
fn a_fastq_record_cut_anywhere_is_refused() {
    let (first, second) = ("@a\nACGT\n+\nIIII\n", "@b\nGGATCC\n+\n@IIIII");
    for len in 1..second.len() {
        let file = format!("{first}{}", &second[..len]);
        assert_refused("reads", file, &["line 5", "truncated"]);
    }
    let short = format!("@a\nACGT\n+\nIII\n{second}");
    assert_refused("reads", short, &["line 1", "4 letters and 3 quality"]);
    assert_refused("reads", "@a\nAC\n+\nIII\n", &["2 letters and 3 quality"]);
    assert_refused("reads", format!("@c\nACGT\n{first}"), &["line 1", "'+'"]);
    assert_refused(
        "reads",
        format!("{first}>b\nAC\n"),
        &["line 5", "FASTQ header"],
    );
    assert_refused(
        "x.fa",
        format!(">b\nAC\n{first}"),
        &["line 3", "FASTQ line"],
    );
}

#[test]
fn prose_above_the_first_header_is_skipped() {
    for title in [
        "Genome",
        "Human data",
        "My two contigs, 2024",
        "Export\n=====\n\nby Ana <ana@example.org>",
    ] {
        for name in ["genome.fa", "-"] {
            let file = format!("{title}\n>a\nACGTACGTNN\n>b\nGGATCC\n");
            assert_warns(name, &file, CLEAN, &["line 1", "above the first header"]);
        }
    }
}

#[test]
fn a_title_between_two_joined_files_is_pointed_out() {
    let expected = [("a", "ACGTACGTMYCONTIG"), ("b", "GG")];
    assert_warns(
        "x.fa",
        ">a\nACGTACGT\nMy contig\n>b\nGG\n",
        &expected,
        &["line 3", "title"],
    );
    let protein = read("p.fa", ">p\n 1 mkvlaagivg lllaagcsss\n").unwrap();
    assert_eq!(protein.warnings, []);
}

#[test]
fn odd_records_get_one_warning_of_each_kind() {
    let expected = [("a", ""), ("b", "AC"), ("c", "")];
    assert_warns(
        "x.fa",
        ">a\n>b\nAC\n>c",
        &expected,
        &["line 1", "\"a\" is empty", "1 more"],
    );
    let expected = [("unnamed_1", "A"), ("unnamed_2", "C")];
    assert_warns("x.fa", ">\nA\n> \nC", &expected, &["line 1", "no name"]);
    let expected = [("a", "A"), ("b", "C"), ("a", "G"), ("a", "T")];
    let file = ">a 1\nA\n>b\nC\n>a 2\nG\n>a\nT";
    assert_warns(
        "x.fa",
        file,
        &expected,
        &["x.fa", "duplicate", "\"a\"", "1 more"],
    );
}

#[test]
fn bare_sequence_is_one_record_if_the_file_is_named_as_fasta() {
    for name in ["my seq.fa", "dir/my seq.FASTA", "my seq.fna.gz"] {
        assert_warns(
            name,
            "acgt\r\nAC GT\r\n",
            &[("my_seq", "ACGTACGT")],
            &["no header"],
        );
    }
    assert_warns("s.fa", "ACRY\nACGT", &[("s", "ACRYACGT")], &["no header"]);
    let titled = read("s.fa", "Plasmid\nACGT").unwrap();
    assert_eq!(
        (records(&titled.text), titled.warnings.len()),
        (vec![("s", "ACGT")], 2)
    );
    assert_warns("p.fa", "mkv\nle", &[("p", "MKVLE")], &["no header"]);
    assert_warns(
        "s.txt",
        "AC\nGT\n",
        &[("s.txt", "AC\nGT\n")],
        &["format `fasta`"],
    );
    let forced = Reader::new()
        .format(Format::Fasta)
        .read_from("-", &b"AC\nGT\n"[..]);
    assert_eq!(records(&forced.unwrap().text), [("stdin", "ACGT")]);
}

#[test]
fn files_without_letters_are_refused() {
    for name in ["x.fa", "x.txt"] {
        assert_refused(name, "", &["empty"]);
        for file in ["\n \n", ">a\n\n>b\n", "\u{feff}", ">"] {
            assert_refused(name, file, &["no letters"]);
        }
    }
    let raw = Reader::new().format(Format::Raw).read_from("x", &b""[..]);
    assert_mentions(&raw.unwrap_err().to_string(), &["empty"]);
    assert!(matches!(
        Reader::new().read(&[""; 0]),
        Err(InputError::NoFiles)
    ));
}

#[test]
fn ambiguous_sequence_lines_are_refused() {
    assert_refused("cat.fa", ">a\nAC\nGT>b\nAC\n", &["line 3", "'>'", "joined"]);
    for byte in (0..0x20)
        .chain([0x7f])
        .filter(|byte| !b"\t\n\r".contains(byte))
    {
        let file = [b">a\nAC\nG", &[byte][..], b"T\n"].concat();
        assert_refused("x", file, &["line 3", "control byte"]);
    }
    assert_refused("x.fa", ">a\nАСGT\n", &["line 2", "outside ASCII"]);
    assert_refused("x.fa", ">a\nACGT ; note\n", &["line 2", "';'"]);
    for name in ["x.fa", "x"] {
        for above in [
            "acgt",
            "   1 acgtacgtac gt",
            "MKVLAAGIVG",
            "acgt rykm",
            "1 mkvlaagivg lllaagcsss pqrstvwyde f",
        ] {
            let file = format!("Title\n{above}\n>a\nACGT\n");
            assert_refused(name, file, &["line 2", "above the first header", "line 3"]);
        }
    }
}

#[test]
fn other_formats_are_named_with_the_way_out() {
    let tar = [&[b'x'; 257][..], b"ustar\x0000"].concat();
    let files: [(&[u8], _, _); 16] = [
        (b"\x04\x22\x4d\x18", "LZ4", "lz4 -d"),
        (b"7z\xbc\xaf", "7z", "7z x"),
        (b"{\\rtf1\\ansi >a", "RTF", "plain text"),
        (
            b"version https://git-lfs.github.com/spec/v1\n",
            "LFS",
            "git lfs pull",
        ),
        (
            b"LOCUS       U00096  4641652 bp\nORIGIN\n  1 agct\n//\n",
            "GenBank",
            "seqret",
        ),
        (
            b"ID   X56734; SV 1; linear\nSQ   Sequence\n  aaac 4\n",
            "EMBL",
            "seqret",
        ),
        (b"@HD\tVN:1.6\n@SQ\tSN:a\tLN:4\n", "SAM", "samtools fasta"),
        (
            b"r1\t0\ta\t1\t60\t4M\t*\t0\t0\tACGT\tIIII\n",
            "SAM",
            "samtools fasta",
        ),
        (
            &crate::sources::gzip(b"BAM\x01\0\0\0\0"),
            "BAM",
            "samtools fasta",
        ),
        (b"CRAM\x03\0", "CRAM", "samtools fasta"),
        (b"\x43\x27\x41\x1a\0\0\0\0", "2bit", "twoBitToFa"),
        (
            b"\n<!DOCTYPE html>\n<html><h1>404</h1\n>",
            "HTML",
            "download again",
        ),
        (
            b"<?xml version=\"1.0\"?><Error>Denied</Error>",
            "XML",
            "download again",
        ),
        (b"PK\x03\x04\x14\0", "zip", "unzip"),
        (&tar, "tar", "tar -xf"),
        (b">\0a\0\n\0A\0", "UTF-16", "iconv"),
    ];
    for (file, format, way_out) in files {
        for name in ["genome.fa", "genome"] {
            assert_refused(name, file, &["line 1", format, way_out, "format `raw`"]);
        }
        let raw = Reader::new()
            .format(Format::Raw)
            .read_from("genome.fa", file);
        assert_eq!(raw.unwrap().text.as_bytes(), file);
    }
}

#[test]
fn other_content_keeps_every_byte() {
    let all_bytes: Vec<u8> = (0..=255).collect();
    let files: [&[u8]; 9] = [
        b"bananaban$",
        b"a",
        &all_bytes,
        b"\xef\xbb\xbfTo be,\r\nor not\0",
        b"\xff\xfeh\0i\0",
        b"# Notes\n\n> a quotation\n\nand a reply\n",
        b"@echo off\nset x=1\n",
        b"BZh9 is how bzip2 starts",
        b"<html><p>Hello</p></html>",
    ];
    for file in files {
        let input = read("page.html", file).unwrap();
        assert_eq!(
            (input.text.as_bytes(), &input.formats[..]),
            (file, &[Format::Raw][..])
        );
        assert!(input.warnings.is_empty() && !input.text.is_upper_cased());
    }
    let file = "404: Not Found";
    assert_warns(
        "genome.fa",
        file,
        &[("genome", file)],
        &["not FASTA", "raw bytes"],
    );
}

#[test]
fn from_fasta_never_falls_back_to_raw_bytes() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "acg\ntac\n").unwrap();
    assert_eq!(TextIndex::from_fasta(&file).unwrap().lce(0, 4), 2);
    for text in ["404: Not Found\n", "hello\nworld"] {
        fs::write(&file, text).unwrap();
        assert!(matches!(TextIndex::from_fasta(&file), Err(Error::Input(_))));
    }
}

#[test]
fn several_files_are_joined_in_order() {
    let directory = tempfile::tempdir().unwrap();
    let write = |name: &str, content: &str| {
        let path = directory.path().join(name);
        fs::write(&path, content).unwrap();
        path
    };
    let fasta = write("one file.fa", ">a\nACGTACGTNN");
    let fastq = write("two.fq", "@b\nGGATCC\n+\nIIIIII");
    let (raw, zero) = (write("a note", "Hi\n"), write("zero", "ab\0"));

    let input = Reader::new().read(&[&fasta, &fastq]).unwrap();
    assert_eq!(records(&input.text), CLEAN);
    let input = Reader::new().read(&[&raw, &fastq, &fastq]).unwrap();
    assert_eq!(
        records(&input.text),
        [("a_note", "Hi\n"), CLEAN[1], CLEAN[1]]
    );
    assert_eq!(input.formats, [Format::Raw, Format::Fastq, Format::Fastq]);
    assert!(matches!(
        input.warnings[0].kind,
        WarningKind::DuplicateName { .. }
    ));
    assert_eq!(input.warnings[0].path, fastq);

    let refusal = |second| {
        Reader::new()
            .read(&[&fasta, second])
            .unwrap_err()
            .to_string()
    };
    assert_mentions(&refusal(&zero), &["zero: a zero byte at offset 2"]);
    let (empty, missing) = (write("empty.fa", ">x\n"), directory.path().join("missing"));
    assert_mentions(&refusal(&empty), &["empty.fa", "no letters"]);
    assert_mentions(&refusal(&missing), &["cannot read", "missing"]);
}

#[test]
fn the_length_limit_is_exact_and_stops_an_endless_input() {
    for file in [">a\nAC\n>b\nGT\n", "hello", ">a\nACGT\n>b\n"] {
        assert!(
            Reader::new()
                .max_len(5)
                .read_from("-", file.as_bytes())
                .is_ok()
        );
        let result = Reader::new().max_len(4).read_from("-", file.as_bytes());
        assert!(matches!(result, Err(InputError::TooLong { limit: 4, .. })));
    }
    for start in [">a\n", "@a\n", "raw "] {
        let bytes = start.as_bytes().chain(endless(b"ACGT"));
        let result = Reader::new().max_len(1 << 20).read_from("-", bytes);
        assert!(matches!(result, Err(InputError::TooLong { .. })));
    }
}

#[test]
fn endless_headers_comments_and_qualities_are_refused() {
    for (start, cause) in [
        (">", "line 1: the line is longer than the limit"),
        (">a\nA\n;", "line 3: more than 64 MiB"),
        ("@a\nA\n+\n", "line 4: more than 64 MiB"),
    ] {
        let result = Reader::new().read_from("-", start.as_bytes().chain(endless(b"x")));
        assert_mentions(&result.unwrap_err().to_string(), &["standard input", cause]);
    }
    let longest = format!(">a {}\nAC", "x".repeat((1 << 20) - 3));
    assert!(Reader::new().read_from("-", longest.as_bytes()).is_ok());
}

/// Writes random records in a random untidy layout, some longer than the reader's buffer.
#[test]
fn untidy_random_files_give_back_their_records() {
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (max_len, is_fastq) = (if seed % 20 < 2 { 300_000 } else { 200 }, seed % 2 == 1);
        let mut expected = Vec::new();
        let mut file = String::new();
        for number in 0..rng.usize(1..5) {
            let len = rng.usize(1..max_len);
            let letters: String = (0..len)
                .map(|_| rng.choice(['A', 'c', 'G', 't', 'N']).unwrap())
                .collect();
            file += &format!("{}r{number} a>b@c\n", if is_fastq { '@' } else { '>' });
            wrap(&mut file, &letters, &mut rng);
            if is_fastq {
                file += "+\n";
                let scores: String = (0..len).map(|_| rng.char('!'..='K')).collect();
                wrap(&mut file, &scores, &mut rng);
            }
            expected.push((format!("r{number}"), letters.to_uppercase()));
        }
        let expected = Text::from_records(expected).unwrap();
        let file = rng.choice(encodings(&file)).unwrap();
        let step = rng.choice([7, 4096, usize::MAX]).unwrap();
        let text = Reader::new()
            .read_from("-", trickle(&file, step))
            .unwrap()
            .text;
        assert!(records(&text) == records(&expected), "seed {seed}");
    }
}

fn wrap(file: &mut String, mut letters: &str, rng: &mut fastrand::Rng) {
    let width = rng.choice([3, 60, usize::MAX]).unwrap();
    while !letters.is_empty() {
        let (line, rest) = letters.split_at(rng.usize(1..=width).min(letters.len()));
        *file += line;
        *file += rng
            .choice(["\n", "\n", "\n", " \n", "\n\n", "\t\n \n"])
            .unwrap();
        letters = rest;
    }
}
