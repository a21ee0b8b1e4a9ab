//! How much memory and disk a build may use.

use std::fs;
use std::path::Path;

use crate::{Error, Result};

/// The bytes that this process can still use without being refused, swapped out or killed: the
/// least of what the machine, the process's control groups and its `ulimit -v` leave.
///
/// `None` on systems other than Linux.
pub fn available_memory() -> Option<u64> {
    available_under(Path::new("/"))
}

/// Fails unless `needed` bytes can be in memory at once, `held` of which already are.
pub(crate) fn check_memory(needed: u64, held: u64) -> Result<()> {
    match available_memory().map(|free| free + held) {
        Some(available) if available < needed => Err(Error::NotEnoughMemory { needed, available }),
        _ => Ok(()),
    }
}

/// Fails unless `needed` more bytes fit in `directory`.
pub(crate) fn check_disk(directory: &Path, needed: u64) -> Result<()> {
    // Some network file systems report no size at all.
    let known = fs4::statvfs(directory)
        .ok()
        .filter(|disk| disk.total_space() > 0);
    match known.map(|disk| disk.available_space()) {
        Some(available) if available < needed => Err(Error::NotEnoughDisk {
            directory: directory.to_owned(),
            needed,
            available,
        }),
        _ => Ok(()),
    }
}

/// `root` stands for `/`, so that tests can lay out a machine of their own.
fn available_under(root: &Path) -> Option<u64> {
    let machine = number_after("MemAvailable:", &root.join("proc/meminfo"))? * 1024;
    let address_space = || {
        let limit = number_after("Max address space", &root.join("proc/self/limits"))?;
        Some(limit.saturating_sub(number_after("VmSize:", &root.join("proc/self/status"))? * 1024))
    };
    let groups = fs::read_to_string(root.join("proc/self/cgroup")).unwrap_or_default();
    let groups = groups.lines().filter_map(|line| left_in_group(root, line));
    groups.chain(address_space()).chain([machine]).min()
}

/// The least memory left in the control group on a line of `/proc/self/cgroup` or in any above it.
fn left_in_group(root: &Path, line: &str) -> Option<u64> {
    let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
    let (mount, limit, usage, total) = if controllers.is_empty() {
        ("sys/fs/cgroup", "memory.max", "memory.current", "")
    } else if controllers
        .split(',')
        .any(|controller| controller == "memory")
    {
        (
            "sys/fs/cgroup/memory",
            "memory.limit_in_bytes",
            "memory.usage_in_bytes",
            "total_",
        )
    } else {
        return None;
    };
    let left = |group: &Path| {
        let directory = root.join(mount).join(group);
        // Cached files count as usage, but are given up on demand.
        let cached = |list| {
            number_after(
                &format!("{total}{list}_file"),
                &directory.join("memory.stat"),
            )
        };
        let cached = cached("active").unwrap_or(0) + cached("inactive").unwrap_or(0);
        let used = number_after("", &directory.join(usage))?.saturating_sub(cached);
        Some(number_after("", &directory.join(limit))?.saturating_sub(used))
    };
    Path::new(group.trim_start_matches('/'))
        .ancestors()
        .filter_map(left)
        .min()
}

/// The number after `label` at the start of a line; `None` too for "max" and "unlimited".
fn number_after(label: &str, file: &Path) -> Option<u64> {
    let contents = fs::read_to_string(file).ok()?;
    let rest = contents.lines().find_map(|line| line.strip_prefix(label))?;
    rest.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn available_with(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        let machine = ("proc/meminfo", "MemTotal: 900 kB\nMemAvailable: 800 kB\n");
        for (path, contents) in files.iter().chain([&machine]) {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, contents).unwrap();
        }
        available_under(root.path())
    }

    #[test]
    fn with_no_limit_the_machine_decides() {
        let files = [
            (
                "proc/self/limits",
                "Max address space  unlimited  unlimited  bytes\n",
            ),
            ("proc/self/cgroup", "0::/\n"),
            ("sys/fs/cgroup/memory.max", "max\n"),
            ("sys/fs/cgroup/memory.current", "5\n"),
        ];
        assert_eq!(available_with(&files), Some(800 * 1024));
    }

    #[test]
    fn a_parent_group_limits_its_children_and_cached_files_are_free() {
        let files = [
            ("proc/self/cgroup", "0::/job/step\n"),
            ("sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("sys/fs/cgroup/job/step/memory.current", "100\n"),
            ("sys/fs/cgroup/job/memory.max", "5000\n"),
            ("sys/fs/cgroup/job/memory.current", "3000\n"),
            (
                "sys/fs/cgroup/job/memory.stat",
                "anon 1000\ninactive_file 1500\nactive_file 500\n",
            ),
        ];
        assert_eq!(available_with(&files), Some(4000));
    }

    #[test]
    fn a_version_1_container_sees_its_own_group_at_the_root() {
        let files = [
            (
                "proc/self/cgroup",
                "5:cpu:/docker/abc\n4:memory:/docker/abc\n",
            ),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n"),
            ("sys/fs/cgroup/memory/memory.usage_in_bytes", "2000\n"),
            (
                "sys/fs/cgroup/memory/memory.stat",
                "inactive_file 1\ntotal_inactive_file 300\n",
            ),
        ];
        assert_eq!(available_with(&files), Some(5300));
    }

    #[test]
    fn an_address_space_limit_counts() {
        let files = [
            (
                "proc/self/limits",
                "Max address space  10000  unlimited  bytes\n",
            ),
            ("proc/self/status", "VmSize:\t 4 kB\n"),
        ];
        assert_eq!(available_with(&files), Some(10000 - 4096));
    }

    #[test]
    fn a_disk_that_is_too_small_is_refused_with_the_figures() {
        let directory = std::env::temp_dir();
        check_disk(&directory, 0).unwrap();
        let message = check_disk(&directory, 1 << 60).unwrap_err().to_string();
        assert!(
            message.contains("needs about 1048576.0 TiB of disk"),
            "{message}"
        );
    }
}
