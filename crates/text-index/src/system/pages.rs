//! Large arrays, on huge pages where the system has them.
//!
//! With 4 KiB pages nearly every random access to a large array also misses the TLB. And an
//! allocator may keep tens of megabytes of what is freed, which a memory budget cannot allow for.
#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use bytemuck::Pod;
use memmap2::MmapMut;

use crate::{Error, Result};

/// The fewest bytes that are worth asking the system for.
const MAPPED: usize = 128 << 10;

/// The fewest bytes for which huge pages are asked.
const HUGE: usize = 4 << 20;

/// An array whose memory, unless it is small, goes back to the system the moment it is dropped.
pub struct Pages<T> {
    memory: Memory,
    size: usize,
    values: PhantomData<T>,
}

enum Memory {
    Heap(Vec<u64>),
    Mapped(MmapMut),
}

impl<T: Pod> Pages<T> {
    /// So many zeros, or an error if the system refuses the memory.
    pub fn zeroed(len: usize) -> Result<Self> {
        const { assert!(align_of::<T>() <= align_of::<u64>()) };
        let size = len.saturating_mul(size_of::<T>());
        let memory = if size < MAPPED {
            Memory::Heap(vec![0; size.div_ceil(8)])
        } else {
            let bytes = MmapMut::map_anon(size).map_err(|_| refused(size))?;
            advise_huge_pages(bytes.as_ptr(), size);
            Memory::Mapped(bytes)
        };
        Ok(Self {
            memory,
            size,
            values: PhantomData,
        })
    }

    /// Hides all but the first `len` values.
    pub(crate) fn truncate(&mut self, len: usize) {
        self.size = self.size.min(len * size_of::<T>());
    }

    /// The same memory as values of a type whose size divides it.
    pub(crate) fn cast<U: Pod>(self) -> Pages<U> {
        Pages {
            memory: self.memory,
            size: self.size,
            values: PhantomData,
        }
    }
}

impl Pages<u8> {
    /// Moves letters a part at a time, so that little is held twice. Gives them back if they are
    /// too few to gain, or there is no room.
    ///
    /// A vector that has grown is not on huge pages even if it asked for them: Linux splits them
    /// when it moves a mapping.
    pub(crate) fn take(mut letters: Vec<u8>) -> Result<Self, Vec<u8>> {
        const PARTS: usize = 16;
        let len = letters.len();
        if !cfg!(target_os = "linux") || len < HUGE {
            return Err(letters);
        }
        let Ok(mut moved) = Self::zeroed(len) else {
            return Err(letters);
        };
        for part in (0..PARTS).rev() {
            let start = len / PARTS * part;
            moved[start..letters.len()].copy_from_slice(&letters[start..]);
            letters.truncate(start);
            letters.shrink_to_fit();
        }
        Ok(moved)
    }
}

impl<T: Pod> Deref for Pages<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        let bytes = match &self.memory {
            Memory::Heap(words) => bytemuck::cast_slice(words),
            Memory::Mapped(bytes) => &bytes[..],
        };
        bytemuck::cast_slice(&bytes[..self.size])
    }
}

impl<T: Pod> DerefMut for Pages<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        let bytes = match &mut self.memory {
            Memory::Heap(words) => bytemuck::cast_slice_mut(words),
            Memory::Mapped(bytes) => &mut bytes[..],
        };
        bytemuck::cast_slice_mut(&mut bytes[..self.size])
    }
}

impl<T: Pod> AsRef<[T]> for Pages<T> {
    fn as_ref(&self) -> &[T] {
        self
    }
}

/// Makes room for `additional` more letters in a text that is still growing.
pub(crate) fn reserve(letters: &mut Vec<u8>, additional: usize) -> Result<()> {
    if letters.capacity() - letters.len() < additional {
        let size = letters.len().saturating_add(additional);
        letters.try_reserve(additional).map_err(|_| refused(size))?;
        advise_huge_pages(letters.as_ptr(), letters.capacity());
    }
    Ok(())
}

fn refused(size: usize) -> Error {
    Error::Allocation { bytes: size as u64 }
}

/// Only a hint, which kernels without huge pages refuse.
#[cfg(target_os = "linux")]
fn advise_huge_pages(start: *const u8, size: usize) {
    if size < HUGE {
        return;
    }
    // SAFETY: `sysconf` has no precondition. The advice changes no contents, so it may cover the
    // whole first and last page. It has to: a mapping split in two cannot grow without a copy.
    unsafe {
        let lead = start.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let start = start.wrapping_sub(lead).cast_mut();
        libc::madvise(start.cast(), lead + size, libc::MADV_HUGEPAGE);
    }
}

#[cfg(not(target_os = "linux"))]
fn advise_huge_pages(_: *const u8, _: usize) {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moving_keeps_every_letter() {
        for len in [0, HUGE - 1, HUGE, HUGE + 13] {
            let mut letters = vec![0; len];
            fastrand::Rng::with_seed(1).fill(&mut letters);
            let moved = Pages::take(letters.clone()).map(|pages| pages.to_vec());
            assert!(moved.unwrap_or_else(|kept| kept) == letters, "{len}");
        }
    }
}
