//! How much memory and disk a build may use.

use std::fs;
use std::path::Path;

use super::os;
use crate::{Error, Result};

/// The bytes that this process can still use without being refused, swapped out or killed: the
/// least of what the machine, the process's control groups and its `ulimit -v` and `-d` leave.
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

/// The memory that is left once `size` more bytes are written in `directory`, if its files are kept
/// in memory.
pub(crate) fn memory_beside(directory: &Path, size: u64) -> Result<Option<u64>> {
    let available = os::is_in_memory(directory).then(room_for_files).flatten();
    let left = |available: u64| {
        available
            .checked_sub(size)
            .ok_or_else(|| Error::FilesInMemory {
                directory: directory.to_owned(),
                needed: size,
                available,
            })
    };
    available.map(left).transpose()
}

/// The bytes of files that the system can keep in memory for this process.
pub(crate) fn room_for_files() -> Option<u64> {
    physical_under(Path::new("/"))
}

/// Fails unless `needed` more bytes fit in `directory`, and in memory if its files are kept there.
pub(crate) fn check_disk(directory: &Path, needed: u64) -> Result<()> {
    memory_beside(directory, needed)?;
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
    let limited = [
        ("Max address space", "VmSize:"),
        ("Max data size", "VmData:"),
    ];
    let limited = limited.into_iter().filter_map(|(limit, used)| {
        let limit = number_after(limit, &root.join("proc/self/limits"))?;
        Some(limit.saturating_sub(number_after(used, &root.join("proc/self/status"))? * 1024))
    });
    limited.chain([physical_under(root)?]).min()
}

/// What the machine and the control groups leave.
fn physical_under(root: &Path) -> Option<u64> {
    let machine = number_after("MemAvailable:", &root.join("proc/meminfo"))? * 1024;
    let groups = fs::read_to_string(root.join("proc/self/cgroup")).unwrap_or_default();
    let groups = groups.lines().filter_map(|line| left_in_group(root, line));
    groups.chain([machine]).min()
}

/// The least memory left in the control group on a line of `/proc/self/cgroup` or in any above it.
fn left_in_group(root: &Path, line: &str) -> Option<u64> {
    let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
    // A limit is the number after a label in a file. Past `memory.high` a process all but stops.
    // The hierarchical limit covers the parents that a container cannot see.
    let (mount, limits, usage, total) = if controllers.is_empty() {
        let limits = [("", "memory.max"), ("", "memory.high")];
        ("sys/fs/cgroup", limits, "memory.current", "")
    } else if controllers.split(',').any(|name| name == "memory") {
        let limits = [
            ("", "memory.limit_in_bytes"),
            ("hierarchical_memory_limit", "memory.stat"),
        ];
        (
            "sys/fs/cgroup/memory",
            limits,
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
        let limit = |&(label, file)| number_after(label, &directory.join(file));
        Some(limits.iter().filter_map(limit).min()?.saturating_sub(used))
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
    fn a_hidden_parent_a_soft_limit_and_a_data_limit_count() {
        let hidden_parent = [
            ("proc/self/cgroup", "4:memory:/job/step\n"),
            (
                "sys/fs/cgroup/memory/memory.limit_in_bytes",
                "9223372036854771712\n",
            ),
            ("sys/fs/cgroup/memory/memory.usage_in_bytes", "2000\n"),
            (
                "sys/fs/cgroup/memory/memory.stat",
                "hierarchical_memory_limit 7000\n",
            ),
        ];
        assert_eq!(available_with(&hidden_parent), Some(5000));
        let soft = [
            ("proc/self/cgroup", "0::/job\n"),
            ("sys/fs/cgroup/job/memory.max", "max\n"),
            ("sys/fs/cgroup/job/memory.high", "900\n"),
            ("sys/fs/cgroup/job/memory.current", "100\n"),
        ];
        assert_eq!(available_with(&soft), Some(800));
        let data = [
            (
                "proc/self/limits",
                "Max data size  10000  unlimited  bytes\n",
            ),
            ("proc/self/status", "VmSize:\t 8 kB\nVmData:\t 4 kB\n"),
        ];
        assert_eq!(available_with(&data), Some(10000 - 4096));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn files_on_tmpfs_must_fit_in_memory() {
        let beside = |directory, size| memory_beside(Path::new(directory), size).unwrap();
        assert_eq!(beside("/proc", 1 << 60), None);
        let room = room_for_files().unwrap();
        assert!(beside("/dev/shm", room / 2).unwrap() < room / 10 * 9);
        let refusal = check_disk(Path::new("/dev/shm"), 1 << 60).unwrap_err();
        assert!(matches!(refusal, Error::FilesInMemory { .. }), "{refusal}");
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
        let directory = Path::new(env!("CARGO_MANIFEST_DIR"));
        check_disk(directory, 0).unwrap();
        let message = check_disk(directory, 1 << 60).unwrap_err().to_string();
        assert!(
            message.contains("needs about 1048576.0 TiB of disk"),
            "{message}"
        );
    }
}
