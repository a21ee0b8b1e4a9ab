//! Cartesian trees and their numbers.

use crate::Error;
use crate::method::MAX_LEN;

/// The most values whose tree has a number of 64 bits.
const MAX_NUMBERED: usize = 32;

const NONE: u32 = u32::MAX;

/// The binary tree whose root is the leftmost minimum and whose subtrees are the Cartesian trees of
/// the values on either side. Its nodes are the positions. Build O(n), 12n bytes.
///
/// Methods that take a node panic if there is no such node.
///
/// ```
/// let tree = rmq_core::CartesianTree::new(&[31, 41, 59, 26, 53]);
/// assert_eq!(tree.root(), Some(3));
/// assert_eq!((tree.left(3), tree.right(3)), (Some(0), Some(4)));
/// assert_eq!(tree.parent(2), Some(1));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CartesianTree {
    root: u32,
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Node {
    parent: u32,
    left: u32,
    right: u32,
}

fn link(node: u32) -> Option<usize> {
    (node != NONE).then_some(node as usize)
}

impl CartesianTree {
    /// Builds the tree with at most 2n comparisons.
    ///
    /// # Panics
    ///
    /// If there are more than 2³² - 2 values.
    #[track_caller]
    pub fn new<T: Ord>(values: &[T]) -> Self {
        Error::or_panic(Self::build(values.len(), |i| &values[i]))
    }

    pub(crate) fn build<K: Ord>(len: usize, at: impl Fn(usize) -> K) -> Result<Self, Error> {
        Error::check_len(len, MAX_LEN)?;
        let mut nodes: Vec<Node> = Vec::with_capacity(len);
        // The path from the root down to the newest node.
        let mut spine: Vec<u32> = Vec::new();
        for node in 0..len as u32 {
            let mut left = NONE;
            while let Some(greater) = spine.pop_if(|top| at(*top as usize) > at(node as usize)) {
                left = greater;
            }
            let parent = spine.last().copied().unwrap_or(NONE);
            if let Some(left) = link(left) {
                nodes[left].parent = node;
            }
            if let Some(parent) = link(parent) {
                nodes[parent].right = node;
            }
            nodes.push(Node {
                parent,
                left,
                right: NONE,
            });
            spine.push(node);
        }
        Ok(Self {
            root: spine.first().copied().unwrap_or(NONE),
            nodes,
        })
    }

    /// The number of the Cartesian tree of at most 32 values, or `None` if there are more.
    ///
    /// Read from the top, its 2n bits are the pushes (1) and pops (0) of the stack that builds the
    /// tree. Two sequences have the same number exactly if they have the same tree, and so the same
    /// answer to every query.
    ///
    /// ```
    /// use rmq_core::CartesianTree;
    ///
    /// assert_eq!(CartesianTree::number(&[2, 7, 1]), Some(0b110010));
    /// assert_eq!(CartesianTree::number(&['b', 'c', 'a']), Some(0b110010));
    /// ```
    pub fn number<T: Ord>(values: &[T]) -> Option<u64> {
        (values.len() <= MAX_NUMBERED).then(|| number(values.iter()))
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether there are no nodes.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// The position of the leftmost minimum, unless the tree is empty.
    pub fn root(&self) -> Option<usize> {
        link(self.root)
    }

    /// The parent of a node, unless it is the root.
    pub fn parent(&self, node: usize) -> Option<usize> {
        link(self.nodes[node].parent)
    }

    /// The left child of a node.
    pub fn left(&self, node: usize) -> Option<usize> {
        link(self.nodes[node].left)
    }

    /// The right child of a node.
    pub fn right(&self, node: usize) -> Option<usize> {
        link(self.nodes[node].right)
    }

    /// The memory that the tree takes.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&self.nodes[..])
    }
}

/// The Cartesian tree number of at most [`MAX_NUMBERED`] values.
pub(crate) fn number<K: Ord + Copy>(values: impl Iterator<Item = K>) -> u64 {
    let mut stack = [None; MAX_NUMBERED];
    let (mut height, mut bits) = (0, 0);
    for value in values {
        while height > 0 && stack[height - 1] > Some(value) {
            height -= 1;
            bits <<= 1;
        }
        stack[height] = Some(value);
        height += 1;
        bits = bits << 1 | 1;
    }
    bits << height
}
