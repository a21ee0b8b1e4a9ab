use std::marker::PhantomData;

use super::build::{Builder, Compared, Numbers};
use super::layout::Layout;
use crate::key::Coding;
use crate::simd::{Backend, Simd, with_simd};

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
    builder: Typed<T>,
    waiting: Vec<T>,
}

#[derive(Clone, Debug)]
enum Typed<T> {
    /// For numbers of 32 bits, which long arrays mostly hold.
    Words(Builder<u32>, Backend),
    Compared(Builder<T>),
}

impl<T: Ord + Copy> Typed<T> {
    fn wanted(&self) -> usize {
        match self {
            Self::Words(builder, _) => builder.wanted(),
            Self::Compared(builder) => builder.wanted(),
        }
    }

    /// Takes just the values that are wanted.
    fn push(&mut self, values: &[T]) {
        match self {
            Self::Words(builder, backend) if const { size_of::<T>() == size_of::<u32>() } => {
                with_simd!(*backend, |simd| simd.run(
                    builder,
                    &Numbers(values, simd, PhantomData),
                    #[inline(always)]
                    |builder, numbers| builder.push(numbers, 0)
                ))
            }
            Self::Words(..) => unreachable!("only values of 32 bits are words"),
            Self::Compared(builder) => builder.push(&Compared(|i| values[i]), 0),
        };
    }
}

impl<T: Ord + Copy> SummaryBuilder<T> {
    /// Prepares for `len` values.
    pub fn new(len: usize) -> Self {
        let layout = Layout::new(len);
        let builder = match size_of::<T>() == size_of::<u32>() && Coding::of::<T>().is_some() {
            true => Typed::Words(Builder::new(layout), Backend::detect()),
            false => Typed::Compared(Builder::new(layout)),
        };
        let waiting = Vec::new();
        Self { builder, waiting }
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
                self.builder.push(&self.waiting);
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
        match self.builder {
            Typed::Words(builder, _) => builder.finish(),
            Typed::Compared(builder) => builder.finish(),
        }
    }
}
