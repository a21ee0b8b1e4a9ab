//! Compact and bounded builds.

use std::process::Stdio;
use std::thread;
use std::time::Duration;

use crate::sandbox::{BINARY, Sandbox, has_peer, random_dna};

/// Two records of `len` letters that share all but their ends, with a run of N in the middle.
fn genome(len: usize) -> String {
    let shared = [
        random_dna(1, len / 2 - 100),
        "N".repeat(199),
        random_dna(2, len / 2 - 100),
    ]
    .concat();
    format!(">a\n{shared}A\n>b\n{shared}C\n")
}

#[test]
fn a_compact_index_serves_query_info_verify_and_extract_as_a_full_one_does() {
    let sandbox = Sandbox::indexed(genome(10_000));
    sandbox
        .run(["build", "genome.fa", "--compact", "-o", "small"])
        .ok();
    sandbox.write("pairs", "a:0 b:0\na:4900 a:4901\na:7 a:7\nb:17 a:4000\n");
    let both = |command: &str| {
        let run = |index| sandbox.run(command.split(' ').chain(["-x", index])).ok();
        assert_eq!(run("small"), run("genome.fa.lce"), "{command}");
        run("small")
    };
    assert!(both("query --pairs pairs").starts_with("9999\n"));
    both("query a:0 b:0 --mismatches 1");
    both("query a:9000 b:9000 --backward");
    both("query a:0 b:0 --acgt-only");
    both("extract a:4890-5120 b");
    sandbox.run(["verify", "-x", "small"]).ok();
    assert!(
        sandbox
            .run(["info", "-x", "small"])
            .ok()
            .contains("#kind\tcompact\n")
    );
}

#[test]
fn what_needs_the_arrays_shows_the_command_to_rebuild() {
    let sandbox = Sandbox::new();
    sandbox.write("genome.fa", genome(1000));
    sandbox.run(["build", "genome.fa", "--compact"]).ok();
    for command in ["dump sa", "find ACGT", "repeats -l 20"] {
        let parts = ["needs a full index", "lce-index build ", "genome.fa -o "];
        sandbox.run(command.split(' ')).fails(1, &parts);
    }
}

#[test]
fn a_bounded_build_writes_the_same_file_inside_the_budget_that_it_asks_for() {
    let sandbox = Sandbox::indexed(genome(2_000_000));
    let build = "build genome.fa -o bounded --tmp-dir . --memory".split(' ');
    let refusal = sandbox.run(build.clone().chain(["1M"]));
    let (_, advice) = refusal.stderr.split_once("give --memory ").unwrap();
    let budget = advice.split(' ').next().unwrap();
    assert_eq!(refusal.code, Some(1));

    let build = build.chain([budget]);
    if cfg!(target_os = "linux") && has_peer("time") {
        let timed = ["-f", "%M", "-o", "peak", BINARY].into_iter().chain(build);
        assert!(
            sandbox
                .program("time", timed)
                .output()
                .unwrap()
                .status
                .success()
        );
        let peak: u64 = String::from_utf8(sandbox.read("peak"))
            .unwrap()
            .trim()
            .parse()
            .unwrap();
        let megabytes: u64 = budget.strip_suffix('M').unwrap().parse().unwrap();
        assert!(peak <= megabytes << 10, "{peak} KiB in {budget}");
    } else {
        sandbox.run(build).ok();
    }
    assert!(sandbox.read("bounded") == sandbox.read("genome.fa.lce"));
}

#[test]
#[cfg(target_os = "linux")]
fn with_little_memory_the_build_goes_by_buckets_and_says_so() {
    let sandbox = Sandbox::new();
    sandbox.write("genome.fa", genome(8_000_000));
    // Without this each thread would set aside 64 MiB of the address space.
    let built =
        sandbox.shell("ulimit -v 200000; MALLOC_ARENA_MAX=1 lce-index build genome.fa -t 2");
    assert!(built.stderr.contains("bucket by bucket"), "{built:?}");
    built.ok();
    sandbox.run(["verify"]).ok();
    assert_eq!(sandbox.run(["query", "a:5", "b:5"]).ok(), "7999994\n");
}

#[test]
#[cfg(target_os = "linux")]
fn an_index_too_large_to_map_is_still_built_and_reported() {
    let sandbox = Sandbox::new();
    sandbox.write("genome.fa", genome(8_000_000));
    let script = "ulimit -v 160000; MALLOC_ARENA_MAX=1 lce-index build genome.fa -t 2 --json";
    let built = sandbox.shell(script);
    assert!(built.stderr.contains("cannot map it"), "{built:?}");
    let summary: serde_json::Value = serde_json::from_str(&built.ok()).unwrap();
    let size = sandbox.path("genome.fa.lce").metadata().unwrap().len();
    assert_eq!(summary["bytes"], size);
    sandbox.run(["verify"]).ok();
}

#[test]
fn the_next_build_removes_what_a_killed_one_left() {
    let sandbox = Sandbox::new();
    sandbox.write("genome.fa", genome(2_000_000));
    sandbox.write("tiny.fa", genome(1000));
    let mut build = sandbox.command(["build", "genome.fa", "--memory", "40M"]);
    let mut child = build.stderr(Stdio::null()).spawn().unwrap();
    while sandbox.files().len() < 3 {
        assert!(
            child.try_wait().unwrap().is_none(),
            "the build ended unseen"
        );
        thread::sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    sandbox.run(["build", "tiny.fa"]).ok();
    assert_eq!(sandbox.files(), ["genome.fa", "tiny.fa", "tiny.fa.lce"]);
}

#[test]
fn sizes_are_read_in_every_usual_form() {
    let sandbox = Sandbox::new();
    sandbox.write("genome.fa", genome(1000));
    let build = |size| sandbox.run(["build", "genome.fa", "--memory", size]);
    for size in [
        "2M", "2m", "2MiB", "2 MiB", "2048K", "2097152", "2097152B", "2.1MB",
    ] {
        build(size).fails(1, &["2.0 MiB is available"]);
    }
    for size in ["", "0", "G", "8X", "8GG", "1e9", "nan", "8é"] {
        build(size).fails(2, &["such as 8G"]);
    }
    build("1.5g").ok();
    let no_directory = sandbox.run(["build", "genome.fa", "--tmp-dir", "absent"]);
    no_directory.fails(1, &["cannot write in absent"]);
}
