//! A read-only slice that keeps its owner alive, be that a vector or a mapped file.
#![allow(unsafe_code)]

use std::any::Any;
use std::ops::{Deref, Range};
use std::ptr::NonNull;
use std::sync::Arc;

use bytemuck::Pod;

use crate::system::pages::Pages;

/// Dereferences to `[T]` with no branch on where the values live. Cloning shares them.
#[derive(Clone)]
pub(crate) struct Buffer<T> {
    /// Points into `owner`, which neither moves nor changes its contents.
    values: NonNull<[T]>,
    owner: Arc<dyn Any + Send + Sync>,
}

// SAFETY: a `Buffer<T>` acts as a `&[T]` into an owner that is `Send + Sync`.
unsafe impl<T: Sync> Send for Buffer<T> {}
// SAFETY: as for `Send`.
unsafe impl<T: Sync> Sync for Buffer<T> {}

impl<T> Deref for Buffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: `values` was borrowed from `owner`, which lives as long as `self`.
        unsafe { self.values.as_ref() }
    }
}

impl<T: Pod + Send + Sync> From<Vec<T>> for Buffer<T> {
    fn from(values: Vec<T>) -> Self {
        Self::lent_by(values)
    }
}

impl<T: Pod + Send + Sync> From<Pages<T>> for Buffer<T> {
    fn from(values: Pages<T>) -> Self {
        Self::lent_by(values)
    }
}

impl<T: Pod> Buffer<T> {
    /// The slice that `owner` lends.
    pub(crate) fn lent_by(owner: impl AsRef<[T]> + Send + Sync + 'static) -> Self {
        let owner = Arc::new(owner);
        let values = NonNull::from((*owner).as_ref());
        Self { values, owner }
    }

    /// Views a range of this buffer's bytes as `U`s, unless it is out of bounds or misaligned.
    pub(crate) fn view<U: Pod>(&self, bytes: Range<usize>) -> Option<Buffer<U>> {
        let bytes = bytemuck::cast_slice::<T, u8>(self).get(bytes)?;
        Some(Buffer {
            values: NonNull::from(bytemuck::try_cast_slice(bytes).ok()?),
            owner: Arc::clone(&self.owner),
        })
    }
}

impl Buffer<u8> {
    /// Takes letters that will be read at random.
    pub(crate) fn on_huge_pages(letters: Vec<u8>) -> Self {
        Pages::take(letters).map_or_else(Self::from, Self::from)
    }
}
