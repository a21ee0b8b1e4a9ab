//! Recognises the types that are plain numbers and sees them as unsigned keys in the same order.

#![allow(unsafe_code)]

use std::any::TypeId;
use std::cmp::Reverse;
use std::marker::PhantomData;
use std::ops::BitOr;
use std::{mem, slice};

use crate::{By, Float, Max};

/// An unsigned integer of at most 64 bits.
///
/// # Safety
///
/// Every bit pattern is a value, and there is no padding.
pub(crate) unsafe trait Word:
    Copy + Ord + BitOr<Output = Self> + Into<u64> + 'static
{
    const MAX: Self;
    /// Eight zeros and eight of `MAX`: each window of it masks off the last lanes of a vector.
    const FILL: &[Self; 16];
    const SIGN: u64 = 1 << (8 * size_of::<Self>() - 1);

    fn truncate(bits: u64) -> Self;
}

macro_rules! words {
    ($($word:ty),*) => {$(
        // SAFETY: true of the primitive unsigned integers up to `u64`.
        unsafe impl Word for $word {
            const MAX: Self = Self::MAX;
            const FILL: &[Self; 16] = &[0, 0, 0, 0, 0, 0, 0, 0, !0, !0, !0, !0, !0, !0, !0, !0];

            #[inline(always)]
            fn truncate(bits: u64) -> Self {
                bits as Self
            }
        }
    )*};
}
words!(u8, u16, u32, u64);

/// How the bits of a value become its key.
#[derive(Clone, Copy)]
pub(crate) struct Coding {
    /// The bits to invert: the sign for a signed type, and all once more for a reversed order.
    pub flip: u64,
    /// Whether negative numbers are a sign and a magnitude, so that their order is reversed.
    pub float: bool,
}

impl Coding {
    pub const UNSIGNED: Self = Self {
        flip: 0,
        float: false,
    };

    /// The coding of `T`, if it is a plain number. Optimised builds reduce this to a constant.
    #[inline(always)]
    pub fn of<T>() -> Option<Self> {
        let id = type_id::<T>();
        macro_rules! any_of {
            ($($number:ty),*) => { $(id == TypeId::of::<$number>())||* };
        }
        macro_rules! reversed {
            ($($number:ty),*) => { any_of!($(By<Max, $number>, Reverse<$number>),*) };
        }
        let sign = 1 << (8 * size_of::<T>().clamp(1, 8) - 1);
        let (flip, float) = if any_of!(u8, u16, u32, u64, usize) {
            (0, false)
        } else if any_of!(i8, i16, i32, i64, isize) {
            (sign, false)
        } else if any_of!(By<Float, f32>, By<Float, f64>) {
            (sign, true)
        } else if reversed!(u8, u16, u32, u64, usize) {
            (sign | (sign - 1), false)
        } else if reversed!(i8, i16, i32, i64, isize) {
            (sign - 1, false)
        } else if any_of!(By<Max<Float>, f32>, By<Max<Float>, f64>) {
            (sign - 1, true)
        } else {
            return None;
        };
        Some(Self { flip, float })
    }

    #[inline(always)]
    pub fn key<W: Word>(self, bits: W) -> W {
        W::truncate(self.fold::<W>(bits.into()) ^ self.flip)
    }

    /// Inverts the magnitude of a negative float. This is its own inverse.
    #[inline(always)]
    fn fold<W: Word>(self, bits: u64) -> u64 {
        if self.float && bits & W::SIGN != 0 {
            bits ^ (W::SIGN - 1)
        } else {
            bits
        }
    }
}

/// The coding of `T`, which the caller knows to be a plain number as wide as `W`.
#[inline(always)]
fn coding<T, W: Word>() -> Coding {
    assert!(size_of::<T>() == size_of::<W>() && align_of::<T>() == align_of::<W>());
    Coding::of::<T>().expect("only plain numbers have keys")
}

/// The bits of plain numbers as wide as `W`, and their coding.
#[inline(always)]
pub(crate) fn bits<T, W: Word>(values: &[T]) -> (&[W], Coding) {
    let coding = coding::<T, W>();
    // SAFETY: `coding` checked that `T` is a primitive number, bare or transparently wrapped, with
    // the layout of `W`.
    (
        unsafe { slice::from_raw_parts(values.as_ptr().cast(), values.len()) },
        coding,
    )
}

/// The plain number that has this key.
#[inline(always)]
pub(crate) fn value<T, W: Word>(key: W) -> T {
    let coding = coding::<T, W>();
    let bits = W::truncate(coding.fold::<W>(key.into() ^ coding.flip));
    // SAFETY: as in `bits`, and every bit pattern is a value of a primitive number.
    unsafe { mem::transmute_copy(&bits) }
}

/// The same memory as twice as many `u32`s.
#[inline(always)]
pub(crate) fn halves(words: &[u64]) -> &[u32] {
    // SAFETY: the bytes are the same, the alignment is no stricter, and any bits are a `u32`.
    unsafe { slice::from_raw_parts(words.as_ptr().cast(), 2 * words.len()) }
}

/// As [`halves`], for writing.
#[inline(always)]
pub(crate) fn halves_mut(words: &mut [u64]) -> &mut [u32] {
    // SAFETY: as in `halves`, and any bits are a `u64` too.
    unsafe { slice::from_raw_parts_mut(words.as_mut_ptr().cast(), 2 * words.len()) }
}

/// The `TypeId` of `T` with its lifetimes erased. `TypeId::of` would demand `T: 'static`.
#[inline(always)]
fn type_id<T>() -> TypeId {
    trait Identified {
        fn id(&self) -> TypeId
        where
            Self: 'static;
    }

    impl<T> Identified for PhantomData<T> {
        #[inline(always)]
        fn id(&self) -> TypeId
        where
            Self: 'static,
        {
            TypeId::of::<T>()
        }
    }

    // SAFETY: the lifetime is lengthened only to call `id`, which touches no data. The result is
    // compared only with types that have no lifetimes, so equal ids mean equal types.
    unsafe { mem::transmute::<&dyn Identified, &(dyn Identified + 'static)>(&PhantomData::<T>) }
        .id()
}
