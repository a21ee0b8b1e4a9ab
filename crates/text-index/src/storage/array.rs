//! Arrays of integers whose width is known only at run time.

use std::fmt;
use std::ops::Range;

use crate::storage::buffer::Buffer;
use crate::storage::word::Word;
use crate::system::pages::Pages;
use crate::system::prefetch::prefetch;

/// An array that an index owns.
#[derive(Clone)]
pub(crate) enum Column {
    U32(Buffer<u32>),
    U64(Buffer<u64>),
}

impl Column {
    #[inline(always)]
    pub(crate) fn array(&self) -> Array<'_> {
        match self {
            Self::U32(values) => Array(Slice::U32(values)),
            Self::U64(values) => Array(Slice::U64(values)),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Slice<'a> {
    U32(&'a [u32]),
    U64(&'a [u64]),
}

/// Evaluates `$body` with `$inner` bound to the contents of an enum of `U32` and `U64`.
macro_rules! either_width {
    ($kind:ident, $value:expr, $inner:ident => $body:expr) => {
        match $value {
            $kind::U32($inner) => $body,
            $kind::U64($inner) => $body,
        }
    };
}
pub(crate) use either_width;

/// A borrowed suffix, rank or LCP array. Entries are stored in 32 bits where that is enough and in
/// 64 otherwise, and read as `usize` either way.
#[derive(Clone, Copy)]
pub struct Array<'a>(pub(crate) Slice<'a>);

impl<'a> Array<'a> {
    /// The number of entries.
    #[inline]
    pub fn len(self) -> usize {
        either_width!(Slice, self.0, values => values.len())
    }

    /// Whether there is no entry.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The entry at `index`.
    ///
    /// # Panics
    /// If `index` is out of range.
    #[inline]
    #[track_caller]
    pub fn get(self, index: usize) -> usize {
        either_width!(Slice, self.0, values => values[index] as usize)
    }

    /// The entries in `range`.
    ///
    /// # Panics
    /// Where slicing would.
    #[inline]
    #[track_caller]
    pub fn slice(self, range: Range<usize>) -> Self {
        Self(match self.0 {
            Slice::U32(values) => Slice::U32(&values[range]),
            Slice::U64(values) => Slice::U64(&values[range]),
        })
    }

    /// The entries in order.
    #[inline]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone + 'a {
        self.into_iter()
    }

    /// A copy of the entries.
    pub fn to_vec(self) -> Vec<usize> {
        self.iter().collect()
    }

    /// Starts to bring an entry into the cache. An index out of range is harmless.
    #[inline]
    pub fn prefetch(self, index: usize) {
        either_width!(Slice, self.0, values => prefetch(values, index));
    }

    /// The entries themselves, if they are stored in 32 bits.
    #[inline]
    pub fn as_u32(self) -> Option<&'a [u32]> {
        match self.0 {
            Slice::U32(values) => Some(values),
            Slice::U64(_) => None,
        }
    }

    /// The entries themselves, if they are stored in 64 bits.
    #[inline]
    pub fn as_u64(self) -> Option<&'a [u64]> {
        match self.0 {
            Slice::U32(_) => None,
            Slice::U64(values) => Some(values),
        }
    }
}

impl<'a> IntoIterator for Array<'a> {
    type Item = usize;
    type IntoIter = ArrayIter<'a>;

    #[inline]
    fn into_iter(self) -> ArrayIter<'a> {
        ArrayIter {
            array: self,
            rest: 0..self.len(),
        }
    }
}

impl<'a> IntoIterator for &Array<'a> {
    type Item = usize;
    type IntoIter = ArrayIter<'a>;

    #[inline]
    fn into_iter(self) -> ArrayIter<'a> {
        (*self).into_iter()
    }
}

/// An [`Array`] that is owned. Cloning shares the entries, as may an index that it came from.
#[derive(Clone)]
pub struct ArrayBuf(pub(crate) Column);

impl ArrayBuf {
    pub(crate) fn new<W: Word>(entries: Pages<W>) -> Self {
        Self(W::column(entries.into()))
    }

    /// The entries, to iterate over or to borrow as a slice.
    #[inline]
    pub fn as_array(&self) -> Array<'_> {
        self.0.array()
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.as_array().len()
    }

    /// Whether there is no entry.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The entry at `index`.
    ///
    /// # Panics
    /// If `index` is out of range.
    #[inline]
    #[track_caller]
    pub fn get(&self, index: usize) -> usize {
        self.as_array().get(index)
    }

    /// A copy of the entries.
    pub fn to_vec(&self) -> Vec<usize> {
        self.as_array().to_vec()
    }
}

impl fmt::Debug for ArrayBuf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_array().fmt(f)
    }
}

/// The entries of an [`Array`] in order.
#[derive(Clone, Debug)]
pub struct ArrayIter<'a> {
    array: Array<'a>,
    rest: Range<usize>,
}

impl Iterator for ArrayIter<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.nth(0)
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        self.rest.nth(skipped).map(|index| self.array.get(index))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rest.size_hint()
    }
}

impl DoubleEndedIterator for ArrayIter<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.rest.next_back().map(|index| self.array.get(index))
    }
}

impl ExactSizeIterator for ArrayIter<'_> {}

/// Arrays are equal when their entries are, whatever their widths.
impl PartialEq for Array<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Array<'_> {}

impl fmt::Debug for Array<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
