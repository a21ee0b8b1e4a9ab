//! Builds that are killed, starved or raced, and output that goes nowhere. The old index must
//! survive whole, and nothing else may be left behind.
#![cfg(target_os = "linux")]

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use libc::{SIGCONT, SIGHUP, SIGINT, SIGSTOP, SIGTERM, SIGUSR1, SIGXCPU};

use crate::sandbox::{BINARY, Sandbox, has_peer, random_dna};

const OLD: &str = ">old\nACGTACGT\n";
const NEW_LEN: usize = 600_000;
const FILES: [&str; 3] = ["genome.fa", "genome.fa.lce", "new.fa"];
const REBUILD: &str = "build new.fa -o genome.fa.lce";

/// An index of `OLD`, and a larger genome to replace it with.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::indexed(OLD);
    sandbox.write("new.fa", format!(">new\n{}\n", random_dna(1, NEW_LEN)));
    sandbox
}

/// Every signal has its default effect, whatever the tests themselves inherited.
fn start(sandbox: &Sandbox, call: &str) -> Child {
    start_with("--default-signal", sandbox, call)
}

/// `signals` is a flag of `env`.
fn start_with(signals: &str, sandbox: &Sandbox, call: &str) -> Child {
    let mut command = sandbox.program("env", [signals, BINARY]);
    command
        .args(call.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap()
}

/// The length of the indexed genome, which tells the old index from the new, once verified.
fn verified_len(sandbox: &Sandbox) -> usize {
    sandbox.run(["verify"]).ok();
    sandbox
        .run(["query", "0", "0"])
        .ok()
        .trim()
        .parse()
        .unwrap()
}

fn signal(child: &Child, signal: i32) {
    let pid = rustix::process::Pid::from_child(child);
    rustix::process::kill_process(
        pid,
        rustix::process::Signal::from_named_raw(signal).unwrap(),
    )
    .unwrap();
}

/// Starts a rebuild and stops it while it has its temporary file open for the work itself.
fn rebuild_stopped_midway(sandbox: &Sandbox) -> Child {
    stopped_midway(sandbox, || start(sandbox, REBUILD))
}

fn stopped_midway(sandbox: &Sandbox, start: impl Fn() -> Child) -> Child {
    let is_writing = || {
        let partial = sandbox
            .files()
            .into_iter()
            .find(|name| name.starts_with(".lce-partial-"));
        partial
            .is_some_and(|name| fs::metadata(sandbox.path(name)).is_ok_and(|file| file.len() > 0))
    };
    for _ in 0..100 {
        sandbox.run(["build", "genome.fa"]).ok();
        let mut child = start();
        while child.try_wait().unwrap().is_none() {
            if is_writing() {
                signal(&child, SIGSTOP);
                sleep(Duration::from_millis(50));
                if is_writing() {
                    return child;
                }
                signal(&child, SIGCONT);
            }
        }
    }
    panic!("never saw the build write");
}

#[test]
fn a_build_killed_at_any_point_leaves_a_whole_index_and_no_pile_of_files() {
    let sandbox = sandbox();
    let started = Instant::now();
    sandbox.run(REBUILD.split(' ')).ok();
    let whole_build = started.elapsed();
    sandbox.run(["build", "genome.fa"]).ok();
    for step in 0..24 {
        let mut child = start(&sandbox, REBUILD);
        sleep(whole_build * step / 20);
        child.kill().unwrap();
        child.wait().unwrap();
        assert!([8, NEW_LEN].contains(&verified_len(&sandbox)));
        assert!(
            sandbox.files().len() <= FILES.len() + 1,
            "{:?}",
            sandbox.files()
        );
    }
    sandbox.run(REBUILD.split(' ')).ok();
    assert_eq!(sandbox.files(), FILES);
}

#[test]
fn what_a_killed_build_leaves_is_never_a_wrong_index_and_the_next_build_removes_it() {
    let sandbox = sandbox();
    let mut child = rebuild_stopped_midway(&sandbox);
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(verified_len(&sandbox), 8);
    let partial = &sandbox.files()[0];
    let opens = sandbox.run(["info", "-x", partial]).code == Some(0);
    assert!(!opens || sandbox.run(["verify", "-x", partial]).code == Some(0));
    sandbox.run(["build", "genome.fa"]).ok();
    assert_eq!(sandbox.files(), FILES);
}

#[test]
fn a_signal_that_the_caller_ignores_stays_ignored() {
    let sandbox = sandbox();
    let rebuild = || start_with("--ignore-signal=INT,HUP", &sandbox, REBUILD);
    let mut child = stopped_midway(&sandbox, rebuild);
    for number in [SIGINT, SIGHUP, SIGCONT] {
        signal(&child, number);
    }
    assert!(child.wait().unwrap().success());
    assert_eq!(verified_len(&sandbox), NEW_LEN);
}

#[test]
fn a_fatal_signal_removes_the_temporary_file() {
    for number in [SIGINT, SIGTERM, SIGHUP, SIGUSR1, SIGXCPU] {
        let sandbox = sandbox();
        // A signal that comes as the build is finishing may lose the race; try again then.
        let interrupted = (0..20).any(|_| {
            let mut child = rebuild_stopped_midway(&sandbox);
            signal(&child, number);
            signal(&child, SIGCONT);
            let status = child.wait().unwrap();
            // SIGXCPU may leave a core file.
            let mut files = sandbox.files();
            files.retain(|name| !name.starts_with("core"));
            assert_eq!(files, FILES);
            verified_len(&sandbox) == 8 && status.signal() == Some(number)
        });
        assert!(interrupted);
    }
}

#[test]
fn a_write_that_fails_partway_is_reported() {
    let sandbox = sandbox();
    for kib in [0, 1, 500, 7000] {
        let build = sandbox.shell(&format!("ulimit -f {kib}; lce-index {REBUILD}"));
        build.fails(1, &["cannot write genome.fa.lce", "File too large"]);
        assert_eq!(verified_len(&sandbox), 8);
        assert_eq!(sandbox.files(), FILES);
    }
}

#[test]
fn of_two_builds_for_one_path_the_last_to_finish_wins() {
    let sandbox = sandbox();
    let mut slow = rebuild_stopped_midway(&sandbox);
    let fast = sandbox.run_with_input(["build", "-", "-o", "genome.fa.lce"], ">fast\nAAA\n");
    let between = verified_len(&sandbox);
    signal(&slow, SIGCONT);
    assert!(slow.wait().unwrap().success());
    assert_eq!(
        (fast.code, between, verified_len(&sandbox)),
        (Some(0), 3, NEW_LEN)
    );
    assert_eq!(sandbox.files(), FILES);
}

#[test]
fn a_running_query_keeps_its_index_through_a_rebuild() {
    let sandbox = sandbox();
    let mut query = start(&sandbox, "query --pairs -");
    let mut answers = BufReader::new(query.stdout.take().unwrap()).lines();
    let mut ask = || {
        query.stdin.as_ref().unwrap().write_all(b"0 0\n").unwrap();
        answers.next().unwrap().unwrap()
    };
    assert_eq!(ask(), "8");
    sandbox.run(REBUILD.split(' ')).ok();
    assert_eq!(ask(), "8");
    assert!(query.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_is_no_error_and_a_full_disk_is_one() {
    let sandbox = sandbox();
    sandbox.run(REBUILD.split(' ')).ok();
    for call in ["dump sa", "extract new", "query --pairs <(yes 0 1)"] {
        let closed = sandbox.shell(&format!("lce-index {call} | head -n 1"));
        assert_eq!((closed.code, &*closed.stderr), (Some(0), ""), "{call}");
    }
    for call in [
        "dump sa",
        "query 0 1",
        "info",
        "verify",
        "extract new:0-1",
        "completions zsh",
        "--help",
    ] {
        let full = sandbox.shell(&format!("lce-index {call} > /dev/full"));
        full.fails(1, &["cannot write to standard output"]);
    }
    sandbox.shell("lce-index build genome.fa 2> /dev/full").ok();
    assert_eq!(
        sandbox.shell("lce-index query 0 99 2> /dev/full").code,
        Some(1)
    );
}

#[test]
fn a_rebuilt_index_gets_ordinary_permissions_and_keeps_its_links() {
    let sandbox = sandbox();
    symlink("genome.fa.lce", sandbox.path("link")).unwrap();
    for (umask, mode) in [("022", 0o644), ("002", 0o664), ("077", 0o600)] {
        sandbox
            .shell(&format!("umask {umask}; lce-index build new.fa -o link"))
            .ok();
        assert_eq!(
            fs::metadata(sandbox.path("genome.fa.lce"))
                .unwrap()
                .permissions()
                .mode()
                & 0o777,
            mode
        );
    }
    assert_eq!(verified_len(&sandbox), NEW_LEN);
}

#[test]
fn under_any_memory_cap_a_build_succeeds_or_is_refused_with_figures() {
    let sandbox = Sandbox::indexed(OLD);
    sandbox.write(
        "new.fa",
        format!(">new\n{}\n", random_dna(2, 1 << 16).repeat(48)),
    );
    let mut codes = Vec::new();
    for mib in [32, 36, 40, 48, 64, 88, 128, 256] {
        let build = sandbox.shell(&format!(
            "ulimit -v {}; lce-index {REBUILD} --threads 2",
            mib << 10
        ));
        codes.push(build.code);
        if build.code != Some(0) {
            build.fails(1, &["memory", "iB"]);
        }
        assert!([8, 48 << 16].contains(&verified_len(&sandbox)));
        assert_eq!(sandbox.files(), FILES);
    }
    assert_eq!((codes[0], codes[7]), (Some(1), Some(0)));
}

#[test]
fn a_dangling_link_is_followed() {
    let sandbox = sandbox();
    sandbox.write("far/away/keep", "");
    symlink("far/next", sandbox.path("link")).unwrap();
    symlink("away/index", sandbox.path("far/next")).unwrap();
    sandbox.run(["build", "genome.fa", "-o", "link"]).ok();
    assert!(sandbox.path("link").is_symlink() && sandbox.path("far/next").is_symlink());
    sandbox.run(["verify", "far/away/index"]).ok();

    symlink("circle", sandbox.path("circle")).unwrap();
    let circular = sandbox.run(["build", "genome.fa", "-o", "circle"]);
    circular.fails(1, &["cannot write circle"]);
}

#[test]
fn a_build_that_fits_under_a_ulimit_succeeds_and_warns_if_the_index_is_larger() {
    let sandbox = Sandbox::indexed(OLD);
    sandbox.write("new.fa", format!(">new\n{}\n", random_dna(3, 6_000_000)));
    for (limit, threads) in [("-v 300000", 16), ("-d 70000", 2)] {
        let build = format!("ulimit {limit}; lce-index {REBUILD} --threads {threads}");
        let outcome = sandbox.shell(&format!("{build} --quiet"));
        assert_eq!(
            outcome.stderr.contains("use --kind fm"),
            threads == 2,
            "{outcome:?}"
        );
        outcome.ok();
        assert_eq!(verified_len(&sandbox), 6_000_000);
    }
}

/// The bytes of a file that are in the page cache.
fn cached(sandbox: &Sandbox, file: &str) -> usize {
    let bytes = sandbox.shell(&format!("fincore --bytes --noheadings --output RES {file}"));
    bytes.ok().trim().parse().unwrap()
}

#[test]
fn a_small_request_reads_little_of_a_cold_index() {
    if !has_peer("fincore") {
        return;
    }
    let genome = random_dna(4, 2_000_000);
    let sandbox = Sandbox::indexed(format!(">a\n{genome}\n"));
    sandbox.write("piece.fa", format!(">b\n{}\n", &genome[5000..5050]));
    for call in [
        "query 7 1500000",
        "find GATTACAGATTACA",
        "match piece.fa",
        "extract a:9-99",
    ] {
        sandbox
            .shell("dd if=genome.fa.lce iflag=nocache count=0")
            .ok();
        if cached(&sandbox, "genome.fa.lce") > 0 {
            return eprintln!("skipped: this file system keeps its files in memory");
        }
        sandbox.run(call.split(' ')).ok();
        let read = cached(&sandbox, "genome.fa.lce");
        assert!((1..2 << 20).contains(&read), "{call} read {read} bytes");
    }
}

#[test]
fn a_long_search_shows_progress_on_a_terminal_while_its_output_is_redirected() {
    if !has_peer("script") {
        return;
    }
    let sandbox = Sandbox::indexed(OLD);
    let screen = |flags: &str, until: &str| {
        // The patterns end only when the bar has been seen, or after a while.
        let wait = format!("for k in $(seq {until}); do grep -q search[i] log || sleep 0.1; done");
        let call = format!("({wait}; echo ACG) | lce-index find -c -p - {flags} > rows");
        sandbox.write("call", call);
        let outcome = sandbox.shell("TERM=xterm script -qefc 'sh call' log");
        assert!(sandbox.read("rows").ends_with(b"ACG\t2\n"));
        outcome.ok()
    };
    assert!(screen("", "600").contains("searching"));
    assert!(!screen("--quiet", "10").contains("searching"));
}

/// The tests run with the feature `openmp`, whose libsais crashes if it gets fewer threads than it
/// asks for.
#[test]
fn libsais_copes_with_fewer_threads_than_were_asked_for() {
    let sandbox = sandbox();
    sandbox.run(REBUILD.split(' ')).ok();
    let expected = sandbox.run(["dump", "sa"]).ok();
    for limit in ["OMP_THREAD_LIMIT=2", "OMP_DYNAMIC=true"] {
        let build = format!("lce-index {REBUILD} --sorter libsais --threads 4");
        sandbox
            .shell(&format!("{limit} OMP_WAIT_POLICY=passive {build}"))
            .ok();
        assert!(sandbox.run(["dump", "sa"]).ok() == expected, "{limit}");
    }
}
