use std::cmp::Ordering;
use std::ops::RangeBounds;

use crate::{RangeMin, range};

/// A sequence in an AVL tree, each of whose nodes knows the size and the minimum of its subtree.
/// Build O(n), every change and query O(log n) at worst.
///
/// ```
/// use rmq_core::RangeMin;
/// use rmq_core::dynamic::AvlTree;
///
/// let mut tree: AvlTree<_> = [31, 41, 59].into_iter().collect();
/// tree.insert(1, 26);
/// assert_eq!(tree.argmin(..), Some(1));
/// assert_eq!(tree.remove(0), 31);
/// assert_eq!(tree.argmin(..), Some(0));
/// ```
#[derive(Clone, Debug)]
pub struct AvlTree<T> {
    /// Nodes refer to each other by their slots here, so that minima need no copies of values.
    slots: Vec<Node<T>>,
    free: Vec<usize>,
    root: usize,
}

/// The empty subtree, whose slot has no value and a size and height of zero.
const NIL: usize = 0;
const LEFT: usize = 0;
const RIGHT: usize = 1;

#[derive(Clone, Debug)]
struct Node<T> {
    /// `None` in a free slot.
    value: Option<T>,
    children: [usize; 2],
    size: usize,
    height: u8,
    least: Least,
}

/// The leftmost minimum of a subtree: its slot, and its position within the subtree.
#[derive(Clone, Copy, Debug)]
struct Least {
    slot: usize,
    position: usize,
}

impl<T> Node<T> {
    fn new(value: Option<T>) -> Self {
        Self {
            value,
            children: [NIL; 2],
            size: 0,
            height: 0,
            least: Least {
                slot: NIL,
                position: 0,
            },
        }
    }
}

impl<T: Ord> AvlTree<T> {
    /// An empty sequence.
    pub fn new() -> Self {
        Self {
            slots: vec![Node::new(None)],
            free: Vec::new(),
            root: NIL,
        }
    }

    /// The value at `position`, or `None` if there is no such position.
    pub fn get(&self, mut position: usize) -> Option<&T> {
        let mut node = self.root;
        while let Some((side, within)) = self.descend(node, position) {
            (node, position) = (self.child(node, side), within);
        }
        self.slots[node].value.as_ref()
    }

    /// The least value in `range`, or `None` if the range is empty.
    ///
    /// # Panics
    ///
    /// As [`argmin`](RangeMin::argmin) does.
    #[inline]
    #[track_caller]
    pub fn min(&self, range: impl RangeBounds<usize>) -> Option<T>
    where
        T: Clone,
    {
        self.get(self.argmin(range)?).cloned()
    }

    /// The values in order, in O(n) for all.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        let (mut ancestors, mut next) = (Vec::new(), self.root);
        std::iter::from_fn(move || {
            while next != NIL {
                ancestors.push(next);
                next = self.child(next, LEFT);
            }
            let node = ancestors.pop()?;
            next = self.child(node, RIGHT);
            self.slots[node].value.as_ref()
        })
    }

    /// Replaces the value at `position` and returns the old one.
    ///
    /// # Panics
    ///
    /// If there is no such position.
    #[track_caller]
    pub fn set(&mut self, position: usize, value: T) -> T {
        let old = self.remove(position);
        self.insert(position, value);
        old
    }

    /// Inserts a value at `position`, moving all from there on one place to the right.
    ///
    /// # Panics
    ///
    /// If `position` is greater than the length.
    #[track_caller]
    pub fn insert(&mut self, position: usize, value: T) {
        let len = self.len();
        assert!(
            position <= len,
            "insertion index (is {position}) should be <= len (is {len})"
        );
        let slot = self.free.pop().unwrap_or_else(|| {
            self.slots.push(Node::new(None));
            self.slots.len() - 1
        });
        self.slots[slot] = Node::new(Some(value));
        self.root = self.attach(self.root, position, slot);
    }

    /// Removes and returns the value at `position`, moving all after it one place to the left.
    ///
    /// # Panics
    ///
    /// If there is no such position.
    #[track_caller]
    pub fn remove(&mut self, position: usize) -> T {
        range::check_index(position, self.len());
        let (root, slot) = self.detach(self.root, position);
        self.root = root;
        self.free.push(slot);
        self.slots[slot]
            .value
            .take()
            .expect("a node in the tree has a value")
    }

    fn child(&self, node: usize, side: usize) -> usize {
        self.slots[node].children[side]
    }

    /// The position of a node within its own subtree.
    fn own_position(&self, node: usize) -> usize {
        self.slots[self.child(node, LEFT)].size
    }

    /// The side on which `position` lies and its position there, unless the search ends here.
    fn descend(&self, node: usize, position: usize) -> Option<(usize, usize)> {
        let own = self.own_position(node);
        match position.cmp(&own) {
            Ordering::Less => Some((LEFT, position)),
            Ordering::Greater if node != NIL => Some((RIGHT, position - own - 1)),
            _ => None,
        }
    }

    /// Puts `slot` at `position` under `node`, and gives the subtree's new root.
    fn attach(&mut self, node: usize, position: usize, slot: usize) -> usize {
        if node == NIL {
            return self.refresh(slot);
        }
        let (side, within) = self.descend(node, position).unwrap_or((LEFT, position));
        self.slots[node].children[side] = self.attach(self.child(node, side), within, slot);
        self.balance(node)
    }

    /// Takes out the node at `position` under `node`. Gives the subtree's new root, and that node.
    fn detach(&mut self, node: usize, position: usize) -> (usize, usize) {
        if let Some((side, within)) = self.descend(node, position) {
            let (child, detached) = self.detach(self.child(node, side), within);
            self.slots[node].children[side] = child;
            return (self.balance(node), detached);
        }
        let [left, right] = self.slots[node].children;
        if right == NIL {
            return (left, node);
        }
        let (right, successor) = self.detach(right, 0);
        self.slots[successor].children = [left, right];
        (self.balance(successor), node)
    }

    /// Restores the balance of a node whose subtrees differ in height by two at most.
    fn balance(&mut self, node: usize) -> usize {
        let height = |node, side| self.slots[self.child(node, side)].height;
        let Some(tall) = [LEFT, RIGHT]
            .into_iter()
            .find(|&side| height(node, side) > height(node, 1 - side) + 1)
        else {
            return self.refresh(node);
        };
        let child = self.child(node, tall);
        if height(child, 1 - tall) > height(child, tall) {
            self.slots[node].children[tall] = self.rotate(child, 1 - tall);
        }
        self.rotate(node, tall)
    }

    /// Raises the child on `side` above `node`, and gives that child.
    fn rotate(&mut self, node: usize, side: usize) -> usize {
        let child = self.child(node, side);
        self.slots[node].children[side] = self.child(child, 1 - side);
        self.slots[child].children[1 - side] = self.refresh(node);
        self.refresh(child)
    }

    /// Works out what a node knows from its children, and gives the node.
    fn refresh(&mut self, node: usize) -> usize {
        let [left, right] = self.slots[node].children.map(|child| &self.slots[child]);
        let (size, height) = (
            left.size + 1 + right.size,
            left.height.max(right.height) + 1,
        );
        let own = Least {
            slot: node,
            position: left.size,
        };
        let least = self.leftmost([left.least, own, right.least.after(left.size + 1)]);
        let target = &mut self.slots[node];
        (target.size, target.height, target.least) = (size, height, least);
        node
    }

    /// The minimum of the positions `start..end` under `node`.
    fn query(&self, node: usize, start: usize, end: usize) -> Least {
        if start >= end {
            return self.slots[NIL].least;
        }
        if end - start == self.slots[node].size {
            return self.slots[node].least;
        }
        let own = self.own_position(node);
        let slot = if (start..end).contains(&own) {
            node
        } else {
            NIL
        };
        let left = self.query(self.child(node, LEFT), start, end.min(own));
        let right = self.query(
            self.child(node, RIGHT),
            start.saturating_sub(own + 1),
            end.saturating_sub(own + 1),
        );
        self.leftmost([
            left,
            Least {
                slot,
                position: own,
            },
            right.after(own + 1),
        ])
    }

    /// The first least of three candidates, of which some but not all may be empty.
    fn leftmost(&self, candidates: [Least; 3]) -> Least {
        let present = candidates.into_iter().filter(|least| least.slot != NIL);
        present
            .min_by_key(|least| &self.slots[least.slot].value)
            .expect("one candidate is present")
    }

    /// Makes a balanced tree of the slots `start..end`, and gives its root.
    fn link(&mut self, start: usize, end: usize) -> usize {
        if start == end {
            return NIL;
        }
        let middle = start.midpoint(end);
        self.slots[middle].children = [self.link(start, middle), self.link(middle + 1, end)];
        self.refresh(middle)
    }
}

impl Least {
    fn after(self, skipped: usize) -> Self {
        Self {
            position: skipped + self.position,
            ..self
        }
    }
}

impl<T: Ord> Default for AvlTree<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Ord> FromIterator<T> for AvlTree<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let mut tree = Self::new();
        tree.slots
            .extend(values.into_iter().map(|value| Node::new(Some(value))));
        tree.root = tree.link(1, tree.slots.len());
        tree
    }
}

impl<T: Ord> RangeMin for AvlTree<T> {
    fn len(&self) -> usize {
        self.slots[self.root].size
    }

    fn argmin(&self, range: impl RangeBounds<usize>) -> Option<usize> {
        let (first, last) = range::ends(range, self.len())?;
        Some(self.query(self.root, first, last + 1).position)
    }

    fn size_in_bytes(&self) -> usize {
        self.slots.capacity() * size_of::<Node<T>>() + self.free.capacity() * size_of::<usize>()
            - self.len() * size_of::<T>()
    }
}
