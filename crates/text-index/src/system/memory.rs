//! Large arrays that are read at random: fallible allocation on huge pages, and prefetching.
#![allow(unsafe_code)]

use bytemuck::Pod;
pub(crate) use rmq_core::prefetch;

use crate::{Error, Result};

/// The fewest bytes for which huge pages are asked.
const WORTHWHILE: usize = 4 << 20;

/// Allocates `len` zeros, on huge pages where the system has them.
pub(crate) fn zeroed<T: Pod>(len: usize) -> Result<Vec<T>> {
    let values = bytemuck::try_zeroed_vec(len).map_err(|()| refused::<T>(len))?;
    advise_huge_pages(&values);
    Ok(values)
}

/// Makes room for `additional` more values, on huge pages where the system has them.
pub(crate) fn reserve<T>(values: &mut Vec<T>, additional: usize) -> Result<()> {
    if values.capacity() - values.len() < additional {
        values
            .try_reserve(additional)
            .map_err(|_| refused::<T>(values.len().saturating_add(additional)))?;
        advise_huge_pages(values);
    }
    Ok(())
}

fn refused<T>(len: usize) -> Error {
    Error::Allocation {
        bytes: (len as u64).saturating_mul(size_of::<T>() as u64),
    }
}

/// Moves letters to huge pages, a part at a time, so that little is held twice.
///
/// A vector that has grown is not on huge pages even if it asked for them: Linux splits them when
/// it moves a mapping.
pub(crate) fn onto_huge_pages(mut letters: Vec<u8>) -> Vec<u8> {
    const PARTS: usize = 16;
    let len = letters.len();
    if !cfg!(target_os = "linux") || len < WORTHWHILE {
        return letters;
    }
    let Ok(mut moved) = zeroed(len) else {
        return letters;
    };
    for part in (0..PARTS).rev() {
        let start = len / PARTS * part;
        moved[start..letters.len()].copy_from_slice(&letters[start..]);
        letters.truncate(start);
        letters.shrink_to_fit();
    }
    moved
}

/// With 4 KiB pages nearly every random access to a large array also misses the TLB.
#[cfg(target_os = "linux")]
fn advise_huge_pages<T>(values: &Vec<T>) {
    let bytes = values.capacity() * size_of::<T>();
    if bytes < WORTHWHILE {
        return;
    }
    // SAFETY: `sysconf` has no precondition. The advice changes no contents, so it may cover the
    // whole first and last page. It has to: a mapping split in two cannot grow without a copy.
    unsafe {
        let lead = values.as_ptr().addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let start = values.as_ptr().wrapping_byte_sub(lead).cast_mut();
        libc::madvise(start.cast(), lead + bytes, libc::MADV_HUGEPAGE);
    }
}

#[cfg(not(target_os = "linux"))]
fn advise_huge_pages<T>(_: &Vec<T>) {}

/// Calls `work` on each item, having called `fetch` on it some items earlier.
#[inline(always)]
pub(crate) fn pipeline<T>(items: &[T], fetch: impl Fn(&T), mut work: impl FnMut(usize, &T)) {
    const AHEAD: usize = 16;
    items.iter().take(AHEAD).for_each(&fetch);
    for (k, item) in items.iter().enumerate() {
        if let Some(later) = items.get(k + AHEAD) {
            fetch(later);
        }
        work(k, item);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moving_keeps_every_letter() {
        for len in [0, WORTHWHILE - 1, WORTHWHILE, WORTHWHILE + 13] {
            let mut letters = vec![0; len];
            fastrand::Rng::with_seed(1).fill(&mut letters);
            assert!(onto_huge_pages(letters.clone()) == letters, "{len}");
        }
    }
}
