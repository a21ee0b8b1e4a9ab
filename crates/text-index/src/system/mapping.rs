//! A mapped file, and how much of it one page fault reads.
//!
//! On huge pages a fault reads 4 MiB. That is the fastest way through a file that fits in memory,
//! but one search for a pattern would read a hundred megabytes, and in a file that does not fit each
//! fault would push out what the last ones read. So a map is in one of three states:
//!
//! | state | a fault reads |
//! |---|---|
//! | on demand | one page |
//! | ahead, if the file fits in memory | two huge pages |
//! | ahead, if it does not | what the system likes, which it cuts down when reads do not pay |
//!
//! A map never goes back to reading on demand: Linux can take huge pages back only by forbidding
//! them, even for the parts of the file that it has cached in them.
#![allow(unsafe_code)]

use std::fs::File;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Weak};
use std::time::Duration;
use std::{io, thread};

use memmap2::Mmap;

use super::{limits, os};

/// A disk reads about so many bytes in order in the time of one scattered read. A request that
/// announces more reads than the file has such stretches is large.
const BYTES_PER_READ: u64 = 128 << 10;

/// Page faults that nobody announced count for less: they are past, and the request may soon end.
const FAULTS_PER_READ: u64 = 4;

/// A file no larger is taken to fit in memory, since asking would take longer than opening it.
const SURE_TO_FIT: u64 = 16 << 20;

/// How often the page faults are counted.
const PAUSE: Duration = Duration::from_millis(20);

/// How a map starts.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Paging {
    Ahead,
    /// Until the requests turn out to be large.
    OnDemand,
}

#[derive(Clone, Copy, Debug)]
enum Advice {
    SinglePages,
    HugePages,
    Normal,
}

/// The whole of a file. Cloning shares it.
#[derive(Clone)]
pub(crate) struct Mapping(Arc<Shared>);

struct Shared {
    bytes: Mmap,
    /// Whether a large request would still change the state.
    is_undecided: AtomicBool,
    expected_reads: AtomicU64,
}

impl Mapping {
    pub(crate) fn new(file: &File, paging: Paging) -> io::Result<Self> {
        // SAFETY: the map is sound while nobody writes to the file. This crate replaces an index
        // by renaming and never in place, and `TextIndex::open` asks the same of its caller.
        let bytes = unsafe { Mmap::map(file) }?;
        let mapping = Self(Arc::new(Shared {
            bytes,
            is_undecided: AtomicBool::new(true),
            expected_reads: AtomicU64::new(0),
        }));
        match paging {
            Paging::Ahead => mapping.read_ahead(),
            Paging::OnDemand => {
                mapping.advise(Advice::SinglePages);
                let (watched, faults) = (Arc::downgrade(&mapping.0), os::major_faults());
                if thread::Builder::new()
                    .spawn(move || watch(&watched, faults))
                    .is_err()
                {
                    mapping.read_ahead();
                }
            }
        }
        Ok(mapping)
    }

    /// Prepares for a pass through much of the file.
    pub(crate) fn read_ahead(&self) {
        self.0.is_undecided.store(false, Relaxed);
        self.advise(Advice::Normal);
        if self.fits_in(limits::room_for_files) {
            self.advise(Advice::HugePages);
        }
    }

    /// Prepares for so many more scattered reads.
    pub(crate) fn expect(&self, reads: u64) {
        let earlier = self
            .0
            .expected_reads
            .fetch_add(reads.min(self.len()), Relaxed);
        self.weigh(earlier.saturating_add(reads), limits::room_for_files);
    }

    /// Reads ahead if `reads` scattered reads make a large request, and the file fits in `room`.
    fn weigh(&self, reads: u64, room: impl FnOnce() -> Option<u64>) {
        if reads > self.len() / BYTES_PER_READ
            && self.0.is_undecided.swap(false, Relaxed)
            && self.fits_in(room)
        {
            self.advise(Advice::Normal);
            self.advise(Advice::HugePages);
        }
    }

    fn fits_in(&self, room: impl FnOnce() -> Option<u64>) -> bool {
        self.len() <= SURE_TO_FIT || room().is_none_or(|room| self.len() <= room)
    }

    fn len(&self) -> u64 {
        self.0.bytes.len() as u64
    }

    /// Only a hint, which a system may refuse.
    #[cfg(unix)]
    fn advise(&self, advice: Advice) {
        let _ = self.0.bytes.advise(match advice {
            Advice::SinglePages => memmap2::Advice::Random,
            #[cfg(target_os = "linux")]
            Advice::HugePages => memmap2::Advice::HugePage,
            _ => memmap2::Advice::Normal,
        });
    }

    #[cfg(not(unix))]
    fn advise(&self, _: Advice) {}
}

impl AsRef<[u8]> for Mapping {
    fn as_ref(&self) -> &[u8] {
        &self.0.bytes
    }
}

/// Catches the requests that are larger than anyone said, by the page faults since `earlier`.
fn watch(mapping: &Weak<Shared>, earlier: u64) {
    loop {
        thread::sleep(PAUSE);
        let Some(shared) = mapping.upgrade().filter(|it| it.is_undecided.load(Relaxed)) else {
            return;
        };
        let reads = (os::major_faults() - earlier) / FAULTS_PER_READ;
        Mapping(shared).weigh(reads, limits::room_for_files);
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    const LEN: u64 = 4 << 30;

    /// A file of holes, which takes no room.
    fn mapped(paging: Paging) -> Mapping {
        let file = tempfile::tempfile().unwrap();
        file.set_len(LEN).unwrap();
        Mapping::new(&file, paging).unwrap()
    }

    /// Whether the kernel has the map down for single pages, and for huge ones.
    fn flags(mapping: &Mapping) -> [bool; 2] {
        let maps = std::fs::read_to_string("/proc/self/smaps").unwrap();
        let start = format!("{:08x}-", mapping.as_ref().as_ptr().addr());
        let mut lines = maps.lines().skip_while(|line| !line.starts_with(&start));
        let flags = lines.find(|line| line.starts_with("VmFlags:")).unwrap();
        [" rr", " hg"].map(|flag| flags.contains(flag))
    }

    #[test]
    fn only_a_large_request_on_a_file_that_fits_ends_the_reading_of_single_pages() {
        let has_huge_pages = std::fs::exists("/sys/kernel/mm/transparent_hugepage").unwrap();
        for (reads, room, expected) in [
            (LEN / BYTES_PER_READ, LEN, [true, false]),
            (LEN, LEN - 1, [true, false]),
            (LEN / BYTES_PER_READ + 1, LEN, [false, has_huge_pages]),
        ] {
            let mapping = mapped(Paging::OnDemand);
            mapping.weigh(reads, || Some(room));
            assert_eq!(flags(&mapping), expected, "{reads} reads, {room} bytes");
        }
        assert!(!flags(&mapped(Paging::Ahead))[0]);
    }

    #[test]
    fn reads_that_nobody_announced_are_noticed() {
        let file = tempfile::tempfile_in(env!("CARGO_MANIFEST_DIR")).unwrap();
        file.set_len(4 << 20).unwrap();
        let mapping = Mapping::new(&file, Paging::OnDemand).unwrap();
        assert!(mapping.as_ref().iter().step_by(4096).all(|&byte| byte == 0));
        let has_noticed = (0..1000).any(|_| {
            thread::sleep(PAUSE);
            !flags(&mapping)[0]
        });
        assert!(has_noticed);
    }
}
