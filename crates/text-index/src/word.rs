//! The two integer widths of an index's arrays.
#![allow(unsafe_code)]

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use bytemuck::Pod;
use rayon::prelude::*;

use crate::array::Column;
use crate::buffer::Buffer;
use crate::compact::STANDARD_COVER;
use crate::system::memory;
use crate::{Records, Result};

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

/// A copy of `words` in a width that holds them all.
pub(crate) fn resized<From: Word, To: Word>(words: &[From]) -> Result<Vec<To>> {
    let mut copy = memory::zeroed(words.len())?;
    let pairs = copy.par_iter_mut().zip(words);
    pairs.for_each(|(to, from)| *to = To::new(from.get()));
    Ok(copy)
}

/// The sizes at which a build changes course. Tests lower them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Thresholds {
    /// The longest text given to the 32-bit libsais, which has overflowed close to 2^31.
    pub(crate) sort32: usize,
    /// The longest text whose positions are `u32`, and the longest record whose LCP values are.
    pub(crate) narrow: usize,
    /// The difference cover that samples the suffixes: its period, then its members.
    pub(crate) cover: &'static [u16],
    /// If not 0, a file is built in so many buckets or more, however much memory there is.
    pub(crate) buckets: usize,
}

impl Thresholds {
    pub(crate) fn widths(self, records: &Records) -> Widths {
        if records.text_len() <= self.narrow {
            Widths::Narrow
        } else if records.longest() <= self.narrow {
            Widths::WidePositions
        } else {
            Widths::Wide
        }
    }
}

/// Which of a full index's arrays need 64 bits.
#[derive(Clone, Copy)]
pub(crate) enum Widths {
    Narrow,
    WidePositions,
    Wide,
}

/// Calls a function that is generic over the [`Word`] of positions and that of LCP values.
macro_rules! with_widths {
    ($widths:expr, $($function:ident)::+($($argument:expr),*)) => {
        match $widths {
            $crate::word::Widths::Narrow => $($function)::+::<u32, u32>($($argument),*),
            $crate::word::Widths::WidePositions => $($function)::+::<u64, u32>($($argument),*),
            $crate::word::Widths::Wide => $($function)::+::<u64, u64>($($argument),*),
        }
    };
}
pub(crate) use with_widths;

impl Default for Thresholds {
    fn default() -> Self {
        Self {
            sort32: (1 << 31) - (1 << 20),
            narrow: u32::MAX as usize,
            cover: STANDARD_COVER,
            buckets: 0,
        }
    }
}
