//! `find`, `tandems`, `palindromes`, `unique`, and the variants of `query`.

use text_search::dna::reverse_complement;

use crate::sandbox::{Sandbox, has_peer, project_file, random_dna};

const SMALL: &str = ">a\nGAATTCAGGNNNNNNGAATTC\n>b\nccctgccctg\n>c\nCAGGCAGGCAGGT\n";

/// The rows after the header, with spaces for tabs.
fn rows(sandbox: &Sandbox, command: &str) -> Vec<String> {
    let table = sandbox.run(command.split(' ')).ok();
    assert!(table.starts_with('#'), "{table}");
    let lines = table.lines().skip(1);
    lines.map(|line| line.replace('\t', " ")).collect()
}

#[test]
fn find_prints_bed_by_pattern_position_and_strand() {
    let sandbox = Sandbox::indexed(SMALL);
    assert_eq!(
        sandbox.run(["find", "gaattc"]).ok(),
        "#record\tstart\tend\tpattern\tmismatches\tstrand\n\
         a\t0\t6\tgaattc\t0\t+\na\t15\t21\tgaattc\t0\t+\n"
    );
    assert_eq!(
        rows(&sandbox, "find --strand both CAGGG GAATTCA"),
        ["b 0 5 CAGGG 0 -", "b 5 10 CAGGG 0 -", "a 0 7 GAATTCA 0 +"]
    );
    assert_eq!(
        rows(&sandbox, "find --one-based --mismatches 1 CAGGT"),
        [
            "a 6 10 CAGGT 1 +",
            "c 1 5 CAGGT 1 +",
            "c 5 9 CAGGT 1 +",
            "c 9 13 CAGGT 0 +"
        ]
    );
    assert_eq!(
        sandbox.run(["find", "--json", "GGT"]).ok().trim_end(),
        r#"{"record":"c","start":10,"end":13,"pattern":"GGT","mismatches":0,"strand":"+"}"#
    );
}

#[test]
fn find_counts_and_ranks_records() {
    let sandbox = Sandbox::indexed(SMALL);
    let find = |flags| rows(&sandbox, &format!("find --strand both {flags} CAGG TTTT"));
    assert_eq!(find("--count"), ["CAGG 6", "TTTT 0"]);
    assert_eq!(find("--records"), ["CAGG a", "CAGG b", "CAGG c"]);
    assert_eq!(
        find("--records --count"),
        ["CAGG a 1", "CAGG b 2", "CAGG c 3"]
    );
    assert_eq!(find("--top 2"), ["CAGG c 3", "CAGG b 2"]);
    assert_eq!(find("--records --top 1"), ["CAGG c 3"]);
}

#[test]
fn find_reads_named_patterns_after_those_on_the_command_line() {
    let sandbox = Sandbox::indexed(SMALL);
    sandbox.write("sites.fa", ">EcoRI site\nGAA\nttc\n>none\nTTTT\n");
    sandbox.write(
        "sites.csv",
        "name,sequence\r\nEcoRI,gaattc\r\nnone,TTTT\r\n",
    );
    for file in ["sites.fa", "sites.csv"] {
        let found = rows(&sandbox, &format!("find --count GGT --patterns {file}"));
        assert_eq!(found, ["GGT 1", "EcoRI 2", "none 0"]);
    }
    let piped = sandbox.run_with_input(["find", "-c", "-p", "-"], "CAGG\n");
    assert_eq!(piped.ok(), "#pattern\tcount\nCAGG\t4\n");
}

#[test]
fn find_keeps_case_if_the_index_did_and_warns_of_ambiguity_codes() {
    let sandbox = Sandbox::indexed(SMALL);
    let outcome = sandbox.run(["find", "--count", "GANTC", "NNNNN"]);
    assert_eq!(outcome.stderr.matches("warning").count(), 1, "{outcome:?}");
    assert!(outcome.ok().ends_with("GANTC\t0\nNNNNN\t2\n"));

    sandbox.run(["build", "--keep-case", "genome.fa"]).ok();
    let found = rows(&sandbox, "find --count --strand reverse cagg CAGG");
    assert_eq!(found, ["cagg 2", "CAGG 0"]);
}

#[test]
fn wrong_calls_and_wrong_texts_are_refused() {
    let sandbox = Sandbox::indexed(">protein\nMKVLEEWLLPQRSMKVL\n");
    let run = |command: &str| sandbox.run(command.split(' '));
    run("find").fails(2, &["PATTERN"]);
    run("find ").fails(2, &["empty"]);
    run("find --top 0 MK").fails(2, &["--top"]);
    run("tandems -l 0").fails(2, &["--min-length"]);
    run("tandems -l 4 --min-copies 1").fails(2, &["--min-copies"]);
    run("tandems -l 4 --min-period 3 --max-period 2").fails(2, &["below"]);
    run("palindromes -l 4 --max-gap 10001").fails(2, &["10000"]);
    run("find --patterns missing.txt").fails(1, &["missing.txt"]);
    run("find --strand both MK").fails(1, &["not DNA"]);
    run("palindromes -l 2").fails(1, &["not DNA"]);
    assert_eq!(
        rows(&sandbox, "tandems -l 2"),
        ["protein 4 6 1", "protein 7 9 1"]
    );
}

#[test]
fn query_extends_with_mismatches_backwards_and_over_bases() {
    let sandbox = Sandbox::indexed(">a\nGATTACANNGG\n>b\nGATCACANNGT\n");
    sandbox
        .run(["build", "--compact", "genome.fa", "-o", "compact"])
        .ok();
    for (arguments, expected) in [
        ("a:0 b:0", "3\n"),
        ("a:0 b:0 --mismatches 1", "10\n"),
        ("a:0 b:0 --mismatches 9", "11\n"),
        ("a:0 b:0 --mismatches 1 --acgt-only", "7\n"),
        ("a:9 b:9 --backward", "6\n"),
        ("a:9 b:9 --backward --mismatches 1", "10\n"),
        ("a:9 b:9 --backward --acgt-only", "1\n"),
    ] {
        for index in ["genome.fa.lce", "compact"] {
            let outcome = sandbox.run(format!("query -x {index} {arguments}").split(' '));
            assert_eq!(outcome.ok(), expected, "{index} {arguments}");
        }
    }
    let pairs = sandbox.run_with_input(["query", "--backward", "--pairs", "-"], "2 14\n3 15\n");
    assert_eq!(pairs.ok(), "3\n0\n");

    for command in ["find GAT", "tandems -l 2", "palindromes -l 2", "unique"] {
        let outcome = sandbox.run(format!("{command} -x compact").split(' '));
        outcome.fails(1, &["needs a full index"]);
    }
}

#[test]
fn tandems_palindromes_and_unique_print_their_columns() {
    let sandbox = Sandbox::indexed(SMALL);
    assert_eq!(rows(&sandbox, "tandems -l 6"), ["b 0 10 5", "c 0 12 4"]);
    assert_eq!(rows(&sandbox, "tandems -l 6 --min-copies 3"), ["c 0 12 4"]);
    let with_gaps = rows(&sandbox, "tandems -l 6 --max-period 1 --all-letters");
    assert_eq!(with_gaps, ["a 9 15 1"]);
    assert_eq!(
        rows(&sandbox, "palindromes -l 3"),
        ["a 0 6 3 0 0", "a 15 21 3 0 0"]
    );
    let hairpins = rows(&sandbox, "palindromes -l 6 --max-gap 9");
    assert_eq!(hairpins, ["a 0 21 6 9 0"]);

    let sandbox = Sandbox::indexed(">a\nACGNT\n>b\nACT\n");
    assert_eq!(
        rows(&sandbox, "unique"),
        ["a 0 1 3", "a 1 2 2", "a 2 3 1", "b 0 1 3", "b 1 2 2"]
    );
    assert_eq!(rows(&sandbox, "unique --all-letters")[2], "a 2 4 1");
}

#[test]
fn planted_repeats_longer_than_a_chunk_are_found_on_any_number_of_threads() {
    let (unit, arm) = (random_dna(1, 150_000), random_dna(2, 90_000));
    let other_arm = String::from_utf8(reverse_complement(arm.as_bytes())).unwrap();
    let sandbox = Sandbox::indexed(format!(">t\nN{unit}{unit}N\n>p\n{arm}AAAAA{other_arm}\n"));
    assert_eq!(rows(&sandbox, "tandems -l 100"), ["t 1 300001 150000"]);
    assert_eq!(
        rows(&sandbox, "palindromes -l 30 -g 9"),
        ["p 0 180005 90000 5 0"]
    );
    for command in [
        "tandems -l 8",
        "palindromes -l 7 -g 9 -k 1",
        "find -k 1 GATTACA ACGTAC",
    ] {
        let on = |threads| rows(&sandbox, &format!("{command} --threads {threads}"));
        assert_eq!(on(1), on(3));
    }
}

#[test]
fn periodic_texts_give_their_known_rows() {
    let sandbox = Sandbox::indexed(format!(">r\n{}\n", "AT".repeat(500_000)));
    assert_eq!(rows(&sandbox, "tandems -l 2"), ["r 0 1000000 2"]);
    assert_eq!(rows(&sandbox, "unique"), ["r 0 1 999999", "r 1 2 999998"]);
    let longest = rows(&sandbox, "palindromes -l 500000 --mismatches 1");
    assert_eq!(longest, ["r 0 1000000 500000 0 0"]);
    sandbox.write(
        "long.fa",
        format!(">long\n{0}CT{0}\n", "AT".repeat(100_000)),
    );
    assert_eq!(rows(&sandbox, "find -c -k 2 -p long.fa"), ["long 300000"]);
}

#[test]
fn find_equals_seqkit_locate() {
    if !has_peer("seqkit") {
        return;
    }
    let mut genome = project_file("datasets/genome.fa");
    genome.extend(format!(">random\n{}\n", random_dna(3, 20_000)).bytes());
    let sandbox = Sandbox::indexed(genome);
    sandbox.write(
        "sites.fa",
        ">EcoRI\nGAATTC\n>chi\nGCTGGTGG\n>27F\nAGAGTTTGATCCTGGCTCAG\n>polyA\nAAAAAAAAAA\n",
    );
    for k in 0..=3 {
        let places = |command: String| {
            let script = format!("{command} | grep -v '^#' | cut -f 1-4,6 | sort");
            sandbox.shell(&script).ok()
        };
        let ours = places(format!("lce-index find --strand both -k {k} -p sites.fa"));
        assert!(ours.lines().count() > 10);
        assert!(ours == places(format!("seqkit locate --bed -m {k} -f sites.fa genome.fa")));
    }
}

#[test]
fn bedtools_reads_every_table() {
    if !has_peer("bedtools") {
        return;
    }
    let sandbox = Sandbox::indexed(project_file("datasets/genome.fa"));
    let letters = "lce-index find --strand both GCTGGTGG \
        | bedtools getfasta -fi genome.fa -bed - -s -tab | cut -f 2 | sort -u";
    assert_eq!(sandbox.shell(letters).ok(), "GCTGGTGG\n");
    // `merge` refuses rows that are not sorted.
    for command in [
        "tandems -l 10",
        "unique",
        "palindromes -l 6 | bedtools sort",
    ] {
        let merged = sandbox.shell(&format!("lce-index {command} | bedtools merge"));
        assert!(!merged.ok().is_empty());
    }
}
