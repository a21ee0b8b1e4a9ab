//! Range maxima, floats and custom orders, through one adapter.

#![allow(unsafe_code)]

use std::cmp::Ordering;
use std::fmt;
use std::marker::PhantomData;

/// A total order on `T`, named by a type so that [`By`] takes no space for it.
///
/// ```
/// use std::cmp::Ordering;
/// use rmq_core::{By, Order, RangeMin, Rmq};
///
/// struct Length;
///
/// impl Order<&str> for Length {
///     fn compare(a: &&str, b: &&str) -> Ordering {
///         a.len().cmp(&b.len())
///     }
/// }
///
/// let shortest = Rmq::new(By::<Length, _>::slice(&["apple", "pear", "fig", "yam"]));
/// assert_eq!(shortest.argmin(..), Some(2));
/// ```
pub trait Order<T> {
    /// Compares two values, under the laws of [`Ord::cmp`].
    fn compare(a: &T, b: &T) -> Ordering;
}

/// The order that [`Ord`] gives.
#[derive(Debug)]
pub enum Natural {}

impl<T: Ord> Order<T> for Natural {
    #[inline]
    fn compare(a: &T, b: &T) -> Ordering {
        a.cmp(b)
    }
}

/// The reverse of the order `O`, under which `argmin` finds the leftmost maximum.
#[derive(Debug)]
pub struct Max<O = Natural>(PhantomData<O>);

impl<T, O: Order<T>> Order<T> for Max<O> {
    #[inline]
    fn compare(a: &T, b: &T) -> Ordering {
        O::compare(b, a)
    }
}

/// Floats in the order of [`f64::total_cmp`]: -NaN < -∞ < -0 < +0 < +∞ < +NaN.
#[derive(Debug)]
pub enum Float {}

impl Order<f32> for Float {
    #[inline]
    fn compare(a: &f32, b: &f32) -> Ordering {
        a.total_cmp(b)
    }
}

impl Order<f64> for Float {
    #[inline]
    fn compare(a: &f64, b: &f64) -> Ordering {
        a.total_cmp(b)
    }
}

/// A value of `T` that compares by the order `O`. Every structure takes it like any other value.
///
/// ```
/// use rmq_core::{By, Float, Max, RangeMin, Rmq};
///
/// let highest = Rmq::new(By::<Max, _>::slice(&[31, 59, 26, 59]));
/// assert_eq!(highest.argmin(..), Some(1));
///
/// let coldest = Rmq::new(By::<Float, _>::slice(&[2.5, -0.5, 7.0]));
/// assert_eq!(coldest.min(..).map(By::into_inner), Some(-0.5));
/// ```
#[repr(transparent)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(transparent)
)]
pub struct By<O, T> {
    value: T,
    #[cfg_attr(feature = "serde", serde(skip))]
    order: PhantomData<fn() -> O>,
}

impl<O, T> By<O, T> {
    /// Wraps one value.
    pub const fn new(value: T) -> Self {
        Self {
            value,
            order: PhantomData,
        }
    }

    /// Wraps every value of a slice, without a copy.
    pub const fn slice(values: &[T]) -> &[Self] {
        // SAFETY: `By` is a transparent wrapper of `T` and adds no invariant.
        unsafe { std::slice::from_raw_parts(values.as_ptr().cast(), values.len()) }
    }

    /// The value.
    pub const fn get(&self) -> &T {
        &self.value
    }

    /// Unwraps the value.
    pub fn into_inner(self) -> T {
        self.value
    }
}

impl<O: Order<T>, T> Ord for By<O, T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        O::compare(&self.value, &other.value)
    }
}

impl<O: Order<T>, T> PartialOrd for By<O, T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<O: Order<T>, T> PartialEq for By<O, T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<O: Order<T>, T> Eq for By<O, T> {}

// Deriving these would demand them of `O` too.
impl<O, T: Clone> Clone for By<O, T> {
    fn clone(&self) -> Self {
        Self::new(self.value.clone())
    }
}

impl<O, T: Copy> Copy for By<O, T> {}

impl<O, T: fmt::Debug> fmt::Debug for By<O, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}
