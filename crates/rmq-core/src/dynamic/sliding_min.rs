use super::MonotoneDeque;

/// Gives every iterator [`sliding_min`](Self::sliding_min).
pub trait SlidingMinExt: Iterator<Item: Ord + Clone> + Sized {
    /// The position and the value of the leftmost minimum of each `width` neighbouring items, as
    /// [`slice::windows`] would give them. O(1) amortised for each.
    ///
    /// ```
    /// use rmq_core::dynamic::SlidingMinExt;
    ///
    /// let minima: Vec<_> = [31, 41, 59, 26, 53].into_iter().sliding_min(3).collect();
    /// assert_eq!(minima, [(0, 31), (3, 26), (3, 26)]);
    /// ```
    ///
    /// # Panics
    ///
    /// If `width` is zero.
    #[track_caller]
    fn sliding_min(self, width: usize) -> SlidingMin<Self> {
        assert!(width > 0, "window size must be non-zero");
        SlidingMin {
            items: self,
            width,
            deque: MonotoneDeque::new(),
        }
    }
}

impl<I: Iterator<Item: Ord + Clone>> SlidingMinExt for I {}

/// The iterator that [`SlidingMinExt::sliding_min`] makes.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct SlidingMin<I: Iterator> {
    items: I,
    width: usize,
    /// Between calls it is short of a full window.
    deque: MonotoneDeque<I::Item>,
}

impl<I: Iterator<Item: Ord + Clone>> Iterator for SlidingMin<I> {
    type Item = (usize, I::Item);

    fn next(&mut self) -> Option<Self::Item> {
        while self.deque.window().len() < self.width {
            self.deque.push_back(self.items.next()?);
        }
        let least = self
            .deque
            .min()
            .map(|(position, value)| (position, value.clone()));
        self.deque.pop_front();
        least
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let silent = self.width - 1 - self.deque.window().len();
        let (low, high) = self.items.size_hint();
        (
            low.saturating_sub(silent),
            high.map(|high| high.saturating_sub(silent)),
        )
    }
}

impl<I: ExactSizeIterator<Item: Ord + Clone>> ExactSizeIterator for SlidingMin<I> {}
