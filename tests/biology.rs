//! Degenerate patterns, PAMs, edits, circles and mappability: alone, and against seqkit, bowtie,
//! edlib and jellyfish on the *E. coli* of `datasets/genome.fa`.

use std::collections::HashMap;
use std::fmt::Write;

use text_search::dna::reverse_complement;

use crate::sandbox::{Sandbox, has_peer, project_file, random_dna};

const SMALL: &str = ">a\nTTCAGGTTGATCANGGAACCGAA\n>b\nGGATTACAGGTTTCGATTCAT\n";

/// The rows after the header, with spaces for tabs. A full and an fm index must agree on them.
fn rows(genome: &str, command: &str) -> Vec<String> {
    let sandbox = Sandbox::indexed(genome);
    sandbox
        .shell("lce-index build genome.fa --kind fm -o fm")
        .ok();
    let table = sandbox.shell(&format!("lce-index {command}")).ok();
    assert_eq!(
        sandbox.shell(&format!("lce-index {command} -x fm")).ok(),
        table
    );
    let lines = table.lines().filter(|line| !line.starts_with('#'));
    lines.map(|line| line.replace('\t', " ")).collect()
}

/// The example genome, indexed, and its letters.
fn e_coli() -> (Sandbox, String) {
    let file = String::from_utf8(project_file("datasets/genome.fa")).unwrap();
    (Sandbox::indexed(&file), file.lines().skip(1).collect())
}

fn turned(letters: &str) -> String {
    String::from_utf8(reverse_complement(letters.as_bytes())).unwrap()
}

/// The value at each position of a bedGraph of one record.
fn track(sandbox: &Sandbox, command: &str) -> Vec<f64> {
    let mut values = Vec::new();
    for row in sandbox.shell(command).ok().lines().skip(1) {
        let cells: Vec<_> = row.split('\t').collect();
        values.resize(cells[1].parse().unwrap(), 0.0);
        values.resize(cells[2].parse().unwrap(), cells[3].parse().unwrap());
    }
    values
}

#[test]
fn find_takes_codes_pams_edits_and_circles() {
    let find = |flags| rows(SMALL, &format!("find --strand both {flags}"));
    assert_eq!(
        find("--iupac GATYM"),
        [
            "a 7 12 GATYM 0 -",
            "a 8 13 GATYM 0 +",
            "b 1 6 GATYM 0 +",
            "b 14 19 GATYM 0 +"
        ]
    );
    // N in the text is no base, in a site or in its PAM.
    assert_eq!(find("--iupac -c TCANGG"), ["TCANGG 0"]);
    assert_eq!(find("--pam NGG -c GATCA"), ["GATCA 0"]);
    assert_eq!(find("--pam ngg GATTAC"), ["b 1 7 GATTAC 0 +"]);
    assert_eq!(find("--pam-before TTTV GATT"), ["b 14 18 GATT 0 +"]);
    assert_eq!(find("--edits 1 GATTTACAGG"), ["b 1 10 GATTTACAGG 1 +"]);
    assert_eq!(find("--circular CGAATTCA"), ["a 19 27 CGAATTCA 0 +"]);
    assert_eq!(
        find("--circular --edits 1 --iupac --pam GG CGRATCA"),
        ["a 19 27 CGRATCA 1 +"]
    );
}

#[test]
fn query_and_distance_work_on_every_kind_of_index() {
    let (sandbox, _) = e_coli();
    for kind in ["full", "fm", "compact"] {
        sandbox
            .shell(&format!("lce-index build genome.fa --kind {kind}"))
            .ok();
        let run = |command: &str| sandbox.run(command.split(' ')).ok();
        let operons = "distance ecoli:4682-9779 ecoli:46170-51182";
        assert_eq!(run(operons), "99\n");
        assert_eq!(run(&format!("{operons} --max 98")), ">98\n");
        assert_eq!(
            run(&format!("{operons} --max 98 --json")),
            "{\"distance\":null}\n"
        );
        assert_eq!(
            run("query --strand reverse 1361 1366 --json"),
            run("query --strand reverse --backward 1366 1361 --json")
        );
        assert!(
            run("query --edits 1 --show 6641 48043")
                .starts_with(&run("query --edits 1 6641 48043"))
        );
    }
}

#[test]
fn show_marks_the_match_and_says_why_it_stopped() {
    let show = |flags| {
        rows(
            ">a\nCCGATTACAGT\n>b\nGATACANT\n>c\nATGTAATCT\n",
            &format!("query --show {flags}"),
        )
    };
    assert_eq!(
        show("a:2 b:0 --edits 1 --acgt-only"),
        [
            "7",
            "a:2          CC[GATTACA]GT",
            "                ||| |||",
            "b:0            [GAT-ACA]NT",
            "Stopped because N at b:6 is not a base.",
        ]
    );
    assert_eq!(
        show("a:3 c:8 --strand reverse --one-based"),
        [
            "7",
            "a:3                             CC[GATTACA]GT",
            "                                   |||||||",
            "c:8 reverse complement           A[GATTACA]T",
            "Stopped because G at a:10 differs from T at c:1.",
        ]
    );
}

#[test]
fn tracks_count_both_strands() {
    let genome = ">a\nAAACNAAC\n>b\nGTTT\n";
    let expected = [
        "a 0 1 0.5",
        "a 1 2 0.333333",
        "a 5 6 0.333333",
        "b 0 1 0.333333",
        "b 1 2 0.5",
    ];
    assert_eq!(rows(genome, "mappability -l 3"), expected);
    assert_eq!(
        rows(">a\nAACTTG\n", "unique --strand both"),
        ["a 0 1 3", "a 1 3 2", "a 3 4 3", "a 4 5 2"]
    );
}

#[test]
fn requests_that_cannot_be_met_are_refused() {
    let sandbox = Sandbox::indexed(format!(">a\n{}\n", random_dna(1, 400_000)));
    for (command, code, message) in [
        ("find --edits 4 ACGT", 1, "would match everywhere"),
        ("find --edits 1 -k 1 ACGT", 2, "--mismatches"),
        ("find --pam NXG ACGT", 1, "'X'"),
        ("query --edits 1000000 0 1", 1, "at most 10000"),
        ("query --strand both 0 1", 2, "forward, reverse"),
        ("unique --strand reverse", 2, "forward, both"),
        ("mappability -l 20 -k 12", 1, "allow fewer"),
        ("distance a a:0-500000", 1, "0 to 399999"),
    ] {
        sandbox.run(command.split(' ')).fails(code, &[message]);
    }
    let advice = sandbox.run(["find", "ACGTACGTM"]).stderr;
    assert!(advice.contains("--iupac"), "{advice}");
}

#[test]
fn degenerate_and_circular_sites_equal_seqkit_locate() {
    if !has_peer("seqkit") {
        return;
    }
    let (sandbox, genome) = e_coli();
    let origin = format!("{}NN{}", &genome[genome.len() - 4..], &genome[2..9]);
    let patterns = [
        "AGAGTTTGATCMTGGCTCAG",
        "GCCNNNNNGGC",
        "RGATCY",
        "BDHVSWKMGATC",
        &origin,
    ];
    sandbox.write(
        "sites.fa",
        patterns.map(|it| format!(">{it}\n{it}\n")).concat(),
    );
    for flag in ["", "--circular"] {
        let places = |command: &str| {
            let script = format!("{command} {flag} | grep -v '^#' | cut -f 1-4,6 | sort");
            sandbox.shell(&script).ok()
        };
        let ours = places("lce-index find --strand both --iupac -p sites.fa");
        assert_eq!(ours.contains(&origin), !flag.is_empty());
        assert_eq!(ours, places("seqkit locate --bed -d -f sites.fa genome.fa"));
    }
}

#[test]
fn off_targets_and_mappability_equal_bowtie() {
    if !has_peer("bowtie") {
        return;
    }
    let (sandbox, genome) = e_coli();
    sandbox.shell("bowtie-build -q genome.fa genome").ok();
    // The read's number, its strand and its start.
    let bowtie = |mismatches: usize, len: usize, step: usize| -> Vec<(usize, String, usize)> {
        let starts = (0..=genome.len() - len).step_by(step).enumerate();
        let reads = starts.map(|(k, start)| format!(">{k}\n{}\n", &genome[start..start + len]));
        sandbox.write("reads.fa", String::from_iter(reads));
        let script = format!("bowtie --quiet -a -v {mismatches} -f -x genome reads.fa");
        let row = |row: &str| {
            let cells: Vec<_> = row.split('\t').collect();
            (
                cells[0].parse().unwrap(),
                cells[1].to_owned(),
                cells[3].parse().unwrap(),
            )
        };
        sandbox.shell(&script).ok().lines().map(row).collect()
    };

    let mut sites = bowtie(3, 14, 500);
    sites.retain(|(_, strand, start)| match strand.as_str() {
        "+" => genome.get(start + 15..start + 17) == Some("GG"),
        _ => *start >= 3 && &genome[start - 3..start - 1] == "CC",
    });
    sites.sort_by_key(|(read, strand, start)| (*read, *start, strand.clone()));
    assert!(sites.len() > 20);
    let expected = sites
        .iter()
        .map(|(read, strand, start)| format!("{start}\t{read}\t{strand}\n"));
    let ours = "lce-index find --strand both -k 3 --pam NGG -p reads.fa | sed 1d | cut -f 2,4,6";
    assert_eq!(sandbox.shell(ours).ok(), String::from_iter(expected));

    let mut counts = vec![0.0; genome.len() - 29];
    bowtie(2, 30, 1).iter().for_each(|it| counts[it.0] += 1.0);
    let values = track(&sandbox, "lce-index mappability -l 30 -k 2");
    assert!(values.iter().map(|it| it.recip().round()).eq(counts));
}

#[test]
fn mappability_and_uniqueness_equal_jellyfish() {
    if !has_peer("jellyfish") {
        return;
    }
    let (sandbox, genome) = e_coli();
    sandbox.write(
        "both.fa",
        format!(">f\n{genome}\n>r\n{}\n", turned(&genome)),
    );
    let unique = track(&sandbox, "lce-index unique --strand both");
    for len in [10, 36] {
        let script =
            format!("jellyfish count -m {len} -s 1M both.fa && jellyfish dump -c mer_counts.jf");
        let dump = sandbox.shell(&script).ok();
        let counts: HashMap<_, _> = dump.lines().filter_map(|it| it.split_once(' ')).collect();
        let values = track(&sandbox, &format!("lce-index mappability -l {len}"));
        assert_eq!(values.len(), genome.len() - len + 1);
        for (start, value) in values.into_iter().enumerate() {
            let count = counts[&genome[start..start + len]];
            assert_eq!(value.recip().round().to_string(), count, "{start}");
            let is_unique = unique
                .get(start)
                .is_some_and(|&it| 0.0 < it && it <= len as f64);
            assert_eq!(is_unique, count == "1", "{start}");
        }
    }
}

/// Asserts what the file `claims` says of the file `letters`.
const EDLIB: &str = r#"
import edlib
text = open("letters").read()
def distance(a, b, mode):
    return edlib.align(a, b, mode)["editDistance"]
for line in open("claims"):
    match line.split():
        case ["distance", *numbers]:
            a, b, c, d, found = map(int, numbers)
            assert distance(text[a:b], text[c:d], "NW") == found, line
        case ["query", *numbers]:
            i, j, edits, found = map(int, numbers)
            within, beyond = (distance(text[i : i + n], text[j:], "SHW") for n in (found, found + 1))
            assert within <= edits < beyond, line
        case ["find", pattern, *numbers]:
            rows = list(zip(*[map(int, numbers)] * 3))
            assert all(distance(pattern, text[a:b], "NW") == found for a, b, found in rows), line
            best = edlib.align(pattern, text, "HW")
            ends = {end + 1 for _, end in best["locations"]}
            least = {end for _, end, found in rows if found == best["editDistance"]}
            assert least == {end for end in ends if end + 1 not in ends}, line
"#;

#[test]
fn edits_equal_edlib() {
    let (sandbox, genome) = e_coli();
    if !has_peer("python3") || sandbox.shell("python3 -c 'import edlib'").code != Some(0) {
        assert!(
            std::env::var_os("LCE_REQUIRE_PEERS").is_none(),
            "edlib is not installed"
        );
        return eprintln!("skipped: edlib is not installed");
    }
    let (mut rng, mut claims) = (fastrand::Rng::with_seed(1), String::new());
    for _ in 0..12 {
        // The two ribosomal operons, and what lies around them.
        let (i, len) = (rng.usize(4000..9000), rng.usize(30..4000));
        let (j, edits) = (i + rng.usize(41_400..41_490), rng.usize(1..200));
        let (i_end, j_end) = (i + len, j + len + rng.usize(..50));
        let ours = |command: String| sandbox.shell(&format!("lce-index {command}")).ok();
        let found = ours(format!("distance ecoli:{i}-{i_end} ecoli:{j}-{j_end}"));
        write!(claims, "distance {i} {i_end} {j} {j_end} {found}").unwrap();
        let found = ours(format!("query --edits {edits} {i} {j}"));
        write!(claims, "query {i} {j} {edits} {found}").unwrap();

        let mut pattern = genome[i..i + 20 + len / 20].to_owned();
        let edits = pattern.len() / 8;
        for _ in 0..edits {
            let at = rng.usize(..pattern.len());
            pattern.replace_range(at..at + rng.usize(..2), &"G".repeat(rng.usize(..2)));
        }
        let found = ours(format!(
            "find --edits {edits} {pattern} | sed 1d | cut -f 2,3,5 | xargs"
        ));
        write!(claims, "find {pattern} {found}").unwrap();
    }
    sandbox.write("letters", genome);
    sandbox.write("claims", claims);
    sandbox.write("check.py", EDLIB);
    sandbox.shell("python3 check.py").ok();
}
