//! `cover`, `dedup`, `kmers`, the textbook arrays, and indexes of tokens.

use std::collections::HashSet;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::sandbox::{Sandbox, has_peer, project_file};

fn run(sandbox: &Sandbox, command: &str) -> String {
    sandbox.run(command.split(' ')).ok()
}

#[test]
fn cover_on_every_kind() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "g.fa",
        ">a\nGATTACACCNNNNNNNGGATTACA\n>b\nTGTAATCTTAACCGCGAA\n",
    );
    sandbox.write("x.fa", ">x\ncttaaccg\n");
    sandbox.write("y.fa", ">y\nAACCGCGA\n");
    for kind in ["full", "fm", "compact"] {
        run(&sandbox, &format!("build g.fa --kind {kind}"));
        for (flags, rows) in [
            ("-l 6", "a 0 7,a 17 24,"),
            ("-l 6 --all-letters --keep-first", "a 10 16,a 17 24,"),
            ("-l 7 --strand both", "a 0 7,a 17 24,b 0 7,"),
            (
                "-l 7 --strand both --keep-first --one-based",
                "a 18 24,b 1 7,",
            ),
            ("-l 6 x.fa y.fa", "b 6 17,"),
            ("-l 6 x.fa y.fa --all", "b 9 14,"),
        ] {
            let found = run(&sandbox, &format!("cover {flags}"))
                .replace('\t', " ")
                .replace('\n', ",");
            assert_eq!(found, format!("#record start end,{rows}"), "{kind} {flags}");
        }
    }
    sandbox
        .run(["cover", "-l", "6", "--all"])
        .fails(2, &["QUERY"]);
}

/// Documents of one- to four-byte characters, with many copies of each other's parts.
fn documents(random: &mut Rng, count: usize) -> Vec<String> {
    let (mut all, mut documents) = (Vec::<char>::new(), Vec::new());
    for _ in 0..count {
        let start = all.len();
        for _ in 0..random.usize(..12) {
            let from = random.usize(..=all.len());
            match random.u8(..4) {
                0 => all.extend_from_within(from..all.len().min(from + random.usize(..30))),
                _ => {
                    all.extend(random.choice(['a', 'b', '\0', '"', '\n', 'é', 'è', 'ĩ', '€', '😀']))
                }
            }
        }
        documents.push(all[start..].iter().collect());
    }
    documents
}

fn deduplicated(documents: &[String], len: usize) -> Vec<String> {
    let mut seen = HashSet::new();
    let kept = documents.iter().map(|text| {
        let mut covered = vec![false; text.len()];
        for (start, word) in text.as_bytes().windows(len).enumerate() {
            if !seen.insert(word) {
                covered[start..][..len].fill(true);
            }
        }
        let is_kept =
            |&(at, letter): &(usize, char)| covered[at..][..letter.len_utf8()].contains(&false);
        text.char_indices()
            .filter(is_kept)
            .map(|(_, letter)| letter)
            .collect()
    });
    kept.collect()
}

fn lines(documents: &[String]) -> Vec<String> {
    let line = |(id, text)| {
        format!(
            "{{\"id\": {id}, \"text\":{} ,\"x\": [1.50, \"\\u00e9\"]}}\n",
            json!(text)
        )
    };
    documents.iter().enumerate().map(line).collect()
}

#[test]
fn dedup_equals_its_definition() {
    let (sandbox, documents) = (Sandbox::new(), documents(&mut Rng::with_seed(1), 2000));
    let input = lines(&documents);
    sandbox.write("a.jsonl", input[..700].concat().trim_end());
    for (len, more) in [(1, "-t 1"), (5, "-t 3"), (12, "--memory 25M"), (40, "-q")] {
        let command = format!("dedup a.jsonl - -l {len} -o out.jsonl --json {more}");
        let summary = sandbox
            .run_with_input(command.split(' '), input[700..].concat())
            .ok();
        let kept = deduplicated(&documents, len);
        assert!(
            sandbox.read("out.jsonl") == lines(&kept).concat().as_bytes(),
            "{len}"
        );

        let summary: Value = serde_json::from_str(&summary).unwrap();
        let changed = || {
            documents
                .iter()
                .zip(&kept)
                .filter(|(before, after)| before != after)
        };
        assert_eq!(summary["documents"], 2000);
        assert_eq!(summary["bytes"], documents.concat().len());
        assert_eq!(
            summary["removed_bytes"],
            documents.concat().len() - kept.concat().len()
        );
        assert_eq!(summary["changed_documents"], changed().count());
        assert_eq!(
            summary["emptied_documents"],
            changed().filter(|(_, after)| after.is_empty()).count()
        );
    }
    assert_eq!(sandbox.files(), ["a.jsonl", "out.jsonl"]);
}

#[test]
fn dedup_compresses_as_the_name_says() {
    let (sandbox, line) = (Sandbox::new(), "{\"body\": \"caf\\u00e9\"}\n");
    sandbox.write("in", line);
    for (extension, first) in [("gz", 0x1f), ("zst", 0x28), ("bz2", b'B'), ("xz", 0xfd)] {
        run(
            &sandbox,
            &format!("dedup in -l 9 --text-field body -o out.{extension}"),
        );
        run(
            &sandbox,
            &format!("dedup out.{extension} -l 9 --text-field body -o back"),
        );
        assert_eq!(sandbox.read(format!("out.{extension}"))[0], first);
        assert_eq!(sandbox.read("back"), line.as_bytes());
    }
}

#[test]
fn a_dedup_that_fails_changes_no_file() {
    let (sandbox, line) = (Sandbox::new(), "{\"text\": \"aaaa\"}\n");
    sandbox.write("in", line);
    sandbox.write("bad", format!("{line}{{\"text\": 5}}\n"));
    sandbox.write("out", "old");
    for (command, parts) in [
        ("in -o ./in", &["it is an input"][..]),
        ("in -o .", &["not a plain file"]),
        ("in -o -", &["standard output"]),
        ("in bad -o out", &["bad, line 2"]),
        ("in -o out --text-field body", &["in, line 1", "body"]),
        ("in -o out --memory 1M", &["give --memory 25M"]),
    ] {
        sandbox
            .run(format!("dedup -l 2 {command}").split(' '))
            .fails(1, parts);
    }
    #[cfg(target_os = "linux")]
    for script in [
        "lce-index dedup - -l 2 -o in < in",
        "ln -s in link; lce-index dedup in -l 2 -o link; s=$?; rm link; exit $s",
    ] {
        sandbox.shell(script).fails(1, &["it is an input"]);
    }
    assert_eq!(sandbox.files(), ["bad", "in", "out"]);
    assert_eq!(
        (sandbox.read("in"), sandbox.read("out")),
        (line.into(), "old".into())
    );
}

#[test]
fn the_textbook_arrays_are_dumped() {
    let sandbox = Sandbox::new();
    sandbox.write("b", "banana");
    for kind in ["full", "fm"] {
        run(&sandbox, &format!("build b --kind {kind}"));
        for (array, expected) in [
            ("sa", "5 3 1 0 4 2 "),
            ("rank", "3 2 5 1 4 0 "),
            ("lcp", "0 1 3 0 0 2 "),
            ("bwt", "annb$aa "),
            ("lpf", "0 0 0 3 2 1 "),
            ("lz77", "0\t1\t. 1\t1\t. 2\t1\t. 3\t3\t1 "),
            ("lyndon", "1 2 1 2 1 1 "),
        ] {
            assert_eq!(
                run(&sandbox, &format!("dump {array}")).replace('\n', " "),
                expected
            );
        }
        assert!(run(&sandbox, "dump bwt --json").contains("{\"bwt\":98}\n{\"bwt\":null}\n"));
        assert_eq!(
            run(&sandbox, "kmers -l 2 --top 2"),
            "#kmer\tcount\nan\t2\nna\t2\n"
        );
        assert_eq!(
            run(&sandbox, "kmers -l 2 --histogram"),
            "#count\tkmers\n1\t1\n2\t2\n"
        );
    }
}

#[test]
fn kmers_agree_with_jellyfish() {
    if !has_peer("jellyfish") {
        return;
    }
    let more = b"\n>more\nACGTNNacgtacgtacgtRACGTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTTT\n";
    let sandbox =
        Sandbox::indexed([project_file("datasets/genome.fa").trim_ascii_end(), more].concat());
    for len in [4, 11, 33] {
        let script = format!(
            "jellyfish count -m {len} -s 100k -o counts genome.fa &&
             diff <(jellyfish dump -c -t counts | LC_ALL=C sort) <(lce-index kmers -l {len} | tail -n +2) &&
             diff <(jellyfish histo counts | tr ' ' '\\t') <(lce-index kmers -l {len} --histogram | tail -n +2)"
        );
        sandbox.shell(&script).ok();
    }
}

#[test]
fn an_index_of_tokens_is_built_and_served() {
    let sandbox = Sandbox::new();
    sandbox.write("a", [7, 0, 0, 0, 255, 255, 7, 0, 0, 0]);
    sandbox.write("b", [0, 0, 255, 255, 7, 0]);
    let built = sandbox.run("build a b --format u16".split(' '));
    assert!(
        built
            .stderr
            .contains("8 tokens in 2 records, read as u16 tokens"),
        "{built:?}"
    );

    assert!(run(&sandbox, "info").contains("#kind\ttokens\n"));
    assert!(run(&sandbox, "verify -x a").ends_with("\tok\n"));
    assert_eq!(run(&sandbox, "query a:1 b:0"), "3\n");
    assert_eq!(
        sandbox
            .run_with_input(["query", "--pairs", "-"], "0 3\n4 4\n")
            .ok(),
        "2\n1\n"
    );
    assert_eq!(
        run(&sandbox, "dump sa").replace('\n', " "),
        "5 4 6 1 8 3 0 7 2 "
    );
    assert_eq!(
        run(&sandbox, "dump lpf").replace('\n', " "),
        "0 0 0 2 1 0 3 2 1 "
    );
    assert!(run(&sandbox, "cover -l 3 --keep-first").ends_with("end\nb\t0\t3\n"));
    assert!(run(&sandbox, "cover -l 3 b --format u16").ends_with("end\na\t1\t4\nb\t0\t3\n"));

    sandbox.run(["find", "x"]).fails(1, &["index of tokens"]);
    sandbox
        .run("query 0 3 -k 1".split(' '))
        .fails(2, &["tokens"]);
    sandbox
        .run("build b --format u32".split(' '))
        .fails(1, &["b:", "inside a token"]);
}
