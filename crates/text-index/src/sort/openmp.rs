//! How many threads libsais may ask OpenMP for.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::time::Duration;
use std::{env, fs, thread};

/// The threads on which to sort `len` letters: those of the current pool that have a core.
///
/// OpenMP's threads spin while they wait for each other, thousands of times a second. If two share a
/// core the sort takes tens of times as long as on one thread, unless they are told to sleep.
pub(super) fn threads(len: usize) -> usize {
    /// libsais sorts anything shorter on one thread.
    const THREADED: usize = 1 << 16;
    // SAFETY: these are the signatures in `omp.h`, and neither function has a precondition.
    unsafe extern "C" {
        safe fn omp_get_thread_limit() -> c_int;
        safe fn omp_set_dynamic(is_dynamic: c_int);
    }
    // libsais crashes if it is granted fewer threads than it asks for.
    omp_set_dynamic(0);
    let wanted = rayon::current_num_threads().min(omp_get_thread_limit().max(1) as usize);
    match env::var_os("OMP_WAIT_POLICY") {
        _ if len < THREADED => 1,
        Some(policy) if policy.eq_ignore_ascii_case("passive") => wanted,
        _ => idle_cores(wanted),
    }
}

/// How many of `wanted` cores no other program is using now; at least the caller's own.
fn idle_cores(wanted: usize) -> usize {
    // The best of a few looks overlooks threads that run for a moment only.
    const LOOKS: usize = 4;
    let mut idle = 1;
    for _ in 0..LOOKS {
        let statistics = fs::read_to_string("/proc/stat").unwrap_or_default();
        idle = idle.max(idle_in(&statistics).unwrap_or(wanted));
        if idle >= wanted {
            break;
        }
        thread::sleep(Duration::from_millis(1));
    }
    idle.min(wanted)
}

/// The cores in `/proc/stat` that are idle or running its reader.
fn idle_in(statistics: &str) -> Option<usize> {
    let after = |label| {
        statistics
            .lines()
            .filter_map(move |line| line.strip_prefix(label))
    };
    let cores = after("cpu").filter(|rest| !rest.starts_with(' ')).count();
    let running: usize = after("procs_running ").next()?.parse().ok()?;
    Some((cores + 1).saturating_sub(running))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cores_that_run_other_programs_are_not_idle() {
        let idle = |running| {
            idle_in(&format!(
                "cpu  9 9\ncpu0 1 1\ncpu1 1 1\ncpu2 1 1\nprocs_running {running}\n"
            ))
        };
        assert_eq!([1, 2, 3, 50].map(idle), [3, 2, 1, 0].map(Some));
        assert_eq!(idle_in(""), None);
    }
}
