use std::collections::VecDeque;
use std::ops::Range;

/// The minimum of a window that slides over a stream. A push takes O(1) amortised, all else O(1).
///
/// Positions count the values pushed, from 0. Only values that may yet be the minimum are kept.
///
/// ```
/// let mut window = rmq_core::dynamic::MonotoneDeque::new();
/// for value in [31, 26, 59] {
///     window.push_back(value);
/// }
/// assert_eq!(window.min(), Some((1, &26)));
/// window.pop_front();
/// window.pop_front();
/// assert_eq!(window.min(), Some((2, &59)));
/// ```
#[derive(Clone, Debug)]
pub struct MonotoneDeque<T> {
    pub(crate) window: Range<usize>,
    /// The values that no later one is less than, with their positions.
    pub(crate) candidates: VecDeque<(usize, T)>,
}

impl<T: Ord> MonotoneDeque<T> {
    /// An empty window at the start of a stream.
    pub fn new() -> Self {
        Self {
            window: 0..0,
            candidates: VecDeque::new(),
        }
    }

    /// The positions that are in the window.
    pub fn window(&self) -> Range<usize> {
        self.window.clone()
    }

    /// Takes the next value into the window.
    ///
    /// # Panics
    ///
    /// If `usize::MAX` values have been pushed.
    pub fn push_back(&mut self, value: T) {
        let position = self.window.end;
        self.window.end = position.checked_add(1).expect("positions are used up");
        while self
            .candidates
            .back()
            .is_some_and(|(_, last)| *last > value)
        {
            self.candidates.pop_back();
        }
        self.candidates.push_back((position, value));
    }

    /// Drops the oldest value from the window and gives its position, unless the window is empty.
    pub fn pop_front(&mut self) -> Option<usize> {
        let oldest = self.window.next()?;
        if self
            .candidates
            .front()
            .is_some_and(|&(position, _)| position == oldest)
        {
            self.candidates.pop_front();
        }
        Some(oldest)
    }

    /// The position and the value of the window's leftmost minimum, unless the window is empty.
    pub fn min(&self) -> Option<(usize, &T)> {
        self.candidates
            .front()
            .map(|(position, value)| (*position, value))
    }

    /// The memory that the deque takes.
    pub fn size_in_bytes(&self) -> usize {
        self.candidates.capacity() * size_of::<(usize, T)>()
    }
}

impl<T: Ord> Default for MonotoneDeque<T> {
    fn default() -> Self {
        Self::new()
    }
}
