use super::{MAX_LEN, Method, leftmost};
use crate::Error;

/// The method of [`crate::SegmentTree`].
#[derive(Clone, Debug)]
pub struct SegmentTree {
    /// The minimum's position under each inner node. Node `k` has children `2k` and `2k + 1`, and
    /// the leaf of position `i` is node `len + i`, which is not stored.
    inner: Vec<u32>,
}

impl SegmentTree {
    #[inline]
    fn minimum(&self, node: usize) -> usize {
        self.inner
            .get(node)
            .map_or_else(|| node - self.inner.len(), |&position| position as usize)
    }
}

/// Nodes are not met from left to right, so ties are settled by position.
#[inline]
fn better<K: Ord>(at: impl Fn(usize) -> K, a: usize, b: usize) -> usize {
    leftmost(at, a.min(b), a.max(b))
}

impl Method for SegmentTree {
    fn build<K: Ord + Copy>(len: usize, at: impl Fn(usize) -> K + Copy) -> Result<Self, Error> {
        Error::check_len(len, MAX_LEN)?;
        let mut tree = Self {
            inner: vec![0; len],
        };
        for node in (1..len).rev() {
            tree.inner[node] =
                better(at, tree.minimum(2 * node), tree.minimum(2 * node + 1)) as u32;
        }
        Ok(tree)
    }

    fn search<K: Ord + Copy>(
        &self,
        at: impl Fn(usize) -> K + Copy,
        first: usize,
        last: usize,
    ) -> usize {
        let len = self.inner.len();
        let (mut start, mut end) = (len + first, len + last + 1);
        let mut best = first;
        while start < end {
            if start % 2 == 1 {
                best = better(at, best, self.minimum(start));
            }
            if end % 2 == 1 {
                best = better(at, best, self.minimum(end - 1));
            }
            (start, end) = (start.div_ceil(2), end / 2);
        }
        best
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&self.inner[..])
    }
}
