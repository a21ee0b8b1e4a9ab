use super::build::{Compared, build};
use super::layout::Layout;
use super::search::{self, Values};
use crate::Error;
use crate::method::{Method, Scan};

/// The method of [`Rmq`](crate::Rmq), without its SIMD, which needs the values side by side.
#[derive(Clone, Debug)]
pub struct Tuned {
    layout: Layout,
    summary: Vec<u64>,
}

impl Method for Tuned {
    fn build<K: Ord + Copy>(len: usize, at: impl Fn(usize) -> K + Copy) -> Result<Self, Error> {
        let layout = Layout::new(len);
        Ok(Self {
            summary: build(&Compared(at), &layout),
            layout,
        })
    }

    fn search<K: Ord + Copy>(
        &self,
        at: impl Fn(usize) -> K + Copy,
        first: usize,
        last: usize,
    ) -> usize {
        search::argmin(Compared(at), &self.layout, &self.summary, first, last)
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&self.summary[..])
    }
}

impl<K: Ord + Copy, F: Fn(usize) -> K + Copy> Values for Compared<F> {
    fn less(self, a: usize, b: usize) -> bool {
        self.0(a) < self.0(b)
    }

    fn scan(self, first: usize, last: usize) -> usize {
        Scan.search(self.0, first, last)
    }
}
