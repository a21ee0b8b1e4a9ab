//! Every command on a damaged index. It may answer wrongly or fail, and nothing worse.

use crate::sandbox::Sandbox;

const GENOME: &str = ">a\nGATTACAGATTACATGTAATCNN\n>b\nACACACACGATTACA\n";

const CALLS: [&str; 16] = [
    "query a:0 b:8",
    "query 3 3 --json",
    "query --pairs pairs.tsv",
    "query --pairs pairs.tsv --mismatches 2 --backward --acgt-only",
    "info",
    "dump lcp",
    "dump sa --one-based",
    "extract a b:1-5",
    "find TTA GATTACA --strand both --mismatches 1",
    "find A --top 2",
    "repeats -l 3 --strand both",
    "match genome.fa -l 3 --strand both --format paf",
    "tandems -l 4",
    "palindromes -l 3 --max-gap 2",
    "unique",
    "plot -l 4 -o plot.svg",
];

/// Calls are spread over the bytes, so that each meets every section. With `LCE_EXHAUSTIVE` set,
/// every call meets every byte, which takes minutes.
fn survives_damage(build: &[&str]) {
    let sandbox = Sandbox::new();
    sandbox.write("genome.fa", GENOME);
    sandbox.write("pairs.tsv", "0 7\n7 32\n24 26\n5 5\n");
    sandbox.run_with_input(build, GENOME).ok();
    let sound = sandbox.read("stdin.lce");
    let is_exhaustive = std::env::var_os("LCE_EXHAUSTIVE").is_some();

    for at in 0..sound.len() {
        let mut damaged = sound.clone();
        damaged[at] ^= [0xff, 0x01, 0x10][at % 3];
        sandbox.write("stdin.lce", damaged);
        let verify = sandbox.run(["verify"]);
        let is_read = verify.stderr.contains("section");
        verify.fails(1, &["stdin.lce"]);

        let calls = CALLS.iter().enumerate();
        for (_, call) in calls.filter(|(k, _)| is_read && (is_exhaustive || (at / 4 + k) % 5 == 0))
        {
            let outcome = sandbox.run(call.split(' '));
            assert!(
                matches!(outcome.code, Some(0 | 1)),
                "byte {at}, {call}: {outcome:?}"
            );
        }
    }
    for (len, call) in (1..sound.len()).step_by(13).zip(CALLS.iter().cycle()) {
        sandbox.write("stdin.lce", &sound[..len]);
        sandbox
            .run(call.split(' '))
            .fails(1, &["stdin.lce", "truncated"]);
    }
}

#[test]
fn a_full_index() {
    survives_damage(&["build", "-"]);
}

#[test]
fn a_compact_index() {
    survives_damage(&["build", "-", "--compact"]);
}

#[test]
fn another_file_or_a_newer_format_is_named_as_such() {
    let sandbox = Sandbox::indexed(GENOME);
    let mut newer = sandbox.read("genome.fa.lce");
    newer[8] = 9;
    sandbox.write("newer.lce", newer);
    sandbox.write("other.lce", GENOME);
    sandbox
        .run(["info", "-x", "newer.lce"])
        .fails(1, &["newer.lce", "format version 9", "upgrade"]);
    sandbox
        .run(["info", "-x", "other.lce"])
        .fails(1, &["other.lce", "not an index"]);
}
