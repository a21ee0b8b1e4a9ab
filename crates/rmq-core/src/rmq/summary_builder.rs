use super::build::{Builder, Compared};
use super::layout::Layout;

/// Makes the [`summary`](crate::Rmq::summary) of values that come in pieces and are never all in
/// memory. It holds the summary and at most 65,536 values.
///
/// ```
/// use rmq_core::{Rmq, SummaryBuilder};
///
/// let mut builder = SummaryBuilder::new(5);
/// builder.push(&[31u32, 41]);
/// builder.push(&[59, 26, 53]);
/// assert_eq!(builder.finish(), Rmq::new(vec![31u32, 41, 59, 26, 53]).summary());
/// ```
#[derive(Clone, Debug)]
pub struct SummaryBuilder<T> {
    builder: Builder<T>,
    waiting: Vec<T>,
}

impl<T: Ord + Copy> SummaryBuilder<T> {
    /// Prepares for `len` values.
    pub fn new(len: usize) -> Self {
        Self {
            builder: Builder::new(Layout::new(len)),
            waiting: Vec::new(),
        }
    }

    /// Takes the next values, any number at a time.
    ///
    /// # Panics
    ///
    /// If that makes more than `len`.
    pub fn push(&mut self, mut values: &[T]) {
        while !values.is_empty() {
            let missing = self.builder.wanted() - self.waiting.len();
            assert!(missing > 0, "more values than the summary was begun for");
            let (now, later) = values.split_at(missing.min(values.len()));
            self.waiting.extend_from_slice(now);
            if now.len() == missing {
                let waiting = &self.waiting[..];
                self.builder.push(&Compared(|i| waiting[i]), 0);
                self.waiting.clear();
            }
            values = later;
        }
    }

    /// The summary.
    ///
    /// # Panics
    ///
    /// If fewer than `len` values were pushed.
    pub fn finish(self) -> Vec<u64> {
        assert!(
            self.builder.wanted() == 0,
            "fewer values than the summary was begun for"
        );
        self.builder.finish()
    }
}
