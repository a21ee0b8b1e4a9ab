//! The calls into libsais.
#![allow(unsafe_code)]

use std::ptr::null_mut;

use libsais_sys::{libsais, libsais64};

use crate::{Error, Result, memory};

/// Calls the threaded form of a function where the build has it (see `Cargo.toml`).
macro_rules! call {
    ($plain:path, $threaded:path, $threads:expr, ($($argument:expr),*)) => {{
        #[cfg(all(feature = "openmp", target_os = "linux", target_env = "gnu"))]
        let status = $threaded($($argument),*, $threads as _);
        #[cfg(not(all(feature = "openmp", target_os = "linux", target_env = "gnu")))]
        let (status, _) = ($plain($($argument),*), $threads);
        i64::from(status)
    }};
}

/// The suffix array of a text shorter than 2^31.
pub(super) fn sort32(text: &[u8], threads: usize) -> Result<Vec<u32>> {
    let len = i32::try_from(text.len()).expect("the caller checked the length");
    let mut sa = memory::zeroed::<u32>(text.len())?;
    let (input, output) = (text.as_ptr(), sa.as_mut_ptr().cast());
    // SAFETY: both arrays have `len` entries, no spare room is claimed, and the table of letter
    // frequencies is optional.
    let status = unsafe {
        call!(
            libsais::libsais,
            libsais::libsais_omp,
            threads,
            (input, output, len, 0, null_mut())
        )
    };
    finish(status, sa)
}

/// The suffix array of a text of any length.
pub(super) fn sort64(text: &[u8], threads: usize) -> Result<Vec<u64>> {
    let len = text.len() as i64;
    let mut sa = memory::zeroed::<u64>(text.len())?;
    let (input, output) = (text.as_ptr(), sa.as_mut_ptr().cast());
    // SAFETY: as in `sort32`.
    let status = unsafe {
        call!(
            libsais64::libsais64,
            libsais64::libsais64_omp,
            threads,
            (input, output, len, 0, null_mut())
        )
    };
    finish(status, sa)
}

/// libsais returns -1 for a null pointer or a negative length, which cannot be passed here, and -2
/// when it cannot allocate its buckets, which take at most half as much as the array.
fn finish<T>(status: i64, sa: Vec<T>) -> Result<Vec<T>> {
    match status {
        0 => Ok(sa),
        _ => Err(Error::Allocation {
            bytes: size_of_val(&sa[..]) as u64 / 2,
        }),
    }
}
