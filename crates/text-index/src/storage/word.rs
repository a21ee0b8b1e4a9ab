//! The two integer widths of an index's arrays.
#![allow(unsafe_code)]

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use bytemuck::Pod;
use rayon::prelude::*;

use crate::Result;
use crate::storage::array::Column;
use crate::storage::buffer::Buffer;
use crate::system::pages::Pages;

/// `u32` or `u64`.
pub(crate) trait Word: Pod + Ord + Send + Sync {
    /// A word that several threads may read and write.
    type Shared: Sync;

    /// The caller has chosen a width that holds `value`.
    fn new(value: usize) -> Self;
    fn get(self) -> usize;
    fn column(values: Buffer<Self>) -> Column;

    /// Lets threads scatter into `words`. Relaxed accesses compile to plain moves.
    fn share(words: &mut [Self]) -> &[Self::Shared];
    fn load(shared: &Self::Shared) -> usize;
    fn store(shared: &Self::Shared, value: usize);
}

macro_rules! word {
    ($word:ty, $atomic:ty, $variant:ident) => {
        impl Word for $word {
            type Shared = $atomic;

            #[inline(always)]
            fn new(value: usize) -> Self {
                value as $word
            }

            #[inline(always)]
            fn get(self) -> usize {
                self as usize
            }

            fn column(values: Buffer<Self>) -> Column {
                Column::$variant(values)
            }

            fn share(words: &mut [Self]) -> &[$atomic] {
                const { assert!(align_of::<$word>() == align_of::<$atomic>()) };
                // SAFETY: the types have one size and alignment, and the borrow is exclusive.
                unsafe { &*(std::ptr::from_mut(words) as *const [$atomic]) }
            }

            #[inline(always)]
            fn load(shared: &$atomic) -> usize {
                shared.load(Relaxed).get()
            }

            #[inline(always)]
            fn store(shared: &$atomic, value: usize) {
                shared.store(Self::new(value), Relaxed);
            }
        }
    };
}

word!(u32, AtomicU32, U32);
word!(u64, AtomicU64, U64);

impl Pages<u64> {
    /// The words, for threads to read and write at once.
    pub fn shared(&mut self) -> &[AtomicU64] {
        u64::share(self)
    }
}

/// A copy of `words` in a width that holds them all.
pub(crate) fn resized<From: Word, To: Word>(words: &[From]) -> Result<Pages<To>> {
    let mut copy = Pages::zeroed(words.len())?;
    let pairs = copy.par_iter_mut().zip(words);
    pairs.for_each(|(to, from)| *to = To::new(from.get()));
    Ok(copy)
}
