//! The shape of a Cartesian tree as balanced parentheses: a 0 bit opens and a 1 bit closes.
//!
//! In both encodings each value has one closing parenthesis as its *mark*, in order. The excess of
//! opening parentheses at a mark is the value's *depth*, and the leftmost least depth of a range is
//! where its leftmost minimum is.

use crate::{CartesianTree, Error};

/// Parentheses at `BITS` for each value, the first in the lowest bit of the first word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Parentheses<const BITS: usize> {
    /// The number of values.
    pub len: usize,
    pub words: Vec<u64>,
}

impl<const BITS: usize> Parentheses<BITS> {
    pub fn encode<K: Ord + Copy>(len: usize, at: impl Fn(usize) -> K) -> Result<Self, Error> {
        const {
            assert!(
                BITS == 2 || BITS == 4,
                "the encodings take 2 or 4 bits a value"
            )
        };
        let mut parentheses = Self {
            len,
            words: crate::memory::zeroed(Self::padded_words(len)),
        };
        if BITS == 2 {
            parentheses.write_stack(at);
        } else {
            parentheses.write_tree(&CartesianTree::build(len, at)?);
        }
        Ok(parentheses)
    }

    /// Whole blocks, and a word more, so that no read near the end is a special case.
    fn padded_words(len: usize) -> usize {
        (len * BITS / 64 + 1).next_multiple_of(super::directory::BLOCK_WORDS) + 1
    }

    /// The 2n bits are the history of a monotone stack, written and run from right to left: a push
    /// closes and a pop opens. Every closing parenthesis is a mark.
    fn write_stack<K: Ord + Copy>(&mut self, at: impl Fn(usize) -> K) {
        let mut stack = Vec::new();
        let mut position = 2 * self.len;
        for value in (0..self.len).rev().map(at) {
            while stack.pop_if(|top| *top >= value).is_some() {
                position -= 1;
            }
            stack.push(value);
            position -= 1;
            self.close(position);
        }
    }

    /// The 4n bits give each node as `(`, its left subtree, a leaf `()`, its right subtree and `)`.
    /// The marks are the ends of those leaves.
    fn write_tree(&mut self, tree: &CartesianTree) {
        let mut position = 0;
        let (mut from, mut next) = (None, tree.root());
        while let Some(node) = next {
            let (parent, left, right) = (tree.parent(node), tree.left(node), tree.right(node));
            let entering = from == parent;
            position += usize::from(entering);
            if entering && left.is_some() {
                next = left;
            } else {
                let at_leaf = entering || from == left;
                if at_leaf {
                    self.close(position + 1);
                    position += 2;
                }
                if at_leaf && right.is_some() {
                    next = right;
                } else {
                    self.close(position);
                    position += 1;
                    next = parent;
                }
            }
            from = Some(node);
        }
    }

    fn close(&mut self, position: usize) {
        self.words[position / 64] |= 1 << (position % 64);
    }

    /// The marks within one word.
    #[inline(always)]
    pub fn marks(&self, word: usize) -> u64 {
        let closing = self.words[word];
        if BITS == 2 {
            return closing;
        }
        let carried = word
            .checked_sub(1)
            .map_or(0, |before| self.words[before] >> 63);
        closing & !(closing << 1 | carried)
    }
}

#[cfg(feature = "serde")]
impl<const BITS: usize> Parentheses<BITS> {
    /// The words without their padding.
    pub fn used_words(&self) -> &[u64] {
        &self.words[..(self.len * BITS).div_ceil(64)]
    }

    /// The depth of each mark in words that may be anything, unless the marks are not `len`.
    pub fn depths(&self) -> Option<Vec<i64>> {
        let mut excess = 0;
        let mut depths = Vec::new();
        for (index, word) in self.words.iter().enumerate() {
            for bit in 0..64 {
                excess += if word >> bit & 1 == 0 { 1 } else { -1 };
                if self.marks(index) >> bit & 1 == 1 {
                    depths.push(excess);
                }
            }
        }
        (depths.len() == self.len).then_some(depths)
    }
}
