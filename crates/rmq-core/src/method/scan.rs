use super::Method;
use crate::Error;

/// The method of [`crate::Scan`].
#[derive(Clone, Debug)]
pub struct Scan;

impl Method for Scan {
    fn build<K: Ord + Copy>(_: usize, _: impl Fn(usize) -> K + Copy) -> Result<Self, Error> {
        Ok(Self)
    }

    #[inline]
    fn search<K: Ord + Copy>(
        &self,
        at: impl Fn(usize) -> K + Copy,
        first: usize,
        last: usize,
    ) -> usize {
        let (mut least, mut position) = (at(first), first);
        for candidate in first + 1..last + 1 {
            let value = at(candidate);
            if value < least {
                (least, position) = (value, candidate);
            }
        }
        position
    }

    fn heap_bytes(&self) -> usize {
        0
    }
}
