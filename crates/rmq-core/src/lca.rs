//! Lowest common ancestors, as minima of the depths along an Euler tour.

use crate::{Error, PlusMinusOne, RangeMin};

const NONE: u32 = u32::MAX;

/// Lowest common ancestors in any rooted tree on the nodes `0..len`. Build O(n), query O(1).
///
/// Nothing recurses, so the tree may be of any depth. Methods that take a node panic if there is no
/// such node.
///
/// ```
/// //     0
/// //    / \
/// //   1   2
/// //  / \
/// // 3   4
/// let tree = rmq_core::Lca::from_parents([None, Some(0), Some(0), Some(1), Some(1)])?;
/// assert_eq!(tree.lca(3, 4), 1);
/// assert_eq!(tree.lca(3, 2), 0);
/// assert_eq!(tree.distance(3, 2), 3);
/// # Ok::<(), rmq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Lca {
    /// The node at each step of the tour, which walks down and back up every edge.
    tour: Vec<u32>,
    /// The depth at each step.
    depths: PlusMinusOne<Vec<u32>>,
    /// The step at which the tour first meets each node.
    first_visit: Vec<u32>,
}

impl Lca {
    /// A tour takes two steps a node, and steps are counted in 32 bits.
    pub(crate) const MAX_LEN: usize = i32::MAX as usize;

    /// Takes the parent of each node, with `None` for the root.
    ///
    /// # Errors
    ///
    /// If that is not one tree, or past 2³¹ - 1 nodes.
    pub fn from_parents(parents: impl IntoIterator<Item = Option<usize>>) -> Result<Self, Error> {
        let parents: Vec<_> = parents.into_iter().collect();
        let len = parents.len();
        Error::check_len(len, Self::MAX_LEN)?;
        let (mut first_child, mut next_sibling) = (vec![NONE; len], vec![NONE; len]);
        let (mut root, mut roots) = (None, 0);
        for (node, &parent) in parents.iter().enumerate().rev() {
            match parent {
                None => (root, roots) = (Some(node), roots + 1),
                Some(parent) => {
                    check_node(parent, len)?;
                    next_sibling[node] = std::mem::replace(&mut first_child[parent], node as u32);
                }
            }
        }
        if roots != len.min(1) {
            return Err(Error::RootCount { found: roots });
        }

        let steps = (2 * len).saturating_sub(1);
        let (mut tour, mut depths) = (Vec::with_capacity(steps), Vec::with_capacity(steps));
        let mut first_visit = vec![NONE; len];
        // `first_child` becomes each node's first child that is still to be visited.
        let mut next = root.map(|root| (root, 0));
        while let Some((node, depth)) = next {
            first_visit[node] = first_visit[node].min(tour.len() as u32);
            tour.push(node as u32);
            depths.push(depth);
            next = match first_child[node] {
                NONE => parents[node].map(|parent| (parent, depth - 1)),
                child => {
                    first_child[node] = next_sibling[child as usize];
                    Some((child as usize, depth + 1))
                }
            };
        }
        if let Some(node) = first_visit.iter().position(|&step| step == NONE) {
            return Err(Error::Unreachable { node });
        }
        Ok(Self {
            tour,
            depths: PlusMinusOne::new(depths)?,
            first_visit,
        })
    }

    /// Takes the edges of a tree, each in either direction. The nodes are one more than the edges.
    ///
    /// # Errors
    ///
    /// If that is not one tree, or past 2³¹ - 1 nodes.
    pub fn from_edges(root: usize, edges: &[(usize, usize)]) -> Result<Self, Error> {
        let len = edges.len() + 1;
        check_node(root, len)?;
        // When a node has one neighbour left, the XOR of its neighbours is that one: its parent.
        let (mut degree, mut neighbours) = (vec![0usize; len], vec![0; len]);
        for &(a, b) in edges {
            check_node(a.max(b), len)?;
            for (node, neighbour) in [(a, b), (b, a)] {
                degree[node] += 1;
                neighbours[node] ^= neighbour;
            }
        }
        let mut parents = vec![None; len];
        for mut leaf in 0..len {
            while leaf != root && degree[leaf] == 1 {
                let parent = neighbours[leaf];
                parents[leaf] = Some(parent);
                degree[leaf] = 0;
                degree[parent] -= 1;
                neighbours[parent] ^= leaf;
                leaf = parent;
            }
        }
        match (0..len).find(|&node| node != root && parents[node].is_none()) {
            Some(node) => Err(Error::Unreachable { node }),
            None => Self::from_parents(parents),
        }
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.first_visit.len()
    }

    /// Whether there are no nodes.
    pub fn is_empty(&self) -> bool {
        self.first_visit.is_empty()
    }

    /// The deepest node that is an ancestor of both, where each node is an ancestor of itself.
    #[inline]
    pub fn lca(&self, a: usize, b: usize) -> usize {
        let (a, b) = (self.first_visit[a] as usize, self.first_visit[b] as usize);
        let highest = self
            .depths
            .argmin(a.min(b)..=a.max(b))
            .expect("the range holds a step");
        self.tour[highest] as usize
    }

    /// The parent of a node, unless it is the root.
    pub fn parent(&self, node: usize) -> Option<usize> {
        let before = self.first_visit[node].checked_sub(1)?;
        Some(self.tour[before as usize] as usize)
    }

    /// The number of edges between a node and the root.
    pub fn depth(&self, node: usize) -> usize {
        self.depths.values()[self.first_visit[node] as usize] as usize
    }

    /// The number of edges between two nodes.
    pub fn distance(&self, a: usize, b: usize) -> usize {
        self.depth(a) + self.depth(b) - 2 * self.depth(self.lca(a, b))
    }

    /// The memory that the structure takes.
    pub fn size_in_bytes(&self) -> usize {
        let arrays = [&self.tour[..], self.depths.values(), &self.first_visit[..]];
        arrays.map(size_of_val).iter().sum::<usize>() + self.depths.size_in_bytes()
    }
}

fn check_node(node: usize, len: usize) -> Result<(), Error> {
    if node < len {
        Ok(())
    } else {
        Err(Error::NoSuchNode { node, len })
    }
}
