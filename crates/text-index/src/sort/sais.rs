//! The calls into libsais.
#![allow(unsafe_code)]

use std::ptr::null_mut;

use libsais_sys::{libsais, libsais16, libsais64};

use crate::system::pages::Pages;
use crate::{Error, Result};

/// Calls the threaded form of a function where the build has it (see `Cargo.toml`).
macro_rules! call {
    ($plain:path, $threaded:path, $len:expr, ($($argument:expr),*)) => {{
        #[cfg(all(feature = "openmp", target_os = "linux", target_env = "gnu"))]
        let status = $threaded($($argument),*, super::openmp::threads($len as usize) as _);
        #[cfg(not(all(feature = "openmp", target_os = "linux", target_env = "gnu")))]
        let status = $plain($($argument),*);
        i64::from(status)
    }};
}

/// The suffix array of a text shorter than 2^31.
pub(super) fn sort32(text: &[u8]) -> Result<Pages<u32>> {
    let len = i32::try_from(text.len()).expect("the caller checked the length");
    let mut sa = Pages::<u32>::zeroed(text.len())?;
    let (input, output) = (text.as_ptr(), sa.as_mut_ptr().cast());
    // SAFETY: both arrays have `len` entries, no spare room is claimed, and the table of letter
    // frequencies is optional.
    let status = unsafe {
        call!(
            libsais::libsais,
            libsais::libsais_omp,
            len,
            (input, output, len, 0, null_mut())
        )
    };
    check(status, &sa).map(|()| sa)
}

/// The suffix array of a text too long for [`sort32`].
///
/// libsais hands any text shorter than 2^31 to its 32-bit code after all, so such a text is made
/// longer by so many zero bytes. They change the order of no two suffixes.
pub(super) fn sort64(text: &[u8], padding: usize) -> Result<Pages<u64>> {
    if i32::try_from(text.len()).is_err() {
        return sort_as_it_is(text);
    }
    let mut padded = Pages::zeroed(text.len() + padding)?;
    padded[..text.len()].copy_from_slice(text);
    let mut sa = sort_as_it_is(&padded)?;
    // The suffixes of the padding come first.
    sa.copy_within(padding.., 0);
    sa.truncate(text.len());
    Ok(sa)
}

fn sort_as_it_is(text: &[u8]) -> Result<Pages<u64>> {
    let len = text.len() as i64;
    let mut sa = Pages::<u64>::zeroed(text.len())?;
    let (input, output) = (text.as_ptr(), sa.as_mut_ptr().cast());
    // SAFETY: as in `sort32`.
    let status = unsafe {
        call!(
            libsais64::libsais64,
            libsais64::libsais64_omp,
            len,
            (input, output, len, 0, null_mut())
        )
    };
    check(status, &sa).map(|()| sa)
}

/// The suffix array of fewer than 2^31 integers, none above their number. They serve as scratch
/// space meanwhile.
pub(crate) fn integer_suffix_array(text: &mut [u32]) -> Result<Pages<u32>> {
    let len = i32::try_from(text.len()).expect("the caller checked the length");
    let alphabet = text.iter().max().map_or(1, |&largest| largest + 1);
    let alphabet = i32::try_from(alphabet).expect("no integer is above the length");
    // With room for its buckets here, libsais allocates none.
    let spare = alphabet.min(i32::MAX - len);
    let mut sa = Pages::<u32>::zeroed(text.len() + spare as usize)?;
    let (input, output) = (text.as_mut_ptr().cast(), sa.as_mut_ptr().cast());
    // SAFETY: the input has `len` entries, all below `alphabet`, and the output `len + spare`.
    let status = unsafe {
        call!(
            libsais::libsais_int,
            libsais::libsais_int_omp,
            len,
            (input, output, len, alphabet, spare)
        )
    };
    sa.truncate(text.len());
    check(status, &sa).map(|()| sa)
}

/// The suffix array of fewer than 2^31 integers of 16 bits.
pub(super) fn sort_short(text: &[u16]) -> Result<Pages<u32>> {
    let len = i32::try_from(text.len()).expect("the caller checked the length");
    let mut sa = Pages::<u32>::zeroed(text.len())?;
    let (input, output) = (text.as_ptr(), sa.as_mut_ptr().cast());
    // SAFETY: as in `sort32`.
    let status = unsafe {
        call!(
            libsais16::libsais16,
            libsais16::libsais16_omp,
            len,
            (input, output, len, 0, null_mut())
        )
    };
    check(status, &sa).map(|()| sa)
}

/// The suffix array of any number of integers below `alphabet`, which serve as scratch space.
pub(super) fn sort_long(text: &mut [u64], alphabet: usize) -> Result<Pages<u64>> {
    assert!(text.iter().all(|&integer| integer < alphabet as u64));
    let (len, alphabet) = (text.len() as i64, alphabet as i64);
    let mut sa = Pages::<u64>::zeroed(text.len())?;
    let (input, output) = (text.as_mut_ptr().cast(), sa.as_mut_ptr().cast());
    // SAFETY: both arrays have `len` entries, the input's are below `alphabet`, and no spare room
    // is claimed.
    let status = unsafe {
        call!(
            libsais64::libsais64_long,
            libsais64::libsais64_long_omp,
            len,
            (input, output, len, alphabet, 0)
        )
    };
    check(status, &sa).map(|()| sa)
}

/// libsais returns -1 for a null pointer or a negative length, which cannot be passed here, and -2
/// when it cannot allocate its buckets, which take at most half as much as the array.
fn check<T>(status: i64, sa: &[T]) -> Result<()> {
    match status {
        0 => Ok(()),
        _ => Err(Error::Allocation {
            bytes: size_of_val(sa) as u64 / 2,
        }),
    }
}
