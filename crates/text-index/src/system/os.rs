//! What the standard library does not ask of the operating system.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::path::Path;

/// The name of this machine, or nothing if it has none.
#[cfg(unix)]
pub(crate) fn host_name() -> Vec<u8> {
    let mut name = [0u8; 256];
    // SAFETY: it writes no more than the length given. If it fails, the name stays empty.
    unsafe { libc::gethostname(name.as_mut_ptr().cast(), name.len()) };
    name.into_iter().take_while(|&byte| byte != 0).collect()
}

#[cfg(not(unix))]
pub(crate) fn host_name() -> Vec<u8> {
    let name = std::env::var_os("COMPUTERNAME").unwrap_or_default();
    name.into_encoded_bytes()
}

/// Whether a process of this number is known to exist on this machine.
#[cfg(unix)]
pub(crate) fn is_running(process: u32) -> bool {
    let Ok(process @ 1..) = libc::pid_t::try_from(process) else {
        return false;
    };
    // SAFETY: it takes no pointer, and signal 0 only asks.
    let answer = unsafe { libc::kill(process, 0) };
    answer == 0 || io::Error::last_os_error().raw_os_error() == Some(libc::EPERM)
}

#[cfg(not(unix))]
pub(crate) fn is_running(_: u32) -> bool {
    false
}

/// How many times this process has waited for a page to be read, or 0 if that is not known.
#[cfg(unix)]
pub(crate) fn major_faults() -> u64 {
    // SAFETY: zeros are a valid `rusage`, which the call fills in.
    unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage.ru_majflt as u64
    }
}

#[cfg(not(unix))]
pub(crate) fn major_faults() -> u64 {
    0
}

/// Whether the files in `directory` are kept in memory, as on tmpfs.
#[cfg(target_os = "linux")]
pub(crate) fn is_in_memory(directory: &Path) -> bool {
    use std::os::fd::AsRawFd;

    const TMPFS: u32 = 0x0102_1994;
    const RAMFS: u32 = 0x8584_58f6;
    File::open(directory).is_ok_and(|directory| {
        // SAFETY: zeros are a valid `statfs`, which the call fills in for an open descriptor.
        let about = unsafe {
            let mut about: libc::statfs = std::mem::zeroed();
            libc::fstatfs(directory.as_raw_fd(), &mut about);
            about
        };
        [TMPFS, RAMFS].contains(&(about.f_type as u32))
    })
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn is_in_memory(_: &Path) -> bool {
    false
}

/// Runs [`File::sync_all`] or [`File::sync_data`], and a plain `fsync` if the file system does not
/// know the request. On macOS both are `F_FULLFSYNC`, which SMB and others refuse.
pub(crate) fn sync(file: &File, fully: impl Fn(&File) -> io::Result<()>) -> io::Result<()> {
    match fully(file) {
        // A failed write is reported only once, so no other error may be retried.
        #[cfg(unix)]
        Err(error) if is_unknown_request(&error) => {
            // SAFETY: it takes no pointer, and the descriptor is open.
            match unsafe { libc::fsync(std::os::fd::AsRawFd::as_raw_fd(file)) } {
                0 => Ok(()),
                _ => Err(io::Error::last_os_error()),
            }
        }
        result => result,
    }
}

#[cfg(unix)]
fn is_unknown_request(error: &io::Error) -> bool {
    let codes = [libc::ENOTSUP, libc::EOPNOTSUPP, libc::ENOTTY, libc::EINVAL];
    codes.map(Some).contains(&error.raw_os_error())
}

/// Under `ulimit -v`, has the threads that start from now on share one heap. Otherwise, and with
/// any C library but GNU's, it does nothing.
///
/// glibc reserves 64 MiB of address space for each thread's heap, so that 16 idle threads use up a
/// limit of 1 GB. A build calls this before it starts threads; call it before you start your own.
pub fn conserve_address_space() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: zeros are a valid `rlimit`, which the first call fills in. The second takes no pointer.
    unsafe {
        let mut limit: libc::rlimit = std::mem::zeroed();
        if libc::getrlimit(libc::RLIMIT_AS, &mut limit) == 0
            && limit.rlim_cur != libc::RLIM_INFINITY
        {
            libc::mallopt(libc::M_ARENA_MAX, 1);
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_sync_that_is_not_known_falls_back_and_one_that_failed_does_not() {
        let file = tempfile::tempfile().unwrap();
        let refused = |code| sync(&file, |_| Err(io::Error::from_raw_os_error(code)));
        assert!(refused(libc::ENOTSUP).is_ok());
        assert_eq!(
            refused(libc::EIO).unwrap_err().raw_os_error(),
            Some(libc::EIO)
        );
    }
}
