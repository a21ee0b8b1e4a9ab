use std::ops::RangeBounds;

use crate::{Error, RangeMin, range};

/// A segment tree with lazy range updates. Build O(n), every update and query O(log n), 2n nodes.
///
/// Methods that take a range or a position panic as slice indexing does.
///
/// ```
/// use rmq_core::RangeMin;
/// use rmq_core::dynamic::SegmentTree;
///
/// let mut tree = SegmentTree::new(vec![31u8, 41, 59, 26, 53]);
/// tree.add(..2, -20)?;
/// tree.assign(3.., 15);
/// assert_eq!(tree.argmin(1..), Some(3));
/// assert_eq!(tree.min(..), Some(11));
/// assert!(tree.add(.., 200).is_err());
/// # Ok::<(), rmq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SegmentTree<T> {
    /// In preorder.
    nodes: Vec<Node<T>>,
}

/// What holds of a span once the updates pending above it are applied.
#[derive(Clone, Debug)]
struct Node<T> {
    min: T,
    argmin: usize,
    /// Kept so that an addition that would overflow is refused beforehand.
    max: T,
    /// An update that this node has had and its children have not.
    pending: Option<Update<T>>,
}

#[derive(Clone, Debug)]
enum Update<T> {
    /// All values below equal the node's minimum.
    Assign,
    /// An amount, with the way to add it, so that only `add` needs `T` to be an integer.
    Add(i128, fn(&T, i128) -> T),
}

/// A node's index and the positions under it.
#[derive(Clone, Copy)]
struct Span {
    node: usize,
    first: usize,
    last: usize,
}

impl Span {
    fn children(self) -> [Self; 2] {
        let middle = self.first.midpoint(self.last);
        let left_nodes = 2 * (middle - self.first) + 1;
        let left = Self {
            node: self.node + 1,
            first: self.first,
            last: middle,
        };
        [
            left,
            Self {
                node: left.node + left_nodes,
                first: middle + 1,
                last: self.last,
            },
        ]
    }

    fn is_within(self, first: usize, last: usize) -> bool {
        first <= self.first && self.last <= last
    }

    fn meets(self, first: usize, last: usize) -> bool {
        first <= self.last && self.first <= last
    }
}

impl<T: Ord + Clone> Node<T> {
    fn constant(value: T, first: usize) -> Self {
        Self {
            min: value.clone(),
            argmin: first,
            max: value,
            pending: Some(Update::Assign),
        }
    }

    fn join(left: &Self, right: &Self) -> Self {
        let least = if right.min < left.min { right } else { left };
        let max = (&left.max).max(&right.max).clone();
        Self {
            min: least.min.clone(),
            argmin: least.argmin,
            max,
            pending: None,
        }
    }

    fn add(&mut self, delta: i128, sum: fn(&T, i128) -> T) {
        (self.min, self.max) = (sum(&self.min, delta), sum(&self.max, delta));
        match &mut self.pending {
            None => self.pending = Some(Update::Add(delta, sum)),
            // The total may wrap, but every value that it leads to fits, so that value is exact.
            Some(Update::Add(total, _)) => *total = total.wrapping_add(delta),
            Some(Update::Assign) => {}
        }
    }
}

impl<T: Ord + Clone> SegmentTree<T> {
    /// Builds the tree.
    pub fn new(values: Vec<T>) -> Self {
        let Some(filler) = values.first() else {
            return Self { nodes: Vec::new() };
        };
        let mut tree = Self {
            nodes: vec![Node::constant(filler.clone(), 0); 2 * values.len() - 1],
        };
        tree.fill(tree.root(), &values);
        tree
    }

    /// The value at `position`, or `None` if there is no such position.
    pub fn get(&self, position: usize) -> Option<T> {
        (position < self.len()).then(|| self.query(self.root(), position, position).min)
    }

    /// The least value in `range`, or `None` if the range is empty.
    #[track_caller]
    pub fn min(&self, range: impl RangeBounds<usize>) -> Option<T> {
        let (first, last) = range::ends(range, self.len())?;
        Some(self.query(self.root(), first, last).min)
    }

    /// Replaces the value at `position`.
    #[track_caller]
    pub fn set(&mut self, position: usize, value: T) {
        range::check_index(position, self.len());
        self.assign(position..=position, value);
    }

    /// Replaces every value in `range`.
    #[track_caller]
    pub fn assign(&mut self, range: impl RangeBounds<usize>, value: T) {
        if let Some((first, last)) = range::ends(range, self.len()) {
            self.update(self.root(), first, last, &|node, first| {
                *node = Node::constant(value.clone(), first)
            });
        }
    }

    /// Adds `delta`, which may be negative, to every integer in `range`.
    ///
    /// # Errors
    ///
    /// If any sum would not fit in both `T` and `i128`. The tree is then unchanged.
    #[track_caller]
    pub fn add(&mut self, range: impl RangeBounds<usize>, delta: i128) -> Result<(), Error>
    where
        T: TryInto<i128> + TryFrom<i128>,
    {
        let Some((first, last)) = range::ends(range, self.len()) else {
            return Ok(());
        };
        let extremes = self.query(self.root(), first, last);
        for value in [extremes.min, extremes.max] {
            let sum = value
                .try_into()
                .ok()
                .and_then(|value| value.checked_add(delta));
            sum.and_then(|sum| T::try_from(sum).ok())
                .ok_or(Error::Overflow { delta })?;
        }
        let sum = |value: &T, delta: i128| {
            let sum = value
                .clone()
                .try_into()
                .ok()
                .map(|value| value.wrapping_add(delta));
            sum.and_then(|sum| T::try_from(sum).ok())
                .expect("every sum was checked to fit")
        };
        self.update(self.root(), first, last, &|node, _| node.add(delta, sum));
        Ok(())
    }

    fn root(&self) -> Span {
        Span {
            node: 0,
            first: 0,
            last: self.len() - 1,
        }
    }

    fn fill(&mut self, span: Span, values: &[T]) {
        self.nodes[span.node] = if span.first == span.last {
            Node::constant(values[span.first].clone(), span.first)
        } else {
            let [left, right] = span.children();
            self.fill(left, values);
            self.fill(right, values);
            Node::join(&self.nodes[left.node], &self.nodes[right.node])
        };
    }

    /// Applies `change`, which gets a node and its first position, to the nodes that tile the range.
    fn update(
        &mut self,
        span: Span,
        first: usize,
        last: usize,
        change: &impl Fn(&mut Node<T>, usize),
    ) {
        if span.is_within(first, last) {
            return change(&mut self.nodes[span.node], span.first);
        }
        let pending = self.nodes[span.node].pending.take();
        let [left, right] = span.children();
        for child in [left, right] {
            match pending {
                Some(Update::Assign) => {
                    self.nodes[child.node] =
                        Node::constant(self.nodes[span.node].min.clone(), child.first)
                }
                Some(Update::Add(delta, sum)) => self.nodes[child.node].add(delta, sum),
                None => {}
            }
            if child.meets(first, last) {
                self.update(child, first, last, change);
            }
        }
        self.nodes[span.node] = Node::join(&self.nodes[left.node], &self.nodes[right.node]);
    }

    /// The extremes of the part of `span` that is in the range. Pending updates are applied to the
    /// result on its way up, so a query changes nothing.
    fn query(&self, span: Span, first: usize, last: usize) -> Node<T> {
        let node = &self.nodes[span.node];
        if span.is_within(first, last) {
            return node.clone();
        }
        if let Some(Update::Assign) = node.pending {
            return Node::constant(node.min.clone(), first.max(span.first));
        }
        let [left, right] = span.children();
        let mut found = if last <= left.last {
            self.query(left, first, last)
        } else if first >= right.first {
            self.query(right, first, last)
        } else {
            Node::join(
                &self.query(left, first, last),
                &self.query(right, first, last),
            )
        };
        if let Some(Update::Add(delta, sum)) = node.pending {
            found.add(delta, sum);
        }
        found
    }
}

impl<T: Ord + Clone> RangeMin for SegmentTree<T> {
    fn len(&self) -> usize {
        self.nodes.len().div_ceil(2)
    }

    fn argmin(&self, range: impl RangeBounds<usize>) -> Option<usize> {
        let (first, last) = range::ends(range, self.len())?;
        Some(self.query(self.root(), first, last).argmin)
    }

    fn size_in_bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) - self.len() * size_of::<T>()
    }
}
