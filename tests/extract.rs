//! `extract` with BED files, strands and bare letters.

use crate::sandbox::{Outcome, Sandbox, has_peer, random_dna};

const GENOME: &str = ">a\nAACCGGTTNR\n>track\nGATTACA\n";

fn from_bed(sandbox: &Sandbox, flags: &str, bed: &str) -> Outcome {
    sandbox.run_with_input(format!("extract --bed -{flags}").split(' '), bed)
}

#[test]
fn bed_rows_are_read_on_their_strands_from_every_kind() {
    let bed =
        "#h\ntrack name=x\n\na\t0\t3\tx y\t0\t-\r\ntrack 1 4\na\t7\t10\t.\t.\t+\na\t2\t2\t1\t2\t3";
    let sandbox = Sandbox::indexed(GENOME);
    for kind in ["full", "fm", "compact"] {
        sandbox.run(["build", "genome.fa", "--kind", kind]).ok();
        assert_eq!(
            from_bed(&sandbox, "", bed).ok(),
            ">a:0-3(-)\nGTT\n>track:1-4\nATT\n>a:7-10(+)\nTNR\n>a:2-2\n"
        );
        let turned = from_bed(&sandbox, " --raw --strand reverse", bed);
        assert_eq!(turned.ok(), "AAC\nAAT\nYNA\n\n");
    }
    assert_eq!(
        from_bed(&sandbox, " --raw --one-based", "a 1 3").ok(),
        "AAC\n"
    );
}

#[test]
fn a_bad_row_is_named_after_the_good_ones_are_printed() {
    let sandbox = Sandbox::indexed(GENOME);
    for (row, cause) in [
        ("a\t1", "a record, a start and an end"),
        ("a\t1\t\tx", "a record, a start and an end"),
        ("b\t0\t1", "no record is called"),
        ("a\t0\t11", "out of range"),
        ("a\t3\t2", "ends before it starts"),
        ("a\t0\t1\tx\t0\t-1", "strand in column 6"),
    ] {
        let outcome = from_bed(&sandbox, " --raw", &format!("a\t0\t2\n{row}\na\t0\t1\n"));
        assert_eq!(outcome.stdout, "AA\n");
        outcome.fails(1, &["standard input, line 2", cause]);
    }
}

#[test]
fn bedtools_agrees() {
    if !has_peer("bedtools") {
        return;
    }
    let sandbox = Sandbox::indexed(format!(">a\n{}\n", random_dna(1, 600_000)));
    let mut random = fastrand::Rng::with_seed(1);
    let row = |k: usize| {
        let start = random.usize(..100_000);
        let end = start + 1 + (random.usize(..500_000) >> (k / 2));
        format!("a\t{start}\t{end}\t.\t0\t{}\n", ["+", "-"][k % 2])
    };
    sandbox.write("x.bed", (0..40).map(row).collect::<String>());
    let theirs = sandbox.shell("bedtools getfasta -s -fi genome.fa -bed x.bed | fold -w 60");
    assert!(sandbox.run(["extract", "--bed", "x.bed"]).ok() == theirs.ok());
}

#[test]
fn text_keeps_its_characters_and_comes_back_whole() {
    let text = "a café, 三 😀".repeat(20_000);
    let sandbox = Sandbox::new();
    sandbox.write("t", &text);
    sandbox.run(["build", "t", "--format", "raw"]).ok();
    let fasta = sandbox.run(["extract", "t"]).ok();
    assert!(fasta.lines().all(|line| line.len() <= 60));
    assert!(fasta.lines().skip(1).collect::<String>() == text);
    assert!(sandbox.run(["extract", "t", "--raw"]).ok() == text);
    assert_eq!(
        sandbox.run(["extract", "t:0-1", "t:2-7", "--raw"]).ok(),
        "a\ncafé"
    );
    assert_eq!(
        sandbox.run(["extract", "t:2-7", "--json"]).ok(),
        "{\"region\":\"t:2-7\",\"letters\":\"cafÃ©\",\"text\":\"café\"}\n"
    );
    let reversed = sandbox.run(["extract", "t", "--strand", "reverse"]);
    assert_eq!(reversed.stdout, "");
    reversed.fails(1, &["no reverse strand"]);
}
