//! Input files as people bring them. The forms themselves are tested in `text-index`; these tests
//! follow them through the binary, and build the texts that break suffix-array code.

use text_index::TextIndex;

use crate::sandbox::{Sandbox, has_peer, random_dna};

const FASTA: &str = ">a first\nACGTACGTNN\n>b\nGGACGTACC\n";

/// Builds `out.lce` with `script` and gives each section's name and checksum.
#[track_caller]
fn sections(sandbox: &Sandbox, script: &str) -> Vec<(String, u64)> {
    let outcome = sandbox.shell(&format!("{script} --quiet -o out.lce"));
    assert_eq!((outcome.code, &*outcome.stderr), (Some(0), ""), "{script}");
    let index = TextIndex::open(sandbox.path("out.lce")).unwrap();
    let sections = index.file().unwrap().sections().iter();
    sections
        .map(|it| (it.name().to_owned(), it.checksum()))
        .collect()
}

#[test]
fn every_way_in_gives_the_index_of_the_clean_file() {
    let sandbox = Sandbox::new();
    sandbox.write("clean.fa", FASTA);
    let clean = sections(&sandbox, "lce-index build clean.fa");

    let untidy = "\u{feff};note\r\n> a é\r\n  1 acgta cgtnn\r\n\r\n>b\r\nGGAC\r\nGTACC";
    sandbox.write(
        "utf 16.txt",
        Vec::from_iter(untidy.encode_utf16().flat_map(u16::to_le_bytes)),
    );
    sandbox.write("parts/a.fa", ">a\nACGTACGTNN");
    sandbox.write("parts/b.fq", "@b\nGGACGTACC\n+\n>@@@@@@@@\n");
    for script in [
        "lce-index build 'utf 16.txt'",
        "lce-index build - < clean.fa",
        "cat 'utf 16.txt' | lce-index build /dev/stdin",
        "lce-index build <(cat parts/a.fa) <(cat parts/b.fq)",
        "cat parts/b.fq | lce-index build parts/a.fa -",
        "mkfifo fifo; cat clean.fa > fifo & lce-index build fifo",
    ] {
        assert_eq!(sections(&sandbox, script), clean, "{script}");
    }
    for program in ["gzip", "bgzip", "bzip2", "xz", "zstd"]
        .into_iter()
        .filter(|it| has_peer(it))
    {
        let members =
            format!("({program} < <(head -c 12 clean.fa); {program} < <(tail -c +13 clean.fa))");
        assert_eq!(
            sections(
                &sandbox,
                &format!("{members} > packed; lce-index build packed")
            ),
            clean
        );
        let cut = sandbox
            .shell("head -c $(($(wc -c < packed) - 28)) packed | lce-index build - -o cut.lce");
        cut.fails(1, &["standard input", "truncated"]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_path_may_be_any_bytes_in_a_read_only_directory() {
    let sandbox = Sandbox::new();
    sandbox.write("clean.fa", FASTA);
    let script = r"
        mkdir 'my data' && cp clean.fa $'my data/g\xe9nome 1.fa' && chmod a-w 'my data'
        lce-index build 'my data'/* && lce-index query a:0 b:2 && ls -A 'my data' | wc -l
        test -f $'g\xe9nome 1.fa.lce' && chmod u+w 'my data'";
    assert_eq!(sandbox.shell(script).ok(), "6\n1\n");
}

#[test]
fn each_kind_of_oddity_gets_one_warning() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "odd.fa",
        "My contigs\nof today\n>a\nAC\n>e\n>f\n>\nG\n>a\nACT\n>a\nT\n",
    );
    let build = sandbox.run(["build", "--quiet", "odd.fa"]);
    assert_eq!(
        (build.code, build.stderr.lines().count()),
        (Some(0), 4),
        "{build:?}"
    );
    assert_eq!(sandbox.run(["query", "0", "7"]).ok(), "2\n");
    let by_name = sandbox.run(["query", "a:0", "0"]);
    by_name.fails(1, &["3 records are called \"a\"", "at 7 (3 letters)"]);
}

#[test]
fn a_refused_file_leaves_no_index_and_other_content_is_raw() {
    let sandbox = Sandbox::new();
    for (contents, cause) in [
        ("", "genome.fa: the file is empty"),
        (">a\nACGT>b\nACGT\n", "genome.fa, line 2: '>'"),
        ("<html><body>404</body></html>", "HTML"),
    ] {
        sandbox.write("genome.fa", contents);
        sandbox.run(["build", "genome.fa"]).fails(1, &[cause]);
        assert_eq!(sandbox.files(), ["genome.fa"]);
    }
    sandbox.write("note.txt", "To be, or not to be");
    let build = sandbox.run(["build", "note.txt"]);
    assert!(build.stderr.contains("19 letters") && build.stderr.contains("raw bytes"));
    sandbox
        .run(["build", "note.txt.lce"])
        .fails(1, &["this is an index"]);
}

#[cfg(target_os = "linux")]
#[test]
fn an_endless_input_is_refused_before_memory_runs_out() {
    let script = "ulimit -v 600000; (echo '>a'; yes ACGTACGTACGTACGTACGTACGTACGTACGT) | lce-index build - --threads 1";
    Sandbox::new()
        .shell(script)
        .fails(1, &["standard input", "letters"]);
}

#[test]
fn a_bad_pair_stops_after_the_answers_before_it() {
    let sandbox = Sandbox::indexed(FASTA);
    let pairs = "\u{feff}Overlaps\r\nleft;right\r\n\"a:0\";b:2,0\r\n0;4.0\r\n0;10\r\n1;2\r\n";
    let outcome = sandbox.run_with_input(["query", "--pairs", "-"], pairs);
    assert_eq!(outcome.stdout, "6\n4\n");
    outcome.fails(1, &["standard input, line 5", "separator"]);
    sandbox
        .run(["query", "-1", "0"])
        .fails(1, &["negative", "0 to 19"]);
    sandbox
        .run(["query", "A:1", "0"])
        .fails(1, &["nearest names are \"a\""]);
}

#[test]
fn a_table_says_which_columns_it_took_or_asks_for_one() {
    let sandbox = Sandbox::indexed(FASTA);
    sandbox.write("t.csv", "gene,forward,reverse\nx,ACGTAC,GGACGT\n");
    let find = |flags: &str| sandbox.shell(&format!("lce-index find -c -p t.csv {flags}"));
    find("").fails(
        1,
        &["line 1", "2 (\"forward\"), 3 (\"reverse\")", "use --column"],
    );
    let chosen = find("--column reverse");
    assert!(
        chosen.stderr.contains("column 3 (\"reverse\")"),
        "{chosen:?}"
    );
    assert_eq!(chosen.ok(), "#pattern\tcount\nx\t1\n");
    let named = find("--column 2 --name-column 3 --quiet --strand forward");
    assert_eq!(
        (&*named.stdout, &*named.stderr),
        ("#pattern\tcount\nGGACGT\t2\n", "")
    );
}

#[test]
fn repeats_can_be_asked_again_as_bedpe_and_bare_numbers_get_a_warning() {
    let sandbox = Sandbox::indexed(FASTA);
    for base in ["", "--one-based"] {
        let repeats = format!("lce-index repeats -l 4 {base}");
        let lengths = sandbox
            .shell(&format!("{repeats} | tail -n +2 | cut -f8"))
            .ok();
        let again = sandbox.shell(&format!("{repeats} | lce-index query {base} --pairs -"));
        assert!(lengths.contains('6') && !again.stderr.contains("bare number"));
        assert_eq!(again.ok(), lengths);
    }
    let bare = sandbox.run_with_input(["query", "--quiet", "--pairs", "-"], "0 2\n4 2\n");
    assert_eq!(bare.stderr.matches("bare number").count(), 1, "{bare:?}");
}

#[test]
fn documents_and_prefixed_files_become_named_records() {
    let sandbox = Sandbox::new();
    sandbox.write("docs/a.txt", "Some words");
    sandbox.write("docs/b/c.txt", "More words");
    sandbox.write("docs/logo.png", b"\x89PNG\0");
    sandbox.write("web.jsonl", "{\"url\": \"u\", \"body\": \"a\\nb\"}\n");
    sandbox.write("x.fa", ">c\nAC\n");
    sandbox.write("y.fa", ">c\nAC\n");
    for (arguments, records, warning) in [
        (
            "docs",
            "docs/a.txt\t0\t10\ndocs/b/c.txt\t11\t10\n",
            "logo.png: skipped",
        ),
        ("web.jsonl", "web.jsonl\t0\t29\n", "use --format jsonl"),
        (
            "web.jsonl --text-field body --id-field url",
            "u\t0\t3\n",
            "",
        ),
        ("x.fa y.fa", "c\t0\t2\nc\t3\t2\n", "use --prefix-names"),
        (
            "x.fa y.fa --prefix-names",
            "x.fa#c\t0\t2\ny.fa#c\t3\t2\n",
            "",
        ),
    ] {
        let script =
            format!("lce-index build -q {arguments} -o x.lce && lce-index info | grep -v '^#'");
        let outcome = sandbox.shell(&script);
        assert!(outcome.stderr.contains(warning), "{outcome:?}");
        assert_eq!(outcome.stderr.is_empty(), warning.is_empty());
        assert_eq!(outcome.ok(), records);
    }
    let wrong_field = sandbox.run(["build", "web.jsonl", "--format", "jsonl"]);
    wrong_field.fails(1, &["line 1", "\"body\"", "use --text-field"]);
    sandbox
        .shell("cd docs && lce-index build . && test -f docs.lce")
        .ok();
}

#[test]
fn regions_are_those_of_samtools() {
    if !has_peer("samtools") {
        return;
    }
    let (first, second) = (random_dna(1, 1500), random_dna(2, 70));
    let sandbox = Sandbox::indexed(format!(">gi|1|x note\n{first}\n>HLA:01\n{second}\n"));
    let regions = "'gi|1|x' 'gi|1|x:61-1,200' 'gi|1|x:1500-1500' HLA:01 HLA:01:9 HLA:01:1-70";
    assert_eq!(
        sandbox
            .shell(&format!("lce-index extract --one-based {regions}"))
            .ok(),
        sandbox
            .shell(&format!("samtools faidx genome.fa {regions}"))
            .ok()
    );
}

/// Builds `file` and compares some answers with those that `joined`, its text, gives directly.
fn assert_answers(file: &[u8], format: &str, joined: &[u8]) {
    let sandbox = Sandbox::new();
    sandbox.write("text", file);
    sandbox.run(["build", "text", "--format", format]).ok();
    let is_letter = |position: usize| format == "raw" || joined[position] != 0;
    let mut rng = fastrand::Rng::with_seed(joined.len() as u64);
    let (mut pairs, mut expected) = (String::new(), String::new());
    for distance in [0, 1, 2, 8, 256, 610, 1001].repeat(4) {
        let i = rng.usize(..joined.len());
        let j = (i + distance) % joined.len();
        if is_letter(i) && is_letter(j) {
            let agrees = |&k: &usize| joined[i + k] == joined[j + k] && is_letter(i + k);
            let lce = (0..joined.len() - i.max(j)).take_while(agrees).count();
            pairs += &format!("{i} {j}\n");
            expected += &format!("{lce}\n");
        }
    }
    assert_eq!(
        sandbox
            .run_with_input(["query", "--pairs", "-"], pairs)
            .ok(),
        expected
    );
}

#[test]
fn hard_raw_texts_give_the_right_answers() {
    let (mut fibonacci, mut previous) = (b"AC".to_vec(), b"A".to_vec());
    while fibonacci.len() < 200_000 {
        (fibonacci, previous) = ([&fibonacci[..], &previous].concat(), fibonacci);
    }
    for text in [
        b"A".to_vec(),
        vec![b'A'; 2_000_000],
        b"AC".repeat(100_000),
        fibonacci,
        Vec::from_iter(0..=u8::MAX).repeat(100),
        b"a\0$\0\0a$$".repeat(1000),
    ] {
        assert_answers(&text, "raw", &text);
    }
}

#[test]
fn lengths_around_the_readers_buffers_give_the_right_answers() {
    for edge in [64 << 10, 128 << 10] {
        for len in edge - 4..=edge + 1 {
            let letters = "ACGTTGCA".repeat(edge / 4)[..len].to_owned();
            assert_answers(
                format!(">a\n{letters}").as_bytes(),
                "auto",
                letters.as_bytes(),
            );
        }
    }
}

#[test]
fn identical_records_and_a_million_short_ones_give_the_right_answers() {
    for (count, letters) in [(200, random_dna(3, 1000)), (1_000_000, "A".to_owned())] {
        let file: String = (0..count).map(|k| format!(">{k}\n{letters}\n")).collect();
        assert_answers(
            file.as_bytes(),
            "auto",
            vec![letters; count].join("\0").as_bytes(),
        );
    }
}
