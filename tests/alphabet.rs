//! DNA, RNA, protein and other text, and what a search says of the letters that it leaves out.

use crate::sandbox::{Sandbox, project_file};

const RNA: &str = "GGCAGCCGCGGUAAGACGGAGGGUGCAAGC";

/// The rows after the header, with spaces for tabs, and what went to standard error.
fn search(sandbox: &Sandbox, command: &str) -> (Vec<String>, String) {
    let outcome = sandbox.run(command.split(' '));
    let stderr = outcome.stderr.clone();
    let table = outcome.ok();
    let rows = table.lines().skip(1).map(|line| line.replace('\t', " "));
    (rows.collect(), stderr)
}

fn rows(sandbox: &Sandbox, command: &str) -> Vec<String> {
    search(sandbox, command).0
}

/// An index of contents that have no file name to say what they are.
fn piped(contents: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run_with_input(["build", "-"], contents).ok();
    sandbox
}

#[test]
fn info_shows_the_alphabet() {
    for (contents, alphabet) in [
        (">a\nGATTACA\n", "dna"),
        (">a\ngauuaca\n", "rna"),
        (">a\nMKVLAAGIVGLLLAQ\n", "protein"),
        ("bananana", "other"),
    ] {
        let info = piped(contents).run(["info"]).ok();
        assert!(info.contains(&format!("#alphabet\t{alphabet}\n")), "{info}");
    }
}

#[test]
fn u_is_a_base_in_every_search() {
    let sandbox = Sandbox::indexed(format!(">a\n{RNA}\n>b\n{RNA}\n"));
    assert_eq!(
        rows(&sandbox, "repeats --longest"),
        ["a 0 30 b 0 30 . 30 + +"]
    );
    assert_eq!(
        rows(&sandbox, "find -c GCCGCGGTAAGACGG"),
        ["GCCGCGGTAAGACGG 2"]
    );
    assert_eq!(
        rows(&sandbox, "find -c --strand reverse CUUACCG"),
        ["CUUACCG 2"]
    );
    assert_eq!(
        sandbox.run(["query", "--acgt-only", "0", "31"]).ok(),
        "30\n"
    );

    let sandbox = Sandbox::indexed(">h\nGGGACGCAGCGAAAGCUGCGUCCC\n>t\nCUGCUGCUGCUGA\n");
    assert_eq!(
        rows(&sandbox, "palindromes -l 8 --max-gap 4"),
        ["h 0 24 10 4 0"]
    );
    assert_eq!(rows(&sandbox, "tandems -l 12"), ["t 0 12 3"]);
    assert_eq!(
        rows(&sandbox, "unique"),
        rows(&sandbox, "unique --all-letters")
    );
}

#[test]
fn a_query_of_rna_matches_its_genes() {
    let sandbox = Sandbox::indexed(project_file("datasets/genome.fa"));
    let gene = sandbox.run(["extract", "ecoli:4700-6223"]).ok();
    sandbox.write("dna.fa", &gene);
    sandbox.write("rna.fa", gene.replace('T', "U"));
    let found = rows(&sandbox, "match rna.fa");
    assert_eq!(found, rows(&sandbox, "match dna.fa"));
    assert_eq!(
        found.iter().filter(|row| row.contains(" 1523 +")).count(),
        2
    );
}

#[test]
fn a_word_is_no_dna() {
    let sandbox = piped("bananana");
    let (found, stderr) = search(&sandbox, "tandems -l 2");
    assert_eq!((&found[..], &*stderr), (&["stdin 1 8 2".into()][..], ""));
}

#[test]
fn a_search_of_one_strand_says_so_unless_that_was_asked() {
    let sandbox = Sandbox::indexed(">a\nTTGATTACAGGGAATTC\n");
    sandbox.write("other.fa", ">q\nCCTGTAATCAA\n");
    for command in ["match other.fa -l 8", "repeats -l 8", "find TGTAATC"] {
        let (found, stderr) = search(&sandbox, &format!("{command} --quiet"));
        assert_eq!(stderr.matches("--strand both").count(), 1, "{command}");
        let asked = search(&sandbox, &format!("{command} --strand forward"));
        assert_eq!(asked, (found, String::new()));
    }
    assert_eq!(search(&sandbox, "find GAATTC GATTACA").1, "");
}

#[test]
fn letters_that_are_left_out_are_named_once() {
    let sandbox = Sandbox::indexed(">a\nGATTACARGATTACARNNCCGGT\n");
    for command in [
        "repeats -l 4 --strand both",
        "match genome.fa --strand both",
        "tandems -l 4",
        "plot -o a.svg",
    ] {
        let stderr = search(&sandbox, &format!("{command} --quiet")).1;
        assert!(stderr.contains("'R'"), "{command}: {stderr}");
        assert_eq!(stderr.matches("--all-letters").count(), 1, "{command}");
        assert_eq!(
            search(&sandbox, &format!("{command} -q --all-letters")).1,
            ""
        );
    }
    let stderr = search(&sandbox, "find --strand both GATTM GATTA CARG").1;
    assert!(stderr.contains("2 patterns, such as GATTM,"), "{stderr}");
}

#[test]
fn a_text_with_both_t_and_u_is_searched_as_written_and_says_so() {
    let sandbox = Sandbox::indexed(">dna\nGATTACATT\n>rna\nGAUUACA\n");
    let (found, stderr) = search(&sandbox, "find --strand forward --records GATT GAUU");
    assert_eq!(found, ["GATT dna", "GAUU rna"]);
    assert!(stderr.contains("both T and U"), "{stderr}");
}
