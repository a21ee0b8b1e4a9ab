//! `build`, `query`, `info`, `verify`, `dump` and `extract`, and how they find their index.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, finish, project_file, random_dna};

const THREE: &str = ">a\nACGT\n>b\nACGT\n>c\nACGT\n";

fn json_lines(output: &str) -> Vec<Value> {
    output
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn the_two_operons_of_the_example_genome_agree_for_2815_letters() {
    let sandbox = Sandbox::indexed(project_file("datasets/genome.fa"));
    assert_eq!(sandbox.run(["query", "6641", "48043"]).ok(), "2815\n");
    assert_eq!(
        sandbox
            .run(["query", "--one-based", "6,642", "48_044"])
            .ok(),
        "2815\n"
    );
    assert_eq!(
        sandbox.run(["query", "--json", "6641", "48043"]).ok(),
        "{\"lce\":2815}\n"
    );
}

#[test]
fn a_raw_text_has_the_textbook_arrays_with_either_sorter() {
    let sandbox = Sandbox::new();
    sandbox.write("banana.txt", "bananaban$");
    for sorter in ["libsais", "suffix-array"] {
        let build = sandbox.run(["build", "banana.txt", "--sorter", sorter]);
        assert!(build.stderr.contains("read as raw bytes"), "{build:?}");
        assert_eq!(build.ok(), "");
        let print = |arguments: &str| sandbox.run(arguments.split(' ')).ok().replace('\n', " ");
        assert_eq!(print("dump sa"), "9 5 7 3 1 6 0 8 4 2 ");
        assert_eq!(print("dump sa --one-based"), "10 6 8 4 2 7 1 9 5 3 ");
        assert_eq!(print("dump rank"), "6 4 9 3 8 1 5 2 7 0 ");
        assert_eq!(print("dump lcp --one-based"), "0 0 1 2 3 0 3 0 1 2 ");
        assert_eq!(print("query 1 3"), "3 ");
        assert_eq!(print("query 4 4"), "6 ");
    }
}

#[test]
fn no_match_crosses_the_end_of_a_record() {
    let sandbox = Sandbox::indexed(THREE);
    assert_eq!(sandbox.run(["query", "a:0", "b:0"]).ok(), "4\n");
    assert_eq!(sandbox.run(["query", "0", "5"]).ok(), "4\n");
    assert_eq!(sandbox.run(["query", "b:1", "6"]).ok(), "3\n");
}

#[test]
fn pairs_are_answered_in_order() {
    let letters = random_dna(1, 300).repeat(3);
    let sandbox = Sandbox::indexed(format!(">r\n{letters}\n"));
    let (mut pairs, mut expected) = (String::new(), String::new());
    for (i, j) in (0..900).flat_map(|i| (0..900).step_by(7).map(move |j| (i, j))) {
        pairs += &format!("{i}\tr:{j}\n");
        let agreeing = letters[i..]
            .bytes()
            .zip(letters[j..].bytes())
            .take_while(|(a, b)| a == b);
        expected += &format!("{}\n", agreeing.count());
    }
    sandbox.write("pairs.tsv", &pairs);
    assert!(sandbox.run(["query", "--pairs", "pairs.tsv"]).ok() == expected);
    assert!(
        sandbox
            .run_with_input(["query", "--pairs", "-"], &pairs)
            .ok()
            == expected
    );
}

#[test]
fn another_program_can_ask_one_pair_at_a_time() {
    let sandbox = Sandbox::indexed(THREE);
    let mut command = sandbox.command(["query", "--pairs", "-"]);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (pair, expected) in [("0 5\n", "4"), ("2 12\n", "2")] {
        child
            .stdin
            .as_ref()
            .unwrap()
            .write_all(pair.as_bytes())
            .unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), expected);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn info_lists_the_records_as_a_table_and_as_json() {
    let sandbox = Sandbox::indexed(THREE);
    let table = sandbox.run(["info"]).ok();
    assert!(
        table.contains("#kind\tfull\n#format_version\t1\n"),
        "{table}"
    );
    assert!(
        table.ends_with("#record\tstart\tlength\na\t0\t4\nb\t5\t4\nc\t10\t4\n"),
        "{table}"
    );

    let lines = json_lines(&sandbox.run(["info", "--json", "--one-based"]).ok());
    assert_eq!(
        [
            &lines[0]["length"],
            &lines[0]["letters"],
            &lines[0]["records"]
        ],
        [14, 12, 3]
    );
    assert_eq!(lines[0]["bytes"], sandbox.read("genome.fa.lce").len());
    assert_eq!(lines[2], json!({"record": "b", "start": 6, "length": 4}));
}

#[test]
fn extract_prints_fasta() {
    let letters = random_dna(2, 130);
    let sandbox = Sandbox::indexed(format!(">a\nTT\n>b\n{letters}\n"));
    let expected = format!(
        ">b\n{}\n{}\n{}\n>a\nTT\n",
        &letters[..60],
        &letters[60..120],
        &letters[120..]
    );
    assert_eq!(sandbox.run(["extract", "b", "a"]).ok(), expected);
    assert_eq!(
        sandbox.run(["extract", "b:3-9"]).ok(),
        format!(">b:3-9\n{}\n", &letters[3..9])
    );
    let lines = json_lines(
        &sandbox
            .run(["extract", "b:4-9", "--one-based", "--json"])
            .ok(),
    );
    assert_eq!(
        lines,
        [json!({"region": "b:4-9", "letters": letters[3..9]})]
    );
}

#[test]
fn the_suggested_command_runs_as_shown_whatever_the_names() {
    for name in [
        "gi|1|x",
        "it's$(touch${IFS}oops)",
        "-dash",
        "twin\nAAAAAA\n>twin",
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("genome.fa", format!(">{name}\nAAAAAA\n"));
        sandbox.write("other.lce", "");
        let build = sandbox.run(["build", "genome.fa", "--output=-my `id`.lce"]);
        let (_, next) = build.stderr.split_once("Next: ").unwrap();
        assert_eq!(sandbox.shell(next).ok(), "3\n", "{next}");
        assert_eq!(sandbox.files(), ["-my `id`.lce", "genome.fa", "other.lce"]);
    }
}

#[test]
fn a_quiet_build_says_nothing_and_a_json_one_reports_on_standard_output() {
    let sandbox = Sandbox::new();
    let quiet = sandbox.run_with_input(["build", "-", "--quiet"], THREE);
    assert_eq!(
        (quiet.code, &*quiet.stdout, &*quiet.stderr),
        (Some(0), "", "")
    );
    let report = &json_lines(&sandbox.run_with_input(["build", "-", "--json"], THREE).ok())[0];
    assert_eq!(
        (&report["index"], &report["letters"]),
        (&json!("stdin.lce"), &json!(12))
    );
}

#[test]
fn the_flag_wins_over_the_variable_and_that_over_the_directory() {
    let sandbox = Sandbox::new();
    sandbox
        .run(["query", "0", "1"])
        .fails(1, &["no index", "--index"]);
    for (name, letters) in [("two", "AA"), ("three", "AAA")] {
        sandbox.write(format!("data/{name}.fa"), format!(">r\n{letters}\n"));
        sandbox.run(["build", &format!("data/{name}.fa")]).ok();
    }
    sandbox
        .run(["query", "0", "0"])
        .fails(1, &["--index three.fa.lce", "--index two.fa.lce"]);
    let with_variable = |arguments: &str| {
        finish(
            sandbox
                .command(arguments.split(' '))
                .env("LCE_INDEX", "two.fa.lce"),
            b"",
        )
        .ok()
    };
    assert_eq!(with_variable("query 0 0"), "2\n");
    assert_eq!(with_variable("query 0 0 -x three.fa.lce"), "3\n");
    assert_eq!(with_variable("query 0 0 -x data/three.fa"), "3\n");
}

#[test]
fn a_fasta_leads_to_its_own_index_only() {
    let sandbox = Sandbox::new();
    sandbox.write("one/genome.fa", ">r\nAAAA\n");
    sandbox.write("two/genome.fa", ">r\nACGT\n");
    sandbox.run(["build", "one/genome.fa"]).ok();
    sandbox
        .run(["query", "0", "1", "-x", "two/genome.fa"])
        .fails(1, &["lce-index build two/genome.fa"]);

    sandbox
        .run(["build", "two/genome.fa", "-o", "renamed.lce"])
        .ok();
    assert_eq!(
        sandbox.run(["query", "0", "1", "-x", "two/genome.fa"]).ok(),
        "0\n"
    );
    fs::rename(sandbox.path("one"), sandbox.path("moved")).unwrap();
    assert_eq!(
        sandbox
            .run(["query", "0", "1", "-x", "moved/genome.fa"])
            .ok(),
        "3\n"
    );
}

#[test]
fn a_changed_fasta_gets_one_warning_and_the_old_answer() {
    let sandbox = Sandbox::indexed(THREE);
    assert_eq!(sandbox.run(["query", "0", "5"]).stderr, "");
    sandbox.write("genome.fa", ">a\nT\n");
    let query = sandbox.run(["query", "0", "5"]);
    assert_eq!(
        query.stderr.matches("genome.fa has changed").count(),
        1,
        "{query:?}"
    );
    assert_eq!(query.ok(), "4\n");
}

#[test]
fn a_build_overwrites_nothing_but_an_index() {
    let sandbox = Sandbox::indexed(THREE);
    sandbox.write("notes.txt", "precious");
    sandbox
        .run(["build", "genome.fa", "-o", "./genome.fa"])
        .fails(1, &["is an input"]);
    sandbox
        .run(["build", "genome.fa", "-o", "notes.txt"])
        .fails(1, &["notes.txt exists and is not an index"]);
    sandbox
        .run(["build", "genome.fa", "-o", "."])
        .fails(1, &["is not an index"]);
    sandbox
        .run(["build", "genome.fa", "-o", "missing/x.lce"])
        .fails(1, &["cannot write missing/x.lce"]);
    assert_eq!(sandbox.read("genome.fa"), THREE.as_bytes());
    assert_eq!(sandbox.read("notes.txt"), b"precious");
    assert_eq!(sandbox.files(), ["genome.fa", "genome.fa.lce", "notes.txt"]);
}

#[test]
fn a_wrong_call_has_status_2_and_any_other_error_status_1() {
    let sandbox = Sandbox::indexed(THREE);
    for call in [
        "query",
        "query 1",
        "query 1 2 --pairs p",
        "dump text",
        "build",
        "build genome.fa --threads 0",
    ] {
        sandbox.run(call.split(' ')).fails(2, &["error:"]);
    }
    for call in [
        "query 0 14",
        "query -1 0",
        "query 4 0",
        "query d:0 0",
        "extract a:2-9",
        "build absent.fa",
    ] {
        sandbox.run(call.split(' ')).fails(1, &["error:"]);
    }
}

#[test]
fn completions_and_man_pages_cover_the_commands() {
    let sandbox = Sandbox::new();
    let script = "lce-index completions bash > script; source ./script
        completer=$(complete -p lce-index | sed 's/.*-F //' | cut -d' ' -f1)
        COMP_WORDS=(lce-index ver); COMP_CWORD=1; $completer lce-index ver lce-index; echo $COMPREPLY
        COMP_WORDS=(lce-index query --pa); COMP_CWORD=2; $completer lce-index --pa query; echo $COMPREPLY";
    assert_eq!(sandbox.shell(script).ok(), "verify\n--pairs\n");
    assert!(sandbox.run(["man"]).ok().contains(".TH lce-index 1"));
    sandbox.run(["man", "--directory", "man1"]).ok();
    assert!(
        String::from_utf8_lossy(&sandbox.read("man1/lce-index-query.1")).contains(r"\-\-pairs")
    );
}

#[test]
fn the_kind_is_chosen_by_name_and_info_and_verify_take_the_index_as_an_argument() {
    let sandbox = Sandbox::indexed(">a\nACGT\n");
    let run = |call: &str| sandbox.run(call.split(' '));
    run("build genome.fa --kind compact -o small").ok();
    assert!(run("info small").ok().contains("#kind\tcompact\n"));
    assert!(run("info genome.fa").ok().contains("#kind\tfull\n"));
    assert!(run("verify small").ok().ends_with("small\tok\n"));
    run("info small -x small").fails(2, &["--index"]);
    run("build genome.fa --kind tiny").fails(2, &["full", "compact"]);
    run("build genome.fa --kind full --compact").fails(2, &["--kind"]);
}
