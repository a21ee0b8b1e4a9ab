//! Directories and JSON Lines.

use std::fs;
use std::path::Path;

use text_index::input::{Format, Input, InputError, JsonFields, JsonLines, Reader, WarningKind};

use crate::sequences::records;
use crate::sources::{COMPRESSORS, advised, assert_mentions, gzip, trickle};

fn read(file: impl AsRef<[u8]>, fields: &JsonFields) -> Result<Input, String> {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("c.jsonl");
    fs::write(&path, file).unwrap();
    let input = Reader::new()
        .format(Format::Jsonl)
        .read_with_fields(&[path], fields);
    input.map_err(|error| advised(&error, error.remedy()))
}

#[test]
fn each_line_is_a_record_named_by_its_id_or_its_number() {
    let file = concat!(
        "\u{feff}{\"id\": \"a b\\t\", \"text\": \"x\\n\\u00e9\\ud83d\\ude00\"}\r\n\n",
        "{\"meta\": {\"text\": 1}, \"t\\u0065xt\": \"Two\", \"id\": 12}\n",
        "{\"text\": \"\", \"id\": null}",
    );
    let compressed = COMPRESSORS.map(|(_, compress)| compress(file.as_bytes()));
    let utf_16 = file.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for form in compressed.into_iter().chain([file.into(), utf_16]) {
        let input = read(form, &JsonFields::new()).unwrap();
        assert_eq!(
            records(&input.text),
            [("a b_", "x\né😀"), ("12", "Two"), ("4", "")]
        );
        assert!(!input.text.is_upper_cased());
        assert_mentions(&input.warnings[0].to_string(), &["line 4", "empty"]);
    }
    let fields = JsonFields::new().text("body").id("url");
    let input = read(r#"{"text": "x", "body": "y", "url": "z"}"#, &fields).unwrap();
    assert_eq!(records(&input.text), [("z", "y")]);
    let raw = Reader::new()
        .format(Format::Raw)
        .read_with_fields(&["x"], &fields);
    assert!(matches!(raw, Err(InputError::UnusedFields)));
}

#[test]
fn a_bad_line_is_refused_with_its_number() {
    let lines: [(&[u8], _); 11] = [
        (
            br#"{"id": 1, "text": "a\u0000b"}"#,
            "zero byte (\\u0000) at offset 1",
        ),
        (
            br#"{"id": 1, "body": "a"}"#,
            r#"["id", "body"]; use the option `text_field`"#,
        ),
        (br#"{"id": 1, "text": null}"#, "should be a string"),
        (br#"{"id": 1, "text": "a", "text": "b"}"#, "twice"),
        (br#"{"text": "a"}"#, "no field is called \"id\""),
        (br#"{"id": [], "text": "a"}"#, "a string or a number"),
        (br#"{"id": 1, "text": "a"#, "EOF"),
        (
            br#"{"id": 1, "text": "a"} {}"#,
            "trailing characters, at column 24",
        ),
        (br#"[{"id": 1, "text": "a"}]"#, "expected an object"),
        (br#"{"id": 1, "text": "\ud83d"}"#, "escape"),
        (b"{\"id\": 1, \"text\": \"\xe9\"}", "unicode"),
    ];
    for (line, cause) in lines {
        let file = [br#"{"id": 0, "text": "ok"}"#, &b"\n\n"[..], line, b"\n"].concat();
        let message = read(file, &JsonFields::new().id("id")).unwrap_err();
        assert_mentions(&message, &["c.jsonl, line 3", cause]);
    }
    for file in ["", "{\"text\": \"\"}\n{\"text\": \"\"}"] {
        assert_mentions(
            &read(file, &JsonFields::new()).unwrap_err(),
            &["no letters"],
        );
    }
}

#[test]
fn rewriting_changes_the_text_and_nothing_else() {
    let long = "y".repeat(300_000);
    let line =
        |text: &str| format!("{{ \"n\":1.50e0,\"text\" : \"{text}\" ,\"s\":\"\\u00e9\"}}\r\n");
    let file = line("caf\\u00e9\\u0000") + &line(&long) + &line("cut");
    for step in [1, 4096, usize::MAX] {
        let bytes = trickle(file.as_bytes(), step);
        let mut lines = JsonLines::new("-", bytes, &JsonFields::new()).unwrap();
        let mut out = Vec::new();
        while let Some(document) = lines.next_document().unwrap() {
            let text = ["café\0", &long, "\"é\"\n"][document.line() as usize - 1];
            document.write_with_text(text, &mut out).unwrap();
        }
        assert!(
            out == (line("caf\\u00e9\\u0000") + &line(&long) + &line("\\\"é\\\"\\n")).as_bytes()
        );
    }
}

fn directory(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let directory = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = directory.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    directory
}

/// Each record as `name=letters`, with the name's path cut to what is under `directory`.
fn listing(input: &Input, directory: &Path) -> Vec<String> {
    let records = input.text.records().iter().map(|record| {
        let letters = input.text.as_bytes()[record.range()].escape_ascii();
        format!(
            "{}={letters}",
            &record.name[directory.as_os_str().len() + 1..]
        )
    });
    records.collect()
}

#[test]
fn a_directory_gives_its_text_files_in_order() {
    let late_zero = [&[b'x'; 300_000][..], b"\0"].concat();
    let root = directory(&[
        ("b/2 x.html", b"<html>"),
        ("b.txt", b"> Caf\xe9\r\n"),
        ("b/10", b""),
        ("0.bin", b"\x89PNG\0"),
        ("b/late", &late_zero),
        ("c.gz", &gzip(b"zipped")),
        ("d.z", b"x\x01\x9c\xff"),
    ]);
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", root.path().join("b/up")).unwrap();
    let input = Reader::new().read(&[root.path()]).unwrap();
    let expected = [
        "b/10=",
        "b/2 x.html=<html>",
        "b.txt=> Caf\\xe9\\r\\n",
        "c.gz=zipped",
    ];
    assert_eq!(listing(&input, root.path()), expected);
    assert_eq!(
        (input.text.len(), &input.formats[..]),
        (23, &[Format::Raw][..])
    );
    let count = |kind| {
        input
            .warnings
            .iter()
            .find(|it| it.kind == kind)
            .map(|it| it.count)
    };
    assert_eq!(count(WarningKind::SkippedBinary), Some(3));
    assert_eq!(count(WarningKind::SkippedLink), cfg!(unix).then_some(1));

    let only_binary = directory(&[("a", b"\0")]);
    let error = Reader::new().read(&[only_binary.path()]).unwrap_err();
    assert_mentions(&error.to_string(), &["holds no text file"]);
}

#[test]
fn a_format_picks_its_files_from_a_directory() {
    let root = directory(&[
        ("1.jsonl.gz", &gzip(b"{\"text\": \"one\"}")),
        ("2.jsonl", b""),
        ("3.json", b"{\"text\": \"two\"}"),
        ("g.fa", b">c\nac\n"),
        ("g.fa.fai", b"c\t2\t3\t2\t3\n"),
    ]);
    let read = |reader: Reader| reader.read(&[root.path()]).unwrap();
    let shards = read(Reader::new().format(Format::Jsonl));
    assert_eq!(
        listing(&shards, root.path()),
        ["1.jsonl.gz#1=one", "3.json#1=two"]
    );
    assert_mentions(
        &shards.warnings[0].to_string(),
        &["g.fa", "skipped", "1 more"],
    );
    let genomes = read(Reader::new().format(Format::Fasta).prefix_names(true));
    assert_eq!(listing(&genomes, root.path()), ["g.fa#c=AC"]);
    assert_eq!(
        read(Reader::new()).warnings[0].remedy().unwrap().value,
        Some("jsonl")
    );
}
