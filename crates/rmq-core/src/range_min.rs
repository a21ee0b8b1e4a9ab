use std::ops::RangeBounds;

/// A structure that locates the minimum of any range of a sequence.
pub trait RangeMin {
    /// The number of values in the sequence.
    fn len(&self) -> usize;

    /// Whether the sequence has no values.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The position of the leftmost minimum in `range`, or `None` if the range is empty.
    ///
    /// # Panics
    ///
    /// As slice indexing does: if the range starts after it ends, or ends after the sequence does.
    #[track_caller]
    fn argmin(&self, range: impl RangeBounds<usize>) -> Option<usize>;

    /// The memory that the structure takes beside one copy of the values.
    fn size_in_bytes(&self) -> usize;
}

impl<R: RangeMin + ?Sized> RangeMin for &R {
    #[inline]
    fn len(&self) -> usize {
        R::len(self)
    }

    #[inline]
    fn is_empty(&self) -> bool {
        R::is_empty(self)
    }

    #[inline]
    fn argmin(&self, range: impl RangeBounds<usize>) -> Option<usize> {
        R::argmin(self, range)
    }

    fn size_in_bytes(&self) -> usize {
        R::size_in_bytes(self)
    }
}
