//! The tuned default.

mod batch;
mod build;
mod layout;
mod search;
mod summary_builder;
mod tuned;

use std::marker::PhantomData;
use std::ops::{Deref, RangeBounds};

use self::build::{Compared, Numbers, build};
use self::layout::Layout;
use self::search::{SCAN, Values};
pub use self::summary_builder::SummaryBuilder;
pub use self::tuned::Tuned;
use crate::key::{self, Coding};
use crate::memory::prefetch;
use crate::method::{Method, Scan};
use crate::simd::{Backend, LANES, Simd, window, with_simd};
use crate::{Error, RangeMin, Slice, range};

/// The widest range that two vectors cover.
const NARROW: usize = 2 * LANES;

/// The widest range that `min` scans. With no position to find, it can afford more than `argmin`.
const MIN_SCAN: usize = 8 * LANES;

/// Evaluates `$keyed` with `$word` as the unsigned type as wide as `T` if `T` is a plain number,
/// and `$compared` if it is not. Only one of the five is left in an optimised build.
macro_rules! by_type {
    (|$word:ident| $keyed:expr, $compared:expr) => {
        by_type!(|$word| $keyed, $compared, u8 u16 u32 u64)
    };
    (|$word:ident| $keyed:expr, $compared:expr, $($unsigned:ty)*) => {
        $(if const { size_of::<T>() == size_of::<$unsigned>() } && Coding::of::<T>().is_some() {
            type $word = $unsigned;
            $keyed
        } else)* {
            $compared
        }
    };
}

/// The tuned default: O(n) to build, O(1) a query, and 2.6 bits a value beside the array.
///
/// A range of up to 32 values costs one round of cache misses, in the array. A wider one usually
/// costs one round in the summary and does not touch the array.
///
/// `V` is whatever holds the values: `&[T]`, `&Vec<T>`, `Vec<T>`, `Arc<[T]>` or a mapped file (see
/// [`Slice`]). Any `T: Ord` works. Integers of up to 64 bits, floats under
/// [`Float`](crate::Float), and both under [`Max`](crate::Max) are searched with SIMD.
///
/// ```
/// use rmq_core::{RangeMin, Rmq};
///
/// let rmq = Rmq::new(&[31u32, 41, 59, 26, 53]);
/// assert_eq!(rmq.argmin(0..5), Some(3));
/// assert_eq!(rmq.min(..3), Some(31));
/// assert_eq!(rmq.argmin(2..2), None);
/// ```
#[derive(Clone, Debug)]
pub struct Rmq<V, S = Vec<u64>> {
    values: V,
    summary: S,
    layout: Layout,
    backend: Backend,
}

impl<T: Ord, V: Deref<Target: Slice<Item = T>>> Rmq<V> {
    /// Summarises `values`. Numbers are read once, in order.
    pub fn new(values: V) -> Self {
        Self::with_backend(values, Backend::detect())
    }

    /// As [`new`](Self::new), with the code that a processor without AVX2 or NEON runs. The summary
    /// and the answers are the same, so this serves to test and to time that code on any machine.
    pub fn portable(values: V) -> Self {
        Self::with_backend(values, Backend::Portable)
    }

    #[expect(
        clippy::redundant_closure,
        reason = "only a closure can be marked for inlining"
    )]
    fn with_backend(values: V, backend: Backend) -> Self {
        let slice = values.items();
        let layout = Layout::new(slice.len());
        let summary = by_type!(
            |W| with_simd!(backend, |simd| simd.run(
                &Numbers(slice, simd, PhantomData::<W>),
                &layout,
                #[inline(always)]
                |numbers, layout| build(numbers, layout)
            )),
            build(&Compared(|i| &slice[i]), &layout)
        );
        Self {
            values,
            summary,
            layout,
            backend,
        }
    }
}

impl<T: Ord, V: Deref<Target: Slice<Item = T>>, S: Deref<Target = [u64]>> Rmq<V, S> {
    /// Joins values to the [`summary`](Self::summary) made of them earlier, in O(1).
    ///
    /// A damaged summary, or one of other values, may give wrong answers. It never causes a panic,
    /// a read out of bounds or a position outside the range asked.
    ///
    /// ```
    /// use rmq_core::{RangeMin, Rmq};
    ///
    /// let (values, summary) = Rmq::new(vec![5u32, 2, 8]).into_parts();
    /// let borrowed = Rmq::from_parts(&values[..], &summary[..])?;
    /// assert_eq!(borrowed.argmin(..), Some(1));
    /// # Ok::<(), rmq_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the summary has the wrong length. Nothing else is checked.
    pub fn from_parts(values: V, summary: S) -> Result<Self, Error> {
        let layout = Layout::new(values.items().len());
        let (expected, found) = (layout.words, summary.len());
        if expected != found {
            return Err(Error::SummaryLength { expected, found });
        }
        Ok(Self {
            values,
            summary,
            layout,
            backend: Backend::detect(),
        })
    }

    /// The values and their summary.
    pub fn into_parts(self) -> (V, S) {
        (self.values, self.summary)
    }

    /// The values.
    #[inline]
    pub fn values(&self) -> &[T] {
        self.values.items()
    }

    /// All that is kept beside the values. Its bytes are the same on every machine.
    #[inline]
    pub fn summary(&self) -> &[u64] {
        &self.summary
    }

    /// The least value in `range`, or `None` if the range is empty. On short ranges of numbers
    /// this is faster than [`argmin`](RangeMin::argmin), since it need not find where the value is.
    ///
    /// # Panics
    ///
    /// As `argmin` does.
    #[inline(always)]
    #[track_caller]
    pub fn min(&self, range: impl RangeBounds<usize>) -> Option<T>
    where
        T: Copy,
    {
        let (first, last) = range::ends(range, self.len())?;
        let (values, count) = (&self.values()[first..], last - first + 1);
        by_type!(
            |W| if count <= NARROW {
                return Some(key::value(self.scan_min::<2, W>(values, count)));
            } else if count <= MIN_SCAN {
                return Some(key::value(self.scan_min::<8, W>(values, count)));
            },
            {}
        );
        Some(self.values()[search::argmin(self, &self.layout, &self.summary, first, last)])
    }

    /// Starts loading the memory that [`min`](Self::min) will read for `range`, so that a batch of
    /// queries can overlap its cache misses. Past 64 values that is the summary's part alone. It is
    /// only a hint, and takes any range without a panic.
    #[inline(always)]
    pub fn prefetch(&self, range: impl RangeBounds<usize>) {
        let Some((first, last)) = range::checked_ends(range, self.len()) else {
            return;
        };
        if last - first < NARROW {
            prefetch(self.values(), first);
            prefetch(self.values(), last.max(first + LANES - 1));
        } else if last - first < MIN_SCAN {
            for quarter in 0..=4 {
                prefetch(self.values(), first + (last - first) * quarter / 4);
            }
        } else {
            search::prefetch(&self.layout, &self.summary, first, last);
        }
    }

    #[inline(always)]
    fn scan_min<const N: usize, W: key::Word>(&self, values: &[T], count: usize) -> W {
        with_simd!(self.backend, |simd| simd.run(
            values,
            count,
            #[inline(always)]
            move |values, count| window::min::<N, T, W>(simd, values, count)
        ))
    }

    #[inline(always)]
    fn scan_argmin<const N: usize, W: key::Word>(&self, values: &[T], count: usize) -> usize {
        with_simd!(self.backend, |simd| simd.run(
            values,
            count,
            #[inline(always)]
            move |values, count| window::argmin::<N, T, W, _>(simd, values, count).1
        ))
    }
}

impl<T: Ord, V: Deref<Target: Slice<Item = T>>, S: Deref<Target = [u64]>> Values for &Rmq<V, S> {
    #[inline(always)]
    fn less(self, a: usize, b: usize) -> bool {
        self.values()[a] < self.values()[b]
    }

    #[inline(always)]
    fn scan(self, first: usize, last: usize) -> usize {
        let (values, count) = (&self.values()[first..], last - first + 1);
        first
            + by_type!(
                |W| if count <= NARROW {
                    self.scan_argmin::<2, W>(values, count)
                } else {
                    self.scan_argmin::<{ SCAN / LANES }, W>(values, count)
                },
                Scan.search(|i| &values[i], 0, count - 1)
            )
    }
}

impl<T: Ord, V: Deref<Target: Slice<Item = T>>, S: Deref<Target = [u64]>> RangeMin for Rmq<V, S> {
    #[inline]
    fn len(&self) -> usize {
        self.values().len()
    }

    #[inline(always)]
    fn argmin(&self, range: impl RangeBounds<usize>) -> Option<usize> {
        let (first, last) = range::ends(range, self.len())?;
        Some(search::argmin(
            self,
            &self.layout,
            &self.summary,
            first,
            last,
        ))
    }

    fn size_in_bytes(&self) -> usize {
        size_of_val(self.summary())
    }
}
