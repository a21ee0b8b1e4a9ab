//! Working arrays whose memory goes back to the system the moment they are dropped.
//!
//! An allocator may keep tens of megabytes of what is freed, which a memory budget cannot allow for.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

use bytemuck::Pod;
use memmap2::MmapMut;

use crate::{Error, Result};

/// A slice in anonymous pages of its own, huge ones where the system has them.
pub(crate) struct Pages<T> {
    bytes: MmapMut,
    size: usize,
    values: PhantomData<T>,
}

impl<T: Pod> Pages<T> {
    pub(crate) fn zeroed(len: usize) -> Result<Self> {
        let size = len.saturating_mul(size_of::<T>());
        let bytes =
            MmapMut::map_anon(size).map_err(|_| Error::Allocation { bytes: size as u64 })?;
        // Only a hint, which kernels without huge pages refuse.
        #[cfg(target_os = "linux")]
        let _ = bytes.advise(memmap2::Advice::HugePage);
        let values = PhantomData;
        Ok(Self {
            bytes,
            size,
            values,
        })
    }

    /// Hides all but the first `len` values.
    pub(crate) fn truncate(&mut self, len: usize) {
        self.size = self.size.min(len * size_of::<T>());
    }
}

impl<T: Pod> Deref for Pages<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        bytemuck::cast_slice(&self.bytes[..self.size])
    }
}

impl<T: Pod> DerefMut for Pages<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(&mut self.bytes[..self.size])
    }
}
