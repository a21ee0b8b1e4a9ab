use super::Method;
use crate::{CartesianTree, Error, Lca};

/// The method of [`crate::CartesianLca`].
#[derive(Clone, Debug)]
pub struct CartesianLca(Lca);

impl Method for CartesianLca {
    fn build<K: Ord + Copy>(len: usize, at: impl Fn(usize) -> K + Copy) -> Result<Self, Error> {
        Error::check_len(len, Lca::MAX_LEN)?;
        let tree = CartesianTree::build(len, at)?;
        Lca::from_parents((0..len).map(|node| tree.parent(node))).map(Self)
    }

    #[inline]
    fn search<K: Ord + Copy>(
        &self,
        _: impl Fn(usize) -> K + Copy,
        first: usize,
        last: usize,
    ) -> usize {
        self.0.lca(first, last)
    }

    fn heap_bytes(&self) -> usize {
        self.0.size_in_bytes()
    }
}
