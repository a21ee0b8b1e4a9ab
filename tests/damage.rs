//! Every command on a damaged index. It may answer wrongly or fail, and nothing worse.

use text_index::TextIndex;

use crate::sandbox::Sandbox;

const GENOME: &str = ">a\nGATTACAGATTACATGTAATCNN\n>b\nACACACACGATTACA\n";

const CALLS: [&str; 25] = [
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
    "query a:0 b:8 --edits 2 --show",
    "distance a b",
    "find GATWACA --iupac --edits 1 --pam N --circular --strand both",
    "unique --strand both",
    "mappability -l 5 -k 1",
    "cover -l 4 --strand both",
    "kmers -l 3 --top 2",
    "dump lz77",
    "dump bwt",
];

/// Damages each byte in turn, and gives the calls that the index serves while it is sound.
///
/// Calls are spread over the bytes, so that each meets every section. With `LCE_EXHAUSTIVE` set,
/// every call meets every byte, which takes minutes.
fn survives_damage(build: &[&str]) -> Vec<&'static str> {
    let sandbox = Sandbox::new();
    sandbox.write("genome.fa", GENOME);
    sandbox.write("pairs.tsv", "0 7\n7 32\n24 26\n5 5\n");
    sandbox.run_with_input(build, GENOME).ok();
    let sound = sandbox.read("stdin.lce");
    let is_exhaustive = std::env::var_os("LCE_EXHAUSTIVE").is_some();

    let run = |call: &str| sandbox.run(call.split(' '));
    let served: Vec<_> = CALLS
        .into_iter()
        .filter(|call| run(call).code == Some(0))
        .collect();
    let answers: Vec<_> = served.iter().map(|call| run(call).ok()).collect();
    let (mut met, mut is_ever_wrong) = (vec![0; served.len()], false);

    for at in 0..sound.len() {
        let mut damaged = sound.clone();
        damaged[at] ^= [0xff, 0x01, 0x10][at % 3];
        sandbox.write("stdin.lce", damaged);
        run("verify").fails(1, &["stdin.lce"]);
        // Damage that `open` refuses reaches no command.
        if TextIndex::open(sandbox.path("stdin.lce")).is_err() {
            continue;
        }
        for (k, call) in served.iter().enumerate() {
            if is_exhaustive || (at / 4 + k) % 5 == 0 {
                let outcome = run(call);
                assert!(
                    matches!(outcome.code, Some(0 | 1)),
                    "byte {at}, {call}: {outcome:?}"
                );
                // Commands that sort again verify the file first.
                let has_answered = outcome.code == Some(0);
                met[k] += usize::from(has_answered || outcome.stderr.contains("checksum"));
                is_ever_wrong |= has_answered && outcome.stdout != answers[k];
            }
        }
    }
    // A test in which no command reads the damage would pass whatever the commands do.
    assert!(is_ever_wrong, "no damage reached an answer");
    for (call, met) in served.iter().zip(met) {
        assert!(met >= 20, "{call} read only {met} damaged indexes");
    }

    for (len, call) in (1..sound.len()).step_by(13).zip(CALLS.iter().cycle()) {
        sandbox.write("stdin.lce", &sound[..len]);
        run(call).fails(1, &["stdin.lce", "truncated"]);
    }
    served
}

#[test]
fn a_full_index() {
    assert_eq!(survives_damage(&["build", "-"]), CALLS);
}

#[test]
fn an_fm_index() {
    assert_eq!(survives_damage(&["build", "-", "--kind", "fm"]), CALLS);
}

#[test]
fn a_compact_index() {
    let served = survives_damage(&["build", "-", "--compact"]);
    for call in CALLS {
        let needs_no_arrays = ["query", "info", "extract"]
            .iter()
            .any(|name| call.starts_with(name));
        assert!(!needs_no_arrays || served.contains(&call), "{call}");
    }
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
