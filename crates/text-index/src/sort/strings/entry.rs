//! A suffix being sorted.
#![allow(unsafe_code)]

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Entry {
    /// What the current round sorts by. Once the entry is in its place, its LCP.
    pub(super) key: u64,
    position: u64,
}

// SAFETY: two integers with no padding between them, so any bytes are an `Entry`.
unsafe impl bytemuck::Zeroable for Entry {}
// SAFETY: as for `Zeroable`.
unsafe impl bytemuck::Pod for Entry {}

impl Entry {
    #[inline(always)]
    pub(super) fn new(key: u64, position: usize) -> Self {
        let position = position as u64;
        Self { key, position }
    }

    #[inline(always)]
    pub(crate) fn position(self) -> usize {
        self.position as usize
    }

    /// The common prefix with the entry before, once sorted.
    #[inline(always)]
    pub(crate) fn lcp(self) -> usize {
        self.key as usize
    }
}
